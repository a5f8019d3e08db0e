"""Every breakdown that the controls allow gets two feasible repairs, drawn as they are."""

from itertools import product

import pytest
from playwright.sync_api import expect
from widgets.hands import drop, shown

import fjsp_teach as ft
from fjsp_teach.shop import plan_change
from fjsp_teach.widgets import BreakdownLab
from tools.browser import spot, thing

SHOPS = [
    ft.load("tiny"),
    ft.Instance([[{0: 0}]]),
    ft.Instance(
        [[{0: 0.1, 1: 0.3}, {1: 0.125}], [{0: 0.2}, {1: 0}]],
        job_names=["<b>x</b>", "y"],
        machine_names=["<b>m</b>", "n", "idle"],
        release=[0.1, 0],
        downtime=[(1, 0.2, 0.7)],
    ),
]

ENTRIES = [(0, 0, 0, 2, 5), (0, 1, 1, 6, 8), (0, 2, 2, 8, 10), (1, 0, 0, 0, 2)]
ENTRIES += [(1, 1, 1, 2, 6), (1, 2, 0, 6, 8), (2, 0, 1, 0, 2), (2, 1, 2, 2, 5)]
PLAN = ft.Schedule(ft.load("tiny"), ENTRIES)


@pytest.mark.parametrize("shop", SHOPS, ids=["tiny", "no work", "awkward"])
def test_every_setting_gives_feasible_repairs(shop):
    plan = ft.solve(shop, "dispatch").schedule
    lab = BreakdownLab(plan)
    times, durations = (0, lab.time.max / 3, lab.time.max), (lab.duration.min, lab.duration.max)
    for setting in product(lab.method.options, shop.machine_names, times, durations):
        lab.method.value, lab.machine.value, lab.time.value, lab.duration.value = setting
        assert not lab.message.value
        shifted, solved = lab.repairs.values()
        assert ft.violations(shifted) == ft.violations(solved) == []
        assert solved.makespan <= shifted.makespan or "right-shift" not in lab.method.value
        moved = plan_change(plan, shifted).moved + plan_change(plan, solved).moved
        assert lab.charts.value.count('class="bar marked"') == moved
        assert "<b>" not in lab.charts.value + lab.story.value


def test_the_lessons_example():
    lab = BreakdownLab(PLAN)
    lab.machine.value, lab.time.value, lab.duration.value = "M2", 3, 2
    assert [repair.makespan for repair in lab.repairs.values()] == [13, 11]
    assert "J2 operation 2 must start again" in lab.story.value
    assert lab.charts.value.count("J2 operation 2 on M2: 2 to 3") == 2  # the lost work


def test_a_run_in_place_of_a_plan_is_explained():
    with pytest.raises(ft.InputError, match=r"run\.schedule"):
        BreakdownLab(ft.solve(SHOPS[0], "dispatch"))


@pytest.mark.parametrize("at", [(-1e9, -1e9), (1e9, 1e9), (0, 0)])
@pytest.mark.parametrize("name", ["row 0", "stop", "end"])
def test_a_drag_off_the_chart_still_gives_a_stop(name, at):
    lab = BreakdownLab(PLAN)
    drop(lab.charts, name, at)
    assert not lab.message.value and ft.violations(lab.repairs["Rescheduled"]) == []


@pytest.mark.browser
def test_by_pointer_and_by_keyboard(lab):
    panel = shown(lab, f"BreakdownLab(ft.Schedule(ft.load('tiny'), {ENTRIES}))")
    stop = "[*map(tuple, it.repairs['Right-shift'].shop.downtime)]"
    lab.drag(spot(panel, 9, 0), spot(panel, 6, 0))
    assert lab.python(stop) == [(0, 6, 9)]
    lab.drag(spot(panel, 7, 0), spot(panel, 4, 1))
    assert lab.python(stop) == [(1, 3, 6)]
    lab.drag(thing(panel, "end"), spot(panel, 5, 1))
    assert lab.python(stop) == [(1, 3, 5)]
    expect(panel.locator("svg.gantt").nth(1)).to_contain_text("Right-shift: makespan 13")
    for name, key in ("stop", "ArrowDown"), ("stop", "ArrowLeft"), ("end", "ArrowRight"):
        thing(panel, name).press(key)
        lab.settle(panel)
    assert lab.python(stop) == [(2, 2, 5)]
    expect(panel.locator("svg.gantt").first).to_contain_text("The old plan: makespan 10")


@pytest.mark.parametrize(("start", "end"), [(11, 13), (13, 11), (9, 12), (0, 13), (10, 11)])
def test_a_stop_is_where_it_was_dragged_even_after_the_old_plan_ends(start, end):
    lab = BreakdownLab(PLAN)  # it ends at 10, and its chart at 13
    drop(lab.charts, "row 1", (end, 1), start=(start, 1))
    assert lab.situation.shop.downtime == ((1, min(start, end), max(start, end)),)
    assert ("nothing has to move" in lab.story.value) == (min(start, end) >= 10)
    drop(lab.charts, "stop", (12, 0))
    assert lab.situation.shop.downtime == ((0, 12, 12 + abs(end - start)),)
    drop(lab.charts, "end", (13, 0))
    assert lab.situation.shop.downtime == ((0, 12, 13),)
