"""What lesson 07 says is true of what it computes, and its self-test's answers are right."""

import math
import re

import numpy as np
import pytest
from lesson_runs import run_lesson

import fjsp_teach as ft
from fjsp_teach.course.lesson07 import questions as quiz
from fjsp_teach.widgets import SearchLab


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("07-dbo-sa.ipynb")


def test_the_lessons_hybrid_is_the_librarys(lesson):
    ours, library = lesson["ours"], lesson["library"]
    assert ours.history.best.equals(library.history.best)
    assert np.array_equal(ours.position, library.position)


def test_more_steps_help_only_when_they_are_cold(lesson):
    gains = {settings: round(gain, 1) for settings, gain in lesson["gains"].items()}
    assert (gains[3000, 10, 19], gains[3000, 10, 1]) == (2.2, 6.1)
    assert max(gains, key=gains.get) == ("fit", 10, 19)


def test_tuning_passes_its_test_and_annealing_alone_is_close(lesson):
    assert lesson["nearest"] == "dbo-sa-tuned"
    for _, shop in lesson["results"].groupby("shop"):
        runs = shop.groupby("method")["makespan"]
        mean = runs.mean()
        assert runs.max()["dbo-sa-tuned"] < runs.min()["dbo-sa"]
        assert 2 * (mean["random"] - mean["dbo-sa"]) < mean["dbo-sa"] - mean["dbo-sa-tuned"]
        assert abs(mean["sa"] - mean["dbo-sa-tuned"]) < 2


def run(lab, **fields):
    """The points of a run with these changes to the form."""
    for name, value in fields.items():
        lab.form.fields[name].value = value
    lab.slow.value = False
    lab.run.click()
    while lab.clock.playing:
        lab.clock.value += 1
    return lab.trials[-1].points


def accepted_after(points, evaluations):
    return np.nanmean([point.accepted for point in points if point.evaluations > evaluations])


def test_the_laboratorys_questions(lesson):
    lab = SearchLab(lesson["large"])
    sampled, paper = (trial.points for trial in lab.trials)

    def experiment(**fields):
        lab.form.paper.click()
        return run(lab, **fields)

    assert (sampled[-1].best, paper[-1].best) == (174, 173)
    assert [experiment(seed=seed)[-1].best for seed in (1, 2)] == [173, 169]
    assert min(point.mean for point in paper) > 189.5
    assert round(experiment(temperature=1)[-1].mean) == 176
    few, long = experiment(population=10), experiment(evaluations=200_000)
    assert (few[-1].best, long[-1].best) == (164, 163)
    assert few[1].accepted > 90 and accepted_after(few, 6000) < 1
    assert accepted_after(long, 60_000) < 1
    lab.form.tuned.click()
    assert [run(lab, seed=seed)[-1].best for seed in (0, 2)] == [166, 162]


def test_the_shown_climber_does_not_always_win(lesson):
    lab = SearchLab(lesson["large"], solvers=[lesson["climber"]])
    assert (lab.trials[-1].points[-1].best, run(lab, seed=1)[-1].best) == (171, 177)


def questions(make):
    rng = np.random.default_rng(7)
    return [make(rng) for _ in range(40)]


def numbers(text):
    return [float(number) for number in re.findall(r"\d+(?:\.\d+)?", text)]


def test_one_iteration():
    for question in questions(quiz.one_iteration):
        cost, T, moved, neighbour, draw = numbers(question.text)
        if moved < cost:
            cost = moved
        shown = [float(cell) for cell in re.findall(r">([\d.]+)</t[dh]>", question.case)]
        chance = dict(zip(shown[:6], shown[6:], strict=True))[(neighbour - cost) / T]
        assert chance == round(math.exp((cost - neighbour) / T), 2)
        if draw < chance:
            cost = neighbour
        assert question.answer == cost


def test_the_last_temperature_is_where_a_real_run_would_go_on():
    for question in questions(quiz.last_temperature):
        N, steps, budget, T = map(int, numbers(question.text))
        settings = {"population": N, "steps": steps, "temperature": T, "cooling": 0.5}
        real = ft.solve(ft.load("tiny"), "dbo-sa", evaluations=budget, progress=False, **settings)
        assert question.answer == real.history["temperature"].iloc[-1] / 2


def test_the_figure_to_report():
    for question in questions(quiz.figure_to_report):
        cells = [float(cell) for cell in re.findall(r">([\d.]+)</td>", question.case)]
        training, test = max(zip(cells[:4], cells[4:], strict=True))
        assert question.answer == test and test not in (training, max(cells[4:]))
