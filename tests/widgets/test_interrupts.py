"""A widget that is at work hears the first interrupt, and says that it was interrupted."""

import pytest
from playwright.sync_api import expect
from widgets.hands import shown

import fjsp_teach as ft
from fjsp_teach.widgets import Race, SearchLab
from tools.browser import NOTEBOOK


def interrupted_later(shop, search):
    while True:
        search.evaluate(search.sample(10))
        if search.seed and search.iteration == 3:
            raise KeyboardInterrupt
        yield


def play(panel):
    while panel.clock.playing:
        panel.clock.receive({})


def test_a_run_that_is_interrupted_in_its_solver_keeps_its_best_plan():
    panel = SearchLab(ft.load("small"), solvers=interrupted_later)
    panel.form.fields["seed"].value = 1
    panel.run.click()
    play(panel)
    trial = panel.trials[-1]
    assert trial.state == "interrupted" and not panel.run.disabled
    assert trial.points[-1][:2] == (40, trial.schedule.makespan)


def test_a_race_that_is_interrupted_has_no_winner():
    race = Race("small", [interrupted_later, "random"])
    race.next.click()
    play(race)
    assert list(race.finishes) == [0] and "does not count" in race.message.value


@pytest.mark.browser
@pytest.mark.parametrize(
    ("code", "button", "said"),
    [
        ("it = SearchLab(small)\nit.form.fill(population=1, evaluations=200_000)", "Run", "td"),
        ("it = Planner(ft.load('factory'))\nit.seconds.value = 60", "Solve", "div"),
    ],
)
def test_between_two_ticks_too(lab, code, button, said):
    """The clock is slowed down, so that the kernel is idle when the interrupt comes."""
    panel = shown(lab, f"small = ft.load('small')\n{code}\nit.clock.interval = 2000\nit")
    panel.get_by_role("button", name=button).first.click()
    expect(panel.get_by_role("button", name="Stop")).to_be_enabled()
    lab.wait_until_idle()
    lab.page.evaluate(f"{NOTEBOOK}.sessionContext.session.kernel.interrupt()")
    expect(panel.locator(said, has_text="interrupted").first).to_be_visible()
    expect(panel.get_by_role("button", name="Stop")).to_be_disabled()
    assert lab.python("it.clock.playing") is False


@pytest.mark.browser
def test_slow_drawing_too(lab):
    code = """
def rule(delta, T, rng):
    if T > 50:
        raise KeyboardInterrupt
    return True
Thermostat(ft.load('tiny'), accept=rule)"""
    panel = shown(lab, code)
    lab.slide(panel, "First temperature", 1)
    expect(panel.get_by_role("alert")).to_contain_text("You interrupted this")
