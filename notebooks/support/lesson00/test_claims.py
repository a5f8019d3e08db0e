"""What lesson 00 promises of its run, its player and the stop button; and its self-test."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import fjsp_teach as ft
from fjsp_teach.course.exercises import check
from fjsp_teach.course.lesson00 import questions as quiz


def test_what_the_player_shows():
    factory = ft.load("factory")
    plan = ft.solve(factory, "dbo-sa", population=200, seed=0).schedule
    assert plan.makespan - 11 == 112 and tuple(ft.known_bounds(factory)) == (112, 112)
    assert set(range(24)) - {entry.machine for entry in plan} == {10, 11, 12}
    at_work = [sum(e.start <= time < e.end for e in plan) for time in range(plan.makespan)]
    assert min(at_work[:100]) > 12 and at_work[-1] == min(at_work)
    path = ft.critical_path(plan)
    assert [0, *(e.end for e in path)] == [*(e.start for e in path), plan.makespan]


@pytest.mark.parametrize("seed", range(3))
def test_the_exercises_advice_works(seed):
    factory = ft.load("factory")
    crowded = ft.solve(factory, "dbo-sa-tuned", population=200, seed=seed)
    assert "leave out population" in check("00-beat-it", crowded).text
    assert check("00-beat-it", ft.solve(factory, "dbo-sa-tuned", seed=seed)).status == "right"


def bars(svg):
    """(job, machine, start, end), measured in the picture against its own axis."""
    left, right = (float(x) for x in re.findall(r'<line x1="([\d.]+)"', svg)[:2])
    jobs = re.findall(r'(?s)<g data-job="(\d)"><g class="bar(.*?)</g></g>', svg)
    for job, group in jobs:
        for x, y, width in re.findall(r'<rect x="([\d.]+)" y="([\d.]+)" width="([\d.]+)"', group):
            start = (float(x) - left) / (right - left)
            end = start + float(width) / (right - left)
            yield int(job) + 1, int((float(y) - 30) // 34) + 1, round(start), round(end)


@pytest.mark.parametrize("seed", range(20))
def test_the_answers_can_be_read_from_the_charts(seed):
    whole, job, idle = (make(np.random.default_rng(seed)) for make in quiz.QUESTIONS)
    assert whole.answer == max(end for *_, end in bars(whole.case))
    assert job.answer == max(end for j, _, _, end in bars(job.case) if f"J{j}" in job.text)
    busy = {t for _, m, a, b in bars(idle.case) if f"M{m}" in idle.text for t in range(a, b)}
    assert idle.answer == max(end for *_, end in bars(idle.case)) - len(busy)


@pytest.mark.browser
def test_the_stop_button_gives_the_best_so_far(lab):
    lab.show("import fjsp_teach as ft\nfrom fjsp_teach.widgets import *\nPrediction('?', answer=1)")
    editor = lab.page.locator(".jp-Cell .cm-content").first
    editor.fill("ft.solve(ft.load('factory'), 'dbo-sa', time_limit=600)")
    editor.press("Control+Enter")
    output = lab.page.locator(".jp-OutputArea").first
    expect(output).to_contain_text("best 1")
    lab.page.locator('.jp-Toolbar [data-command="notebook:interrupt-kernel"]').click()
    expect(output).to_contain_text("<Run of dbo-sa on factory: makespan 1")
