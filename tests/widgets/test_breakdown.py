"""Every breakdown that the controls allow gets two feasible repairs, drawn as they are."""

from itertools import product

import pytest

import fjsp_teach as ft
from fjsp_teach.course.figures.lesson11 import tiny_plan
from fjsp_teach.shop import plan_change
from fjsp_teach.widgets import BreakdownLab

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
        assert "<b>" not in lab.charts.value + lab.table.value


def test_the_lessons_example():
    lab = BreakdownLab(tiny_plan())
    lab.machine.value, lab.time.value, lab.duration.value = "M2", 3, 2
    assert [repair.makespan for repair in lab.repairs.values()] == [13, 11]
    assert "J2 operation 2 must start again" in lab.table.value
    assert lab.charts.value.count("J2 operation 2 on M2: 2 to 3") == 2  # the lost work


def test_a_run_in_place_of_a_plan_is_explained():
    with pytest.raises(ft.InputError, match=r"run\.schedule"):
        BreakdownLab(ft.solve(SHOPS[0], "dispatch"))


@pytest.mark.browser
def test_the_controls_change_the_repairs_in_the_browser(lab):
    panel = lab.show(
        "from fjsp_teach.course.figures.lesson11 import tiny_plan\n"
        "from fjsp_teach.widgets import BreakdownLab\nBreakdownLab(tiny_plan())"
    )
    with lab.changing(panel):
        lab.slide(panel, "Breaks at", 1)
    with lab.changing(panel):
        panel.get_by_label("Machine", exact=True).select_option("M3")
    assert panel.locator("svg.gantt").count() == 2
