"""Lesson 10's checks accept right answers in any style, and name the typical mistakes."""

import numpy as np
import pytest

import fjsp_teach as ft
from fjsp_teach.course.exercises import check
from fjsp_teach.course.lesson10.figures import appendix, show_rows
from fjsp_teach.files import read

TABLE = """job,operation,release,Laser,Offset,Cutter,Binder
Poster,1,,0.75,0.5,,
Poster,2,,,,0.25,
Booklet,1,,2,1.5,,
Booklet,2,,,,0.5,
Booklet,3,,,,,1
Flyer,1,1,0.5,,,
Flyer,2,,,,0.25,
"""


def table(old="", new=""):
    return read(TABLE.replace(old, new).encode(), "print.csv")


def diagnosis(same, size=len):
    return lambda a, b: "uneven" if size(a) != size(b) else "fine" if same(a, b) else "shifted"


def changes_the_shop(shop, machine):
    shop.jobs[0][0][shop.n_machines] = 1


def copier(change):
    return lambda shop, m: ft.Instance(
        [[change(dict(op), m, shop.n_machines) for op in job] for job in shop.jobs]
    )


def lister(line, order=sorted):
    return lambda plan, name: order(
        line(e, plan.shop.job_names[e.job])
        for e in plan
        if plan.shop.machine_names[e.machine] == name
    )


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("10-diagnose", diagnosis(lambda a, b: np.array_equal(np.sort(a), b))),
        ("10-with-copy", copier(lambda op, m, new: {new: op[m], **op} if m in op else op)),
        ("10-work-list", lister(lambda e, job: [float(e.start), job, e.operation + 1])),
        ("10-print-shop", table()),
        ("10-print-shop", read(TABLE.lower().encode(), "lower.csv")),
    ],
)
def test_a_right_answer_passes(exercise, answer):
    assert check(exercise, answer).status == "right"


@pytest.mark.parametrize(
    ("exercise", "answer", "advice"),
    [
        ("10-diagnose", diagnosis(lambda a, b: a == b), "order of the list"),
        ("10-diagnose", diagnosis(lambda a, b: set(a) == set(b), lambda a: len(set(a))), "twice"),
        ("10-diagnose", lambda a, b: "fine" if sorted(a) == b else "shifted", "lengths first"),
        ("10-diagnose", diagnosis(lambda a, b: sum(a) == sum(b)), "one by one"),
        ("10-diagnose", lambda a, b: True, "one of the words"),
        ("10-with-copy", copier(lambda op, m, new: op | {new: op.get(m, 0)}), "only the oper"),
        ("10-with-copy", copier(lambda op, m, n: op | {n + 1: op[m]} if m in op else op), "free"),
        ("10-with-copy", copier(lambda op, m, n: {n: op[m]} if m in op else op), "keep their"),
        ("10-with-copy", copier(lambda op, m, new: op | {new: min(op.values())}), "as long as"),
        ("10-with-copy", changes_the_shop, "cannot be changed"),
        ("10-with-copy", lambda shop, m: shop.replace(jobs=[[{shop.n_machines: 1}]]), "no name"),
        ("10-with-copy", lambda shop, m: 1 / 0, "raised ZeroDivisionError"),
        ("10-with-copy", lambda shop, m: shop, "copy is missing"),
        ("10-with-copy", lambda shop, m: shop.jobs, "Return a shop"),
        ("10-work-list", lister(lambda e, job: (e.start, job, e.operation + 1), list), "Sort"),
        ("10-work-list", lister(lambda e, job: (e.start, job, e.operation)), "from 1"),
        ("10-work-list", lister(lambda e, job: (e.start, e.job, e.operation + 1)), "its name"),
        ("10-work-list", lister(lambda e, job: (job, e.start)), "Each line is"),
        ("10-work-list", lambda plan, name: [e for e in plan if e.machine == name], "an index"),
        ("10-print-shop", TABLE, "should be a shop"),
        ("10-print-shop", table("0.75", "45"), "in minutes"),
        ("10-print-shop", table("0.75", "0.45"), "45 minutes is 0.75 h"),
        ("10-print-shop", table("1.5", "1.3"), "90 minutes is 1.5 h"),
        ("10-print-shop", table("0.75", ""), "runs on Laser or Offset, not Offset"),
        ("10-print-shop", table("Flyer,1,1", "Flyer,1,"), "release time"),
        ("10-print-shop", table("Booklet,3,,,,,1\n"), "3 operations, not 2"),
        ("10-print-shop", table("Flyer,2", "Flier,2"), "yours are"),
    ],
)
def test_a_typical_mistake_is_named(exercise, answer, advice):
    feedback = check(exercise, answer)
    assert feedback.status == "wrong" and advice in feedback.text


def test_the_bundled_factory_is_the_appendix_under_the_stated_decisions():
    rows = appendix()
    assert [row.number for row in rows if len(row.listed) != len(row.times)] == [1, 4, 38, 72, 87]
    assert [row.number for row in rows if row.times == rows[0].times] == [1, 35, 69, 84]
    rows[0] = rows[0]._replace(listed=rows[34].listed)
    jobs = ft.load("factory").jobs
    operations = [(number, op) for number, job in enumerate(jobs, 1) for op in job]
    for row, (job, options) in zip(rows, operations, strict=True):
        assert row.label in (None, job)
        assert options == {m - 1: t for m, t in zip(sorted(row.listed), row.times, strict=False)}
    assert show_rows(rows).data.count("<tr>") == 1 + 130
