"""The swarm on screen is the swarm that `solve` runs."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect
from widgets.hands import shown

import fjsp_teach as ft
from fjsp_teach.solvers import LANDSCAPES, StandardLandscape
from fjsp_teach.solvers.swarm import BEHAVIOURS
from fjsp_teach.widgets import SwarmPlayer

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


def beetles(panel):
    """Each beetle's place in pixels."""
    svg = ElementTree.fromstring(panel.swarm.value)
    texts = [g[0].get("transform") for g in svg if g.get("class") == "fjsp-beetle"]
    return np.array([re.findall(r"-?\d+\.\d", text) for text in texts], float)


def test_it_shows_the_run_that_solve_makes():
    panel = SwarmPlayer("rastrigin", shift=0.3)
    panel.seed.value, panel.iteration.value = 4, 40
    run = ft.solve(
        StandardLandscape("rastrigin", 2, 0.3), "dbo", population=30, iterations=40, seed=4
    )
    assert [moment.best_cost for moment in panel.moments] == run.history.best.tolist()
    assert all(panel.moments[-1].kept[name] == run.history[name].sum() for name in BEHAVIOURS)
    assert len({moment.roles.index("dance") for moment in panel.moments}) > 1
    assert f"best cost {run.cost:.3g}" in panel.swarm.value
    here, x = beetles(panel), panel.moments[-1].x
    assert np.corrcoef(here[:, 0], x[:, 0])[0, 1] > 0.9999
    assert np.corrcoef(here[:, 1], x[:, 1])[0, 1] < -0.9999  # pixels count downwards


def test_the_map_is_sent_once_for_all_the_frames():
    film = SwarmPlayer().swarm.film
    assert len(film["frames"]) == 41 and "".join(film["pieces"]).count("<image") == 1


def test_a_behaviour_of_ones_own_flies_the_swarm():
    def halfway(scene, rng):
        return (scene.x + scene.best) / 2 + rng.normal(size=scene.x.shape)

    panel = SwarmPlayer("sphere", behaviours=[halfway])
    settings = {"behaviours": {"halfway": halfway}, "shares": {"halfway": 1}, "population": 30}
    run = ft.solve(panel.landscape, "dbo", iterations=40, **settings)
    assert [moment.best_cost for moment in panel.moments] == run.history.best.tolist()
    assert ">halfway<" in panel.swarm.value


def test_refused_moves_can_be_hidden():
    panel = SwarmPlayer()
    kept = sum(panel.moments[2].kept.values()) - sum(panel.moments[1].kept.values())
    assert 0 < panel.swarm.value.count('class="refused"') <= 30 - kept
    panel.refused.value = False
    assert 'class="refused"' not in panel.swarm.value


def test_no_setting_raises():
    panel = SwarmPlayer()
    settings = [(panel.shift, 0.9), *((panel.name, name) for name in LANDSCAPES)]
    settings += [(panel.beetles, 100), (panel.shift, -0.9), (panel.beetles, 5), (panel.shift, 0)]
    settings += [(panel.mix, mix) for mix in panel.mix.options]
    for control, value in settings:
        control.value = value
        for panel.iteration.value in (0, 40):
            assert len(beetles(panel)) == panel.beetles.value
            drawn = re.sub("<image[^>]*>", "", panel.swarm.value)
            assert not panel.message.value and not re.search(r"\b(nan|inf)\b", drawn)


@pytest.mark.parametrize("arguments", [("hill", 0), ("sphere", 2), ("sphere", "far")])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(ft.InputError):
        SwarmPlayer(*arguments)


@pytest.mark.browser
def test_in_the_browser(lab):
    panel = shown(lab, "SwarmPlayer()")
    expect(panel.get_by_role("slider", name="Iteration")).to_have_value("2")
    panel.get_by_role("button", name="Play").click()
    expect(panel).to_contain_text("Iteration 4: R")
    panel.get_by_role("button", name="Pause").click()
    at = lab.python("it.iteration.value")
    with lab.changing(panel):
        lab.slide(panel, "Shift", -1)
    assert at >= 4 and lab.python("it.landscape.optimum.round(1).tolist()") == [12.8, 12.8]
    expect(panel).to_contain_text(f"Iteration {at}: R")
