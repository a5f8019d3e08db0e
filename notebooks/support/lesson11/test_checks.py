"""Lesson 11's checks accept right answers in any style, and name the typical mistakes."""

import numpy as np
import pytest

import fjsp_teach as ft
from fjsp_teach.course.exercises import check
from fjsp_teach.course.lesson11.figures import tiny_plan
from fjsp_teach.shop import Breakdown, disrupt, right_shift


def starts(*times):
    return dict(zip(["P(1,1)", "P(1,2)", "P(1,3)", "P(2,3)"], times, strict=True))


def counter(differ):
    return lambda a, b: sum(map(differ, sorted(a), sorted(b)))


def ends(plan, time, duration):
    events = [Breakdown(time=time, machine=m, duration=duration) for m in plan.shop.machine_names]
    return np.array([right_shift(disrupt(plan, event)).makespan for event in events])


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("11-dominates", lambda a, b: np.less_equal(a, b).all() & np.less(a, b).any()),
        ("11-by-hand", starts(7.0, np.int64(10), 12, 10)),
        ("11-count-moved", lambda a, b: np.int64(len(set(a) - set(b)))),
        ("11-count-moved", counter(lambda x, y: x != y)),
        ("11-delays", lambda plan, t, d: ends(plan, t, d) - plan.makespan),
        ("11-delays", lambda plan, t, d: dict(enumerate(ends(plan, t, d) - plan.makespan))),
    ],
)
def test_a_right_answer_passes(exercise, answer):
    assert check(exercise, answer).status == "right"


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("11-dominates", lambda a, b: a < b, "first difference"),
        ("11-dominates", lambda a, b: np.less(a, b).all(), "is enough"),
        ("11-dominates", lambda a, b: np.less_equal(a, b).all(), "Equal plans"),
        ("11-dominates", lambda a, b: np.greater(a, b).all(), "less is better"),
        ("11-dominates", lambda a, b: sum(a) < sum(b), "Compare all three"),
        ("11-by-hand", starts(7, 8, 10, 8), "carry on"),
        ("11-by-hand", starts(5, 9, 11, 9), "breaks a rule"),
        ("11-by-hand", starts(7, 10, 12, 7), "breaks a rule"),
        ("11-by-hand", starts(7, 11, 13, 11), "P(1,2) could start earlier"),
        ("11-by-hand", starts(9, 12, 14, 7), "keeps the order"),
        ("11-by-hand", 14, "Give a dict"),
        ("11-count-moved", lambda a, b: sum(map(lambda x, y: x != y, a, b)), "another order"),
        ("11-count-moved", counter(lambda x, y: x.start != y.start), "another machine"),
        ("11-count-moved", counter(lambda x, y: x.start < y.start), "earlier"),
        ("11-count-moved", lambda a, b: len(set(a) ^ set(b)), "Count it once"),
        ("11-count-moved", lambda a, b: len({e.job for e in set(a) - set(b)}), "not jobs"),
        ("11-count-moved", lambda a, b: set(a) - set(b), "as a number"),
        ("11-delays", ends, "Subtract"),
        ("11-delays", lambda plan, t, d: plan.makespan - ends(plan, t, d), "never negative"),
        ("11-delays", lambda plan, t, d: sorted(ends(plan, t, d) - plan.makespan), "order of"),
        ("11-delays", lambda plan, t, d: ends(plan, t, d)[:3] - plan.makespan, "n_machines"),
        ("11-delays", lambda plan, t, d: Breakdown(t, 0, d), "Name each argument"),
        ("11-delays", lambda plan, t, d: 1 / 0, "raised ZeroDivisionError"),
        ("11-delays", lambda plan, t, d: [d] * 3, "each machine in turn"),
    ],
)
def test_a_typical_mistake_is_named(exercise, answer, advice):
    feedback = check(exercise, answer)
    assert feedback.status == "wrong" and advice in feedback.text


@pytest.mark.parametrize("answer", [lambda a, b: sum(a) < sum(b), lambda a, b: any(np.less(a, b))])
def test_only_a_comparison_of_whole_tuples_is_told_how_tuples_compare(answer):
    feedback = check("11-dominates", answer)
    assert feedback.status == "wrong" and "tuples" not in feedback.text


def test_the_worked_example_is_a_shortest_plan():
    plan = tiny_plan()
    assert ft.violations(plan) == []
    assert plan.makespan == ft.solve(plan.shop, "exhaustive").schedule.makespan
