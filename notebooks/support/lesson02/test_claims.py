"""What lesson 02 says in words stays true of what its cells compute, and its self-test is right."""

import ast
import re

import numpy as np
import pytest
from lesson_runs import run_lesson
from scipy.stats import rankdata
from widgets.hands import drop

import fjsp_teach as ft
from fjsp_teach.coding import gene_jobs, repair
from fjsp_teach.course.lesson02 import questions as quiz
from fjsp_teach.widgets import ChromosomeEditor


@pytest.fixture(scope="module")
def lesson():
    return run_lesson("02-encoding.ipynb")


def test_the_outcomes(lesson):
    outcomes = lesson["outcomes"]
    assert len(outcomes) == 132 and "better" not in outcomes
    assert outcomes.count("breaks a rule") > 66
    blind, decoded, searched = lesson["blind"], lesson["decoded"], lesson["searched"]
    assert (round(blind), round(decoded), searched) == (280, 150, 123)
    assert max(lesson["one_layer"]) < min(lesson["two_layers"])
    assert (blind - decoded) / (blind - searched) > 0.8
    assert lesson["by_round"] > 10 and lesson["by_rank"] < 0.5
    assert lesson["changes"]["round"][:3] == lesson["changes"]["rank"][:3] == [0, 0, 0]


def test_the_edits_of_two_layers(lesson):
    editor = ChromosomeEditor(lesson["tiny"], lesson["beetle"], machines=[1, 1, 2, 0, 1, 0, 2, 0])

    def swap(a, b):
        drop(editor.chart, f"gene {editor.genes.index(a)}", onto=f"gene {editor.genes.index(b)}")

    swap(3, 1)
    assert editor.schedule == lesson["schedule"] and editor.schedule.makespan == 13
    drop(editor.chart, "bar 0 0", (1, 0))
    assert editor.layer[0, 0] == 0 and editor.schedule.makespan == 11
    swap(1, 6)
    assert editor.schedule.makespan == 13
    swap(3, 4)
    drop(editor.chart, "bar 2 1", (1, 2))
    assert editor.schedule.makespan == 10


@pytest.mark.parametrize("way", ["repair first", "numbers first", "one number at a time"])
def test_rounding_damages_an_optimal_plan_and_ranking_does_not(lesson, way):
    small, first = lesson["small"], lesson["optimal"]
    editor = ChromosomeEditor(small, first, repair=lesson["my_rank"])
    optimal = editor.schedule
    assert optimal.makespan == ft.known_bounds(small)[0] == 32
    rest = " ".join(map(str, first[2:]))
    if way != "numbers first":
        editor.repair.value = "round"
    if way == "one number at a time":
        editor.text.value = f"20.6 14 {rest}"
    editor.text.value = f"20.6 14.6 {rest}"
    editor.repair.value = "round"

    changes = {old: new for old, new in zip(first, editor.genes, strict=True) if old != new}
    assert changes == {20: 21, 14: 15, 21: 14, 15: 20}
    owner = [None, *gene_jobs(small)]
    assert {old for old, new in changes.items() if owner[old] != owner[new]} == {21, 15}
    assert editor.schedule.makespan == 37 and "Makespan 37; it was 32" in editor.status.value
    assert len(set(editor.schedule) - set(optimal)) == 15
    for method in "rank", "my_rank":
        editor.repair.value = method
        assert editor.genes == first and editor.schedule == optimal


def test_the_other_filling_would_have_done_no_harm(lesson):
    x = [20.6, 14.6, *lesson["optimal"][2:]]
    beetles = {tuple(repair(x, "round", seed=seed)) for seed in range(20)}
    assert sorted(ft.decode(lesson["small"], genes).makespan for genes in beetles) == [32, 37]


def questions(make):
    """Each question, with the list that its text shows."""
    rng = np.random.default_rng(0)
    made = [make(rng) for _ in range(40)]
    return [(each, ast.literal_eval(re.search(r"\[.*\]", each.text)[0])) for each in made]


def test_what_a_gene_stands_for():
    for question, genes in questions(quiz.stands_for):
        lengths = map(int, re.findall(r"has (\d)", question.text))
        shop = ft.Instance([[{0: 1}] * length for length in lengths])
        gene = int(re.search(r"gene (\d+)", question.text)[1])
        entry = ft.decode(shop, genes).entries[genes.index(gene)]
        assert question.answer == [entry.job + 1, entry.operation + 1]


def test_the_genes_placed_at_random():
    for question, x in questions(quiz.filled_at_random):
        nearest = {min(range(1, 7), key=lambda gene: abs(gene - value)) for value in x}
        assert question.answer == sorted(set(range(1, 7)) - nearest)


def test_the_ranks():
    for question, x in questions(quiz.ranks):
        assert question.answer == rankdata(x).tolist()
