"""The capstone: its worked examples, its scale, and what a bad week costs."""

import json
import re
from functools import cache
from statistics import fmean

import a6_answers as a6
import a6_ladder
import numpy as np
import pytest

import fjsp_teach as ft
from assignments import running
from fjsp_teach.course.tasks import a6 as capstone
from fjsp_teach.course.tasks import storing
from fjsp_teach.course.tasks.a6 import PLANNER, REPAIRER, factory, open_task, scale, trial
from fjsp_teach.course.tasks.a6.remarks import remarks

NAME = "a6-capstone"
each_open_task = pytest.mark.parametrize("task", [PLANNER, REPAIRER], ids=["planner", "repairer"])


@cache
def text(cell_id):
    cells = json.loads(running.master_path(NAME).read_bytes())["cells"]
    return next("".join(cell["source"]) for cell in cells if cell["id"] == cell_id)


def outcome(task, answer, number=0):
    return trial.try_week(trial.attempt_of(answer, False), task.practice_week(number), "luck")


def hidden(task, answer, capsys):
    points, said = task.hidden(answer, 1, "Zoë"), capsys.readouterr().out
    assert type(points) is float
    assert all(line.startswith("Feedback: ") for line in said.splitlines())
    return points, said


@pytest.mark.parametrize(
    ("busy", "release", "bill"), [([], 0, 14), ([(1, 5, 6)], 0, 15), ([], 3, 24), ([], 4, None)]
)
def test_the_worked_examples(busy, release, bill):
    for answer in (
        running.answers(NAME)["least_bill"],
        storing.references(running.master_path(NAME))["a6/bill"],
    ):
        assert answer([{0: 2}, {0: 1, 1: 2}], [3, 1], [5, 2, 2, 6, 1, 1], busy, release) == bill


def by_cp_sat(route, power, prices, busy, release):
    cp_model = pytest.importorskip("ortools.sat.python.cp_model")
    model, ready, bill = cp_model.CpModel(), release, 0
    for operation in route:
        slots = {
            (machine, start, start + time): model.new_bool_var("")
            for machine, time in operation.items()
            for start in range(len(prices) - time + 1)
            if all(m != machine or e <= start or start + time <= s for m, s, e in busy)
        }
        model.add_exactly_one(slots.values())
        model.add(sum(start * used for (_, start, _), used in slots.items()) >= ready)
        ready = sum(end * used for (_, _, end), used in slots.items())
        bill += sum(power[m] * sum(prices[s:e]) * used for (m, s, e), used in slots.items())
    model.minimize(bill)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    return round(solver.objective_value) if solver.solve(model) == cp_model.OPTIMAL else None


def test_the_least_bill_is_cp_sats_and_the_cases_are_as_small_as_stated():
    reference = storing.references(running.master_path(NAME))["a6/bill"]
    for part in capstone.TASKS["bill"].parts:
        for case in part.hidden_cases(1)[:10]:
            assert reference(**case) == by_cp_sat(**case)
        for case in part.public_cases(200):
            assert len(case["route"]) <= 3 and len(case["prices"]) <= 20


@each_open_task
def test_the_budget_gives_the_cost_that_the_text_states(task):
    problem, budget = task.practice_week(3).arguments()
    shop = getattr(problem, "remaining", problem)
    old = set(problem.cut(problem.pending)) if task is REPAIRER else None
    genes = np.random.default_rng(0).permutation(shop.n_operations) + 1
    for machines in None, [min(operation) for route in shop.jobs for operation in route]:
        plan, (power, tariff, *_) = budget.schedule(genes, machines), budget.rates
        bills = sum(power[e.machine] * tariff[t % 24] for e in plan for t in range(e.start, e.end))
        cost = 20 * plan.makespan + bills + (10 * len(set(plan) - old) if old else 0)
        assert budget.cost(genes, machines) == budget.cost_of(np.array(list(plan))) == cost
    assert (budget.used, budget.total) == (24, 2000 if old else 4000)


@each_open_task
def test_the_seed_changes_the_week_and_the_id_only_its_numbers(task):
    def unnumbered(week):
        shop, power = week.tally.shop, week.tally.rates.power
        routes = [[sorted((power[m], t) for m, t in op.items()) for op in r] for r in shop.jobs]
        return sorted(zip(routes, shop.release, strict=True)), week.old_cost

    mine, yours, other = task.week("1", "me"), task.week("1", "you"), task.week("2", "me")
    assert mine.tally.shop != yours.tally.shop
    assert unnumbered(mine) == unnumbered(yours) != unnumbered(other)


def test_the_scale_is_the_one_in_the_text():
    steps = scale.scale_of([PLANNER.practice_week(0)])
    rows = re.findall(r"^\| ([\d,]+)[a-z ]* \| (\d+)% ", text("planner-text"), re.M)
    assert rows == [(f"{step.cost:,.0f}", f"{100 * step.share:.0f}") for step in steps]
    halfway = (steps[-1].cost + steps[-2].cost) / 2
    assert [scale.share_of(cost, steps) for cost in (1e9, halfway, 0)] == [0, 0.775, 1]
    shares = [f"{100 * step.share:.0f}" for step in scale.scale_of([REPAIRER.practice_week(0)])]
    assert re.findall(r"^\| (\d+)% ", text("repairer-text"), re.M) == shares


def test_every_kind_of_week_has_a_scale_that_rises():
    kinds = json.loads(scale.REFERENCES.read_bytes())
    assert len(kinds) == 1 + len(factory.old_plans()) * len(factory.THRIFTY)
    for costs in kinds.values():
        assert max(np.diff(list(costs.values()))) < -2 * scale.MARGIN


@each_open_task
def test_the_stored_references_are_still_true(task):
    share = task.practise(a6_ladder.thrifty_rule, range(8))
    assert share == pytest.approx(0.55, abs=0.06), "run python -m tools.capstone"


def test_the_figures_of_the_model_report():
    names = running.answers(NAME)
    exec(running.edited(NAME, "planner", "3, 700)", "3, 0)"), unsearched := dict(names))
    before, after = [], []
    for number in range(4):
        for costs, found in (before, unsearched), (after, names):
            shop, budget = capstone.practice_week(number)
            plan = found["plan_week"](shop, budget, np.random.default_rng(number))
            costs.append(budget.cost_of(plan))
    assert all(np.less(after, before))
    stated = [int(n.replace(",", "")) for n in re.findall(r"about (\d,\d+)", text("manager"))]
    assert stated == pytest.approx([fmean(before), fmean(after)], abs=50)
    shop, budget = capstone.practice_week(0)
    power, hours = budget.rates.power, ft.lower_bound(shop)
    energy = sum(min(power[m] * t for m, t in op.items()) for route in shop.jobs for op in route)
    bound = energy + 20 * hours
    for words in f"less than {bound:,}.", f"{energy:,} kWh", f"before hour {hours},":
        assert words in text("manager")
    saving = int(re.search(r"about (\d+)%", text("manager"))[1])
    assert saving == pytest.approx(100 * (1 - bound / after[0]), abs=2)


def crashing(problem, budget, rng):
    raise KeyError("the secret week")


def overspending(problem, budget, rng):
    while True:
        budget.cost(np.arange(130) + 1)


def overlapping(shop, budget, rng):
    return [(*e[:3], 0, e.end - e.start) for e in a6_ladder.random_beetle(shop, budget, rng)]


def endless(problem, budget, rng):
    while True:
        pass


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        (crashing, "raised KeyError"),
        (overspending, "more evaluations than the budget"),
        (overlapping, "is infeasible: J"),
        (lambda *_: None, "returned None. It must return a Schedule"),
        (lambda *_: [(0, 0, 0, 0.5, 2.5)], "wrong form"),
        (lambda *_: [(26, 0, 0, 0, 2)], "out of range"),
    ],
)
def test_a_bad_week_costs_that_week_only(bad, words, capsys, monkeypatch):
    monkeypatch.setattr(open_task, "share_of", lambda *_: 0.5)
    good = a6_ladder.random_beetle
    answers = iter([good, bad, good, good, good])
    points, said = hidden(PLANNER, lambda *given: next(answers)(*given), capsys)
    assert points == pytest.approx(36 * 0.5 * 4 / 5)
    assert re.findall(r"week (\d) earns nothing", said) == ["2"] and words in said
    assert "the secret week'" not in said


def test_a_crash_gets_no_advice(capsys):
    points, said = hidden(REPAIRER, crashing, capsys)
    assert points == 0
    assert all("earns nothing" in line or "in the line" in line for line in said.splitlines())


def test_the_time_limit_holds_for_python_and_for_compiled_code(monkeypatch, capsys):
    monkeypatch.setattr(trial, "SECONDS", 0.05)
    assert PLANNER.hidden(endless, 1, "ada") == 0 and "Review: " in capsys.readouterr().out
    assert "was stopped" in outcome(PLANNER, endless).kind

    def uninterruptible(*given):
        sum(range(20_000_000))
        return a6_ladder.random_beetle(*given)

    monkeypatch.setattr("fjsp_teach.course.marking.attempt.within_limits", lambda work, *_: work())
    assert "more than 0.05 s" in outcome(PLANNER, uninterruptible).kind


def test_compiling_is_not_counted():
    found = outcome(PLANNER, a6_ladder.private_decoder(100))
    assert found.seconds < 0.5


def test_a_repair_cannot_change_the_past():
    def afresh(situation, budget, rng):
        return a6_ladder.thrifty_rule(situation.shop, budget, rng)

    assert "changes the past" in outcome(REPAIRER, afresh).kind


def test_remarks_say_only_what_is_true_of_the_plans():
    def last_not_best(shop, budget, rng):
        beetles = [rng.permutation(130) + 1 for _ in range(5)]
        return budget.schedule(max(beetles, key=budget.cost))

    def said(task, answer):
        found = " ".join(remarks([outcome(task, answer)]))
        return [word for word in ("cheaper", "as soon as", "more energy", "fees") if word in found]

    assert said(PLANNER, last_not_best) == ["cheaper", "as soon as", "more energy"]
    assert said(REPAIRER, a6_ladder.random_beetle) == ["as soon as", "more energy", "fees"]
    assert said(PLANNER, a6_ladder.thrifty_rule) == []
    assert said(REPAIRER, a6.repair_week) == []
