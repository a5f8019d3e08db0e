"""What lesson 01 says in words stays true of what its cells compute, and its self-test is right."""

import itertools
import math
import re

import numpy as np
import pytest
from lesson_runs import run_lesson
from shown_cases import bars, table_of_times

import fjsp_teach as ft
from fjsp_teach.course.lesson01 import questions as quiz
from fjsp_teach.widgets import ScheduleBuilder


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("01-the-problem.ipynb")


def test_the_outcomes(lesson):
    assert len(lesson["faults"]) == 3 and lesson["best"] == 10
    assert (max(lesson["loads"]), lesson["loads"].count(0)) == (524, 14)
    assert round(lesson["share"]) == 1


def test_table_1_gives_the_job_bound_and_the_complete_model_the_optimum(lesson):
    shops = [ft.generate(3, 3, operations=2, options=(1, 2), seed=seed) for seed in range(5)]
    for shop in [lesson["tiny"], *shops]:
        printed = lesson["best_plan"](shop, lesson["table_1"](shop))
        assert printed.makespan == ft.shop.lower_bounds(shop)["job"]
        assert all("together" in fault for fault in ft.violations(printed))
        mended = lesson["best_plan"](shop, lesson["complete_model"](shop))
        assert not ft.violations(mended)
        assert mended.makespan == ft.solve(shop, "exhaustive", progress=False).cost
    assert lesson["solvers_plan"].makespan == 8 and ft.violations(lesson["solvers_plan"])


@pytest.mark.parametrize("name", ["tiny", "small", "medium", "factory"])
def test_the_formulas_are_the_librarys_bounds(name):
    shop = ft.load(name)
    p = [[min(t.values()) for t in job] for job in shop.jobs]
    by_machine = [0]
    for k in range(shop.n_machines):
        A = [(i, j) for i, job in enumerate(shop.jobs) for j, t in enumerate(job) if [*t] == [k]]
        if A:
            head, tail = min(sum(p[i][:j]) for i, j in A), min(sum(p[i][j + 1 :]) for i, j in A)
            by_machine.append(head + sum(p[i][j] for i, j in A) + tail)
    assert ft.shop.lower_bounds(shop) == {
        "job": max(map(sum, p)),
        "load": math.ceil(sum(map(sum, p)) / shop.n_machines),
        "machine": max(by_machine),
    }


def test_the_builders_opening_reaches_10_only_with_the_slower_machine(lesson):
    tiny, best = lesson["tiny"], []
    for (order, machines), span in zip(lesson["recipes"], lesson["spans"], strict=True):
        if span == 10 and order[:2] == (0, 2) and (machines[0][0], machines[2][0]) == (0, 1):
            best.append(lesson["build"](tiny, order, machines))
    assert {e.machine for plan in best for e in plan if e[:2] == (1, 0)} == {2}
    builder = ScheduleBuilder(tiny, [(e.job, e.machine) for e in best[0]])
    assert builder.entries == best[0] and builder.entries[:2] == lesson["builder"].entries


def questions(make):
    rng = np.random.default_rng(0)
    return [make(rng) for _ in range(25)]


def test_the_broken_rule():
    for question in questions(quiz.broken_rule):
        jobs, broken = table_of_times(question.case), set()
        for a in bars(question.case):
            if jobs[a.job][a.operation].get(a.machine) != a.end - a.start:
                broken.add("2")
        for a, b in itertools.permutations(bars(question.case), 2):
            if a.job == b.job and a.operation < b.operation and b.start < a.end:
                broken.add("3")
            if a.machine == b.machine and a.start < b.end and b.start < a.end:
                broken.add("4")
        assert broken == {question.answer.removeprefix("Rule ")[0]}


def test_the_two_bounds():
    for question in questions(quiz.two_bounds):
        work = [sum(min(t.values()) for t in job) for job in table_of_times(question.case)]
        assert question.answer == [max(work), math.ceil(sum(work) / 2)]


def test_the_recipe():
    for question in questions(quiz.follow_recipe):
        moves = [(int(j) - 1, int(k) - 1) for j, k in re.findall(r"J(\d) on M(\d)", question.text)]
        shop = ft.Instance(table_of_times(question.case))
        assert question.answer == ScheduleBuilder(shop, moves).schedule.makespan
