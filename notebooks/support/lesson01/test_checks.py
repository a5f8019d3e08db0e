"""Lesson 01's checks accept any right answer, and name the typical mistakes."""

import itertools

import numpy as np
import pytest

import fjsp_teach as ft
from fjsp_teach.course.exercises import check
from fjsp_teach.course.lesson01.linear import Numbers, Switches, minimise
from fjsp_teach.widgets import ScheduleBuilder

TINY = ft.load("tiny")
BEST = ft.decode(TINY, [5, 2, 4, 1, 8, 3, 7, 6])
S, E, X, Y, C = Numbers("S"), Numbers("E"), Switches("X"), Switches("Y"), Numbers("C")["max"]


def model(mend, H=200, pairs=itertools.combinations):
    """Table 1, and what `mend` gives for each two operations that a machine could both do."""

    def constraints(shop):
        times = {(i, j): t for i, job in enumerate(shop.jobs) for j, t in enumerate(job)}
        found = []
        for (i, j), t in times.items():
            found += [E[i, j] <= C, S[i, j] >= (E[i, j - 1] if j else 0)]
            found += [sum(X[i, j, k] for k in t) == 1]
            found += [E[i, j] - S[i, j] == sum(X[i, j, k] * t[k] for k in t)]
        for a, b in pairs(times, 2):
            for k in times[a].keys() & times[b].keys():
                found += mend(a, b, k, H * (2 - X[a, k] - X[b, k]), H)
        return found

    return constraints


def big_m(a, b, k, off, H):
    return [E[a] <= S[b] + H * Y[a, b, k] + off, E[b] <= S[a] + H * (1 - Y[a, b, k]) + off]


def two_switches(a, b, k, off, H):
    return [E[a] <= S[b] + H * (1 - Y[a, b]), Y[a, b] + Y[b, a] >= X[a, k] + X[b, k] - 1]


def one_switch(a, b, k, off, H):
    return [E[a] <= S[b] + H * Y[k] + off, E[b] <= S[a] + H * (1 - Y[k]) + off]


def switch_for_two_jobs(a, b, k, off, H):
    switch = Y[a[0], b[0], k]
    return [E[a] <= S[b] + H * switch + off, E[b] <= S[a] + H * (1 - switch) + off]


RIGHT = [
    ("missing-rule", np.int64(4)),
    ("complete-model", model(big_m)),
    ("complete-model", model(two_switches, pairs=itertools.permutations)),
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
    ("missing-rule", 1, "Rule 1 is there"),
    ("missing-rule", 3, "(3) makes each operation wait"),
    ("missing-rule", "overlap", "Give the number"),
    ("missing-rule", [4], "Give the number"),
    ("complete-model", model(lambda *_: []), "M1 runs J1 operation 1 and J2 operation 1 together"),
    ("complete-model", model(lambda a, b, k, off, H: big_m(a, b, k, 0, H)), "different machines"),
    ("complete-model", model(lambda a, b, k, off, H: [E[a] <= S[b] + off]), "may go first"),
    ("complete-model", model(lambda a, b, k, off, H: big_m(a, b, k, off, H)[:1]), "breaks a rule"),
    ("complete-model", model(lambda a, b, *_: [E[a] <= S[b], E[b] <= S[a]]), "No plan obeys"),
    ("complete-model", model(lambda a, b, *_: [E[a] <= S[b] or E[b] <= S[a]]), "use a switch"),
    ("complete-model", model(lambda a, b, *_: [E[a] < S[b]]), "only with <="),
    ("complete-model", model(lambda a, b, *_: [E[a] * Y[a, b] <= S[b]]), "not linear"),
    ("complete-model", model(lambda a, b, k, *_: [] if X[a, k] else []), "no value until"),
    ("complete-model", model(lambda *given: [big_m(*given)]), "flat list"),
    ("complete-model", model(big_m, H=30), "large enough H"),
    ("complete-model", model(big_m, H=10**9), "only H too large"),
    ("complete-model", model(one_switch), "switch of"),
    ("complete-model", model(switch_for_two_jobs), "each pair of operations"),
    ("complete-model", lambda shop: [S[0, 0] >= 0], "table_1(shop) too"),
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


def test_a_switch_is_whole_and_a_number_need_not_be():
    value = minimise(S[0] + Y[0], [4 * Y[0] >= 1, 2 * S[0] >= -1])
    assert (value(S[0]), value(Y[0]), value(3 - 2 * S[0])) == (-0.5, 1, 4)
    with pytest.raises(ft.InputError, match="none of the model's constraints"):
        value(S[1])


@pytest.mark.parametrize("constraints", [[], [True], [S[0] <= 1], [S[0] <= 1, S[0] >= 2]])
def test_a_model_with_no_optimum_is_explained(constraints):
    with pytest.raises(ft.InputError, match="flat list|no optimum"):
        minimise(S[0], constraints)
