"""Lesson 04's checks name typical mistakes, and its prose is true of the library."""

import re

import numpy as np
import pytest

import fjsp_teach as ft
from fjsp_teach.course.exercises import check
from fjsp_teach.solvers import StandardLandscape, region


def cut(centre, reach, lower, upper):
    return np.maximum(centre - reach, lower), np.minimum(centre + reach, upper)


def fair(c, R, lower, upper):
    return cut(c, R * (upper - lower) / 2, lower, upper)


def keep_in_a_loop(x, costs, tried, tried_costs):
    return [list(tried[i] if tried_costs[i] < costs[i] else x[i]) for i in range(len(x))]


@pytest.mark.parametrize(
    ("exercise", "answer", "said"),
    [
        ("roll", [5.5, 6.5], "a = +1"),
        ("roll", [4.5, 1.5], "absolute value"),
        ("roll", [4.8, 5.1], "not x."),
        ("roll", [2.5, 0.5], "Add it to x"),
        ("roll", [4.85, 6.35], "not the length"),
        ("roll", [4.5, 0], "first coordinate is right"),
        ("roll", [0, 4.5], "first coordinate is not"),
        ("roll", 4.5, "two numbers"),
        ("roll", "4.5, 4.5", "two numbers"),
        ("keep", lambda x, c, t, tc: np.where((tc > c)[:, None], t, x), "Lower is better"),
        ("keep", lambda x, c, t, tc: np.where((tc <= c)[:, None], t, x), "not <="),
        ("keep", lambda x, c, t, tc: np.where(tc < c, t, x), "columns"),
        ("keep", lambda x, c, t, tc: t, "should stay"),
        ("keep", lambda x, c, t, tc: np.where((tc < c.min())[:, None], t, x), "own cost"),
        ("keep", lambda x, c, t, tc: (x, c), "only the positions"),
        ("keep", lambda x, c, t, tc: t if tc < c else x, "np.where"),
        (
            "region",
            lambda c, R, lo, hi: (max(fair(c, R, lo, hi)[0], lo), fair(c, R, lo, hi)[1]),
            "np.maximum",
        ),
        ("region", lambda c, R, lo, hi: 1 / 0, "ZeroDivisionError"),
        ("region", region, "depends on the centre"),
        ("region", lambda c, R, lo, hi: cut(c, R * (hi - lo), lo, hi), "half the width"),
        ("region", lambda c, R, lo, hi: cut(c, R * (hi - lo) / 2, -99, 99), "sticks out"),
        ("region", lambda c, R, lo, hi: cut(c, R * hi, lo, hi), "upper - lower."),
        ("region", lambda *given: fair(*given)[::-1], "lo first"),
        ("region", lambda *given: (fair(*given)[0], given[3]), "np.minimum"),
        ("region", lambda *given: fair(*given)[0], "two vectors"),
    ],
)
def test_a_mistake_is_named(exercise, answer, said):
    feedback = check(f"04-{exercise}", answer)
    assert feedback.status == "wrong" and said in feedback.text


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [("roll", (4.5, 4.5)), ("roll", np.array([4.5, 4.5])), ("keep", keep_in_a_loop)],
)
def test_any_right_answer_passes(exercise, answer):
    assert check(f"04-{exercise}", answer).status == "right"


def test_a_fair_region_removes_the_pull_to_the_origin():
    feedback = check("04-region", lambda *given: [list(end) for end in fair(*given)])
    centred, shifted = map(int, re.findall(r"(\d+) with", feedback.text))
    assert feedback.status == "right" and 0.5 < centred / shifted < 2


def test_breeding_is_what_pulls_to_the_origin():
    def harm_of_shift(role):
        settings = {"shares": {role: 1}, "population": 30, "evaluations": 3000, "progress": False}
        spheres = [StandardLandscape("sphere", 20, shift) for shift in (0, 0.1)]
        centred, shifted = (ft.solve(sphere, "dbo", **settings).cost for sphere in spheres)
        return shifted / centred

    assert harm_of_shift("breed") > 1e5
    assert all(harm_of_shift(role) < 30 for role in ("roll", "dance", "forage", "steal"))
