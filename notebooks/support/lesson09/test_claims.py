"""What lesson 09 says in words stays true of its cells, its graphs and its widget."""

import math
import re
from itertools import permutations, product

import numpy as np
import pytest
from lesson_runs import run_lesson
from optional import HAS_OR_TOOLS
from shown_cases import numbers, table_rows
from widgets.hands import click, things

import fjsp_teach as ft
from fjsp_teach.coding import random_genes
from fjsp_teach.course.lesson09 import questions as quiz
from fjsp_teach.course.lesson09.figures import draw_decided, draw_undecided
from fjsp_teach.shop.orders import slacks
from fjsp_teach.widgets import CriticalPathExplorer

ORDERS = [[(0, 0), (2, 1), (1, 2)], [(2, 0), (0, 1), (1, 1)], [(1, 0), (0, 2)]]
each_seed = pytest.mark.parametrize("seed", range(20))


def drawn_graph(svg):
    """Each node's duration, and the lines between nodes as (from, to, look), read off the page."""
    nodes = re.findall(r'<circle cx="(\d+)" cy="(\d+)".*?>(P\(\d,\d\))<.*?>(\d+) on M', svg)
    places = {name: (int(x), int(y)) for x, y, name, _ in nodes}

    def node_at(x, y):
        return min(places, key=lambda name: math.dist(places[name], (float(x), float(y))))

    lines = re.findall(r'd="M(\S+) (\S+)Q\S+ \S+ (\S+) (\S+)" fill="none" ([^>]*)', svg)
    links = [(node_at(a, b), node_at(c, d), look) for a, b, c, d, look in lines]
    return {name: int(time) for *_, name, time in nodes}, links


def longest(duration, links):
    """By delaying operations until no arc is broken. None if that never ends."""
    end = dict(duration)
    for _ in duration:
        late = [(a, b) for a, b, _ in links if end[b] < end[a] + duration[b]]
        if not late:
            return max(end.values())
        for a, b in late:
            end[b] = max(end[b], end[a] + duration[b])
    return None


def test_the_undecided_graph_joins_each_pair_on_a_machine():
    _, links = drawn_graph(draw_undecided(ft.load("tiny"), ORDERS).data)
    dashed = {frozenset((a, b)) for a, b, look in links if "6 5" in look}
    pairs = [pair for order in ORDERS for pair in permutations(order, 2)]
    assert dashed == {frozenset(f"P({j + 1},{o + 1})" for j, o in pair) for pair in pairs}
    assert len(links) - len(dashed) == 5


def test_every_choice_of_orders_is_drawn_with_a_longest_path_or_a_cycle():
    lengths = []
    for orders in product(*map(permutations, ORDERS)):
        svg = draw_decided(ft.load("tiny"), list(map(list, orders))).data
        duration, links = drawn_graph(svg)
        band = [(a, b) for a, b, look in links if "FFE066" in look]
        arcs = [link for link in links if "FFE066" not in link[2]]
        assert set(band) <= {(a, b) for a, b, _ in arcs}
        lengths.append(length := longest(duration, arcs))
        if length is None:
            assert "no schedule" in svg and band[0][0] == band[-1][1]
        else:
            assert f"makespan of {length}" in svg
            assert duration[band[0][0]] + sum(duration[b] for _, b in band) == length
    assert lengths.count(None) == 43 and lengths[0] == min(filter(None, lengths)) == 11


@pytest.mark.skipif(not HAS_OR_TOOLS, reason="OR-Tools is not installed")
def test_the_outcomes():
    lesson = run_lesson("09-reference-solvers.ipynb")
    assert (lesson["shortest"], lesson["searched"]) == (5, 6)
    assert lesson["orders_of"](lesson["plan"]) == lesson["orders"] == ORDERS
    assert lesson["lengths"].count(None) == 43
    none, short, enough = lesson["paths"].values()
    assert none[-10:] == none[-12:-2] and short[-10:] != short[-12:-2]
    assert min(none) == min(short) == none[0] > min(enough) == lesson["optimum"]
    assert (lesson["beetles"].cost, lesson["polished"].cost) == (123, 117)
    rows = lesson["results"].loc
    assert abs(lesson["lead"]) <= 2 and (rows["tabu alone"] < rows["dbo-sa-tuned"]).all()
    assert (rows["cp-sat, a short run"] < rows["dbo-sa"]).all()


@pytest.fixture
def explorer():
    small = ft.load("small")
    return CriticalPathExplorer(ft.decode(small, random_genes(small, seed=8)))


def test_stretching_and_shortening(explorer):
    def rise(name, longer):
        explorer.operation.label, explorer.longer.value = name, longer
        return explorer.shown.makespan - 44

    assert [rise("P(1,3)", longer) for longer in (1, 9, 10, 15)] == [0, 0, 1, 6]
    assert all(rise("P(2,1)", -less) == -less for less in range(1, 8))
    assert rise("P(2,1)", -8) == -9
    assert all(rise("P(3,1)", -less) == 0 for less in range(1, 8))


def test_no_move_of_a_faded_operation_helps(explorer):
    spans = []
    for (job, operation), slack in slacks(explorer.schedule).items():
        click(explorer.chart, f"bar {job} {operation}")
        for place in things(explorer.chart, "place") if slack else ():
            click(explorer.chart, place)
            spans.append(explorer.shown.makespan)
    assert len(spans) > 50 and min(spans) == 44


def test_the_three_moves(explorer):
    for bar, place, makespan in [("2 2", "0 4", 39), ("0 0", "1 2", 38), ("1 3", "1 3", 34)]:
        click(explorer.chart, f"bar {bar}")
        click(explorer.chart, f"place {place}")
        explorer.keep.click()
        assert explorer.schedule.makespan == makespan


@each_seed
def test_the_self_test_can_be_answered_from_what_it_shows(seed):
    between, path, step = (make(np.random.default_rng(seed)) for make in quiz.QUESTIONS)
    runs = table_rows(between.case)
    possible = [n for n in range(200) if all(bound <= n <= found for _, found, bound in runs)]
    assert between.answer == [possible[0], possible[-1]]
    assert path.answer == longest(*drawn_graph(path.case))
    tenure = numbers(step.text)[0]
    best_first = sorted(table_rows(step.case), key=lambda row: row[2])
    assert step.answer == next(span for _, age, span in best_first if age > tenure)
    assert step.answer != best_first[0][2]
