"""The explorer draws the library's own moves, wherever the landmarks are put."""

import re
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from widgets.hands import drop, shown, things

import fjsp_teach as ft
from fjsp_teach.plots.bars import text_width
from fjsp_teach.solvers import breed, dance, forage, region, roll, steal
from fjsp_teach.solvers.swarm import BEHAVIOURS
from fjsp_teach.widgets import BehaviourExplorer
from fjsp_teach.widgets.drawing.behaviour import PLACES, behaviour_svg
from fjsp_teach.widgets.drawing.moves import (
    LOOKS_AT,
    ROUND_DRAWS,
    cloud,
    example_scene,
    terms,
    valley,
)
from tools.browser import spot

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


@pytest.mark.parametrize("seed", range(10))
def test_the_arrows_add_up_to_the_librarys_move(seed):
    rng = np.random.default_rng(seed)
    places = {name: rng.uniform(-10, 10, 2) for name in ("x", "x_prev", "worst", "local", "best")}
    s = example_scene()._replace(**places, **{name: rng.random() for name in "RkbS"})
    box, draws = (s.R, s.lower, s.upper), ROUND_DRAWS
    expected = {
        "roll": roll(s.x, s.x_prev, s.worst, k=s.k, b=s.b, **draws["roll"]),
        "dance": dance(s.x, s.x_prev, **draws["dance"]),
        "breed": breed(s.x, s.local, *region(s.local, *box), **draws["breed"]),
        "forage": forage(s.x, *region(s.best, *box), **draws["forage"]),
        "steal": steal(s.x, s.local, s.best, S=s.S, **draws["steal"]),
    }
    for name, position in expected.items():
        start, steps = terms(name, s)
        assert np.allclose(start + sum(term.step for term in steps), position)


def test_the_clouds_have_the_shapes_that_the_lesson_describes():
    s = example_scene()
    tried = {name: cloud(BEHAVIOURS[name], s, valley())[0] for name in LOOKS_AT}
    assert len(np.unique(tried["roll"], axis=0)) == 2
    unclipped = tried["dance"][(abs(tried["dance"]) < 10).all(axis=1)]
    assert np.linalg.matrix_rank(unclipped - s.x, tol=1e-9) == 1
    lo, hi = region(s.local, s.R, s.lower, s.upper)
    assert ((tried["breed"] == lo) | (tried["breed"] == hi)).any(axis=1).mean() > 0.5
    assert cloud(BEHAVIOURS["forage"], s, valley())[1].mean() < 0.5
    assert np.allclose(np.median(tried["steal"], axis=0), s.best, atol=0.6)


@pytest.mark.parametrize("name", LOOKS_AT)
def test_extremes_draw_and_reset_restores_the_picture(name):
    panel = BehaviourExplorer(name)
    first = panel.picture.value
    handles = things(panel.picture, "place")
    assert {PLACES[int(handle[-1])] for handle in handles} == set(LOOKS_AT[name])
    for far in 0, 1e9:
        for n, handle in enumerate(handles):
            drop(panel.picture, handle, (far, far if n % 2 else -far))
        for slider in panel.parameters.values():
            slider.value = far
        assert panel.picture.value != first and "nan" not in panel.picture.value
        assert abs(panel.scene().x).max() == min(far, 10)
    panel.reset.click()
    assert panel.picture.value == first and not panel.message.value


@pytest.mark.parametrize(
    ("name", "places"),
    [
        ("forage", {"x": [6, 4]}),
        ("steal", {"x": [6, 4], "local": [4, 4]}),
        ("breed", {"local": [1, 1]}),
        ("breed", {"local": [0, 0]}),
    ],
)
def test_names_stay_readable_where_the_lesson_puts_places_together(name, places):
    scene = example_scene()._replace(**{key: np.array(at, float) for key, at in places.items()})
    names = []
    for group in ElementTree.fromstring(behaviour_svg(name, scene, movable=False)).iter():
        if "transform" in group.attrib and (text := group.find("{*}text")) is not None:
            x, y = map(float, re.findall(r"[-\d.]+", group.get("transform")))
            half_width = 6 * text_width(text.text)
            names.append((x + float(text.get("x")), y + float(text.get("y")), half_width))
    assert len(names) >= 6, "at least three in the close-up, and three on the map"
    for (x1, y1, half1), (x2, y2, half2) in combinations(names, 2):
        assert abs(x1 - x2) >= half1 + half2 or abs(y1 - y2) >= 10  # a letter's height


def test_the_lessons_picture_invites_no_drag():
    still, live = (behaviour_svg("roll", example_scene(), movable=it) for it in (False, True))
    for sign in "Drag", "data-does":
        assert sign in live and sign not in still


def test_an_unknown_behaviour_is_refused():
    with pytest.raises(ft.InputError, match="forage"):
        BehaviourExplorer("fly")


def test_a_behaviour_of_ones_own_makes_the_cloud():
    def to_the_best(scene, rng):
        scene.x[:] = scene.best
        return scene.x

    panel = BehaviourExplorer(to_the_best)
    assert "300 are better than x" in panel.picture.value
    assert len(things(panel.picture, "place")) == 5
    drop(panel.picture, f"place {PLACES.index('best')}", (-9, -9))
    assert ": 0 are better than x" in panel.picture.value and panel.scene().x.tolist() == [1, 5]


@pytest.mark.browser
def test_by_pointer_and_by_keyboard(lab):
    panel = shown(lab, "BehaviourExplorer()")
    lab.drag(spot(panel, 1, 5), spot(panel, -4, -2.5), drop=False)
    assert lab.python("it.scene().x.tolist()") == [-4, -2.5], "while it is still held"
    lab.page.mouse.up()
    lab.drag(spot(panel, 6, 4), spot(panel, 11.5, 0))
    assert lab.python("it.scene().best.tolist()") == [10, 0]
    panel.get_by_role("button", name="steal", exact=True).click()
    for key in "ArrowUp", "ArrowUp", "ArrowUp", "ArrowLeft":
        panel.get_by_role("button", name="local", exact=True).press(key)
    assert lab.python("it.scene().local.tolist()") == [3.5, 3.5]
    with lab.changing(panel):
        lab.slide(panel, "S", 1)
