"""Lesson 06's checks name the typical mistakes, and accept right answers however written."""

import math

import numpy as np
import pytest

from fjsp_teach.course.exercises import check
from fjsp_teach.solvers import exchange, insert, reverse


def by_slices(genes, i, j):
    rest = [gene for gene in genes if gene != genes[j]]
    cut = rest.index(genes[i]) + 1
    return (*rest[:cut], genes[j], *rest[cut:])


def pop_and_put(offset):
    def move(genes, i, j):
        new = list(genes)
        new.insert(i + offset, new.pop(j))
        return new

    return move


def in_place(genes, i, j):
    genes[:] = insert(genes, i, j)
    return genes


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("06-insert", by_slices),
        ("06-even-chance", 7.2),
        ("06-even-chance", 5 / np.log(2)),
        ("06-cooling", lambda hot, cold, n: np.exp((np.log(cold) - np.log(hot)) / (n - 1))),
        ("06-own-move", lambda genes, i, j: np.roll(genes, j - i)),
    ],
)
def test_right(exercise, answer):
    assert check(exercise, answer).status == "right"


@pytest.mark.parametrize(
    ("exercise", "answer", "said"),
    [
        ("06-insert", pop_and_put(1), "not when j < i"),
        ("06-insert", pop_and_put(0), "It goes after it"),
        ("06-insert", lambda genes, i, j: insert(genes, j, i), "at place j that moves"),
        ("06-insert", exchange, "That is an exchange"),
        ("06-insert", in_place, "Work on a copy"),
        ("06-insert", lambda genes, i, j: np.insert(genes, i + 1, genes[j]), "lost or doubled"),
        ("06-even-chance", 5 / math.log(0.5), "minus sign"),
        ("06-even-chance", 5 * math.log(2), "You multiplied"),
        ("06-even-chance", 5 / math.log10(2), "base 10"),
        ("06-even-chance", 10, "Δ/T one half"),
        ("06-even-chance", 5, "too cold"),
        ("06-even-chance", "7.2", "one number"),
        ("06-cooling", lambda hot, cold, n: (cold / hot) ** (1 / n), "One cooling too many"),
        ("06-cooling", lambda hot, cold, n: (hot / cold) ** (1 / (n - 1)), "upside down"),
        ("06-cooling", lambda hot, cold, n: (hot - cold) / (n - 1), "amount to subtract"),
        ("06-own-move", reverse, "reverse again"),
        ("06-own-move", lambda genes, i, j: genes, "never changes"),
        ("06-own-move", lambda genes, i, j: genes[::-1], "ignores i and j"),
        ("06-own-move", lambda genes, i, j: genes[i:], "lost or doubled"),
    ],
)
def test_wrong(exercise, answer, said):
    feedback = check(exercise, answer)
    assert feedback.status == "wrong" and said in feedback.text


def test_a_wrong_insertion_is_drawn_on_the_shortest_beetle_that_shows_it():
    feedback = check("06-insert", pop_and_put(1))
    assert "np.array([3, 1, 2])" in feedback.case and "<svg" in feedback.picture
