"""What lesson 06 says in words stays true of what its cells and widgets compute."""

import math
import re
from itertools import combinations
from types import SimpleNamespace

import numpy as np
import pytest
from lesson_runs import run_lesson
from widgets.hands import drop

import fjsp_teach as ft
from fjsp_teach.coding import gene_jobs
from fjsp_teach.course.lesson06 import questions as quiz
from fjsp_teach.solvers import insert, metropolis, reverse
from fjsp_teach.widgets import PerturbationViewer, Thermostat


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("06-annealing.ipynb")


def test_the_optima_that_the_lesson_names(lesson):
    for shop, optimum in (ft.load("small"), 32), (lesson["awkward"], 40):
        run = ft.solve(shop, "milp", progress=False)
        assert run.cost == run.bound == optimum


def test_the_outcomes_of_the_predictions(lesson):
    worse = {name: np.mean(deltas > 0) for name, deltas in lesson["deltas"].items()}
    assert worse["insert"] < worse["exchange"] < worse["reverse"]
    cold, warm, hot = lesson["successes"].values()
    assert cold < hot < warm
    cold, warm, hot = lesson["paths"].values()
    assert warm.min() < cold.min() <= hot.min()
    assert round(lesson["at_the_end"], 2) == 0.95 and lesson["accepted"]["seconds"] < 1
    assert max(lesson["ends"]["seconds"]) < min(lesson["ends"]["hours"])
    assert abs(lesson["gain"]) <= 2 and lesson["annealed"][0.99] >= lesson["sampled"]


def test_the_shown_move_lies_between_the_roughest_and_the_gentlest(lesson):
    moves = reverse, lesson["my_move"], insert
    means = [lesson["mean_makespan"]("sa", perturbations=[move]) for move in moves]
    assert [*map(round, means)] == [168, 166, 164]


def test_the_viewer_shows_what_is_promised():
    viewer = PerturbationViewer(ft.load("small"))
    jobs = [gene_jobs(viewer.shop)[gene - 1] for gene in viewer.genes]

    def moved(i, j):
        drop(viewer.charts, f"gene {i}", onto=f"gene {j}")
        found = re.search(r"(\d+) of 22 operations moved", viewer.verdict.value)
        return int(found[1]) if found else 0

    assert not any(moved(i, j) for i, j in combinations(range(22), 2) if jobs[i] == jobs[j])
    assert [i + 1 for i in range(21) if moved(i, i + 1)] == [4]
    assert moved(0, 17) == moved(21, 0) == 14
    assert moved(0, 20) and "After: makespan 32" in viewer.charts.value
    viewer.find.click()
    assert "14 of the 1,386 moves" in viewer.census.value
    for _ in range(14):
        viewer.find.click()
        assert "After: makespan 32" in viewer.charts.value


def test_being_stuck_depends_on_the_move(lesson):
    moves = [lesson["my_move"], lesson["my_insert"]]
    viewer = PerturbationViewer(ft.load("small"), perturbations=moves)
    for viewer.kind.value, count in ("my_move", 8), ("my_insert", 0):
        viewer.find.click()
        assert re.search(rf"\b{count} of the 462 moves", viewer.census.value)


def share_accepted(thermostat):
    return int(re.search(r"\((\d+)%\)", thermostat.summary.value)[1])


def test_the_thermostat_shows_what_is_promised(lesson):
    thermostat = Thermostat(lesson["large"])
    thermostat.cooling.value = 1
    for thermostat.temperature.value in 100, 30, 10:
        assert thermostat.run.history["mean"].min() > 190
    assert thermostat.picture.value.count("T = 10<") == 3 and share_accepted(thermostat) == 55
    thermostat.temperature.value = 3
    assert thermostat.run.history["mean"][10:].max() < 190 and share_accepted(thermostat) == 16
    assert "by 9.5 on average" in thermostat.summary.value
    assert round(lesson["typical"] / 9.5) == 2

    thermostat.temperature.value, thermostat.cooling.value = 30, 0.8
    history = thermostat.run.history
    assert history.acceptance[15] > 0 and history.acceptance[25:].max() == 0
    assert round(history.temperature[25], 2) == 0.14

    thermostat.temperature.value, thermostat.cooling.value = 3000, 0.97
    assert thermostat.run.history.acceptance[-10:].mean() > 0.9
    assert round(float(re.search(r"by ([\d.]+) on", thermostat.summary.value)[1])) == 7


def test_other_rules_in_the_thermostat(lesson):
    thermostat = Thermostat(lesson["large"], accept=lesson["my_accept"])
    thermostat.cooling.value = 1
    for thermostat.temperature.value, share in (10, 72), (3, 9):
        assert share_accepted(thermostat) == share

    def flat(delta, T, rng):
        return delta <= 0 or rng.random() < 0.1

    thermostat = Thermostat(lesson["large"], accept=flat)
    for thermostat.rule.value, level in ("flat", 185), ("Metropolis", 175):
        assert abs(thermostat.run.history["mean"][-10:].mean() - level) < 2


def questions(make):
    rng = np.random.default_rng(0)
    return [make(rng) for _ in range(40)]


def test_self_test_moves():
    for question in questions(quiz.two_moves):
        genes = [*map(int, re.findall(r">(\d)</text>", question.case))][6:]
        first, last, i, j = map(int, re.findall(r"[ij] = (\d)", question.text))
        genes[first - 1 : last] = reversed(genes[first - 1 : last])
        target, moving = genes[i - 1], genes.pop(j - 1)
        genes.insert(genes.index(target) + 1, moving)
        assert question.answer == genes


def test_self_test_walk_follows_the_library():
    for question in questions(quiz.short_walk):
        now, _, T = map(int, re.findall(r"\d+", question.text))
        path = []
        for tried, draw in re.findall(r"makespan (\d+)\..*? is (0\.\d+)", question.case):
            if metropolis(int(tried) - now, T, SimpleNamespace(random=lambda r=draw: float(r))):
                now = int(tried)
            path.append(now)
        assert question.answer == path


def test_self_test_cooling():
    for question in questions(quiz.cooled_chance):
        T, _, alpha, t, delta = map(float, re.findall(r"\d+(?:\.\d+)?", question.text))
        for _ in range(int(t) - 1):
            T *= alpha
        assert question.accepts(100 * math.exp(-delta / T))
        assert not question.accepts(100 * math.exp(-delta / (T * alpha))), "one cooling too many"
