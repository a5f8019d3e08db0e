import shutil

import pytest
from playwright.sync_api import expect

import fjsp_teach as ft
from fjsp_teach.course.workspace import FIRST_LESSON
from fjsp_teach.paths import COURSE
from fjsp_teach.widgets import GanttPlayer


@pytest.mark.parametrize("story", ["search", "build", "clock"])
def test_every_story_ends_on_the_finished_plan(story):
    run = ft.solve(ft.load("medium"), population=5, iterations=30)
    player = GanttPlayer(run)
    player.story.value = story
    for frame in range(player.slider.max + 1):
        player.critical.value, player.slider.value = frame % 2 == 0, frame
    assert player.message.value == "" and str(run.cost)[:2] in player.chart.value.split(">")[0]
    assert player.chart.value.count('class="bar') == run.problem.n_operations


@pytest.mark.browser
def test_the_first_lesson_plays_pauses_and_scrubs(lab):
    lab.open(shutil.copy(COURSE / FIRST_LESSON, lab.folder).rpartition("/")[2])
    lab.run_all()
    panel = lab.page.locator(".fjsp-panel")
    expect(panel.locator(".bar")).to_have_count(130)
    assert " on M" in panel.locator(".bar title").first.text_content(), "the hover text"
    play = panel.locator(".widget-play button").first
    panel.locator("select").select_option(label="time passing")
    with lab.changing(panel):
        play.click()
    expect(panel.locator("svg")).to_contain_text("Machines at work")
    play.click()
    expect(play.locator("i")).to_have_class("fa fa-play")
    lab.wait_until_idle()
    with lab.changing(panel):
        lab.slide(panel, "Frame", 1)
