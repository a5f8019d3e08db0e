"""The swarm on screen is the swarm that `solve` runs."""

import re
from xml.etree import ElementTree

import numpy as np
import pytest

import fjsp_teach as ft
from fjsp_teach.solvers import LANDSCAPES, StandardLandscape
from fjsp_teach.solvers.swarm import BEHAVIOURS
from fjsp_teach.widgets import SwarmPlayer

pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


def beetles(panel):
    """Each beetle's place in pixels, and the place that it glides from."""
    svg = ElementTree.fromstring(panel.swarm.value)
    groups = [g for g in svg if len(g) and g[0].get("class") == "fjsp-beetle"]
    texts = [g.get("transform") + g[0].get("style") for g in groups]
    numbers = np.array([re.findall(r"-?\d+\.\d", text) for text in texts], float)
    return numbers[:, :2], numbers[:, :2] + numbers[:, 2:]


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
    here, x = beetles(panel)[0], panel.moments[-1].x
    assert np.corrcoef(here[:, 0], x[:, 0])[0, 1] > 0.9999
    assert np.corrcoef(here[:, 1], x[:, 1])[0, 1] < -0.9999  # pixels count downwards


def test_beetles_glide_from_where_they_were_and_the_map_stays():
    panel, sent = SwarmPlayer(), []
    panel.ground.observe(sent.append, "value")
    for iteration in (3, 30, 0):
        before = beetles(panel)[0]
        panel.iteration.value = iteration
        here, start = beetles(panel)
        assert np.allclose(start, before, atol=0.11) and not np.allclose(here, before)
    assert not sent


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
            assert len(beetles(panel)[0]) == panel.beetles.value
            assert not panel.message.value and not re.search(r"nan|inf", panel.swarm.value)


@pytest.mark.parametrize("arguments", [("hill", 0), ("sphere", 2), ("sphere", "far")])
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(ft.InputError):
        SwarmPlayer(*arguments)


@pytest.mark.browser
def test_in_the_browser(lab):
    panel = lab.show("from fjsp_teach.widgets import SwarmPlayer\nSwarmPlayer()")
    beetle = panel.locator(".fjsp-beetle").first
    beetle.wait_for()
    ground, swarm = (layer.bounding_box() for layer in panel.locator("svg[role=img]").all())
    assert ground == swarm
    assert beetle.evaluate("e => getComputedStyle(e).animationName") == "fjsp-glide"
    with lab.changing(panel):
        lab.slide(panel, "Shift", -1)
    play = panel.locator(".widget-play button").first
    with lab.changing(panel):
        play.click()
    play.click()
