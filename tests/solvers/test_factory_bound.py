"""The proof that no plan for the factory ends before 112 hours."""

import pytest

import fjsp_teach as ft
from fjsp_teach.cli.solve import _in_words
from fjsp_teach.experiments import compare
from tools.time_slots import cannot_end_by


def test_the_stored_plan_is_optimal():
    factory = ft.load("factory")
    assert ft.known_bounds(factory) == (112, 112)
    assert cannot_end_by(factory, 111)


@pytest.mark.parametrize("seed", range(25))
def test_the_bound_never_rules_out_the_optimum(seed):
    first, second = ft.generate(2, 3, operations=2, options=(1, 2), seed=seed).jobs
    shop = ft.Instance([first, second, first, second])
    optimum = ft.solve(shop, "exhaustive").schedule.makespan
    assert not cannot_end_by(shop, optimum) and not cannot_end_by(shop, optimum + 3)
    assert cannot_end_by(shop, ft.lower_bound(shop) - 1)


def test_a_plan_that_beats_the_stored_best_is_welcome(monkeypatch):
    monkeypatch.setattr("fjsp_teach.files.known_bounds", lambda shop: (100, 200))
    monkeypatch.setattr("fjsp_teach.experiments.bench.known_bounds", lambda shop: (100, 200))
    run = ft.solve(ft.load("factory"), "dispatch")
    assert _in_words(run)[-1].endswith("better than the best that the kit knows, 200)")
    results = compare("factory", "dispatch", runs=1, jobs=1, progress=False)
    assert results.reference == {"factory": run.cost} and results.table["gap"].item() == 0
