import re

import pytest

import fjsp_teach as ft
from fjsp_teach.widgets import Thermostat

pytestmark = pytest.mark.filterwarnings("error")


def test_from_frozen_to_boiling():
    thermostat = Thermostat(ft.load("small"))
    first = thermostat.picture.value
    thermostat.temperature.value = 0
    assert "accepted 0 of them" in thermostat.summary.value
    assert thermostat.run.history["mean"].is_monotonic_decreasing
    thermostat.cooling.value = 1
    thermostat.temperature.value = 10_000
    assert "(100%)" in thermostat.summary.value
    assert set(thermostat.run.history["temperature"][1:]) == {10_000}
    assert thermostat.picture.value != first and not thermostat.message.value


@pytest.mark.parametrize(
    ("jobs", "said"),
    [
        ([[{0: 0}]], "does not matter"),
        ([[{0: 0.001}, {1: 0.004}], [{0: 0.003}, {1: 0.002}]], "were worse, by 0.00"),
        ([[{0: 10**7}, {1: 4 * 10**7}], [{0: 3 * 10**7}, {1: 2 * 10**7}]], "accepted 0 of them"),
    ],
)
def test_odd_shops(jobs, said):
    assert said in Thermostat(ft.Instance(jobs)).summary.value


def test_a_rule_of_ones_own_is_run_and_drawn():
    def threshold(delta, T, rng):
        return delta <= T

    shop = ft.load("small")
    thermostat = Thermostat(shop, accept=threshold)
    settings = {"population": 20, "steps": 5, "iterations": 100, "temperature": 30, "cooling": 0.95}
    run = ft.solve(shop, "sa", accept=threshold, **settings)
    assert thermostat.run.history["mean"].equals(run.history["mean"])
    curve = re.search('d="([^"]*)"[^>]*"7 5"', thermostat.picture.value)[1]
    assert len(set(re.findall(r" ([\d.]+)", curve))) == 2, "certain, and then never"
    thermostat.rule.value = "Metropolis"
    assert not thermostat.run.history["mean"].equals(run.history["mean"])


def test_refuses_a_shop_that_would_keep_the_slider_waiting():
    with pytest.raises(ft.InputError, match="room for 500 operations"):
        Thermostat(ft.generate(101, 2, operations=5))


@pytest.mark.browser
def test_in_jupyterlab(lab):
    panel = lab.show("import fjsp_teach as ft\nft.widgets.Thermostat(ft.load('small'))")
    with lab.changing(panel):
        lab.slide(panel, "First temperature", 1)
    shown = panel.locator("div.widget-label").get_by_text("100", exact=True)
    assert not shown.evaluate("element => element.isContentEditable")
