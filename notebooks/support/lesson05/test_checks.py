"""Lesson 05's checks name typical mistakes, and its prose is true of the library."""

import re

import numpy as np
import pytest

import fjsp_teach as ft
from fjsp_teach.course.exercises import check
from fjsp_teach.solvers.swarm import stealing


def repeats(numbers):
    return len(numbers) - len(set(numbers))


def rounded(x):
    return np.rint(np.clip(x, 1, len(x)))


@pytest.mark.parametrize(
    ("exercise", "answer", "said"),
    [
        ("shares", [4, 0, 4, 3, 3], "two spare"),
        ("shares", [4, 0, 5, 3, 3], "loses a beetle"),
        ("shares", [5, 0, 5, 3, 3], "largest remainder"),
        ("shares", [5, 1, 5, 4, 4], "add up to 19"),
        ("shares", [4.32, 0.48, 4.8, 3.2, 3.2], "whole numbers"),
        ("shares", [4, 1, 5, 3], "five numbers"),
        ("filled", repeats, "Round"),
        ("filled", lambda x: repeats(x.astype(int)), "nearest"),
        ("filled", lambda x: repeats(np.rint(x)), "Clip"),
        ("filled", lambda x: repeats(np.rint(np.clip(x, 0, len(x)))), "lower end"),
        ("filled", lambda x: len(set(rounded(x))), "are kept"),
        ("filled", lambda x: repeats(rounded(x)) / len(x), "share"),
        ("filled", lambda x: sum(list(x).count(v) > 1 for v in x), "first occurrence"),
        ("filled", rounded, "one number"),
        ("behaviour", lambda s, rng: s.best, "a row for every beetle"),
        ("behaviour", lambda s, rng: s.x * np.nan, "NaN"),
        ("behaviour", lambda s, rng: s.leader, "AttributeError"),
        ("behaviour", lambda s, rng: s.x + 0.1, "rounded away"),
        ("behaviour", stealing, "Keep more"),
    ],
)
def test_a_mistake_is_named(exercise, answer, said):
    feedback = check(f"05-{exercise}", answer)
    assert feedback.status == "wrong" and said in feedback.text


@pytest.mark.parametrize(
    "answer",
    [np.array([4, 1, 5, 3, 3]), {"steal": 3, "roll": 4, "dance": 1, "breed": 5, "forage": 3}],
)
def test_shares_may_be_written_in_any_way(answer):
    assert check("05-shares", answer).status == "right"


def test_the_repair_makes_up_a_third_of_every_move_but_the_dance():
    feedback = check("05-filled", lambda x: repeats(rounded(x)))
    found = {name: int(share) for name, share in re.findall(r"(\w+) (\d+)%", feedback.text)}
    assert found.pop("dance") < 10 and len(found) == 4 and min(found.values()) >= 33


def test_gentle_stealing_passes_with_the_mean_that_a_learner_would_measure():
    def gently(scene, rng):
        return stealing(scene._replace(S=0.05), rng)

    settings = {"behaviours": {"own": gently}, "shares": {"own": 1}, "progress": False}
    settings |= {"population": 30, "evaluations": 3000}
    costs = [ft.solve(ft.load("large"), "dbo", seed=seed, **settings).cost for seed in range(10)]
    feedback = check("05-behaviour", gently)
    assert feedback.status == "right" and f"is {np.mean(costs):.1f}," in feedback.text


def test_dances_hardly_ever_succeed_and_the_swarm_never_gathers():
    history = ft.solve(
        ft.load("large"), "dbo", population=30, iterations=99, progress=False
    ).history
    assert history.dance.sum() <= 1
    assert history.diversity.iloc[-1] > 0.9 * history.diversity.iloc[0]
