"""What lesson 08 says is true of what it computes, and its self-test's answers are right."""

import re

import numpy as np
import pytest
from lesson_runs import run_lesson
from scipy.stats import PermutationMethod, mannwhitneyu, rankdata, wilcoxon

import fjsp_teach as ft
from fjsp_teach.course.exercises import check
from fjsp_teach.course.lesson08 import questions as quiz
from fjsp_teach.experiments import compare, load_results
from fjsp_teach.experiments.statistics import signed_rank
from fjsp_teach.widgets import Race, race


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("08-does-it-work.ipynb")


def test_holm_cures_the_studies(lesson):
    assert (lesson["p"] < 0.05).mean() < 0.05 and lesson["fooled"] > 0.5
    assert np.mean([min(lesson["holm"](study)) < 0.05 for study in lesson["p"]]) < 0.05


def test_the_lessons_signed_ranks_agree_with_scipy_and_the_kit_despite_ties(lesson):
    rng = np.random.default_rng(0)
    for _ in range(15):
        a, b = rng.integers(0, 6, (2, 8))
        differences = (a - b)[a != b]
        exact = wilcoxon(differences, method=PermutationMethod()).pvalue
        assert lesson["signed_rank_test"](a, b) == pytest.approx(exact)
        assert signed_rank(a, b)[1] == pytest.approx(exact)


def test_a_bootstrap_interval_of_ten_runs_holds_the_mean_nine_times_in_ten():
    rng = np.random.default_rng(0)
    means = [rng.choice(runs, (1000, 10)).mean(axis=1) for runs in rng.normal(size=(1500, 10))]
    low, high = np.percentile(means, [2.5, 97.5], axis=1)
    assert np.mean((low < 0) & (high > 0)) == pytest.approx(0.9, abs=0.02)


def test_the_cases_by_hand(lesson):
    test = lesson["signed_rank_test"]
    assert test(lesson["gaps_a"], lesson["gaps_b"]) == 6 / 32
    assert test([0] * 6, range(1, 7)) < 0.05 < test([0] * 5, range(1, 6))
    a, b = [3, 12, 8, 0, 20], [5, 10, 13, 0, 27]
    answer = {"W": wilcoxon(a, b).statistic, "p": test(a, b)}
    assert answer == lesson["by_hand"] and check("08-signed-ranks", answer).status == "right"


def test_the_stored_gaps(lesson):
    gap, overall = lesson["gap"], lesson["contest"].overall()
    quoted = ["random", "dbo-sa", "woa", "dbo-sa-tuned, earliest-start"]
    assert list(gap[quoted].round(1)) == [7.7, 7.4, 6.6, 12.4]
    assert (abs(gap[["dbo-sa", "dbo", "pso", "gwo"]] - gap["random"]) < 0.5).all()
    assert round(gap["dbo-sa"] - gap["dbo-sa, temperature 2"]) == 1
    assert abs(gap["dbo-sa"] - gap["dbo-sa, rank repair"]) < 0.2
    assert list(lesson["trial"].summary()["mean"]) == [174, 174]
    assert overall["high"]["woa"] < overall["low"]["dbo-sa"]
    assert (gap["woa"] - gap[["sa", "dbo-sa-tuned"]] >= 2).all()


def test_the_whales_lead_shows_in_pairs_fails_the_correction_and_comes_again(lesson):
    by_shop, woa, dbo_sa = lesson["by_shop"], lesson["woa"], lesson["dbo_sa"]
    assert (by_shop["better"] == "woa").sum() == 2 and (by_shop["d"] < 0).sum() == 8
    assert list(by_shop.index[(woa == 0) & (dbo_sa == 0)]) == ["mk03", "mk08"]
    assert mannwhitneyu(woa, dbo_sa).pvalue > 0.5
    assert lesson["signed_rank_test"](woa, dbo_sa) == 2 / 256
    tests = lesson["contest"].rank_tests(against="dbo-sa", by_shop=False)
    assert list(tests["better"]) == ["cannot tell"] * 9

    rematch = lesson["rematch"]
    means = rematch.summary()["gap"].unstack()
    lead = means["dbo-sa"] - means["woa"]
    assert ((lead > 0).sum(), (lead == 0).sum(), round(lead.mean())) == (11, 1, 2)
    assert list(rematch.rank_tests(by_shop=False)["better"]) == ["woa"]


def test_the_optional_predictions(lesson):
    assert lesson["cold_fits"] and not lesson["hot_fits"]
    assert lesson["sa_keeps_up"] and not lesson["dbo_keeps_up"]
    assert list(load_results("table-3").overall()["gap"][["sa", "dbo-sa-literal"]].round(1)) == [
        10,
        10,
    ]


def races(shop, methods, count, evaluations=20_100):
    """What Race gives, as tests/widgets/test_race.py shows: a row for each seed."""
    results = compare(shop, methods, runs=count, evaluations=evaluations, jobs=1, progress=False)
    return results.table.pivot(index="seed", columns="method", values="makespan")


def test_the_races_against_random():
    factory, medium = (
        races("factory", ["dbo-sa", "random"], 10),
        races("medium", ["dbo-sa", "random"], 5),
    )
    lead = factory["random"] - factory["dbo-sa"]
    assert ((lead > 0).sum(), (lead == 0).sum(), lead.max()) == (7, 3, 3)
    assert list(np.sign(medium["random"] - medium["dbo-sa"])) == [0, -1, 1, 1, 0]


def test_the_race_with_ga(monkeypatch):
    monkeypatch.setattr(race, "OPENING_SECONDS", 600)
    methods = ["dbo-sa", "random", "ga"]
    panel = Race(ft.load("factory"), methods)
    starts = [panel.searches[method].result().history["best"][0] for method in methods]
    ends = [panel.finishes[0][method] for method in methods]
    assert starts == [134, 134, 220]
    assert np.argmax(ends) == np.argmax(np.subtract(starts, ends)) == 2


@pytest.mark.parametrize(("evaluations", "leads"), [(1000, {0, 1}), (40_200, {7, 8})])
def test_the_tuned_lead_depends_on_the_budget(evaluations, leads):
    ends = races("factory", ["dbo-sa", "random", "dbo-sa-tuned"], 3, evaluations)
    assert set(ends[["dbo-sa", "random"]].min(axis=1) - ends["dbo-sa-tuned"]) == leads


def questions(make):
    rng = np.random.default_rng(8)
    return [make(rng) for _ in range(40)]


def cells(question):
    return np.array(re.findall(r">([\d.]+)</td>", question.case), float)


def test_one_shop():
    for question in questions(quiz.one_shop):
        runs = [int(run) for run in re.findall(r"\d{3}", question.text)]
        assert question.accepts(float(mannwhitneyu(runs[:2], runs[2:], method="exact").pvalue))


def test_corrected():
    for question in questions(quiz.corrected):
        p = cells(question)
        asked = p["ABCD".index(re.search(r"test ([A-D])", question.text)[1])]
        assert question.accepts(float(max(x * (p >= x).sum() for x in p if x <= asked)))


def test_across_shops():
    for question in questions(quiz.across_shops):
        a, b = cells(question).reshape(2, 6)
        d = (a - b)[a != b]
        assert question.answer == wilcoxon(d, alternative="greater").statistic
        assert question.answer != rankdata(abs(a - b))[a > b].sum()  # with the 0 left in
