"""Lesson 01's checks accept any right answer, and name the typical mistakes."""

import numpy as np
import pytest

import fjsp_teach as ft
from fjsp_teach.course.exercises import check
from fjsp_teach.widgets import ScheduleBuilder

TINY = ft.load("tiny")
BEST = ft.decode(TINY, [5, 2, 4, 1, 8, 3, 7, 6])

RIGHT = [
    ("overlap", lambda a, b: max(a[0], b[0]) < min(a[1], b[1])),
    ("overlap", lambda a, b: np.intersect1d(np.arange(*a), np.arange(*b)).size > np.int64(0)),
    ("by-hand", BEST),
    ("by-hand", np.array(BEST.entries)),
    (
        "by-hand",
        ScheduleBuilder(TINY, [(e.job, e.machine) for e in sorted(BEST, key=lambda e: e[3])]),
    ),
    ("slower-machine", [[{0: 2, 1: 3}], [{0: 2}]]),
    ("slower-machine", ft.load("trap")),
    ("one-day", (5, 6)),
    ("one-day", np.array([5.0, 6.0])),
]
WRONG = [
    ("overlap", lambda a, b: a[0] <= b[1] and b[0] <= a[1], "only touch"),
    ("overlap", lambda a, b: a[0] <= b[0] < a[1], "swap places"),
    ("overlap", lambda a, b: b[0] < a[1], "swap places"),
    ("overlap", lambda a, b: a[0] < b[0] < a[1] or b[0] < a[0] < b[1], "start together"),
    ("overlap", lambda a, b: a[1] <= b[0] or b[1] <= a[0], "wrong way round"),
    ("overlap", lambda a, b: min(a[1], b[1]) - max(a[0], b[0]), "True or False"),
    ("overlap", lambda a, b: None, "return statement"),
    ("by-hand", BEST.entries[:-1], "not finished"),
    ("by-hand", [(*entry[:3], 0, entry.end - entry.start) for entry in BEST], "breaks a rule"),
    ("by-hand", ft.decode(TINY, [1, 4, 2, 3, 5, 6, 7, 8]), "takes 11"),
    ("by-hand", ft.decode(ft.load("trap"), [1, 2, 3, 4]), "plan for trap"),
    ("by-hand", 10, "builder.schedule"),
    ("slower-machine", [[{0: 2, 1: 2}], [{0: 2, 1: 2}]], "No operation"),
    ("slower-machine", [[{0: 2, 1: 4}], [{0: 2, 1: 4}]], "fastest machines alone reach it"),
    ("slower-machine", [{0: 2, 1: 3}], "not a shop"),
    ("slower-machine", TINY, "Keep to 6"),
    ("one-day", [6, 7], "machine choices"),
    ("one-day", [3, 4], "can manage more"),
    ("one-day", [5, 5], "faster computer can manage more"),
    ("one-day", [5, 5000], "not of recipes"),
    ("one-day", 5, "list of 2"),
    ("one-day", [5.5, 6], "whole numbers"),
]


@pytest.mark.parametrize(("name", "answer"), RIGHT)
def test_right(name, answer):
    feedback = check(f"01-{name}", answer)
    assert feedback.status == "right", feedback


@pytest.mark.parametrize(("name", "answer", "words"), WRONG)
def test_wrong(name, answer, words):
    feedback = check(f"01-{name}", answer)
    assert feedback.status == "wrong" and words in feedback.text, feedback


def test_the_smallest_failing_case_is_shown_with_a_picture():
    feedback = check("01-overlap", lambda a, b: a[0] <= b[1] and b[0] <= a[1])
    assert "overlap((0, 1), (1, 2))" in feedback.case and "<svg" in feedback.picture
