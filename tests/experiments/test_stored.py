"""The stored results are what today's code gives, and the docs say what they say."""

import json
import re

import numpy as np
import pandas as pd
import pytest

import fjsp_teach as ft
from fjsp_teach.experiments import compare, load_results, quoted
from fjsp_teach.experiments.plan import checked_variants
from fjsp_teach.experiments.table_3 import mean_makespans, scored_readings, table_3
from fjsp_teach.paths import COURSE
from fjsp_teach.solvers.methods import name_of
from tools.reproduce import competition, page, readings, runs, sentences, ties
from tools.reproduce.stored import Stored

STALE = "run: python -m tools.reproduce"


@pytest.fixture(scope="module")
def mk():
    return load_results("brandimarte")


@pytest.mark.parametrize("name", runs.EXPERIMENTS)
def test_the_stored_experiment_is_the_planned_one(name):
    plan, stored = runs.EXPERIMENTS[name], load_results(name)
    variants = checked_variants(plan["methods"], {"evaluations": plan["evaluations"]})
    planned = {v.label: {"method": name_of(v.method), **v.settings} for v in variants}
    assert stored.settings == planned, STALE
    table = stored.table
    assert stored.shops == plan["shops"]
    assert list(table["seed"]) == list(range(10)) * len(variants) * len(stored.shops)
    full = table[~table["method"].str.contains("half budget|dispatch")]
    if (
        name == "factory"
    ):  # there the literal reading has the paper's iterations, whatever they cost
        literal = full["method"] == "dbo-sa-literal"
        assert set(full["evaluations"][literal]) == {820_200}
        full = full[~literal]
    assert set(full["evaluations"]) == {plan["evaluations"]}
    assert table["seconds"].isna().all()


@pytest.mark.parametrize(
    ("name", "shop"), [("factory", "factory"), ("brandimarte", "mk02"), ("table-3", "mk01")]
)
def test_a_run_of_each_method_repeats(name, shop, request):
    if name != "factory":
        request.getfixturevalue("benchmarks")
    stored = load_results(name)
    for (method,), curve in stored.only(shop).curves.query("seed == 9").groupby(["method"]):
        steps = runs.again(stored, shop, method, 9).history.drop_duplicates("best")
        for column in ("evaluations", "best"):
            assert list(steps[column]) == list(curve[column]), f"{method}; {STALE}"


def test_gaps_are_measured_from_the_best_known(mk, benchmarks):
    for stored in (mk, load_results("factory")):
        assert stored.reference == {s: ft.known_bounds(ft.load(s))[1] for s in stored.shops}, STALE


def plain_makespan(shop, order, choose):
    """`choose` ranks a slot by its start, duration and machine."""
    busy = [[] for _ in range(shop.n_machines)]
    routes, ready = [iter(job) for job in shop.jobs], [0] * shop.n_jobs
    for job in order:
        slots = []
        for machine, duration in next(routes[job]).items():
            start = ready[job]
            for begins, ends in sorted(busy[machine]):
                if start + duration > begins:
                    start = max(start, ends)
            slots.append((start, duration, machine))
        start, duration, machine = min(slots, key=lambda slot: choose(*slot))
        ready[job] = start + duration
        busy[machine].append((start, ready[job]))
    return max(ready)


def test_the_initial_makespans_on_mk03_and_what_the_tie_break_does_to_them(benchmarks):
    stored, shop = json.loads(runs.MK03_FILE.read_bytes())["initial_mean"], ft.load("mk03")
    assert stored == runs.mk03_starts(), STALE
    orders = np.random.default_rng(0).permuted([ft.coding.gene_jobs(shop)] * 100, axis=1)

    def mean(choose):
        return pytest.approx(np.mean([plain_makespan(shop, o, choose) for o in orders]), abs=4)

    assert stored["earliest-finish"] == mean(lambda start, time, m: (start + time, time, m))
    assert stored["earliest-start"] == mean(lambda start, time, m: (start, m))
    assert stored["earliest-finish"] == mean(lambda start, time, m: (start, time, m))
    genes, rng = ft.coding.random_genes(shop, 300), np.random.default_rng(0)
    for tie, last in ("shorter", lambda time: time), ("random", lambda time: rng.random()):
        costs, _ = ties.decoded(shop, genes, tie, rng)
        assert costs.mean() == mean(lambda start, time, m, last=last: (start, last(time), m))


def test_the_readme_and_the_docs_show_the_stored_results():
    pages = page.filled(Stored())
    for name, text in pages.items():
        assert (COURSE / name).read_text(encoding="utf-8") == text, f"{STALE} page"
    assert len(re.findall(r"\]\(figures/", pages["docs/results.md"])) == 10


def test_the_pages_follow_a_change_in_the_results():
    stored = Stored()
    stored.tabu["factory"], stored.mk03["final_temperature"] = [120, 121], 99.2
    pages = page.filled(stored)
    assert "| 120.5 h |" in pages["README.md"]
    assert "Every iteration, to 99 |" in pages["docs/method.md"]


def test_a_sentence_is_rewritten_across_lines_and_missed_when_reworded():
    assert sentences.filled("It takes\n1,200.5.", "It takes {}.", "7") == "It takes\n7."
    with pytest.raises(ValueError, match="is gone"):
        sentences.filled("It needs 1,200.", "It takes {}.", "7")


def test_the_findings_that_the_page_and_lesson_08_put_in_words(mk):
    gap, summary = mk.overall()["gap"], mk.summary()
    assert 0 < gap["random"] - gap["dbo-sa"] < 1
    assert 0 < gap["dbo, half budget"] - gap["dbo-sa"] < 1.5
    assert gap["dbo-sa, temperature 2"] < gap["dbo-sa"]
    assert gap["dbo-sa-tuned"] < gap["dbo-sa"] - 2
    assert gap["dbo-sa-tuned, earliest-start"] > gap["random"]
    assert gap["dbo-sa, earliest-start"] - gap["dbo-sa"] > 8
    assert gap["sa"] < gap["dbo-sa-tuned"]
    assert gap["dbo, half budget, earliest-start"] == pytest.approx(20.4, abs=2.5)  # the paper's
    assert summary["best"]["mk04", "dbo-sa"] > 60
    assert list(mk.only(["mk03", "mk08"], "random").summary()["best"]) == [204, 523]
    first = mk.only("mk03", "dbo-sa").curves
    assert set(zip(first["evaluations"], first["best"], strict=True)) == {(100, 204)}
    theirs = quoted().query("source == 'Table 3' and method == 'DBO+SA'").set_index("shop")["mean"]
    worse = [shop for shop in mk.shops if summary["mean"][shop, "dbo-sa"] > theirs[shop]]
    assert worse == ["mk04", "mk05", "mk09"]
    for stored, verdict in ((mk, "cannot tell"), (load_results("factory"), "dbo-sa")):
        assert set(stored.only(methods=["dbo-sa", "random"]).rank_tests()["better"]) == {verdict}

    table_4 = quoted().query("source == 'Table 4'").pivot(index="shop", columns="method")["best"]
    lead = table_4.drop(columns="DBO+SA").min(axis=1) - table_4["DBO+SA"]
    assert ((lead > 0).sum(), (lead == 0).sum()) == (3, 4)


def test_the_literal_reading_gives_table_3_and_beats_dbo_but_not_annealing_alone(mk):
    literal, paper = load_results("table-3"), table_3()
    ours = {
        "DBO": mean_makespans(mk)["dbo, half budget, earliest-start"],
        "DBO+SA": mean_makespans(literal)["dbo-sa-literal"],
    }
    assert all((ours[method] / paper[method] - 1).abs().mean() < 0.025 for method in ours)
    tests = literal.rank_tests(against="dbo-sa-literal", by_shop=False).set_index("method")
    won = "dbo-sa-literal"
    assert tests["better"].to_dict() == {"dbo": won, "random": won, "sa": "cannot tell"}
    gap, short = literal.overall()["gap"], mk.overall()["gap"]
    assert short["random"] < gap.min()
    assert short["dbo, half budget, earliest-start"] - gap["dbo"] < gap["dbo"] - gap[won]


def test_the_closest_reading_is_the_one_that_is_shipped():
    scores = scored_readings()
    best = scores.loc[(scores["DBO"] + scores["DBO+SA"]).idxmin()]
    chosen = readings.reading(best["rule"], int(best["steps"]), best["cool_every"])
    budget = {"iterations": 2, "population": 10}
    again = ft.solve(ft.load("medium"), chosen.method, **chosen.settings | budget)
    shipped = ft.solve(ft.load("medium"), "dbo-sa-literal", **budget)
    assert again.history["mean"].equals(shipped.history["mean"])
    assert len(scores) == 24 and scores["factory"].max() < 146


@pytest.mark.parametrize("rule", readings.RULES)
def test_a_cell_of_the_grid_repeats(rule, benchmarks):
    row = pd.read_csv(readings.FILE).query("rule == @rule and steps == 1").iloc[0]
    reading = readings.reading(rule, 1, "iteration")
    again = compare("mk02", reading, runs=readings.SEEDS, jobs=1, progress=False)
    assert again.table["makespan"].mean() == pytest.approx(row["mk02"], abs=0.005), STALE


def test_the_beetles_earn_their_place_on_keys_but_not_under_tuned_annealing(mk):
    def winner(*methods):
        return mk.only(methods=methods).rank_tests(by_shop=False)["better"].item()

    assert mk.overall()["gap"]["dbo-keys"] <= 6.5
    assert (winner("dbo-keys", "random"), winner("dbo", "random")) == ("dbo-keys", "cannot tell")
    hot, tuned = "dbo-keys under annealing", "dbo-keys under annealing, tuned"
    assert winner(hot, "dbo-sa") == hot
    assert (winner(tuned, "dbo-sa-tuned"), winner(tuned, "sa")) == ("cannot tell", "sa")


def test_a_shift_takes_dbo_from_first_to_third_on_cec2021():
    stored = load_results("cec2021")
    unshifted, shifted = (
        stored.only(half).overall() for half in (stored.shops[:10], stored.shops[10:])
    )
    assert unshifted.index[0] == "dbo" and list(shifted.index[:3]) == ["pso", "gwo", "dbo"]
    assert set(stored.table["evaluations"]) == {competition.EVALUATIONS}
    landscape = competition.landscape(8, shift=True)
    again = ft.solve(landscape, "random", evaluations=competition.EVALUATIONS, seed=9)
    assert again.cost == pytest.approx(stored.only(landscape.name, "random").table["cost"][9]), (
        STALE
    )
