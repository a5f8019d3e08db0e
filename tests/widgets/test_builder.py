"""Scheduling by hand: no sequence of clicks breaks a rule."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import shops

import fjsp_teach as ft
from fjsp_teach.widgets import ScheduleBuilder

TINY = ft.load("tiny")
BEST = [(1, 0), (2, 1), (1, 1), (0, 0), (2, 2), (0, 1), (1, 0), (0, 2)]


@settings(max_examples=20)
@given(shops(), st.lists(st.integers(0, 99), max_size=20))
def test_any_clicks_leave_a_plan_that_can_be_finished(shop, clicks):
    builder = ScheduleBuilder(shop)
    buttons = [*builder.jobs, *builder.machines, *builder.machines, builder.undo, builder.clear]
    for click in clicks:
        buttons[click % len(buttons)].click()  # disabled ones too: a quick click can reach them
    for _ in range(shop.n_operations - len(builder.schedule)):
        next(machine for machine in builder.machines if not machine.disabled).click()
    assert ft.violations(builder.schedule) == []
    assert builder.chart.value.count('class="bar plain"') == shop.n_operations
    assert "Finished" in builder.status.value


def test_buttons_and_dashed_bars_offer_the_same_slots():
    builder = ScheduleBuilder(TINY, [(0, 0), (2, 1)])
    builder.jobs[1].click()
    assert [m.description for m in builder.machines] == ["M1: 3 to 5", "M2", "M3: 0 to 4"]
    assert builder.chart.value.count('class="bar ghost"') == 2
    builder.machines[1].click()
    assert "no next operation that M2 can run" in builder.message.value
    builder.machines[2].click()
    assert builder.schedule.entries[-1] == (1, 0, 2, 0, 4)
    builder.undo.click()
    assert len(builder.schedule) == 2 and builder.machines[2].description == "M3: 0 to 4"


def test_the_optimum_is_kept_back_until_asked_for():
    builder = ScheduleBuilder(TINY, BEST)
    assert not builder.best_chart.value and "Can you do better" in builder.status.value
    builder.compare.value = True
    assert "An optimal plan: makespan 10" in builder.best_chart.value
    assert "No plan is shorter" in builder.status.value
    builder.undo.click()
    builder.undo.click()
    builder.machines[2].click()
    builder.machines[2].click()
    assert builder.schedule.makespan > 10 and "below yours takes 10" in builder.status.value


def test_names_stay_text():
    builder = ScheduleBuilder(
        ft.Instance([[{0: 1}]], job_names=["<b>x</b>"], machine_names=["<i>"])
    )
    shown = builder.status.value + builder.chart.value
    assert "&lt;b&gt;x" in builder.status.value and "<b>x" not in shown and "<i>" not in shown


@pytest.mark.parametrize(
    "arguments", [("tiny",), (ft.load("factory"),), (TINY, [(3, 0)]), (TINY, [(0, 2)])]
)
def test_bad_arguments_are_refused(arguments):
    with pytest.raises(ft.InputError):
        ScheduleBuilder(*arguments)


@pytest.mark.browser
def test_in_jupyterlab(lab):
    panel = lab.show(
        "import fjsp_teach as ft\nfrom fjsp_teach.widgets import ScheduleBuilder\n"
        "ScheduleBuilder(ft.load('tiny'))"
    )
    panel.locator("svg").wait_for()
    for name in "J2", "M3: 0 to 4", "Undo":
        with lab.changing(panel):
            panel.get_by_role("button", name=name).click()
    panel.get_by_label("Compare with the optimum").check()
    panel.get_by_text("An optimal plan: makespan 10").wait_for()
