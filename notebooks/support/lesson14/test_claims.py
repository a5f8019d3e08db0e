"""What lesson 14 says in words is what its code computes, and its self-test marks rightly."""

import re
from itertools import accumulate, combinations, count, pairwise, permutations
from types import SimpleNamespace

import numpy as np
import pytest
from lesson_runs import run_lesson
from optional import needs_or_tools
from widgets.hands import drop

from fjsp_teach.course.exercises import check
from fjsp_teach.course.lesson14 import questions as quiz
from fjsp_teach.widgets import DueDateLab

OPTIMA = [4, 0, 10, 20, 0, 4, 3, 0, 0, 7]


@pytest.fixture(scope="module")
def lesson():
    return SimpleNamespace(**run_lesson("14-due-dates-and-set-ups.ipynb"))


@pytest.fixture
def widget(lesson):
    return DueDateLab(lesson.shop, lesson.due, lesson.setup, lesson.planners, lesson.faults)


def test_the_booth(lesson):
    def scores(plan):
        due = lesson.booth_due
        return lesson.max_lateness(plan, due), lesson.total_tardiness(plan, due)

    def with_set_ups(order):
        machines = {(j, 0): 0 for j in order}
        return lesson.decode(lesson.booth, lesson.booth_setup, order, machines)

    assert lesson.lateness(lesson.by_number, lesson.booth_due) == [-3, -5, 2, 8]
    assert scores(lesson.in_turn(lesson.booth_times, [3, 0, 2, 1])) == (3, 5)
    assert scores(lesson.in_turn(lesson.booth_times, [3, 0, 1, 2])) == (4, 4)
    assert with_set_ups([1, 2, 0, 3]) == lesson.by_hand and scores(lesson.by_hand)[1] == 24
    assert scores(with_set_ups([3, 0, 2, 1])) == (11, 28)
    assert lesson.by_rule_5 == with_set_ups([3, 2, 1, 0]) and scores(lesson.by_rule_5) == (8, 8)
    assert [(e.job, e.start) for e in lesson.by_pairs] == [(3, 0), (2, 3), (1, 9), (0, 13)]


def test_the_predictions(lesson):
    by_lateness, by_tardiness = lesson.optimal.values()
    assert by_lateness == 100 and 45 <= by_tardiness <= 55
    assert 0.55 <= len(lesson.refused) / 200 <= 0.65 and not any(lesson.old_rules)
    assert lesson.mean[lesson.earliest_finish] < lesson.mean[lesson.edd] - 1
    assert lesson.change == 2


def test_the_plan_shown_has_a_machine_that_is_set_up_and_waits(lesson):
    plan, setup = lesson.plans[9], lesson.setup
    rows = pairwise(sorted(plan, key=lambda e: (e.machine, e.start)))
    waits = [(b.start - a.end, setup[a.job][b.job]) for a, b in rows if a.machine == b.machine]
    assert any(has > needs > 0 for has, needs in waits)
    assert lesson.too_soon(plan, setup)
    annealed = lesson.table["annealing"][0]
    assert lesson.total_tardiness(plan, lesson.due) > 4 * annealed


def test_the_safe_gaps_pass_the_checker(lesson):
    for recipe in lesson.recipes:
        plan = lesson.decode(lesson.shop, lesson.setup, *recipe, lesson.safe_gap)
        assert lesson.faults(lesson.shop, lesson.setup, plan) == []


def test_the_comparison(lesson):
    shops, mean = lesson.table.drop("mean"), lesson.table.loc["mean"]
    assert np.mean(OPTIMA) == 4.8 and mean["annealing"] == 5.6
    assert sum(shops["annealing"] == OPTIMA) == 7
    rules = shops[["EDD", "EDD, no waiting", "earliest finish"]]
    assert rules.mean().min() / 4.8 == pytest.approx(3, abs=0.2)
    assert not rules.eq(rules.min(axis=1), axis=0).all().any()
    assert mean["random sampling"] > 2 * mean["annealing"]


@needs_or_tools
def test_the_model_agrees_with_brute_force(lesson):
    assert list(lesson.table.drop("mean")["optimum"]) == OPTIMA
    unused = lesson.ft.Instance([[{0: 2, 1: 30}], [{0: 2, 1: 30}]]), [2, 3], [[0, 4], [1, 0]]
    cases = [*lesson.small, unused] + [lesson.random_case(s, 2, 3, 3) for s in range(5, 9)]
    for case in cases:
        exact, brute = lesson.optimum, lesson.brute_force
        assert lesson.checked_tardiness(exact, *case) == lesson.checked_tardiness(brute, *case)


def test_the_check_dispatches_as_the_lesson_does_and_the_answer_wins_elsewhere(lesson):
    def mean(cases):
        planner = lesson.partial(lesson.dispatch, rule=lesson.my_rule)
        return np.mean([lesson.checked_tardiness(planner, *case) for case in cases])

    judged = mean(map(lesson.random_case, range(1000, 1100)))
    assert f"tardiness is {judged:.1f}," in check("14-own-rule", lesson.my_rule).text
    assert mean(lesson.cases) < 0.92 * lesson.mean[lesson.earliest_finish]


def test_widget_edd_replans_only_at_another_due_date(widget):
    changes = []
    for date in reversed(range(widget.due[0])):
        before = widget.plan
        drop(widget.chart, "due 0", (date, 0))
        if widget.plan != before:
            changes.append(date)
    assert changes and all({date, date + 1} & set(widget.due[1:]) for date in changes)


def test_widget_a_hopeless_date_changes_only_the_score(lesson, widget):
    assert sum(min(options.values()) for options in lesson.shop.jobs[0]) == 21
    widget.planner.value = "annealing"
    drop(widget.chart, "due 0", (5, 0))
    plan, tardiness = widget.plan, lesson.total_tardiness(widget.plan, widget.due)
    for date in 4, 3, 2, 1, 0:
        drop(widget.chart, "due 0", (date, 0))
        assert widget.plan == plan
    assert f"total tardiness {tardiness + 5}," in widget.chart.value
    assert {e.job for e in plan if e.end == plan.makespan} == {0} and not widget.message.value
    widget.planner.value = "EDD"
    assert lesson.total_tardiness(widget.plan, widget.due) > tardiness + 5


@needs_or_tools
def test_widget_no_optimum_ends_the_hopeless_job_first(lesson):
    due = [5, *lesson.due[1:]]
    case = lesson.shop, due, lesson.setup
    assert lesson.checked_tardiness(lesson.anneal, *case) == 34
    assert lesson.checked_tardiness(lesson.optimum, *case) == 28
    # If J1 ended first, at 21 or later, then the others would end at 22 or later.
    assert 21 - due[0] + sum(max(0, 22 - date) for date in due[1:]) > 28


@pytest.mark.parametrize("date", [42, 45, 1000])
def test_widget_loose_dates_give_a_longer_plan(widget, date):
    widget.planner.value = "annealing"
    assert widget.plan.makespan == 32
    for job in range(5):
        drop(widget.chart, f"due {job}", (date, 0))
    assert "total tardiness 0, makespan 36" in widget.chart.value


def asked(make):
    """Questions, each with the rows of numbers that it shows, and the numbers in its text."""
    rng = np.random.default_rng(14)
    for _ in range(40):
        question = make(rng)
        rows = [re.findall(r">(\d+)</td>", row) for row in question.case.split("<tr>")]
        numbers = [int(n) for n in re.findall(r"\b\d+", question.text)]
        yield question, [[int(n) for n in row] for row in rows if row], numbers


def test_self_test_edd():
    for question, (times, due), _ in asked(quiz.tardiness_of_edd):
        dates, lengths = zip(*sorted(zip(due, times, strict=True)), strict=True)
        late = [end - date for end, date in zip(accumulate(lengths), dates, strict=True)]
        assert question.answer == sum(L for L in late if L > 0) != sum(late)


def test_self_test_gap():
    in_the_gap = set()
    for question, setup, (a, b, c, d, ready, p) in asked(quiz.start_in_a_gap):
        assert b + setup[0][1] <= c
        for start in count(ready):
            bars = sorted([(a, b, 0), (c, d, 1), (start, start + p, 2)])
            if all(x[1] + setup[x[2]][y[2]] <= y[0] for x, y in pairwise(bars)):
                break
        assert question.answer == start
        in_the_gap.add(start < c)
    assert in_the_gap == {True, False}


def test_self_test_pairs():
    for question, (times, *setup), _ in asked(quiz.pairs_or_neighbours):
        order = [int(n) - 1 for n in re.findall(r"J(\d)", question.text)[:3]]
        plans = [
            list(zip(order, (0, *starts), strict=True)) for starts in permutations(range(30), 2)
        ]
        earliest = [
            min(
                plan[-1][1]
                for plan in plans
                if all(s + times[i] + setup[i][j] <= t for (i, s), (j, t) in pairs(plan))
            )
            for pairs in (pairwise, lambda plan: combinations(plan, 2))
        ]
        assert question.answer == earliest
