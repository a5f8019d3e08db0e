"""Tables, statistics, files and plots, on runs whose right answers can be worked out by hand."""

import csv
import json
import subprocess
import sys
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pandas.testing import assert_frame_equal

import fjsp_teach as ft
from fjsp_teach.experiments import Results, compare, load_results, variant
from fjsp_teach.experiments.statistics import holm, interval, rank_sum, signed_rank
from fjsp_teach.plots import box_plot, convergence_bands, gap_intervals
from fjsp_teach.plots.figures import png, private_figure


def made_up(makespans, best_known):
    """Each run starts 10 above its makespan, and gets there after 200 evaluations."""
    runs = [
        {"shop": shop, "method": method, "seed": seed, "makespan": x, "evaluations": 300}
        | {"seconds": 3, "stopped": "evaluations"}
        | {"curve": {"evaluations": [100, 200], "seconds": [1, 2], "best": [x + 10, x]}}
        for (shop, method), sample in makespans.items()
        for seed, x in enumerate(sample)
    ]
    return Results(runs, best_known, {method: {"method": method} for _, method in makespans})


@pytest.fixture
def results():
    makespans = {
        ("s", "a"): [100, 101, 102, 103, 104],
        ("s", "b"): [110, 111, 112, 113, 114],
        ("t", "a"): [50, 50, 50, 60, 65],
        ("t", "b"): [50, 50, 50, 60, 65],
    }
    return made_up(makespans, {"s": 80, "t": None})


def axes():
    return private_figure().add_subplot()


def test_summary_and_overall(results):
    row = results.summary().loc["s", "a"]
    assert list(row[["runs", "best", "mean", "gap"]]) == pytest.approx([5, 100, 102, 27.5])
    assert row["spread"] == pytest.approx(2.5**0.5)
    assert 100 < row["low"] < 102 < row["high"] < 104
    assert results.overall()["gap"].to_dict() == pytest.approx({"a": 18.75, "b": 25})


def test_gaps_are_never_negative_and_survive_selection():
    results = made_up({("s", "a"): [90], ("s", "b"): [99]}, {"s": 95})
    assert list(results.only(methods="b").table["gap"]) == pytest.approx([10])
    with pytest.raises(ft.InputError, match="Unknown method 'c'"):
        results.only(methods=["a", "c"])


def test_rank_tests_name_a_winner_only_when_there_is_one(results):
    tests = results.rank_tests(against="a")
    assert list(tests["better"]) == ["a", "cannot tell"]
    assert list(tests["wins"]) == [0, 0.5]
    assert list(tests["p_holm"]) == pytest.approx([2 * 2 / 252, 1])  # 252 ways to split ten runs
    assert list(results.rank_tests(by_shop=False)["better"]) == ["cannot tell"]


@given(st.permutations(range(8)), st.integers(2, 6))
def test_the_rank_sum_test_matches_enumeration(values, n):
    a, b = np.array(values[:n]), np.array(values[n:])
    middle = n * 3.5
    extreme = [
        abs(sum(split) - middle) >= abs(a.sum() - middle) for split in combinations(values, n)
    ]
    assert rank_sum(a, b) == pytest.approx((np.mean(a[:, None] < b), np.mean(extreme)))


def test_the_signed_rank_test_ignores_level_shops():
    a = np.array([1, 2, 3, 4, 5, 6, 0.1 + 0.2])
    b = np.array([2, 4, 6, 8, 10, 12, 0.3])
    assert signed_rank(a, b) == pytest.approx((6.5 / 7, 2 / 2**6))


@given(st.lists(st.floats(0, 1), max_size=8), st.sampled_from([0.01, 0.05, 0.3]))
def test_holm_rejects_what_the_step_down_procedure_rejects(p, level):
    rejected = set()
    for place, i in enumerate(sorted(range(len(p)), key=p.__getitem__)):
        if p[i] * (len(p) - place) > level:
            break
        rejected.add(i)
    assert set(np.flatnonzero(holm(np.array(p)) <= level)) == rejected


def test_the_interval_agrees_with_the_normal_formula_on_large_samples():
    a, b = np.random.default_rng(1).normal([[10], [50]], [[1], [3]], (2, 400))
    middle, error = (a.mean() + b.mean()) / 2, np.hypot(a.std(), b.std()) / 2 / 20
    expected = middle - 1.96 * error, middle + 1.96 * error
    assert interval([a, b]) == pytest.approx(expected, abs=error / 5)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("runs", [1, 2])
@pytest.mark.parametrize("jobs", [[[{0: 0}]], [[{0: 1.5}]]])
def test_degenerate_experiments_have_tables_and_plots(jobs, runs):
    results = compare(ft.Instance(jobs), ["dispatch", "random"], runs=runs, evaluations=1)
    assert list(results.overall()["gap"]) == [0, 0]
    assert results.summary()["low"].isna().all() == (runs == 1)
    assert list(results.rank_tests()["better"]) == ["cannot tell"]
    assert results.only(methods="random").rank_tests().empty
    for plot in (box_plot, convergence_bands, gap_intervals):
        assert plot(results, ax=axes()).has_data()


def test_json_reads_back(results, tmp_path):
    results.save(tmp_path / "r.json")
    again = load_results(tmp_path / "r.json")
    assert_frame_equal(again.table, results.table)
    assert_frame_equal(again.curves, results.curves)
    assert again.settings == results.settings

    results.save(tmp_path / "r.json", seconds=False)
    assert "seconds" not in (tmp_path / "r.json").read_text()
    with pytest.raises(ft.InputError, match="without seconds"):
        convergence_bands(load_results(tmp_path / "r.json"), against="seconds", ax=axes())


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (lambda saved: saved.update(version=2), "newer fjsp-teach"),
        (lambda saved: saved.update(format="other"), "damaged"),
        (lambda saved: saved.update(runs=saved["runs"][5:]), "damaged"),
        (lambda saved: saved["runs"][0].update(makespan="9"), "damaged"),
        (lambda saved: saved["runs"][0]["curve"]["best"].pop(), "damaged"),
        (lambda saved: saved["reference"].pop("s"), "damaged"),
    ],
)
def test_damaged_files_are_refused(results, tmp_path, damage, words):
    results.save(path := tmp_path / "r.json")
    damage(saved := json.loads(path.read_text()))
    path.write_text(json.dumps(saved))
    with pytest.raises(ft.InputError, match=words):
        load_results(path)


def test_bad_paths_are_explained(results, tmp_path):
    with pytest.raises(ft.InputError, match="brandimarte, factory"):
        load_results(tmp_path / "missing.json")
    with pytest.raises(ft.InputError, match=".csv or .json"):
        results.save(tmp_path / "r.xlsx")
    with pytest.raises(ft.InputError, match="no folder"):
        results.save(tmp_path / "nowhere" / "r.csv")


def test_a_users_words_stay_text(tmp_path):
    label = r"_<b>$\nonsense$"
    shop = ft.load("tiny").replace(name=r"=1+$\x$")
    results = compare(shop, variant(label, "random"), runs=2, evaluations=10)
    assert "<b>" not in results._repr_html_()
    results.save(tmp_path / "r.csv")
    with open(tmp_path / "r.csv", encoding="utf-8-sig") as file:
        assert [row["shop"][:2] for row in csv.DictReader(file)] == ["'=", "'="]
    figure = private_figure()
    for plot, ax in zip(
        (box_plot, gap_intervals, convergence_bands), figure.subplots(3), strict=True
    ):
        plot(results, ax=ax)
    assert png(figure) and ax.get_legend().get_texts()[0].get_text() == label


def test_plots_show_the_runs(results):
    dots = [
        line for line in box_plot(results, "s", ax=axes()).lines if line.get_markersize() == 3.5
    ]
    assert list(dots[1].get_xdata()) == [110, 111, 112, 113, 114]

    ax = convergence_bands(results, "s", ax=axes())
    x, y = ax.lines[0].get_data()
    assert (x[0], x[-1], set(y[x < 200]), set(y[x >= 200])) == (100, 300, {112}, {102})
    assert set(ax.collections[0].get_paths()[0].vertices[:, 1]) == {101, 103, 111, 113}
    assert convergence_bands(results, ax=axes()).lines[0].get_ydata()[-1] == pytest.approx(13.75)

    bars = gap_intervals(results, ax=axes()).patches
    assert [bar.get_width() for bar in bars] == pytest.approx([18.75, 25])


def test_importing_the_plots_loads_neither_pandas_nor_statistics():
    code = "import sys, fjsp_teach.plots; print({'pandas', 'scipy.stats'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"
