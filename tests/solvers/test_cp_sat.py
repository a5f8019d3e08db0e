"""`cp-sat` on one core, which is what Binder and every run of `compare` have."""

import subprocess
import sys

import pytest
from hypothesis import given, settings
from strategies import shops

import fjsp_teach as ft
from fjsp_teach.solvers.methods.cp_sat import background
from fjsp_teach.solvers.methods.cp_sat import model as models

cp_model = pytest.importorskip("ortools.sat.python.cp_model")
FACTORY = ft.load("factory")


def test_a_counted_run_searches_repeatably_and_says_when_it_improved():
    one, two = (ft.solve(FACTORY, "cp-sat", evaluations=6000, progress=False) for _ in range(2))
    assert one.cost <= 130 < ft.solve(FACTORY, "dispatch").cost
    assert (one.schedule, one.bound) == (two.schedule, two.bound)
    assert one.history.drop(columns="seconds").equals(two.history.drop(columns="seconds"))
    assert (one.stopped, one.evaluations, one.history["evaluations"].max()) == (
        "evaluations",
        6000,
        6000,
    )
    improved = one.history.drop_duplicates("best")
    assert len(improved) == len(one.history) - 1 == len(one.improvements)
    assert improved["evaluations"].is_monotonic_increasing and improved["evaluations"].nunique() > 2


@pytest.mark.parametrize("name", ["large", "factory"])
def test_the_budget_of_lesson_09_beats_the_dispatcher_and_the_beetles(name):
    shop = ft.load(name)
    rivals = ft.solve(shop, "dispatch"), ft.solve(shop, "dbo-sa", evaluations=20_100)
    assert ft.solve(shop, "cp-sat", evaluations=2000).cost < min(run.cost for run in rivals)


@pytest.mark.parametrize("seed", [3, 14])  # with long turns, these two stay near 130
def test_no_one_search_takes_the_whole_budget(seed):
    assert ft.solve(FACTORY, "cp-sat", evaluations=4000, seed=seed).cost <= 125


@settings(max_examples=25)
@given(shops(jobs=3, operations=3))
def test_the_hint_is_a_whole_solution(shop):
    plan = ft.solve(shop, "dispatch").schedule
    model, variables = models.build_model(shop, shop.ticks(plan.makespan))
    models.add_hint(model, variables, plan)
    assert sorted(model.proto.solution_hint.vars) == list(range(len(model.proto.variables)))
    solver = cp_model.CpSolver()
    solver.parameters.fix_variables_to_their_hinted_value = True
    solver.parameters.num_workers, solver.parameters.catch_sigint_signal = 1, False
    assert solver.solve(model) == cp_model.OPTIMAL
    assert models.read_schedule(shop, variables, solver) == plan


def test_only_a_proof_is_called_finished():
    assert ft.solve(ft.load("tiny"), "cp-sat").stopped == "finished"
    assert ft.solve(FACTORY, "cp-sat", time_limit=0.3).stopped == "seconds"
    assert ft.solve(FACTORY, "cp-sat", evaluations=2).stopped == "evaluations"


def test_a_model_that_cp_sat_refuses_is_not_passed_off_as_solved():
    shop = ft.Instance([[{0: 1, 1: 2}] * 4] * 400, release=[3_900_000_000_000.001] * 400)
    with pytest.raises(ft.InputError, match="CP-SAT cannot take .* larger unit"):
        ft.solve(shop, "cp-sat", progress=False)


DEADLOCKED = """
import threading, fjsp_teach as ft
from ortools.sat.python import cp_model
from fjsp_teach.solvers.methods.cp_sat import background
cp_model.CpSolver.solve = lambda *_: threading.Event().wait()
background.PATIENCE = 1
shop = ft.load("small")
for budget in {"time_limit": 0.5}, {"evaluations": 1000}:
    run = ft.solve(shop, "cp-sat", progress=False, **budget)
    print(run.stopped, run.optimal, run.schedule == ft.solve(shop, "dispatch").schedule)
try:
    ft.experiments.compare(shop, "cp-sat", runs=1, jobs=1, progress=False)
except ft.InputError as error:
    print(error)
"""


def test_a_call_that_never_returns_is_left_behind_and_python_still_exits():
    done = subprocess.run([sys.executable, "-c", DEADLOCKED], capture_output=True, text=True)
    *runs, experiment = done.stdout.splitlines()
    assert runs == ["stalled False True"] * 2 and "cp-sat stopped answering" in experiment
    assert done.returncode == 0 and "CP-SAT stopped answering" in done.stderr


@pytest.mark.parametrize("system, workers", [("darwin", 1), ("linux", 4)])
def test_beside_pyarrow_a_mac_gets_one_worker(monkeypatch, system, workers):
    monkeypatch.setenv("FJSP_TEACH_CORES", "4")
    monkeypatch.setitem(sys.modules, "pyarrow", sys)
    monkeypatch.setattr(sys, "platform", system)
    assert background.safe_workers() == workers
