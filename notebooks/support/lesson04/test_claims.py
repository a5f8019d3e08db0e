"""What lesson 04 says in words stays true of what its cells and widgets compute."""

import re

import numpy as np
import pytest
from lesson_runs import run_lesson
from widgets.hands import drop

import fjsp_teach as ft
from fjsp_teach.course.lesson04 import questions as quiz
from fjsp_teach.solvers import Landscape
from fjsp_teach.solvers.swarm import BEHAVIOURS
from fjsp_teach.widgets import BehaviourExplorer, SwarmPlayer
from fjsp_teach.widgets.drawing.behaviour import PLACES
from fjsp_teach.widgets.drawing.moves import cloud


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("04-dung-beetles.ipynb")


def test_a_shift_takes_away_the_lead_that_breeding_gave(lesson):
    dbo, pso = lesson["reached"].values()
    assert pso[0] > 2e6 * dbo[0] and pso[-1] < dbo[-1] and max(pso) < 2 * min(pso)
    assert lesson["harmed"] == ["only breed"] and lesson["alone"]["only steal"][-1] < dbo[-1]


def test_the_swapped_corners(lesson):
    in_order, swapped = lesson["in_order"], lesson["swapped"]
    assert lesson["halved"] == [0] and max(swapped[0], lesson["foragers"]) < 0.05
    assert 10 < in_order[0] < lesson["breeders"]
    assert min(in_order[0.3], swapped[0.3]) > 100


def test_the_baseline_is_the_pso_that_the_lesson_writes_down(lesson):
    cost, rng, T = lesson["cost"], np.random.default_rng(0), 20
    x = rng.uniform(-10, 10, (5, 2))
    v, own = np.zeros((5, 2)), x.copy()
    for t in range(1, T + 1):
        w, best = 0.9 - 0.5 * t / T, min(own, key=cost)
        r1, r2 = rng.random((2, 5, 2))
        v = np.clip(w * v + 2 * r1 * (own - x) + 2 * r2 * (best - x), -4, 4)
        x = np.clip(x + v, -10, 10)
        own = np.array([min(pair, key=cost) for pair in zip(own, x, strict=True)])
    run = ft.solve(Landscape(cost, [-10, -10], [10, 10]), "pso", population=5, iterations=T, seed=0)
    assert np.allclose(run.position, min(own, key=cost))


def tries(behaviour, **places):
    """The explorer's cloud, once the landmarks have been dragged to these places."""
    explorer = BehaviourExplorer(behaviour)
    for place, point in places.items():
        drop(explorer.picture, f"place {PLACES.index(place)}", point)
    return cloud(BEHAVIOURS.get(behaviour, behaviour), explorer.scene(), explorer.landscape)[0]


def test_the_explorer_shows_what_is_promised(lesson):
    assert (tries("dance", x_prev=(1, 5)) == (1, 5)).all()
    for place, point in ("x", (6, 4)), ("best", (1, 5)):  # either may be dragged onto the other
        assert 0.6 < (tries("forage", **{place: point}) < point).all(axis=1).mean() < 0.72
    width, height = np.ptp(tries("steal", x=(1, 4), local=(4, 4)), axis=0)
    assert width > 5 and height == 0
    wide, narrow, point = (np.ptp(tries("breed", local=(c, c))) for c in (7, 1, 0))
    assert wide > narrow > point == 0
    fair = tries(lesson["fair_breeding"], local=(0, 0))
    assert np.abs(fair).max() == 5 and (fair.mean(axis=0) > 0).all()


def test_the_swarm_shows_what_is_promised():
    player = SwarmPlayer("ackley", shift=0.5)
    x, roles, *_ = player.moments[20]
    distances = np.linalg.norm(x - player.landscape.optimum, axis=1)
    away = {role: np.median(distances[np.array(roles) == role]) for role in roles}
    assert away["steal"] < away["breed"] < 2 and min(away["roll"], away["forage"]) > 10
    ends = {}
    for role in "roll", "breed", "steal", "dance":
        player.mix.value = f"only {role}"
        ends[role] = player.moments[40].best_cost
    assert (player.moments[0].x == player.moments[40].x).all(), "dancers never move"
    assert ends["roll"] > 5 and ends["steal"] < 1e-6 and round(ends["breed"], 1) == 0.2


def cases(make):
    """(the whole numbers in a question's text, its answer)."""
    rng = np.random.default_rng(0)
    for _ in range(40):
        question = make(rng)
        yield [*map(int, re.findall(r"-?\d+", question.text.replace("−", "-")))], question.answer


def test_self_test_thief():
    for numbers, answer in cases(quiz.thief_lands):
        for axis in 0, 1:
            x, local, best, g = numbers[axis:8:2]
            assert answer[axis] == best + g * (abs(x - local) + abs(x - best)) / 2


def test_self_test_region():
    for (t, T, *centre, wall, _), answer in cases(quiz.region_corner):
        R = 1 - t / T
        assert answer == [max(wall, min(c * (1 - R), c * (1 + R))) for c in centre]
        assert answer != [max(wall, c - abs(c) * t / T) for c in centre], "t / T in place of R"


def test_self_test_keep():
    stays = []
    for (a, b, x, y, x_prev, y_prev, tan), answer in cases(quiz.after_the_keep):
        tried = [x + tan * abs(x - x_prev), y + tan * abs(y - y_prev)]
        assert answer == min([x, y], tried, key=lambda p: (p[0] - a) ** 2 + (p[1] - b) ** 2)
        stays.append(answer == [x, y])
    assert 0.25 < np.mean(stays) < 0.75
