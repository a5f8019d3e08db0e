"""What lesson 05 says in words stays true of what its cells and widgets compute."""

import re
from itertools import product

import numpy as np
import pytest
from lesson_runs import run_lesson

from fjsp_teach.coding import repair
from fjsp_teach.course.lesson05 import questions as quiz
from fjsp_teach.widgets import DboMixer


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("05-dbo-on-schedules.ipynb")


def test_the_rule_matters_and_the_beetles_hardly_do(lesson):
    rivals = lesson["rivals"]
    assert round(lesson["run"].history.diversity[90], 2) == 0.28
    on_sphere = lesson["on_sphere"].history.diversity
    assert 0.4 < on_sphere[90] / on_sphere[0] < 0.6
    assert round(rivals["random"].mean()) == 176 and round(lesson["lead"]) == 1
    assert lesson["by_repair"] < 2 and 28 < lesson["by_rule"] < 33
    assert rivals["random"].max() < lesson["decisions"]["dbo, earliest-start"].min()
    for costs in lesson["ablations"].values():
        assert abs(costs.mean() - rivals["dbo"].mean()) <= 2 and costs.min() < rivals["dbo"].max()


def test_only_a_dance_keeps_its_parent(lesson):
    same = {name: np.mean(parent == child) for name, (parent, child) in lesson["families"].items()}
    assert same.pop("dance") == 1 and max(same.values()) < 0.1


def lead(mixer):
    yours, random = (
        np.mean([run.cost for run in mixer.runs[name]]) for name in ("yours", "random")
    )
    return random - yours


def last_diversity(mixer):
    return np.mean([run.history.diversity.iloc[-1] for run in mixer.runs["yours"]])


def test_small_thefts_pay_in_the_mixer(lesson):
    mixer = DboMixer(lesson["shop"])
    mixer.alone["steal"].click()
    assert abs(lead(mixer)) < 1
    scattered = last_diversity(mixer)
    mixer.constants["S"].value = 0.05
    assert round(lead(mixer)) == 6 and 0.4 < last_diversity(mixer) / scattered < 0.6
    for mixer.seed.value in 5, 10:
        assert round(lead(mixer)) == 5
    mixer.constants["S"].value = 0
    assert lead(mixer) < -5
    assert all(run.cost == run.history.best[0] for run in mixer.runs["yours"])


def test_the_shown_behaviour_wins_on_new_seeds(lesson):
    mixer = DboMixer(lesson["shop"], behaviours=[lesson["my_behaviour"]])
    assert last_diversity(mixer) < 0.03
    for mixer.seed.value, promised in (10, 3), (15, 6):
        assert round(lead(mixer)) == promised


def questions(make):
    rng = np.random.default_rng(0)
    return [make(rng) for _ in range(30)]


def test_self_test_places_are_those_that_change_with_the_seed():
    for question in questions(quiz.filled_places):
        moved = [*map(float, re.findall(r">(\d\.\d)</text>", question.case))]
        repaired = repair([moved] * 50, seed=0)
        assert question.answer == (np.flatnonzero(np.ptp(repaired, axis=0)) + 1).tolist()


def test_self_test_counts_are_the_nearest_that_add_up():
    for question in questions(quiz.share_out):
        population, *percents = map(int, re.findall(r"\d+", question.text))
        ways = np.array([w for w in product(range(population), repeat=3) if sum(w) == population])
        errors = ((ways - np.multiply(percents, population / 100)) ** 2).sum(axis=1)
        assert sum(percents) == 100 and question.answer == ways[errors.argmin()].tolist()


def test_self_test_rate():
    for question in questions(quiz.success_rate):
        iterations = int(re.search(r"\d+", question.text)[0])
        rows = re.findall(r"(\d+) beetles, (\d+) tries", question.case)
        rates = [100 * int(kept) / (int(beetles) * iterations) for beetles, kept in rows]
        assert question.answer == max(rates)
