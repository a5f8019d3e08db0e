"""What all methods share: budgets, stepping, seeds, interrupts and refusals."""

import ctypes
import signal
import subprocess
import sys
from functools import partial

import numba
import numpy as np
import pytest
from optional import METHODS_HERE, needs_or_tools

import fjsp_teach as ft
from fjsp_teach.solvers.methods import METHODS

SEARCHES = [name for name in METHODS if name not in ("dispatch", "exhaustive", "cp-sat", "milp")]


@pytest.mark.parametrize("method", [*SEARCHES, pytest.param("cp-sat", marks=needs_or_tools)])
def test_a_seed_and_a_budget_fix_the_result_on_any_number_of_cores(method, monkeypatch):
    def run(cores):
        monkeypatch.setenv("FJSP_TEACH_CORES", cores)
        budget = {"tabu": 30_001, "cp-sat": 300}.get(method, 1234)
        return ft.solve(ft.load("factory"), method, evaluations=budget, seed=3, progress=False)

    one, two = run("1"), run("2")
    assert one.schedule == two.schedule
    assert one.history.drop(columns="seconds").equals(two.history.drop(columns="seconds"))


@pytest.mark.parametrize("method", SEARCHES)
def test_each_limit_stops_a_search(method):
    shop = ft.load("large")
    assert ft.solve(shop, method, evaluations=777).evaluations == 777
    assert ft.solve(shop, method, iterations=2).iterations == 2
    assert ft.solve(shop, method, time_limit=0.02).stopped == "seconds"


@pytest.mark.parametrize("method", METHODS_HERE)
def test_even_a_moment_gives_a_schedule(method):
    assert ft.violations(ft.solve(ft.load("tiny"), method, time_limit=1e-9).schedule) == []


def test_stepping_gives_what_solve_gives():
    shop = ft.load("medium")
    search, seen = ft.start(shop, iterations=5), []
    while search.step():
        seen.append(search.result().cost)
    assert seen == ft.solve(shop, iterations=5).history.best.tolist()


def test_own_solvers_work_and_are_checked():
    def endless(shop, search):
        while True:
            search.evaluate(search.sample(7))

    shop = ft.load("tiny")
    assert ft.solve(shop, endless, evaluations=50).evaluations == 50
    with pytest.raises(ft.InputError, match="infeasible schedule: J1 operation 1 is not"):
        ft.solve(shop, lambda shop, search: ft.Schedule(shop, []))


def test_a_long_run_shows_progress(monkeypatch, capsys):
    monkeypatch.setattr("fjsp_teach.progress.QUIET_SECONDS", 0)
    ft.solve(ft.load("tiny"), iterations=5, progress=False)
    assert capsys.readouterr().err == ""
    ft.solve(ft.load("tiny"), iterations=5)
    assert "dbo-sa:" in capsys.readouterr().err


INTERRUPTED = """
import signal, sys, fjsp_teach as ft
signal.signal(signal.SIGINT, signal.default_int_handler)
import fjsp_teach.progress
ft.progress.QUIET_SECONDS = 0.5
for method in sys.argv[1:]:
    run = ft.solve(ft.load("huge"), method, time_limit=600)
    print(run.stopped, ft.violations(run.schedule))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_an_interrupt_keeps_the_best_so_far():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    methods = [method for method in ("dbo-sa", "tabu", "cp-sat") if method in METHODS_HERE]
    with subprocess.Popen([sys.executable, "-c", INTERRUPTED, *methods], **pipes) as child:
        for method in methods:
            next(line for line in child.stderr if line.startswith(method) and "best" in line)
            child.send_signal(signal.SIGINT)
        assert child.communicate()[0] == "interrupted []\n" * len(methods)


def casts_in(work):
    """Numba takes in a generator through ctypes.cast, and crashes if that call is interrupted."""
    called = []
    sys.setprofile(lambda frame, event, _: called.append(frame.f_code))
    try:
        work()
    finally:
        sys.setprofile(None)
    return ctypes.cast.__code__ in called


def test_no_method_gives_numba_a_generator_where_an_interrupt_would_crash_python():
    draw, rng = numba.njit(lambda rng: rng.random()), np.random.default_rng(0)
    draw(rng)
    assert casts_in(lambda: draw(rng))
    for method in set(METHODS_HERE) - {"cp-sat", "milp"}:
        run = partial(ft.solve, ft.load("tiny"), method, iterations=2)
        run()  # compiling casts too
        assert not casts_in(run), method


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ({"method": "dbo_sa"}, "Did you mean 'dbo-sa'"),
        ({"population": 0}, "population must be a whole number from 1"),
        ({"population": 10**9}, "population must be"),
        ({"popluation": 5}, "Did you mean 'population'"),
        ({"shares": [0.5, 0.5, 0.5, 0, 0]}, "sum to 1.5"),
        ({"shares": [1]}, "one number for each of roll"),
        ({"temperature": -1}, "temperature"),
        ({"cooling": 1.5}, "cooling"),
        ({"seed": -1}, "seed"),
        ({"time_limit": 0}, "time_limit"),
        ({"evaluations": 0}, "evaluations"),
        ({"rule": "fastest"}, "earliest-finish, earliest-start"),
        ({"perturbations": [lambda genes, i, j: genes * 0]}, "0 is out of range"),
        ({"behaviours": {"roll": lambda scene, rng: 1}}, "shaped like scene.x"),
        ({"shop": "tiny"}, "ft.load"),
    ],
)
def test_an_impossible_argument_is_named(arguments, cause):
    with pytest.raises(ft.InputError, match=cause):
        ft.solve(**{"shop": ft.load("tiny")} | arguments)
