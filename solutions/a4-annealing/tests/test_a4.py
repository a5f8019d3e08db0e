"""Assignment 4: its worked examples, its figures, and its answers against exact methods."""

import itertools
import math

import numpy as np
import pytest
from a4_answers import MISTAKES
from scipy.sparse.csgraph import breadth_first_order, minimum_spanning_tree

import fjsp_teach as ft
from assignments import running
from fjsp_teach.course.tasks.a4 import TASKS, ladder, thermostat
from fjsp_teach.grading.authoring.masters import read_master

NAME = "a4-annealing"


@pytest.fixture(scope="module")
def master():
    """The answers, and the experiment's functions and shop."""
    names = running.answers(NAME)
    (cell,) = [
        c for c in read_master(running.master_path(NAME)).cells if c.id == "units-experiment"
    ]
    exec(cell.source.partition("\ntry:")[0], names)
    return names


@pytest.fixture(scope="module")
def trap(master):
    return master["map_shop"](master["trap"])


def test_the_examples_of_shifts(master):
    shifted = master["shifted_orders"]
    assert shifted([1, 0, 2, 0, 1, 2, 0, 1], 3) == [
        [1, 0, 0, 2, 1, 2, 0, 1],
        [1, 0, 2, 1, 0, 2, 0, 1],
        [1, 0, 2, 1, 2, 0, 0, 1],
    ]
    assert shifted([1, 0, 2, 1], 1) == [[0, 1, 2, 1], [1, 2, 0, 1], [1, 2, 1, 0]]
    assert shifted([0, 0, 0, 1], 1) == []


def test_shifts_are_all_the_orders_in_which_only_that_operation_has_moved(master):
    def without(order, job, number):
        named = [(each, order[:k].count(each)) for k, each in enumerate(order)]
        return [operation for operation in named if operation != (job, number)]

    orders = [list(order) for order in sorted(set(itertools.permutations([0, 0, 0, 1, 1, 2])))]
    for order, place in itertools.product(orders, range(6)):
        moved = order[place], order[:place].count(order[place])
        rest = without(order, *moved)
        due = [other for other in orders if other != order and without(other, *moved) == rest]
        assert sorted(master["shifted_orders"](order, place)) == due


def test_the_examples_of_depth(master):
    landscape = [10, 15, 8, 12, 13, 10], [[1, 3], [0, 2], [1, 5], [0, 4], [3, 5], [2, 4]]
    assert [master["valley_depth"](*landscape, start) for start in (0, 4, 2)] == [3, 0, math.inf]


def test_depths_agree_with_a_minimum_spanning_tree(master, trap):
    costs, neighbours = trap
    ridges = np.zeros((len(costs), len(costs)))
    for plan, near in enumerate(neighbours):
        ridges[plan, near] = [max(costs[plan], costs[other]) for other in near]
    tree = minimum_spanning_tree(ridges)  # it holds a lowest route between any two plans
    for start, cost in enumerate(costs):
        reached, parent = breadth_first_order(tree, start, directed=False)
        peak = {start: cost}
        for plan in reached[1:]:
            peak[plan] = max(peak[parent[plan]], costs[plan])
        lowest = min((peak[plan] for plan in peak if costs[plan] < cost), default=math.inf)
        assert master["valley_depth"](costs, neighbours, start) == lowest - cost


def test_the_example_of_chances(master):
    case = [10, 12, 9], [[1], [0, 2], [1]], [1, 0, 0]
    assert master["exact_chances"](*case, [2]) == pytest.approx([0.632, 0.368, 0], abs=5e-4)
    assert master["exact_chances"](*case, [2, 1]) == pytest.approx([0.731, 0.086, 0.184], abs=5e-4)


def test_chances_settle_at_the_distribution_that_balances_every_move(master, trap):
    costs, neighbours = trap
    weights = [len(near) * math.exp(-cost / 3) for cost, near in zip(*trap, strict=True)]
    ends = master["exact_chances"](costs, neighbours, [1] + [0] * 89, [3] * 400)
    assert ends == pytest.approx(np.array(weights) / sum(weights), abs=1e-6)


def test_the_example_of_the_thermostat(master):
    moves = [(3, True), (0, True), (1, True), (5, False), (2, True), (6, False), (4, False)]
    seen = thermostat.observe(master["steer_temperature"], moves, 8, [0.5] * 5 + [0.3] * 2, 2, 2)
    assert seen == {"given": [8, 8, 8, 4, 4, 4, 4], "steps taken": 7, "returned": 8}


def test_the_example_of_the_ladder(master):
    walkers, draws = [("A0", 10), ("B0", 15), ("C0", 11)], [[0.3, 0.9], [0.1, 0.8]]
    seen = ladder.observe(master["run_ladder"], walkers, [1, 2, 4], draws, {"B1": 12})
    assert seen["returned"] == [("B2", 12), ("A2", 10), ("C2", 11)]
    assert seen["temperatures met"] == {"A": [1, 2], "B": [2, 1], "C": [4, 4]}


def test_the_close_calls_lie_on_both_sides_of_the_chance():
    for cold, hot, gap, below, above in ladder.CLOSE_CALLS:
        assert below < math.exp(-gap / cold) / math.exp(-gap / hot) < above


def test_the_trap_is_as_the_text_says(master, trap):
    costs, neighbours = trap
    depths = {master["valley_depth"](costs, neighbours, plan) for plan in range(len(costs))}
    assert len(costs) == 90 and max(depths - {math.inf}) == 2
    assert min(costs) == ft.solve(master["trap"], "exhaustive", progress=False).cost


def test_the_figures_of_the_model_answer(master, trap):
    costs, neighbours = trap
    *exact, steered, swapped = master["success_rates"](costs, neighbours).values()
    assert exact == pytest.approx([0.44, 0.44, 0.80, 0.18, 0.88], abs=0.005)
    assert steered == pytest.approx(2 / 3, abs=0.05) and swapped == pytest.approx(0.99, abs=0.005)
    minutes = [60 * cost for cost in costs]
    *exact, steered, swapped = master["success_rates"](minutes, neighbours).values()
    assert exact == pytest.approx([0.44] * 5, abs=0.005)
    assert steered == pytest.approx(2 / 3, abs=0.05) and swapped == pytest.approx(0.86, abs=0.005)


@pytest.mark.parametrize("task", TASKS)
def test_each_slip_in_the_masters_answer_costs_one_part(task):
    for old, new, _ in MISTAKES[task]:
        answer = running.edited(NAME, task, old, new)
        earned, most, said = running.mark(NAME, task, answer, kinds=["visible"])
        assert earned == pytest.approx(most * (1 - 1 / len(TASKS[task].parts))), (new, said)
