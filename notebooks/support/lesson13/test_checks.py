"""Lesson 13's checks accept right answers in any style, and name the typical mistakes."""

import numpy as np
import pytest

from fjsp_teach.course.exercises import check


def mended(mother, father, cut):
    return list(dict.fromkeys(mother[:cut] + father))


def in_place(mother, father, cut):
    mother[:] = mended(mother, father, cut)
    return mother


def verdict(first="PS", second="QRTVW", survivors="PSQWT"):
    return {"front 1": first, "front 2": second, "survivors": survivors}


def strips(points, corner, tidy=sorted, skip=True, remember=True):
    total, lowest = 0, corner[1]
    for x, y in tidy(points):
        if y < lowest or not skip:
            total += (corner[0] - x) * (lowest - y)
        lowest = min(lowest, y) if remember else y
    return total


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("13-pox", np.array([4, 2, 8, 5, 3, 7, 6, 1])),
        ("13-one-point", mended),
        ("13-one-point", lambda m, f, cut: np.array(m[:cut] + sorted(m[cut:], key=f.index))),
        ("13-survivors", verdict("s, p", {"Q", "R", "T", "V", "W"}, list("PQSTW"))),
        ("13-area", strips),
        ("13-area", lambda points, corner: np.float64(strips(points, corner))),
    ],
)
def test_a_right_answer_passes(exercise, answer):
    assert check(exercise, answer).status == "right"


@pytest.mark.parametrize(
    ("exercise", "answer", "words"),
    [
        ("13-pox", [4, 2, 8], "8 numbers"),
        ("13-pox", [7, 1, 2, 8, 6, 3, 4, 5], "changed roles"),
        ("13-pox", [2, 7, 3, 6, 1, 8, 4, 5], "You kept J3"),
        ("13-pox", [6, 7, 1, 4, 2, 8, 5, 3], "You kept J1 and J3"),
        ("13-pox", [4, 8, 3, 5, 6, 1, 6, 5], "place by place"),
        ("13-pox", [4, 2, 8, 5, 3, 7, 6, 9], "Gene 1 is missing"),
        ("13-pox", [4, 5, 6, 2, 8, 3, 7, 1], "must each stay"),
        ("13-pox", [4, 7, 1, 5, 2, 8, 6, 3], "That is the mother"),
        ("13-pox", [4, 1, 2, 5, 3, 7, 6, 8], "J2 is right"),
        ("13-one-point", lambda m, f, c: m[:c] + f[c:], "plain splice"),
        ("13-one-point", lambda m, f, c: mended(m, f[c:], c), "whole father"),
        ("13-one-point", lambda m, f, c: mended(f, m, c), "changed roles"),
        ("13-one-point", lambda m, f, c: mended(m, f, c + 1), "one place out"),
        ("13-one-point", lambda m, f, c: mended(m, f, c - 1), "one place out"),
        ("13-one-point", lambda m, f, c: mended(m, f[c:] + f[:c], c), "from his first gene"),
        ("13-one-point", lambda m, f, c: mended(m, m, c), "That is the mother"),
        ("13-one-point", lambda m, f, c: m[:c] + f, "genes once"),
        ("13-one-point", lambda m, f, c: f, "must begin"),
        ("13-one-point", lambda m, f, c: mended(m, sorted(f), c), "forgets that order"),
        ("13-one-point", in_place, "changed a parent"),
        ("13-one-point", lambda m, f, c: None, "returned nothing"),
        ("13-survivors", "PSQWT", "Give a dict"),
        ("13-survivors", verdict(first="AB"), "no plan A"),
        ("13-survivors", verdict(first="P"), "Front 1 lacks S"),
        ("13-survivors", verdict(first="PSW"), "S (23, 195) dominates W"),
        ("13-survivors", verdict(second="QRTUVW"), "T (24, 235) dominates U"),
        ("13-survivors", verdict(second="PQRTVW"), "one front only"),
        ("13-survivors", verdict(second="QRT"), "Once front 1 is taken away"),
        ("13-survivors", verdict(survivors="QWT"), "named 3"),
        ("13-survivors", verdict(survivors="SWVTU"), "All of front 1"),
        ("13-survivors", verdict(survivors="PSQWU"), "front 3"),
        ("13-survivors", verdict(survivors="PSRTV"), "infinite"),
        ("13-survivors", verdict(survivors="PSQWR"), "range"),
        ("13-survivors", verdict(survivors="PSQWV"), "Keep the largest"),
        ("13-area", lambda ps, c: sum((c[0] - x) * (c[1] - y) for x, y in ps), "overlap"),
        ("13-area", lambda ps, c: sum(x * y for x, y in ps), "from (0, 0)"),
        ("13-area", lambda ps, c: strips(ps, c, tidy=list), "Sort them"),
        ("13-area", lambda ps, c: strips(ps, c, skip=False), "dominated plan adds nothing"),
        ("13-area", lambda ps, c: strips(ps, c, remember=False), "every dominated plan"),
        ("13-area", lambda ps, c: strips([p for p in ps if ps.count(p) == 1], c), "area once"),
        ("13-area", lambda ps, c: [1], "one number"),
    ],
)
def test_a_typical_mistake_is_named(exercise, answer, words):
    feedback = check(exercise, answer)
    assert feedback.status == "wrong" and words in feedback.text
