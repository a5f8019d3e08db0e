"""What lesson 03 says in words stays true of what its cells compute, and its self-test is right."""

import ast
import itertools
import re

import numpy as np
import pytest
from lesson_runs import run_lesson
from shown_cases import bars

import fjsp_teach as ft
from fjsp_teach.coding import trace
from fjsp_teach.course.lesson03 import questions as quiz
from fjsp_teach.course.lesson03.figures import show_left_shifts
from fjsp_teach.widgets import DecoderStepper


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("03-decoding.ipynb")


def fits(entry, others):
    """Whether an entry keeps rules 3 and 4 with some others."""
    for other in others:
        if other.machine == entry.machine and other.start < entry.end and entry.start < other.end:
            return False
        if other.job == entry.job and other.operation < entry.operation and entry.start < other.end:
            return False
    return True


def kind(entries):
    shifts = {
        by
        for e in entries
        for by in range(1, e.start + 1)
        if fits(e._replace(start=e.start - by, end=e.end - by), set(entries) - {e})
    }
    return quiz.KINDS[2 if 1 in shifts else 1 if shifts else 0]


def feasible_plans(shop, horizon):
    plans = [[]]
    for job, route in enumerate(shop.jobs):
        for operation, times in enumerate(route):
            entries = [
                ft.Entry(job, operation, machine, start, start + time)
                for machine, time in times.items()
                for start in range(horizon - time + 1)
            ]
            plans = [[*plan, entry] for plan in plans for entry in entries if fits(entry, plan)]
    return plans


def test_the_outcomes(lesson):
    assert lesson["fourth"] == (0, 1, 1, 6, 8)
    assert 23 < lesson["longer"] < 27 and (lesson["no_gaps"] > lesson["with_gaps"]).all()
    assert 70 < lesson["matched"] < 80 and lesson["searched"] < lesson["by_start"].min()
    start, finish = lesson["by_start"][:30].mean(), lesson["by_finish"][:30].mean()
    assert start - np.mean(lesson["mended"]) > (start - finish) / 2
    assert 1 <= lesson["hidden"]["earliest-finish"] <= 3
    assert 28 <= lesson["hidden"]["earliest-start"] <= 38


def test_twice_the_operations_meet_four_times_the_bookings(lesson):
    shops = [ft.generate(jobs, 5, operations=5, options=2) for jobs in (5, 10, 20, 40)]
    counts = [lesson["count_bookings"](shop) for shop in shops]
    assert all(3.7 < more / fewer < 4.3 for fewer, more in itertools.pairwise(counts))


def test_the_three_pictures_are_of_the_kinds_that_their_titles_say(lesson):
    charts = show_left_shifts(lesson["pair"]).data.split("</svg>")[:3]
    plans = [bars(chart)[:4] for chart in charts]  # a dashed slot comes last
    assert all(ft.Schedule(lesson["pair"], plan) in lesson["feasible"] for plan in plans)
    assert [kind(plan) for plan in plans] == list(reversed(quiz.KINDS))
    assert len(lesson["semi_active"]) == 3
    assert sorted(plan.makespan for plan in lesson["active"]) == [5, 8]


@pytest.mark.parametrize("name", ["pair", "trap", 0, 1, 2])
def test_which_plans_each_decoder_reaches(lesson, name):
    sizes = {"operations": 2, "options": (1, 2), "durations": (1, 3)}
    shop = lesson[name] if name in lesson else ft.generate(2, 2, seed=name, **sizes)
    operations = [times for job in shop.jobs for times in job]
    plans = feasible_plans(shop, sum(max(times.values()) for times in operations))
    semi_active = {ft.Schedule(shop, plan) for plan in plans if kind(plan) != quiz.KINDS[2]}
    active = {plan for plan in semi_active if kind(plan.entries) == quiz.KINDS[0]}
    for objective in max, sum:  # of the jobs' ends. Both are regular
        best = [
            min(objective(e.end for e in plan if e.operation == 1) for plan in some)
            for some in (plans, active)
        ]
        assert best[0] == best[1]

    beetles, without_gaps, with_gaps = lesson["all_beetles"](shop), set(), set()
    for genes, layer in itertools.product(beetles, itertools.product(*operations)):
        with_gaps.add(ft.decode(shop, genes, machines=layer))
        plan = lesson["decode"](
            shop,
            genes,
            lambda slot, layer=layer: slot.machine != layer[2 * slot.job + slot.operation],
            lesson["after_the_last"],
        )
        without_gaps.add(plan)
    assert without_gaps == semi_active and with_gaps == active
    assert {ft.decode(shop, genes) for genes in beetles} <= active


def test_the_first_stepper(lesson):
    stepper = DecoderStepper(lesson["tiny"], lesson["beetle"], placed=5)
    last = stepper.steps[-1]
    assert last.ready == 6 and stepper.steps[-2].timetables[2] == ((2, 5), (8, 10))
    assert all("Gene 2 stands" in frame for frame in stepper.chart.frames[2:4])
    stepper.rule.value = "earliest-start"
    assert stepper.steps[1].choice == (0, 0, 1, 0, 5)
    assert max(entry.end for entry in stepper.steps[-1].table) == 11


def test_the_shown_rule_soon_disagrees_with_earliest_finish(lesson):
    stepper = DecoderStepper(lesson["uneven"], rule=lesson["my_rule"])
    usual = trace(lesson["uneven"], stepper.genes)
    assert stepper.steps[0].choice == usual[0].choice and usual[1].gene == 12
    assert (stepper.steps[1].choice[2:], usual[1].choice[2:]) == ((0, 6, 9), (2, 0, 8))
    assert [max(e.end for e in steps[-1].table) for steps in (stepper.steps, usual)] == [39, 53]


def test_every_beetle_leaves_the_traps_one_best_plan_at_once(lesson):
    trap = lesson["trap"]
    (best,) = feasible_plans(trap, 5)
    assert sorted(lesson["optimal"]) == best and lesson["on_faster"] == 0
    assert all(trace(trap, genes)[0].choice not in best for genes in lesson["all_beetles"](trap))
    assert ft.decode(trap, [1, 3, 2, 4], "earliest-start").makespan == 5


def questions(make):
    rng = np.random.default_rng(0)
    return [make(rng) for _ in range(25)]


def first_start(busy, ready, duration):
    taken = {time for start, end in busy for time in range(start, end)}
    return next(s for s in itertools.count(ready) if taken.isdisjoint(range(s, s + duration)))


def test_the_first_slot():
    for question in questions(quiz.slot_start):
        busy = ast.literal_eval(re.search(r"\[.*\]", question.text)[0])
        duration, ready = re.search(r"takes (\d+).* ready at (\d+)", question.text).groups()
        assert question.answer == first_start(busy, int(ready), int(duration))


def test_the_winner():
    for question in questions(quiz.winner):
        plan, job = bars(question.case), int(re.search(r"P\((\d)", question.text)[1]) - 1
        ready, slots = max((e.end for e in plan if e.job == job), default=0), []
        for time, machine in re.findall(r"(\d) on M(\d)", question.text):
            busy = [(e.start, e.end) for e in plan if e.machine == int(machine) - 1]
            start = first_start(busy, ready, int(time))
            slots.append([start, start + int(time)])
        assert question.answer == min(slots, key=lambda slot: slot[1]) != min(slots)


def test_the_kind_of_plan():
    for question in questions(quiz.kind_of_plan):
        assert question.answer == kind(bars(question.case))
