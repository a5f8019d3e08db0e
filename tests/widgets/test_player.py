import shutil

import pytest
from playwright.sync_api import expect

import fjsp_teach as ft
from fjsp_teach.course.workspace import first_lesson
from fjsp_teach.paths import COURSE
from fjsp_teach.widgets import GanttPlayer
from tools.browser import NOTEBOOK


@pytest.mark.parametrize("story", ["search", "build", "clock"])
def test_every_story_ends_on_the_finished_plan(story):
    run = ft.solve(ft.load("medium"), population=5, iterations=30)
    player = GanttPlayer(run)
    player.story.value = story
    assert player.slider.value == player.slider.max, "the slider is at the frame that is shown"
    player.slider.value, player.critical.value = 2, True
    assert player.slider.value == 2 and player.chart.value == player.chart.frames[1]
    player.slider.value = player.slider.max
    assert player.message.value == "" and str(run.cost)[:2] in player.chart.value.split(">")[0]
    assert player.chart.value.count('class="bar') == run.problem.n_operations


def test_the_pieces_that_are_sent_make_up_the_frames():
    chart = GanttPlayer(ft.solve(ft.load("factory"), "dispatch"), "clock").chart
    pieces = chart.film["pieces"]
    assert ["".join(pieces[n] for n in frame) for frame in chart.film["frames"]] == chart.frames
    assert len(str(chart.film)) < len("".join(chart.frames)) / 10


@pytest.mark.browser
def test_the_first_lesson_plays_without_its_kernel(lab):
    lab.open(shutil.copy(COURSE / first_lesson(COURSE), lab.folder).rpartition("/")[2])
    lab.run_all()
    panel = lab.page.locator(".fjsp-panel").first
    expect(panel.locator(".bar")).to_have_count(130)
    assert " on M" in panel.locator(".bar title").first.text_content(), "the hover text"
    slider = panel.get_by_role("slider", name="Frame")
    assert slider.input_value() == slider.get_attribute("max")
    panel.get_by_role("button", name="Back").click()
    expect(panel.locator("svg")).not_to_contain_text("makespan 123")
    expect(panel.locator(".bar[transform], .bar [visibility]")).to_have_count(0)  # all have landed
    panel.locator("select").select_option(label="time passing")
    expect(panel.locator("svg")).to_contain_text("Time 123 of 123")
    lab.page.evaluate(f"{NOTEBOOK}.sessionContext.shutdown()")
    panel.get_by_role("button", name="Play").click()
    lab.page.wait_for_function("e => e.value > 3 && e.value < 100", arg=slider.element_handle())
    panel.get_by_role("button", name="Pause").click()
    slider.press("Home")
    slider.press("ArrowRight")
    expect(panel.locator("svg")).to_contain_text("Time 1 of 123")
