"""Lesson 08's checks accept any right answer, and name the usual mistakes."""

import numpy as np
import pytest

from fjsp_teach.course.exercises import check
from fjsp_teach.experiments import compare, variant
from fjsp_teach.solvers import StandardLandscape


def assert_says(feedback, words):
    assert feedback.status == ("wrong" if words else "right"), feedback
    assert words in repr(feedback)


def scores(a, b, tie=0.5):
    return [tie if x == y else x < y for x in a for y in b]


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda a, b: np.mean(scores(a, b)), ""),
        (lambda a, b: np.mean(scores(b, a)), "b's share"),
        (lambda a, b: np.mean(scores(a, b, tie=0)), "tie as a loss"),
        (lambda a, b: np.mean(scores(a, b, tie=1)), "tie as a win"),
        (lambda a, b: sum(scores(a, b)), "Divide"),
        (lambda a, b: 100 * np.mean(scores(a, b)), "percentage"),
        (lambda a, b: sum(scores(a, b)) / (len(a) + len(b)), "len(a) * len(b)"),
        (lambda a, b: np.mean((np.sign(np.subtract(b, a)) + 1) / 2), "every run of b"),
    ],
)
def test_wins(function, words):
    assert_says(check("08-wins", function), words)


def holm(p, rising=True, top=1):
    steps = [(x, x * (len(p) - i)) for i, x in enumerate(sorted(p))]
    return tuple(min(top, max(y for x, y in steps if x == q or rising and x < q)) for q in p)


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (holm, ""),
        (lambda p: np.array(holm(p)), ""),
        (lambda p: p, "not corrected"),
        (lambda p: sorted(holm(p)), "order given"),
        (lambda p: holm(p, top=99), "more than 1"),
        (lambda p: holm(p, rising=False), "step 3"),
        (lambda p: [min(1, x * len(p)) for x in p], "Bonferroni"),
        (lambda p: [x * (len(p) - i) for i, x in enumerate(p)], "Sort first"),
        (lambda p: [x * (i + 1) for i, x in enumerate(p)], "wrong way"),
        (lambda p: [x * (len(p) - i - 1) for i, x in enumerate(p)], "down to 1"),
        (lambda p: [], "one corrected value"),
    ],
)
def test_holm(function, words):
    assert_says(check("08-holm", function), words)


START = {"rule": "earliest-start"}


@pytest.mark.parametrize(
    ("method", "settings", "runs", "words"),
    [
        ("random", START, 5, ""),
        ("random", START | {"repair": "round"}, 5, ""),
        ("random", {"rule": "earliest-finish"}, 5, "same machine rule"),
        ("dbo", START, 5, "also changed: method"),
        ("random", START | {"repair": "rank"}, 5, "also changed: repair"),
        ("random", START | {"iterations": 1}, 5, "budgets differ"),
        ("random", START, 2, "luck"),
    ],
)
def test_ablation(method, settings, runs, words):
    methods = ["random", variant("changed", method, **settings)]
    results = compare("tiny", methods, runs=runs, evaluations=10, progress=False)
    assert_says(check("08-ablation", results), words)
    assert_says(check("08-ablation", results.table), "not one of its tables")
    assert_says(check("08-ablation", methods[1]), "Run your two methods with compare")


@pytest.mark.parametrize(
    ("problem", "method", "words"),
    [
        ("tiny", "dbo-sa-literal", "same machine rule"),  # earliest-start is already its own
        ("tiny", "tabu", "does not use the decoder"),
        (StandardLandscape("sphere"), "dbo", "no machines"),
    ],
)
def test_an_ablation_in_which_the_rule_changes_nothing(problem, method, words):
    methods = [method, variant("changed", method, **START)]
    results = compare(problem, methods, runs=5, evaluations=10, progress=False)
    assert_says(check("08-ablation", results), words)


@pytest.mark.parametrize(
    ("disagree", "impossible", "words"),
    [
        (["mk02", "mk06", "mk10"], ["mk05"], ""),
        ({"MK10", "MK06", "MK02"}, "MK05", ""),
        (["mk02", "mk06"], ["mk05"], "both directions"),
        (["mk01"], [], "Table 3 has 40 and Table 4 has 40"),
        (["mk02", "mk06", "mk10"], [], "every method"),
        (["mk02", "mk06", "mk10"], ["mk03"], "lowest is 204"),
        (["mk02", "mk06", "mk10"], [171], "names of shops"),
        (["mk02", "mk06", "mk10"], ..., "fill in 'impossible'"),
    ],
)
def test_audit(disagree, impossible, words):
    assert_says(check("08-audit", {"disagree": disagree, "impossible": impossible}), words)
