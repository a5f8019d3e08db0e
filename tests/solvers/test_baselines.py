"""The rivals must be feasible, repeatable and good enough to be worth beating."""

import numpy as np
import pytest
from hypothesis import given, settings
from strategies import shops

import fjsp_teach as ft
from fjsp_teach.coding import random_genes, random_machines
from fjsp_teach.solvers import StandardLandscape
from fjsp_teach.solvers.methods.dispatch import PRIORITIES
from fjsp_teach.solvers.methods.ga import cross_orders

SEARCHES = ["ga", "pso", "gwo", "woa"]


def dispatched(shop, priority):
    return ft.solve(shop, "dispatch", priority=priority).schedule


@given(shops())
def test_dispatching_honours_every_constraint(shop):
    for priority in PRIORITIES:
        schedule = dispatched(shop, priority)
        assert ft.violations(schedule) == []
        assert schedule.makespan >= ft.lower_bound(shop)


@pytest.mark.parametrize(
    ("priority", "order"), [("fifo", [0, 3, 2, 1]), ("spt", [0, 1, 3, 2]), ("mwkr", [0, 2, 3, 1])]
)
def test_each_priority_empties_a_queue_in_its_own_order(priority, order):
    jobs = [[{0: 5}], [{0: 1}], [{0: 3}, {1: 9}], [{0: 2}]]
    schedule = dispatched(ft.Instance(jobs, release=[0, 3, 2, 1]), priority)
    assert [entry.job for entry in schedule if entry.machine == 0] == order


def test_only_the_stand_in_prefers_a_slow_idle_machine_to_a_short_wait():
    shop = ft.Instance([[{0: 2}], [{0: 2, 1: 10}]])
    assert dispatched(shop, "fifo").makespan == 4
    assert dispatched(shop, "hand-stand-in").makespan == 10


def test_dispatching_steers_round_downtime():
    shop = ft.Instance([[{0: 2, 1: 5}]], downtime=[(0, 1, 50)])
    assert list(dispatched(shop, "spt")) == [(0, 0, 1, 0, 5)]


@pytest.mark.parametrize("method", SEARCHES)
@settings(max_examples=20)
@given(shop=shops())
def test_searches_are_feasible_repeatable_and_spend_their_budget_exactly(method, shop):
    run, again = (ft.solve(shop, method, seed=3, population=4, evaluations=22) for _ in range(2))
    assert ft.violations(run.schedule) == []
    assert (run.schedule.makespan, run.evaluations) == (run.cost, 22)
    assert run.schedule == again.schedule


def test_crossover_matches_a_plain_version():
    shop = ft.load("small")
    mothers, fathers = random_genes(shop, 30, seed=1), random_genes(shop, 30, seed=2)
    kept = np.random.default_rng(0).random(mothers.shape) < 0.5
    children = cross_orders(mothers, fathers, kept)
    for child, mother, father, keep in zip(children, mothers, fathers, kept, strict=True):
        others = (gene for gene in father if not keep[gene - 1])
        assert list(child) == [gene if keep[gene - 1] else next(others) for gene in mother]


def test_the_ga_beats_sampling_its_own_encoding():
    shop = ft.load("large")
    genes, machines = random_genes(shop, 4000), random_machines(shop, 4000, seed=1)
    sampled = ft.coding.makespans(shop, genes, machines=machines).min()
    assert ft.solve(shop, "ga", evaluations=4000).cost < 0.9 * sampled


def test_the_ga_never_loses_its_best():
    search = ft.start(ft.load("medium"), "ga", population=6, mutation=1, iterations=30)
    while search.step():
        assert search.notes["costs"].min() == search.best_cost


@pytest.mark.parametrize("method", ["pso", "gwo", "woa"])
def test_swarms_find_a_shifted_optimum_that_sampling_misses(method):
    bowl = StandardLandscape("sphere", 4, shift=[0.3, -0.2, 0.1, 0.4])
    run = ft.solve(bowl, method, population=30, evaluations=9000)
    assert run.cost < ft.solve(bowl, "random", evaluations=9000).cost / 100
    assert run.position == pytest.approx(bowl.optimum, abs=1)


@pytest.mark.parametrize(
    ("method", "setting", "words"),
    [
        ("dispatch", {"priority": "sptt"}, "Did you mean 'spt'"),
        ("ga", {"mutation": 5}, "mutation must be a number from 0 to 1"),
        ("ga", {"population": 1}, "population"),
        ("gwo", {"population": 2}, "population"),
        ("pso", {"c1": -1}, "c1"),
    ],
)
def test_bad_settings_are_explained(method, setting, words):
    with pytest.raises(ft.InputError, match=words):
        ft.solve(ft.load("tiny"), method, **setting)
