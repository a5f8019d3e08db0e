"""Loads, dominance and the change between plans, against their definitions."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import shops

import fjsp_teach as ft
from fjsp_teach.shop import non_dominated, plan_change, scores


@st.composite
def plans_of(draw, shop):
    """One operation at a time, after every release and stop, on any machines."""
    clock, entries = 20, []
    for job in draw(st.permutations(range(shop.n_jobs))):
        for operation, options in enumerate(shop.jobs[job]):
            machine = draw(st.sampled_from(list(options)))
            start = clock + draw(st.integers(0, 2))
            clock = round(start + options[machine], 3)
            entries.append((job, operation, machine, start, clock))
    return ft.Schedule(shop, entries)


def several_plans(least, most):
    return shops().flatmap(lambda shop: st.lists(plans_of(shop), min_size=least, max_size=most))


@given(shops().flatmap(plans_of))
def test_loads_are_exact_sums_of_the_chosen_durations(plan):
    loads = [Fraction(0)] * plan.shop.n_machines
    for job, operation, machine, _, _ in plan:
        loads[machine] += Fraction(str(plan.shop.jobs[job][operation][machine]))
    assert scores(plan) == (plan.makespan, float(max(loads)), float(sum(loads)))


@given(several_plans(0, 10))
def test_the_non_dominated_set_matches_a_comparison_of_all_pairs(plans):
    points = [scores(plan) for plan in plans]
    unbeaten = {
        p for p in points if not any(q != p and all(map(lambda a, b: a <= b, q, p)) for q in points)
    }
    assert non_dominated(iter(plans)) == [plans[points.index(p)] for p in sorted(unbeaten)]


def test_a_faster_plan_and_a_lighter_plan_both_survive():
    shop = ft.Instance([[{0: 2, 1: 3}], [{0: 2, 1: 3}]])
    fast = ft.Schedule(shop, [(0, 0, 0, 0, 2), (1, 0, 1, 0, 3)])
    light = ft.Schedule(shop, [(0, 0, 0, 0, 2), (1, 0, 0, 2, 4)])
    poor = ft.Schedule(shop, [(0, 0, 1, 0, 3), (1, 0, 1, 3, 6)])
    assert [scores(p) for p in non_dominated([poor, light, fast])] == [(3, 3, 5), (4, 4, 4)]


@given(several_plans(2, 2))
def test_change_is_symmetric_and_zero_only_between_equal_plans(plans):
    a, b = plans
    assert plan_change(a, b) == plan_change(b, a)
    assert plan_change(a, a) == (0, 0, 0)
    assert plan_change(a, b).moved == len(set(a) - set(b))


def test_change_matches_by_name_and_ignores_work_that_only_one_plan_has():
    route = [{0: 1, 1: 1}]
    old = ft.Instance([route] * 4, job_names=["gone", "early", "across", "same"])
    new = ft.Instance([route] * 4, job_names=["early", "across", "same", "added"])
    before = [(0, 0, 0, 0, 1), (1, 0, 0, 1.3, 2.3), (2, 0, 0, 3, 4), (3, 0, 0, 5, 6)]
    after = [(0, 0, 0, 1.2, 2.2), (1, 0, 1, 3.2, 4.2), (2, 0, 0, 5, 6), (3, 0, 1, 0, 1)]
    change = plan_change(ft.Schedule(old, before), ft.Schedule(new, after))
    assert (change.moved, change.reassigned, change.shift) == (2, 1, 0.3)


@pytest.mark.parametrize(
    "call", [scores, lambda x: non_dominated([x]), lambda x: plan_change(x, x)]
)
def test_a_shop_in_place_of_a_schedule_is_explained(call):
    with pytest.raises(ft.InputError, match="Expected a schedule"):
        call(ft.load("tiny"))
