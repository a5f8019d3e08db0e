"""What lesson 11 says in words stays true of what its cells compute."""

from itertools import combinations, product

import numpy as np
import pytest
from lesson_runs import run_lesson
from shown_cases import chart_bars, numbers, table_rows

import fjsp_teach as ft
from fjsp_teach.course.lesson11 import questions as quiz
from fjsp_teach.shop import Breakdown, disrupt, plan_change, right_shift, scores
from fjsp_teach.widgets import BreakdownLab


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("11-beyond-makespan.ipynb")


def test_beyond_makespan(lesson):
    plan, loads = lesson["factory_plan"], lesson["loads"]
    assert (loads, lesson["shifted"].makespan, lesson["rescheduled"].makespan) == (
        [7, 8, 5],
        13,
        11,
    )
    cheapest = scores(lesson["thrifty_plan"](plan.shop, 0))
    assert cheapest.makespan > 4 * plan.makespan and cheapest.total_load < scores(plan).total_load
    assert cheapest.total_load > 0.8 * scores(plan).total_load

    shift, polished, afresh = (
        np.array([(r.makespan - plan.makespan, plan_change(plan, r).moved) for r in repairs])
        for repairs in lesson["repairs"].values()
    )
    assert shift[:, 1].mean() < polished[:, 1].mean()
    assert shift[:, 0].min() == 0 and shift[:, 0].max() >= 24
    assert (polished[:, 0] <= shift[:, 0]).all() and (afresh[:, 0] > shift[:, 0]).any()
    assert abs(polished[:, 0].mean() - afresh[:, 0].mean()) < 2
    assert 1 < polished[:, 0].mean() < 3
    assert polished[:, 1].mean() < afresh[:, 1].mean()

    pushed_in, solved = lesson["pushed_in"], lesson["solved"]
    ready = [max(e.end for e in repair if e.job == 28) for repair in (pushed_in, solved)]
    assert solved.makespan < pushed_in.makespan and ready[0] < ready[1]
    assert solved.makespan - ready[1] <= 5
    assert lesson["closed_up"].makespan < lesson["kept"].makespan == plan.makespan


@pytest.fixture
def breakdown(lesson):
    assert lesson["medium_plan"].makespan == ft.known_bounds(ft.load("medium"))[0] == 39
    return BreakdownLab(lesson["medium_plan"])


def stop(breakdown, machine, start, end):
    breakdown.machine.value, breakdown.time.value, breakdown.duration.value = (
        machine,
        start,
        end - start,
    )
    return breakdown.repairs.values()


def test_a_stop_of_one_costs_from_nothing_to_seven(breakdown):
    rises = {}
    for machine, time in product(breakdown.plan.shop.machine_names, range(40)):
        situation = disrupt(breakdown.plan, Breakdown(time=time, machine=machine, duration=1))
        rises[machine, time] = right_shift(situation).makespan - 39
    assert min(rises.values()) == 0 and max(rises.values()) == rises["M3", 6] == 7


@pytest.mark.parametrize("start", [19, 20, 21])  # a drag may slip by one
def test_rescheduling_wins_nothing_on_m2_alone(breakdown, start):
    for machine in breakdown.plan.shop.machine_names:
        shifted, solved = stop(breakdown, machine, start, start + 10)
        won = shifted.makespan - solved.makespan
        assert won == 0 if machine == "M2" else won >= 2
    left = [entry for entry in breakdown.plan if entry.machine == 1 and entry.end > start]
    assert all(len(breakdown.plan.shop.jobs[entry.job][entry.operation]) == 1 for entry in left)


@pytest.mark.parametrize(("start", "end"), list(combinations(range(2, 8), 2)))
def test_forgetting_the_old_plan_loses_after_every_harmless_stop(breakdown, start, end):
    shifted, polished = stop(breakdown, "M1", start, end)
    assert sorted(shifted) == sorted(polished) == sorted(breakdown.plan)
    for method in breakdown.method.options[1:]:
        breakdown.method.value = method
        afresh = breakdown.repairs["Rescheduled"]
        assert plan_change(breakdown.plan, afresh).moved > 20 and afresh.makespan > 39


def test_after_a_harmful_stop_either_search_may_move_more(breakdown):
    extra = []
    for machine in "M2", "M3":
        breakdown.method.index = 0
        _, polished = stop(breakdown, machine, 5, 6)
        breakdown.method.value = "tabu"
        afresh = breakdown.repairs["Rescheduled"]
        extra.append(
            plan_change(breakdown.plan, afresh).moved - plan_change(breakdown.plan, polished).moved
        )
    assert extra[0] > 0 > extra[1]


@pytest.mark.parametrize("seed", range(20))
def test_the_self_test_can_be_answered_from_what_it_shows(seed):
    three, count, shift = (make(np.random.default_rng(seed)) for make in quiz.QUESTIONS)
    bars = chart_bars(three.case)
    loads = [sum(b - a for *_, m, a, b in bars if m == machine) for machine in (1, 2, 3)]
    assert three.answer == [max(bar[4] for bar in bars), max(loads), sum(loads)]

    # In order of makespan, a plan survives only by setting a new record for the load.
    loads = [load for _, load in sorted(row[1:] for row in table_rows(count.case))]
    assert count.answer == len(set(np.minimum.accumulate(loads)))

    broken, time, mended = numbers(shift.text)
    free = {}
    for job, _, machine, start, end in sorted(chart_bars(shift.case), key=lambda bar: bar[3]):
        repaired = mended if machine == broken and end > time else 0
        begin = max(start, repaired, free.get(f"J{job}", 0), free.get(f"M{machine}", 0))
        free[f"J{job}"] = free[f"M{machine}"] = begin + end - start
    assert shift.answer == max(free.values())
