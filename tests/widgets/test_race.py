"""The race of lesson 08."""

import pytest

import fjsp_teach as ft
from fjsp_teach.experiments import variant
from fjsp_teach.widgets import Race, race


@pytest.fixture(autouse=True)
def few_frames(monkeypatch):
    monkeypatch.setattr(race, "FRAMES", 2)
    monkeypatch.setattr(race, "SLICE_SECONDS", 600)
    monkeypatch.setattr(race, "OPENING_SECONDS", 600)


def finish(panel):
    while panel.clock.playing:
        panel.clock.value += 1


def solved(shop, method, **settings):
    return ft.solve(ft.load(shop), method, progress=False, **settings).cost


def test_races_give_what_solve_gives_and_the_score_adds_up():
    panel = Race("medium", ["ga", variant("short", "dbo", iterations=1)])
    assert panel.finishes == {
        0: {"ga": solved("medium", "ga"), "short": solved("medium", "dbo", evaluations=20_100)}
    }
    panel.shop.value, panel.budget.value = "factory", 1000
    assert panel.score.value == ""
    for press in (panel.go, panel.next, panel.go):  # the last repeats seed 1, which counts once
        press.click()
        finish(panel)
    ours = [solved("factory", "dbo", evaluations=1000, seed=seed) for seed in (0, 1)]
    assert [finished["short"] for finished in panel.finishes.values()] == ours
    cells = [cell.split(">")[-1] for cell in panel.score.value.split("</td>")]
    assert cells[5:8] == ["short", "2", f"{sum(ours) / 2:.1f}"] and cells[:2] == ["ga", "0"]


def test_pausing_holds_everyone_at_about_the_same_spend():
    panel = Race("tiny", "dispatch")
    panel.budget.value = 1000
    for label in ("dbo-sa", "random"):
        panel.ticks[label].value = True
    panel.go.click()
    panel.clock.value += 1
    panel.stop.click()
    panel.clock.value += 1  # a tick that was already on its way
    assert [search.evaluations for search in panel.searches.values()] == [1, 500, 500]
    panel.go.click()
    panel.clock.value += 1
    assert panel.finishes[0].keys() == {"dispatch", "dbo-sa", "random"}


def test_every_method_or_none_on_an_odd_shop():
    shop = ft.Instance([[{0: 1.5}]], name=r"$\x$", downtime=[(0, 0, 1)])
    panel = Race(shop, variant(r"_<i>$\x$", "dispatch"))
    assert "<i>" not in panel.score.value
    panel.budget.value = 1000
    panel.ticks[r"_<i>$\x$"].value = False
    panel.next.click()
    assert "at least one method" in panel.message.value and not panel.clock.playing
    for tick in panel.ticks.values():
        tick.value = True
    panel.go.click()
    finish(panel)
    assert list(panel.finishes[1].values()) == [2.5] * 10 and panel.message.value == ""


def test_a_solver_that_fails_stops_the_race_with_a_message():
    def fragile(shop, search):
        search.evaluate(search.sample(1 // (1 - search.seed)))
        yield

    panel = Race("tiny", fragile)
    panel.next.click()
    finish(panel)
    assert "fragile raised ZeroDivisionError" in panel.message.value
    assert list(panel.finishes) == [0]


@pytest.mark.browser
def test_in_the_browser(lab):
    panel = lab.show("from fjsp_teach.widgets import Race\nRace('medium')")
    with lab.changing(panel):
        panel.locator("select").nth(1).select_option(label="1,000")
    with lab.changing(panel):
        panel.get_by_role("button", name="Next seed").click()
    panel.get_by_role("columnheader", name="seed 1").wait_for()
