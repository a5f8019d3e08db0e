"""Assignment 1's text is true, and its answers agree with exact methods."""

import itertools
import re

import pytest

import fjsp_teach as ft
from assignments import running
from fjsp_teach.course.marking.cases import Dice, random_shop
from fjsp_teach.course.tasks.a1 import TASKS
from fjsp_teach.course.tasks.a1.forge import travel_table
from fjsp_teach.course.tasks.storing import references
from fjsp_teach.grading.authoring.masters import read_master

NAME = "a1-model"


@pytest.fixture(scope="module")
def text():
    return "\n".join(cell.source for cell in read_master(running.master_path(NAME)).cells)


@pytest.fixture(scope="module")
def names(text):
    """The master's answers, with the data that its examples define."""
    found = running.answers(NAME)
    for block in re.findall(r"```python\n(.*?)```", text, re.DOTALL):
        exec(block, found)
    return found


def cases(key, each):
    return [case for part in TASKS[key].parts for case in part.hidden_cases(0)[:each]]


def cp_sat(shop, travel, needs, crew, hot_for=None):
    """The optimum, from a model that knows nothing of recipes."""
    cp_model = pytest.importorskip("ortools.sat.python.cp_model")
    model, on = cp_model.CpModel(), []
    makespan = model.new_int_var(0, 200, "")
    for job, route in enumerate(shop.jobs):
        before = []
        for operation in route:
            start = model.new_int_var(0, 200, "")
            options = [(m, model.new_bool_var(""), start + time) for m, time in operation.items()]
            model.add_exactly_one(used for _, used, _ in options)
            for m, used, end in options:
                bar = model.new_optional_fixed_size_interval_var(start, operation[m], used, "")
                on.append((m, bar))
                model.add(makespan >= end).only_enforce_if(used)
                for origin, came, left in before:
                    model.add(start >= left + travel[origin][m]).only_enforce_if([came, used])
                    if hot_for:
                        model.add(start <= left + hot_for[job]).only_enforce_if(came)
            before = options
    for machine in range(shop.n_machines):
        model.add_no_overlap(bar for m, bar in on if m == machine)
    model.add_cumulative([bar for _, bar in on], [needs[m] for m, _ in on], crew)
    model.minimize(makespan)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    assert solver.solve(model) == cp_model.OPTIMAL
    return solver.value(makespan)


def test_the_results_that_the_text_quotes(text, names):
    quoted = re.findall(r"`(\w+\(.*?\))` is `?(\[.*?\]|\{.*?\}|\d+)", text)
    assert len(quoted) == len(TASKS)
    for call, result in quoted:
        assert eval(call, names) == eval(result), call


@pytest.mark.parametrize(
    ("call", "result"),
    [
        ("ft.violations(ft.Schedule(forge, plan))", []),
        ("handover_faults(plan, forge_travel, [5, 3])", [(1, 1, "early")]),
        ("crew_shortages(busy, forge_needs, 5)", []),
        (
            "[sum(forge_needs[e.machine] for e in busy if e.start <= t < e.end) for t in range(9)]",
            [2, 4, 5, 4, 4, 3, 1, 2, 4],
        ),
        ("ft.shop.lower_bounds(forge)['job']", 5),
        ("3**18 // 10**6", 387),
        ("crew_bounds(forge, forge_needs, 4)", {"effort": 4, "large": 0}),
        ("forge_optimum(forge, forge_travel, forge_needs, 4)", 8),
    ],
)
def test_the_other_figures_in_the_text(names, call, result):
    assert eval(call, names) == result


def recipe_plan(shop, travel, needs, crew, order, machines):
    """Task 5's rules for one recipe: (entry, the operators' free times) after each turn."""
    entries, people = [], [0] * crew
    for job in order:
        own = [e for e in entries if e.job == job]
        m = machines[job][len(own)]
        arrival = own[-1].end + travel[own[-1].machine][m] if own else 0
        start = max([arrival, *people[: needs[m]], *(e.end for e in entries if e.machine == m)])
        entries.append(ft.Entry(job, len(own), m, start, start + shop.jobs[job][len(own)][m]))
        people = sorted([entries[-1].end] * needs[m] + people[needs[m] :])
        yield entries[-1], people


def test_the_table_of_one_recipe(text, names):
    forge = names["forge"], names["forge_travel"], names["forge_needs"], 3
    for entry, people in recipe_plan(*forge, (0, 1, 0, 1), [[0, 2], [1, 0]]):
        assert f"| {entry.start} to {entry.end} | `{people}` |" in text


def test_the_written_answers_shop_defeats_every_recipe(names):
    shop, travel, needs = ft.Instance([[{0: 1}, {1: 3}]] * 2), [[0, 0], [0, 0]], [1, 1]
    for order in set(itertools.permutations([0, 0, 1, 1])):
        plan = [entry for entry, _ in recipe_plan(shop, travel, needs, 3, order, [[0, 1]] * 2)]
        assert sorted(entry.start for entry in plan if entry.operation == 0) == [0, 1]
        assert names["handover_faults"](plan, travel, [0, 0])
    plan = ft.Schedule(shop, [(0, 0, 0, 0, 1), (0, 1, 1, 1, 4), (1, 0, 0, 3, 4), (1, 1, 1, 4, 7)])
    assert not ft.violations(plan) and not names["handover_faults"](plan.entries, travel, [0, 0])
    assert plan.makespan == cp_sat(shop, travel, needs, 3, hot_for=[0, 0])


def test_the_optimum_is_cp_sats_on_the_tests_cases(names):
    reference = references(running.master_path(NAME))["a1/optimum"]
    for case in cases("optimum", 16):
        assert case["shop"].n_operations <= 4
        assert names["forge_optimum"](**case) == reference(**case) == cp_sat(**case)


def test_recipes_reach_the_optimum_and_no_bound_passes_it(names):
    # These shops mix travel, teams and automatic machines, which the test's parts keep apart.
    for seed in range(60):
        dice = Dice(seed)
        shop, crew = random_shop(dice, jobs=3, operations=2, options=2), dice.roll(1, 4)
        travel = travel_table(dice, 3, 0, 2, one_way=True)
        needs = [dice.roll(0, crew) for _ in range(3)]
        best = cp_sat(shop, travel, needs, crew)
        assert names["forge_optimum"](shop, travel, needs, crew) == best
        assert max(names["crew_bounds"](shop, needs, crew).values()) <= best
        assert max(names["soonest_ends"](job, travel)[-1] for job in shop.jobs) <= best


def test_the_soonest_ends_are_the_best_of_all_routes(names):
    for case in cases("routes", 8):
        job, travel = case["job"][:6], case["travel"]
        best = [
            min(
                sum(job[o][m] for o, m in enumerate(route))
                + sum(travel[a][b] for a, b in itertools.pairwise(route))
                for route in itertools.product(*job[: last + 1])
            )
            for last in range(len(job))
        ]
        assert names["soonest_ends"](job, travel) == best


def test_the_cases_keep_the_texts_promises():
    for case in cases("handovers", 32):
        assert max(map(max, case["travel"])) <= min(case["hot_for"])
    for case in cases("shortages", 32):
        assert all(0 <= entry.start < entry.end < 100 for entry in case["entries"])
    for case in cases("shortages", 32) + cases("effort", 32) + cases("optimum", 16):
        assert max(case["needs"]) <= case["crew"]


@pytest.mark.parametrize(
    ("task", "old", "new"),
    [
        ("handovers", "if pause < travel", "if 0 <= pause < travel"),
        ("handovers", "sorted(faults)", "sorted(faults, key=lambda fault: fault[0])"),
        ("handovers", "previous.end", "previous.start"),
        ("shortages", "max(entry.end for entry in entries)", "entries[-1].end"),
        ("routes", "ends = [min(end_on.values())]", "ends = []"),
        ("optimum", "return max(job_end)", "return end"),
        ("optimum", "arrival, machine_free[machine],", "arrival, 0,"),
        ("optimum", "sorted([end] * k + operator_free[k:])", "[end] * k + operator_free[k:]"),
        ("shortages", "max(worst, demand - crew)", "demand - crew"),
        ("shortages", "began, makespan, worst", "began, t, worst"),
        ("shortages", "return shortages", "return shortages[:1]"),
        ("shortages", "return shortages", "return shortages[::-1]"),
        ("routes", "in before.items())", "in before.items() if origin != machine)"),
        ("effort", "large += min(operation.values())", "large += [*operation.values()][0]"),
        ("effort", '"large": large', '"large": large or None'),
        ("optimum", "if operation > 0", "if operation > 1"),
        ("optimum", "*operator_free[:k]", "*operator_free[: min(k, 1)]"),
    ],
)
def test_a_slip_costs_one_part(task, old, new):
    earned, most, said = running.mark(NAME, task, running.edited(NAME, task, old, new))
    assert earned == pytest.approx(most * (1 - 1 / len(TASKS[task].parts))), said


@pytest.mark.parametrize(
    "times",
    [
        "range(makespan)",
        "range(makespan + 1)",
        "range(100)",
        "sorted({t for e in entries for t in (e.start, e.end)})",
    ],
)
@pytest.mark.parametrize("after_the_loop", ["shortages.append((began, makespan, worst))", "pass"])
def test_counting_an_operation_at_its_end_costs_one_part_in_any_loop(times, after_the_loop):
    answer = running.edited(NAME, "shortages", "t < e.end", "t <= e.end")
    answer = answer.replace("range(makespan)", times)
    answer = answer.replace("shortages.append((began, makespan, worst))", after_the_loop)
    earned, most, said = running.mark(NAME, "shortages", answer)
    assert earned == pytest.approx(most * 5 / 6), said


def test_every_recipe_lists_each_order_with_each_choice_of_machines(names):
    recipes = names["every_recipe"](names["forge"])
    assert len(set(recipes)) == len(recipes) == 6 * 4
    assert ((0, 1, 0, 1), ((0, 2), (1, 0))) in recipes
