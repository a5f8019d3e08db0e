"""Scheduling by hand: no sequence of clicks breaks a rule."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import shops
from widgets.hands import click, shown, things

import fjsp_teach as ft
from fjsp_teach.widgets import ScheduleBuilder
from tools.browser import thing

TINY = ft.load("tiny")
BEST = [(1, 0), (2, 1), (1, 1), (0, 0), (2, 2), (0, 1), (1, 0), (0, 2)]


@settings(max_examples=20)
@given(shops(), st.lists(st.integers(0, 99), max_size=20))
def test_any_clicks_leave_a_plan_that_can_be_finished(shop, clicks):
    builder = ScheduleBuilder(shop)
    names = [f"job {job}" for job in range(shop.n_jobs)]
    for number in clicks:
        names += things(builder.chart, "slot")  # old ones stay: a quick click can name them
        click(builder.chart, names[number % len(names)])
        if number > 90:
            (builder.undo if number % 2 else builder.clear).click()
    for _ in range(shop.n_operations - len(builder.schedule)):
        click(builder.chart, things(builder.chart, "slot")[0])
    assert ft.violations(builder.schedule) == []
    assert builder.chart.value.count('class="bar plain"') == shop.n_operations
    assert "Finished" in builder.status.value


def test_a_slot_places_one_operation_and_the_rest_stay_in_view():
    builder = ScheduleBuilder(TINY, [(0, 0), (2, 1)])
    click(builder.chart, "job 1")
    assert things(builder.chart, "slot") == ["slot 1 0 0", "slot 1 0 2"]
    assert "<b>P(2,1)</b> 2 on M1, 4 on M3" in builder.chart.value
    assert builder.chart.value.count("<span") == 6 and "<b>P(1,1)" not in builder.chart.value
    for _ in "double", "click":
        click(builder.chart, "slot 1 0 2")
    assert builder.schedule.entries[2:] == ((1, 0, 2, 0, 4),) and not builder.message.value
    builder.undo.click()
    assert len(builder.schedule) == 2 and "on M3: 0 to 4" in builder.chart.value


def test_the_optimum_is_kept_back_until_asked_for():
    builder = ScheduleBuilder(TINY, BEST)
    assert not builder.best_chart.value and "Can you do better" in builder.status.value
    builder.compare.value = True
    assert "An optimal plan: makespan 10" in builder.best_chart.value
    assert "No plan is shorter" in builder.status.value
    builder.undo.click()
    builder.undo.click()
    click(builder.chart, "slot 1 2 2")
    click(builder.chart, "slot 0 2 2")
    assert builder.schedule.makespan > 10 and "below yours takes 10" in builder.status.value


def test_names_stay_text():
    builder = ScheduleBuilder(
        ft.Instance([[{0: 1}]], job_names=["<b>x</b>"], machine_names=["<i>"])
    )
    seen = builder.status.value + builder.chart.value
    assert "&lt;b&gt;x" in builder.status.value and "<b>x" not in seen and "<i>" not in seen


@pytest.mark.parametrize(
    "arguments", [("tiny",), (ft.load("factory"),), (TINY, [(3, 0)]), (TINY, [(0, 2)])]
)
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(ft.InputError):
        ScheduleBuilder(*arguments)


@pytest.mark.browser
def test_by_pointer_and_by_keyboard(lab):
    panel = shown(lab, "ScheduleBuilder(ft.load('tiny'))")
    thing(panel, "job 1").click()
    thing(panel, "slot 1 0 2").click()
    assert lab.python("[*map(tuple, it.entries)]") == [(1, 0, 2, 0, 4)]
    for key in "Tab", "ArrowDown", "ArrowDown", "Enter":  # from the slots to the jobs, and to J3
        lab.page.keyboard.press(key)
    assert lab.python("it.job") == 2
    for key in "Shift+Tab", "ArrowDown", "Enter":
        lab.page.keyboard.press(key)
    assert lab.python("tuple(it.entries[-1])") == (2, 0, 2, 4, 7)
    panel.get_by_label("Compare with the optimum").check()
    panel.get_by_text("An optimal plan: makespan 10").wait_for()
