import re

import pytest
from hypothesis import given, settings
from playwright.sync_api import expect
from strategies import shops
from widgets.hands import click, drop, shown, things

import fjsp_teach as ft
from fjsp_teach.coding import random_genes
from fjsp_teach.widgets import CriticalPathExplorer
from tools.browser import middle, spot, thing


@pytest.fixture
def explorer():
    return CriticalPathExplorer(ft.decode(ft.load("tiny"), range(1, 9)))


@pytest.mark.parametrize(
    ("operation", "longer", "about", "effect"),
    [
        ("P(1,3)", 4, "has a slack of 4", "stays the same"),
        ("P(1,3)", 5, "has a slack of 4", "rises by 1"),
        ("P(1,1)", 3, "is critical", "rises by 3"),
        ("P(1,1)", -3, "is critical", "falls by 1"),  # another chain takes over
    ],
)
def test_longer_and_shorter(explorer, operation, longer, about, effect):
    explorer.operation.label, explorer.longer.value = operation, longer
    assert about in explorer.about.value and effect in explorer.verdict.value
    explorer.longer.value = 0
    assert explorer.chart.value.count("bar marked") == 4
    assert ('class="slack"' in explorer.chart.value) == ("slack" in about)


def test_a_kept_move_changes_the_plan_but_never_the_shop(explorer):
    drop(explorer.chart, "bar 0 1", (4, 2))  # to M3, after P(2,1)
    assert (explorer.schedule.makespan, explorer.shown.makespan) == (11, 10)
    explorer.longer.value = 3
    explorer.keep.click()
    assert explorer.schedule.makespan == 10 and explorer.schedule.shop == ft.load("tiny")
    assert explorer.trying is None and explorer.keep.disabled
    explorer.restart.click()
    assert explorer.schedule.makespan == 11


def test_impossible_changes_say_why(explorer):
    explorer.operation.label, explorer.longer.value = "P(1,2)", -3
    assert "takes only 2" in explorer.message.value
    drop(explorer.chart, "end", (-50, 0))
    assert explorer.longer.value == -2 and not explorer.message.value
    drop(explorer.chart, "bar 0 1", (7.2, 2))  # just after its own job's next operation
    assert "in a circle: P(1," in explorer.message.value and explorer.keep.disabled
    drop(explorer.chart, "bar 0 1", (4, 0))
    assert "M1 cannot run P(1,2)" in explorer.message.value
    click(explorer.chart, "bar 2 0")
    assert not explorer.message.value and explorer.shown == explorer.schedule


@settings(max_examples=15)
@given(shops())
def test_just_the_places_shown_as_allowed_give_a_feasible_plan(shop):
    explorer = CriticalPathExplorer(ft.decode(shop, random_genes(shop)))
    for bar in things(explorer.chart, "bar"):
        click(explorer.chart, bar)
        for place, kind in re.findall(r'"(place[ 0-9]+)"[^>]*class="(\w+)"', explorer.chart.value):
            click(explorer.chart, place)
            assert bool(explorer.message.value) == (kind == "impossible")
            assert ft.violations(explorer.shown) == []
        drop(explorer.chart, "end", (1e9, 0))
        explorer.keep.click()
        assert ft.violations(explorer.schedule) == [] and explorer.schedule.shop == shop


def test_refuses_what_is_not_a_feasible_schedule():
    tiny = ft.load("tiny")
    for given_, said in (tiny, "Expected a schedule"), (ft.Schedule(tiny, []), "must be feasible"):
        with pytest.raises(ft.InputError, match=said):
            CriticalPathExplorer(given_)


@pytest.mark.browser
def test_by_pointer_and_by_keyboard(lab):
    panel = shown(lab, "CriticalPathExplorer(ft.decode(ft.load('tiny'), range(1, 9)))")
    thing(panel, "bar 0 0").click()
    assert lab.python("it.operation.value") == (0, 0)
    lab.drag(thing(panel, "end"), spot(panel, 5, 0))
    assert lab.python("it.longer.value, it.shown.makespan") == (2, 13)
    thing(panel, "end").press("ArrowLeft")
    assert lab.python("it.longer.value, it.shown.makespan") == (1, 12)

    lab.drag(thing(panel, "bar 0 1"), spot(panel, 4, 2), drop=False)
    expect(panel.locator(".place").first).to_be_visible()
    expect(panel.locator(".impossible").first).to_be_visible()
    lab.page.mouse.up()
    assert lab.python("it.trying, it.shown.makespan") == ((2, 1), 10)
    panel.get_by_role("button", name="Start again").click()
    lab.settle(panel)
    lab.drag(thing(panel, "bar 0 1"), spot(panel, 4, 0))
    expect(panel.get_by_role("alert")).to_contain_text("M1 cannot run P(1,2)")
    lab.settle(panel)
    assert middle(thing(panel, "bar 0 1")) == pytest.approx(spot(panel, 4, 1), abs=2), (
        "it goes back"
    )

    thing(panel, "bar 0 0").press("Enter")
    lab.settle(panel)
    for key in "ArrowRight", "Enter":
        lab.page.keyboard.press(key)
    assert lab.python("it.operation.value") == (0, 1)
    for key in "Tab", "Tab":  # past the handle, to the places
        lab.page.keyboard.press(key)
    for _ in range(things_before(panel, "place 2 1")):
        lab.page.keyboard.press("ArrowRight")
    lab.page.keyboard.press("Enter")
    panel.get_by_role("button", name="Keep the move").click()
    assert lab.python("it.schedule.makespan") == 10


def things_before(panel, name):
    places = panel.locator('[data-id^="place"]').all()
    return [place.get_attribute("data-id") for place in places].index(name)
