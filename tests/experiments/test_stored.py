"""The stored results are what today's code gives, and docs/results.md says what they say."""

import json
import re

import numpy as np
import pytest

import fjsp_teach as ft
from fjsp_teach.experiments import load_results, quoted
from fjsp_teach.experiments.plan import checked_variants
from tools.reproduce import page, runs

STALE = "run: python -m tools.reproduce"


@pytest.fixture(scope="module")
def mk():
    return load_results("brandimarte")


@pytest.mark.parametrize("name", runs.EXPERIMENTS)
def test_the_stored_experiment_is_the_planned_one(name):
    plan, stored = runs.EXPERIMENTS[name], load_results(name)
    variants = checked_variants(plan["methods"], {"evaluations": plan["evaluations"]})
    assert stored.settings == {v.label: {"method": v.method, **v.settings} for v in variants}, STALE
    table = stored.table
    assert stored.shops == plan["shops"]
    assert list(table["seed"]) == list(range(10)) * len(variants) * len(stored.shops)
    full = table[~table["method"].str.contains("half budget|dispatch")]
    assert set(full["evaluations"]) == {plan["evaluations"]}
    assert table["seconds"].isna().all()


@pytest.mark.parametrize(("name", "shop"), [("factory", "factory"), ("brandimarte", "mk02")])
def test_a_run_of_each_method_repeats(name, shop, request):
    if name == "brandimarte":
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


def test_the_page_shows_the_stored_results():
    text = page.PAGE.read_text(encoding="utf-8")
    assert text == page.filled(text), f"{STALE} page"
    pictures = re.findall(r"\]\((figures/.*?)\)", text)
    assert len(pictures) == 10 and all((page.PAGE.parent / path).is_file() for path in pictures)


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
