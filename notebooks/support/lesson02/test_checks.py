"""Lesson 02's checks accept any right answer, and name the typical mistakes."""

import numpy as np
import pytest
from scipy.stats import rankdata

import fjsp_teach as ft
from fjsp_teach.coding import random_genes, random_machines
from fjsp_teach.course.exercises import check

FACTORY = ft.load("factory")
OPERATIONS = [operation for job in FACTORY.jobs for operation in job]
GOOD_LAYER = [entry.machine for entry in sorted(ft.decode(FACTORY, random_genes(FACTORY)))]
TWIN = [8, 3, 6, 1, 7, 4, 5, 2]

RIGHT = [
    ("twins", (TWIN, (7, 2, 5, 3, 8, 6, 4, 1))),
    ("twins", np.array([TWIN, [7, 3, 6, 1, 8, 4, 5, 2]])),
    ("machine-layer", np.array(GOOD_LAYER)),
    ("rank", lambda x: x.argsort().argsort() + 1),
    ("rank", lambda x: tuple(sorted(x).index(value) + 1 for value in x)),
    ("rank", rankdata),
]
WRONG = [
    ("twins", TWIN, "two beetles"),
    ("twins", [TWIN, TWIN], "the same"),
    ("twins", [TWIN, [gene - 1 for gene in TWIN]], "second beetle counts from 0"),
    ("twins", [[3, 1, 2, 1, 3, 2, 2, 1], TWIN], "lists jobs"),
    ("twins", [[7, 1, 4, 1, 7, 4, 4, 1], TWIN], "has no 2"),
    ("twins", [TWIN, [8, 3, 1, 6, 7, 4, 5, 2]], "place 3. Gene 1 belongs to J1"),
    ("machine-layer", [min(op, key=op.get) for op in OPERATIONS], "a queue forms"),
    ("machine-layer", random_machines(FACTORY), "share it out"),
    ("machine-layer", [machine + 1 for machine in GOOD_LAYER], "count from 1"),
    ("machine-layer", [min(op.values()) for op in OPERATIONS], "durations"),
    ("machine-layer", GOOD_LAYER[:28], "130 numbers"),
    ("rank", lambda x: np.argsort(x) + 1, "the reverse"),
    ("rank", np.argsort, "the reverse"),
    ("rank", lambda x: x.argsort().argsort(), "start at 1"),
    ("rank", lambda x: rankdata(-x), "not the largest"),
    ("rank", np.rint, "rounding"),
    ("rank", sorted, "sorted"),
    ("rank", lambda x: x.index(1), "AttributeError"),
]


@pytest.mark.parametrize(("name", "answer"), RIGHT)
def test_right(name, answer):
    feedback = check(f"02-{name}", answer)
    assert feedback.status == "right", feedback


@pytest.mark.parametrize(("name", "answer", "words"), WRONG)
def test_wrong(name, answer, words):
    feedback = check(f"02-{name}", answer)
    assert feedback.status == "wrong" and words in feedback.text, feedback


def test_a_half_filled_answer_is_not_a_mistake():
    assert check("02-twins", [TWIN, ...]).status == "unanswered"
