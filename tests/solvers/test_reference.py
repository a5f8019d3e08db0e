"""The reference solvers against each other, against brute force, and against published optima."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from optional import METHODS_HERE, needs_or_tools
from strategies import shops

import fjsp_teach as ft


def brute_force(shop):
    """Every order with every choice of machines, through the two-layer decoder."""
    orders = list(itertools.permutations(range(1, shop.n_operations + 1)))
    layers = itertools.product(*(operation for job in shop.jobs for operation in job))
    return min(ft.coding.makespans(shop, orders, machines=[m] * len(orders)).min() for m in layers)


@given(shops(jobs=3, operations=2, machines=2))
def test_exhaustive_misses_nothing(shop):
    assert ft.solve(shop, "exhaustive").cost == brute_force(shop)


@needs_or_tools
@given(shops(jobs=3, operations=3))
def test_exhaustive_and_cp_sat_prove_the_same_optimum(shop):
    tried, proved = ft.solve(shop, "exhaustive"), ft.solve(shop, "cp-sat")
    assert tried.optimal and proved.optimal
    assert tried.cost == proved.cost == tried.bound == proved.bound >= ft.lower_bound(shop)


@settings(max_examples=25)
@given(shops(jobs=3, operations=3))
def test_every_method_is_feasible_and_none_beats_the_optimum(shop):
    optimum = ft.solve(shop, "exhaustive").cost
    for method in METHODS_HERE:
        run = ft.solve(shop, method, evaluations=250)
        assert ft.violations(run.schedule) == [], method
        assert run.schedule.makespan == run.cost >= optimum >= (run.bound or 0), method
        assert run.evaluations <= 250, method


@needs_or_tools
@settings(max_examples=150)
@given(shops(jobs=4, operations=3))
def test_tabu_finds_the_optimum_of_awkward_small_shops(shop):
    assert ft.solve(shop, "tabu", evaluations=24_000).cost == ft.solve(shop, "cp-sat").cost


@needs_or_tools
@pytest.mark.parametrize("seed", range(12))
def test_tabu_polishes_larger_awkward_shops(seed):
    """Every plan that tabu offers is checked, so a move that closed a cycle would raise."""
    rng = np.random.default_rng(seed)
    stops = [(m, t, t + 1 + m) for m, t in rng.integers(0, (5, 40), (seed % 3 * 4, 2)).tolist()]
    shop = ft.generate(9, 5, durations=(seed % 2, 9), seed=seed)
    shop = shop.replace(release=rng.integers(0, 15, 9).tolist(), downtime=stops)
    start = ft.solve(shop, "dispatch").schedule
    run = ft.solve(shop, "tabu", start=start, evaluations=40_000, seed=seed)
    exact = ft.solve(shop, "cp-sat", evaluations=200_000)
    assert exact.bound <= run.cost <= min(start.makespan, exact.cost + 1)


@needs_or_tools
def test_tabu_gives_back_a_start_that_it_cannot_better():
    best = ft.solve(ft.load("small"), "cp-sat").schedule
    assert ft.solve(best.shop, "tabu", start=best, evaluations=1).schedule == best


@pytest.mark.parametrize("start", ["plan", ft.solve(ft.load("trap"), "dispatch").schedule])
def test_tabu_refuses_a_start_of_another_shop(start):
    with pytest.raises(ft.InputError, match="schedule of this shop"):
        ft.solve(ft.load("tiny"), "tabu", start=start)


def test_tabu_refuses_an_infeasible_start():
    with pytest.raises(ft.InputError, match="not scheduled"):
        ft.solve(ft.load("tiny"), "tabu", start=ft.Schedule(ft.load("tiny"), []))


def test_tabu_reaches_115_hours_on_the_factory():
    assert ft.solve(ft.load("factory"), "tabu", progress=False).cost <= 115


def test_exhaustive_refuses_a_large_shop_and_says_how_large():
    shop = ft.generate(8, 2, operations=2, options=2)
    digits = len(str(math.factorial(16) // 2**8 * 2**16)) - 1
    with pytest.raises(ft.InputError, match=rf"10\^{digits} .* cp-sat or tabu"):
        ft.solve(shop, "exhaustive")


@pytest.mark.parametrize(
    "method, shop", [("exhaustive", "tiny"), pytest.param("cp-sat", "large", marks=needs_or_tools)]
)
def test_a_search_cut_short_claims_no_proof(method, shop):
    run = ft.solve(ft.load(shop), method, evaluations=30)
    assert not run.optimal and ft.violations(run.schedule) == []


SFJS = dict(enumerate([66, 107, 221, 355, 119, 320, 397, 253, 210, 516], 1))


@needs_or_tools
@pytest.mark.parametrize(
    "name, optimum", [("mk01", 40), ("mk04", 60), *((f"sfjs{n:02}", t) for n, t in SFJS.items())]
)
def test_cp_sat_proves_the_published_optima(benchmarks, name, optimum):
    run = ft.solve(ft.load(name), "cp-sat", evaluations=200_000, progress=False)
    assert run.optimal and run.cost == run.bound == optimum


@needs_or_tools
@given(st.integers(0, 2**40))
@settings(max_examples=3)
def test_cp_sat_takes_any_seed(seed):
    assert ft.solve(ft.load("trap"), "cp-sat", seed=seed).cost == 5
