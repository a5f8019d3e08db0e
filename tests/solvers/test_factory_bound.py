"""The proof that no plan for the factory ends before 112 hours."""

import pytest

import fjsp_teach as ft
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
