"""Lesson 09's checks name the typical mistakes, and accept right answers however written."""

import numpy as np
import pytest

from fjsp_teach.course.exercises import check


def checked(exercise, answer):
    if exercise == "09-drying":
        pytest.importorskip("ortools")
    return check(exercise, answer)


def drying(rule, only=lambda j, o: True):
    def add(model, start, end, wait):
        for j, o in end:
            if (j, o + 1) in start and only(j, o):
                model.add(rule(start[j, o], end[j, o], start[j, o + 1], wait))

    return add


def rests(start, end, following, wait):
    return following - end >= wait


def runs_off_the_job(model, start, end, wait):
    for j, o in start:
        model.add(start[j, o] >= end[j, o - 1] + wait)


def waits_at_the_start_too(model, start, end, wait):
    for j, o in start:
        model.add(start[j, o] >= end.get((j, o - 1), 0) + wait)


def asks_a_variable(model, start, end, wait):
    if start[0, 1] < end[0, 0] + wait:
        start[0, 1] += wait


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("09-drying", drying(rests)),
        ("09-what-is-known", [47, 49.0]),
        ("09-slack", np.array([1, 2, 4, 0])),
        (
            "09-aspiration",
            lambda age, tenure, cost, best: int(not (age <= tenure and cost >= best)),
        ),
    ],
)
def test_right(exercise, answer):
    assert checked(exercise, answer).status == "right"


@pytest.mark.parametrize(
    ("exercise", "answer", "said"),
    [
        ("09-drying", drying(lambda s, e, after, wait: after >= s + wait), "from the end"),
        ("09-drying", drying(rests, only=lambda j, o: j == 0), "of every job"),
        ("09-drying", drying(lambda s, e, after, wait: after > e + wait), "longer than it needs"),
        ("09-drying", drying(lambda s, e, after, wait: after == e + wait), "exactly that wait"),
        ("09-drying", drying(lambda s, e, after, wait: e >= after + wait), "wrong way round"),
        ("09-drying", runs_off_the_job, "no operation (0, -1)"),
        ("09-drying", waits_at_the_start_too, "nothing to wait for"),
        ("09-drying", lambda model, s, e, wait: s[0, 1] >= e[0, 0] + wait, "added no constraint"),
        ("09-drying", asks_a_variable, "has no value yet"),
        ("09-what-is-known", (44, 49), "another run proved more"),
        ("09-what-is-known", (46, 49), "46 is impossible too"),
        ("09-what-is-known", (44, 45), "breaks a rule"),
        ("09-what-is-known", (47, 52), "shortest feasible"),
        ("09-slack", [5, 2, 4, 0], "If P(2,1) started 5 later"),
        ("09-slack", [1, 0, 4, 0], "P(3,2) has more slack than 0"),
        ("09-aspiration", lambda age, tenure, cost, best: age > tenure, "even if it is tabu"),
        ("09-aspiration", lambda age, tenure, cost, best: cost < best, "even if it is worse"),
        ("09-aspiration", lambda a, tenure, cost, best: a > tenure or cost <= best, "strictly"),
        ("09-aspiration", lambda a, tenure, cost, best: a >= tenure or cost < best, "still tabu"),
    ],
)
def test_wrong(exercise, answer, said):
    feedback = checked(exercise, answer)
    assert feedback.status == "wrong" and said in feedback.text
