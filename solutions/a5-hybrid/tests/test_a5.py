"""Assignment 5: its worked examples, exact cross-checks, and the figures of its experiment."""

import itertools
import re
from collections import Counter

import numpy as np
import pytest
from scipy import stats

from assignments import running
from fjsp_teach.course.marking.judges import plain, same
from fjsp_teach.course.tasks.a5 import TASKS, steering
from fjsp_teach.experiments.statistics import holm, rank_sum
from fjsp_teach.grading.authoring.masters import read_master

NAME = "a5-hybrid"


@pytest.fixture(scope="module")
def master():
    return running.answers(NAME)


@pytest.fixture(scope="module")
def text():
    return {cell.id: cell.source for cell in read_master(running.master_path(NAME)).cells}


def cases(task, parts=slice(None)):
    return [case for part in TASKS[task].parts[parts] for case in part.public_cases(8)]


def test_the_example_of_steering(master, text):
    seen = steering.scripted(master["steer_hybrid"], [[8, 8], [6, 2, -3]], [4, 2], 100, 15, 2)
    assert seen["turns"] == [(0, 4, 92), (1, 6, 86), (1, 8, 84), (0, 12, 76), (1, 14, 76)]
    assert all(f"`{turn}`" in text["steering-text"] for turn in seen["turns"])


def test_a_patience_of_one_gives_strict_turns(master):
    seen = steering.scripted(master["steer_hybrid"], [[30], [0]], [1, 4], 900, 20, 1)
    assert [phase for phase, _, _ in seen["turns"]] == [0, 1] * 4


def test_the_example_of_tuning(master):
    table = [[20, 24], [50, 55], [210, 200], [None, 100]]
    assert master["held_out_choices"](table, ["A", "A", "B", "C"]) == [1, 1, 1, 0]


def test_the_example_of_a_curve(master):
    histories = [[(1, 45), (10, 40), (25, 38)], [(1, 47)], [(1, 44), (30, 39)], [(1, 46), (20, 42)]]
    assert master["success_curve"](histories, [50, 15, 50, 30], 40) == [(10, 0.25), (30, 0.625)]


def test_the_example_of_the_exact_test(master):
    observed, ways, p = master["ranks_across_shops"]([[51, 53], [20]], [[53], [22, 25]])
    assert (observed, ways, p) == (4.5, {4.5: 2, 5.5: 2, 6.5: 2, 6: 1, 7: 1, 8: 1}, 1 / 3)
    assert master["ranks_across_shops"]([[51, 53]], [[53]])[1] == {3.5: 2, 5: 1}


def test_the_curve_is_scipys_kaplan_meier_estimate(master):
    for case in cases("success"):
        hits, misses = [], []
        for history, stop in zip(case["histories"], case["stops"], strict=True):
            good = [used for used, makespan in history if makespan <= case["target"]]
            (hits if good else misses).append(min([*good, stop]))
        estimate = stats.ecdf(stats.CensoredData(hits, right=misses)).cdf
        expected = [(moment, estimate.evaluate(moment)) for moment in sorted(set(hits))]
        assert same(plain(master["success_curve"](**case)), plain(expected))


def test_the_ways_are_those_of_listing_them_all(master):
    for case in cases("ranks", slice(-1)):
        choices = []
        for ours, theirs in zip(case["a"], case["b"], strict=True):
            ranks = stats.rankdata([run or np.inf for run in ours + theirs])
            choices.append([sum(choice) for choice in itertools.combinations(ranks, len(ours))])
        totals = np.array([sum(way) for way in itertools.product(*choices)])
        distances = np.abs(totals - totals.mean())
        expected = [totals[0], Counter(totals), np.mean(distances >= distances[0] - 1e-9)]
        assert same(plain(master["ranks_across_shops"](**case)), plain(expected))


def test_on_one_shop_it_is_lesson_08s_test(master):
    for a, b in ([123, 124, 126], [125, 127, 128]), ([1, 2, 3], [7, 8, 9]), ([5, 2], [1, 3, 4, 6]):
        p = master["ranks_across_shops"]([a], [b])[2]
        assert p == pytest.approx(rank_sum(np.array(a), np.array(b))[1])
        assert p >= 0.1


@pytest.mark.parametrize("share", ["far / sum(", "far / 2 / sum("])
def test_leaving_out_equally_far_totals_costs_one_part(share):
    """Even where the slip cannot be recognised, because the p-value has a second fault."""
    answer = running.edited(NAME, "ranks", ">= distance", "> distance")
    assert running.mark(NAME, "ranks", answer.replace("far / sum(", share))[0] == pytest.approx(20)


def test_the_model_answer_states_the_corrected_figures(master, text, capsys):
    names = dict(master)
    exec(text["one-run"], names)
    added = '"swarm only": (["swarm"], 1), "annealing only": (["anneal"], 1),'
    exec(text["comparison"].replace('"swarm only": (["swarm"], 1),', added), names)
    said = capsys.readouterr().out
    steered = float(re.search(r"^steered +(\S+)%", said, re.M)[1])
    rows = re.findall(r"^(.+?) +([\d.]+)% +\d+% +\d+% +([\d.]+) +([\d.]+)  (.+)", said, re.M)
    p, corrected = np.array([row[2:4] for row in rows], dtype=float).T
    assert corrected == pytest.approx(holm(p), abs=3e-6) and "which is 3" in said
    assert [row[4] for row in rows] == ["cannot tell", "differs", "cannot tell"]

    report = text["findings"].replace("\N{MINUS SIGN}", "-")
    assert f"mean gap was {steered}%" in report
    for name, mean, raw, adjusted, _ in rows:
        stated = re.search(rf"^\| {name} \|(.*)\|$", report, re.M)[1].replace("%", "").split("|")
        figures = float(mean), float(mean) - steered, float(raw), float(adjusted)
        rounded = [figures[0], round(figures[1], 1), *(float(f"{x:.2g}") for x in figures[2:])]
        assert list(map(float, stated)) == rounded
    assert 150 <= len(re.findall(r"[^\s|]*\w[^\s|]*", report)) <= 250
