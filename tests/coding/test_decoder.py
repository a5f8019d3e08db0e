"""The compiled decoder against stored rows, a plain-Python decoder, and the rules of the shop."""

import json
import os
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import shops

import fjsp_teach as ft
from benchmarks.plain_decoder import plain_decoder
from fjsp_teach.coding import makespans, random_genes, random_machines, trace
from fjsp_teach.coding.decoder import RULES

rules, seeds = st.sampled_from(RULES), st.integers(0, 999)


def test_reproduces_the_factory_as_another_decoder_decoded_it():
    if not os.environ.get("FJSP_TEACH_DECODED"):
        pytest.skip("The other decoder's rows are not in the repository: set FJSP_TEACH_DECODED")
    cases = list(map(json.loads, Path(os.environ["FJSP_TEACH_DECODED"]).read_text().splitlines()))
    assert len(cases) == 6
    for case in cases:
        schedule = ft.decode(ft.load("factory"), case["genes"], case["rule"])
        assert [[j + 1, o + 1, m + 1, s, e] for j, o, m, s, e in schedule] == case["rows"]


@settings(max_examples=300)
@given(shops(jobs=6, operations=4), rules, seeds)
def test_every_permutation_is_feasible_and_all_decoders_agree(shop, rule, seed):
    population = random_genes(shop, 3, seed=seed)
    in_ticks = ft.Instance(  # the plain decoder adds floats, so it gets whole numbers
        [[{m: shop.ticks(t) for m, t in op.items()} for op in job] for job in shop.jobs],
        machine_names=shop.machine_names,
        release=map(shop.ticks, shop.release),
        downtime=[(m, shop.ticks(a), shop.ticks(b)) for m, a, b in shop.downtime],
    )
    for genes, makespan in zip(population, makespans(shop, population, rule), strict=True):
        schedule = ft.decode(shop, genes, rule)
        assert ft.violations(schedule) == []
        assert schedule.makespan == makespan >= ft.lower_bound(shop)
        assert trace(shop, genes, rule)[-1].table == schedule.entries
        rows = [(j, o, m, shop.ticks(s), shop.ticks(e)) for j, o, m, s, e in schedule]
        assert rows == plain_decoder(in_ticks, rule)(genes)


@pytest.mark.parametrize("rule", RULES)
def test_agrees_on_a_shop_with_many_gaps_on_any_number_of_cores(rule, monkeypatch):
    shop = ft.load("huge")
    population, plain = random_genes(shop, 41), plain_decoder(shop, rule)
    expected = [max(row[4] for row in plain(genes)) for genes in population.tolist()]
    for cores in "12":
        monkeypatch.setenv("FJSP_TEACH_CORES", cores)
        assert makespans(shop, population, rule).tolist() == expected


@given(shops(), seeds)
def test_two_layers_put_each_operation_on_its_chosen_machine(shop, seed):
    layer = random_machines(shop, seed=seed)
    schedule = ft.decode(shop, random_genes(shop, seed=seed), machines=layer)
    assert [entry.machine for entry in sorted(schedule)] == layer.tolist()
    assert ft.violations(schedule) == []


@given(shops(), rules, seeds)
def test_a_trace_shows_every_candidate_and_names_the_winner(shop, rule, seed):
    for number, step in enumerate(trace(shop, random_genes(shop, seed=seed), rule), 1):
        job, operation, machine, *_ = step.choice
        assert [slot.machine for slot in step.candidates] == list(shop.jobs[job][operation])
        assert step.choice in step.candidates and step.reason.startswith(f"M{machine + 1} ")
        assert sum(step.progress) == len(step.table) == number


def test_mean_initial_makespan_on_mk03_is_the_papers(benchmarks):
    shop = ft.load("mk03")
    assert 220 <= makespans(shop, random_genes(shop, 1000)).mean() <= 228


@pytest.mark.parametrize(
    "genes, machines, cause",
    [
        ([1, 2, 3], None, "4 operations, but there are 3"),
        ([1, 2, 2, 4], None, "2 appears twice"),
        ([0, 1, 2, 3], None, "0 is out of range"),
        ([1, 2, 3, -4], None, "-4 is out of range"),
        ([1, 2, 3, 10**12], None, "out of range"),
        ([1, 2, 3, 10**30], None, "list of numbers"),
        ([1, 2, 3, 3.5], None, "whole numbers"),
        ([1, 2, 3, np.nan], None, "whole numbers"),
        ("1234", None, "list of numbers"),
        ([[1, 2], [3]], None, "different lengths"),
        ([1, 2, 3, 4], [0, 1, 0, 0], "J1 operation 2 cannot run"),
        ([1, 2, 3, 4], [0, 0, 0, -1], "J2 operation 2 cannot run"),
        ([1, 2, 3, 4], [0, 0, 0], "4 whole numbers"),
    ],
)
def test_no_bad_array_reaches_compiled_code(genes, machines, cause):
    for function in (ft.decode, makespans):
        with pytest.raises(ft.InputError, match=cause):
            function(ft.load("trap"), genes, machines=machines)
