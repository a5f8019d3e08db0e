"""What lesson 12 says is true of what it computes, and its self-test's answers are right."""

import re

import numpy as np
import pytest
from lesson_runs import run_lesson
from scipy.stats import rankdata
from widgets.hands import drop

import fjsp_teach as ft
from fjsp_teach.course.lesson12 import questions as quiz
from fjsp_teach.experiments import load_results
from fjsp_teach.widgets import MoveViewer


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("12-making-the-beetles-matter.ipynb")


def plain_drift(owner, parent, child):
    def operations(genes):
        jobs = [owner[gene - 1] for gene in genes]
        return [(job, jobs[:place].count(job)) for place, job in enumerate(jobs)]

    before, after = operations(parent), operations(child)
    return sum(abs(before.index(each) - after.index(each)) for each in before) / len(before)


def test_drift_and_its_chance_level(lesson):
    crowd, strangers = lesson["crowd"], lesson["strangers"]
    owner = [job for job in range(15) for _ in range(10)]
    expected = plain_drift(owner, crowd[0], strangers[0])
    assert lesson["drift"](lesson["shop"], crowd[0], strangers[0]) == pytest.approx(expected)
    assert 19 < lesson["mean_drift"](crowd, strangers) < 20


def test_what_each_encoding_keeps(lesson):
    rounded, ranked, keys = lesson["rounded"], lesson["ranked"], lesson["on_keys"]
    assert round(rounded.kept.mean(), 2) == 0.03 and round(rounded.kept.max(), 2) == 0.1
    assert rounded.loc["breed", "parents' makespan"] == 175
    assert abs(rounded.loc[["breed", "steal"], "children's makespan"] - 198).max() < 1
    assert ranked.kept.mean() < rounded.kept.mean() and ranked.kept["forage"] < -0.3
    assert abs(keys.kept.mean() - 0.5) < 0.05 and (keys.kept > rounded.kept + 0.2).all()
    assert round(keys.loc["breed", "children's makespan"]) == 189


def test_it_is_the_clipping_that_takes_ranked_foragers_beyond_strangers(lesson):
    unclipped = lesson["inheritance"](np.array, lambda x: x.argsort().argsort() + 1, 1, 150)
    assert unclipped.kept["forage"] > -0.1


def test_keys_beat_random_sampling_on_new_shops(lesson):
    means, tests = lesson["means"], lesson["tests"].set_index("method")
    lead = 1 - means["dbo-keys"] / means["random"]
    assert (sum(lead > 0), sum(lead == 0), round(lead.mean(), 2)) == (9, 3, 0.02)
    assert tests.p_holm["dbo-keys"] < 0.01 and tests.better["dbo"] == "cannot tell"
    stored = load_results("brandimarte").table.groupby("method").gap.mean().round(1)
    assert stored[["random", "dbo", "dbo-keys", "sa"]].tolist() == [7.7, 7.7, 6.2, 4.0]


def test_the_winner_on_cec2021_depends_on_the_shift(lesson):
    unshifted, shifted = lesson["unshifted"].sort_values(), lesson["shifted"].sort_values()
    assert unshifted.index[0] == "dbo" and unshifted.iloc[1] - unshifted.iloc[0] > 0.4
    assert list(shifted.index) == ["pso", "gwo", "dbo", "woa", "random"] and lesson["same"]


def test_the_ranking_carries_over_on_keys_only(lesson):
    on_keys, on_genes = (list(lesson[name].sort_values().index) for name in ("by_keys", "by_genes"))
    assert set(on_keys[:2]) == {"pso", "gwo"} and on_keys[2:] == ["dbo", "random", "woa"]
    assert on_genes[0] == "woa"
    for name, wins in ("with_keys", (12, 0)), ("with_genes", (2, 10)):
        pair = lesson[name].only(methods=["pso", "woa"])
        means = pair.table.pivot_table(pair.measure, "shop", "method")
        assert (sum(means.pso < means.woa), sum(means.woa < means.pso)) == wins
        assert 2 * pair.rank_tests(by_shop=False).p[0] < 0.05
    table = lesson["table"].to_numpy()
    assert table.max() / table.min() < 1.05


def test_rounded_whales_gather_most(lesson):
    left = {}
    for method in "dbo", "pso", "gwo", "woa":
        run = ft.solve(lesson["shops"][0], method, population=30, evaluations=3000, progress=False)
        left[method] = run.history.diversity[90] / run.history.diversity[0]
    assert min(left, key=left.get) == "woa" and 0.4 < left["woa"] < 0.6 and left["dbo"] > 0.9


@pytest.mark.parametrize(
    ("kind", "pair", "apart", "plan"),
    [("key", {5, 17}, 1, "makespan 34, 0 of 22"), ("number", {5, 4}, 5, "makespan 39, 8 of 22")],
)
def test_dragging_disc_5_to_the_left(kind, pair, apart, plan):
    viewer = MoveViewer(ft.load("small"))
    viewer.another.click()  # whatever was tried before
    viewer.still.click()
    while np.array_equal(viewer.offspring[kind], viewer.parent):
        drop(viewer.picture, f"{kind} 5", (viewer.after[kind][4] - 0.03, 0))
    first, second = np.flatnonzero(viewer.offspring[kind] != viewer.parent)
    assert set(viewer.parent[[first, second]]) == pair and second - first == apart
    assert plan in viewer.picture.value and "Parent: makespan 34" in viewer.picture.value


def test_at_the_largest_step_neither_side_always_wins(lesson):
    viewer = MoveViewer(ft.load("small"), step=22, measure=lesson["drift"])
    keys_win = []
    for _ in range(60):
        viewer.another.click()
        rounded, keys = map(float, re.findall("drift: ([0-9.]+)", viewer.picture.value))
        keys_win.append(keys < rounded)
    assert 20 <= sum(keys_win) <= 40
    assert all(0 < sum(keys_win[first : first + 10]) < 10 for first in range(50))


def shown_rows(question):
    """The numbers in each row of a question's boxes."""
    rows = []
    for text in re.findall(">([^<>]+)</text>", question.case):
        if re.fullmatch("[-+.0-9]+", text):
            rows[-1].append(float(text))
        else:
            rows.append([])
    return [row for row in rows if row]


@pytest.mark.parametrize("seed", range(20))
def test_the_self_tests_answers(seed):
    drift, keys, rank = (make(np.random.default_rng(seed)) for make in quiz.QUESTIONS)
    parent, child = np.array(shown_rows(drift), int)
    assert drift.accepts(plain_drift([0, 0, 1, 1, 2, 2], parent, child))
    assert not drift.accepts(np.abs(parent - child).mean())

    new = {int(gene): key + move for gene, key, move in zip(*shown_rows(keys), strict=True)}
    assert keys.answer == sorted(new, key=new.get)

    method = "ABC".index(re.search("of method (.)", rank.text)[1])
    assert rank.accepts(round(rankdata(shown_rows(rank), axis=0)[method].mean(), 2))
