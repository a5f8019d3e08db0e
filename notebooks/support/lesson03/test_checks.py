"""Lesson 03's checks accept any right answer, and name the typical mistakes."""

import numpy as np
import pytest

import fjsp_teach as ft
from fjsp_teach.coding import makespans, random_genes
from fjsp_teach.course.exercises import check

RIGHT = [
    ("slots", np.array([0, 9, 9, 10, 15])),
    ("earliest-start", lambda slot: [slot.start, slot.machine]),
    ("earliest-start", lambda slot: slot.start),  # candidates come in machine order
    ("own-rule", lambda slot: (2 * slot.end - slot.start, slot.machine)),
    ("double-trap", [[{0: 7, 1: 2, 2: 1}, {1: 3}], [{0: 7, 1: 3, 2: 4}, {1: 1, 2: 1}]]),
]
WRONG = [
    ("slots", [0, 9, 5, 10, 15], "C cannot start at 5"),
    ("slots", [0, 5, 9, 10, 15], "B would run from 5 to 8, and overlap the booking (7, 9)"),
    ("slots", [9, 9, 9, 10, 15], "may end exactly"),
    ("slots", [0, 15, 9, 10, 15], "Look in the gaps"),
    ("slots", [0, 9, 9], "5 numbers"),
    ("earliest-start", lambda slot: (slot.start, slot.end), "lowest machine wins a tie"),
    ("earliest-start", lambda slot: (slot.machine, slot.start), "starts first"),
    ("earliest-start", lambda slot: -slot.start, "smallest score"),
    ("earliest-start", lambda slot: slot.begin, "AttributeError"),
    ("own-rule", lambda slot: slot.end - slot.start, "queues form"),
    ("own-rule", lambda slot: slot.start, "much machine time"),
    ("double-trap", ft.load("trap"), "earliest-start escapes"),
    ("double-trap", [[{0: 9, 1: 1}]], "earliest-finish escapes"),
    ("double-trap", ft.load("small"), "Keep to 6"),
]


@pytest.mark.parametrize(("name", "answer"), RIGHT)
def test_right(name, answer):
    feedback = check(f"03-{name}", answer)
    assert feedback.status == "right", feedback


@pytest.mark.parametrize(("name", "answer", "words"), WRONG)
def test_wrong(name, answer, words):
    feedback = check(f"03-{name}", answer)
    assert feedback.status == "wrong" and words in feedback.text, feedback


def test_a_learners_rule_is_measured_as_the_library_measures_its_own():
    large = ft.load("large")
    mean = makespans(large, random_genes(large, 50)).mean()
    feedback = check("03-own-rule", lambda slot: (slot.end, -slot.start))
    assert feedback.status == "wrong" and f"Your rule averages {mean:.1f}," in feedback.text
