"""A student's solver cannot spoil its search, and cannot run for ever."""

import numpy as np
import pytest

import fjsp_teach as ft
from fjsp_teach.solvers import BEHAVIOURS, StandardLandscape, exchange, stalls

SHOP = ft.load("medium")
PLAN = ft.solve(SHOP, "dispatch").schedule


def scribble(*arrays):
    for array in arrays:
        array[...] = 1


def same_runs(one, two):
    histories = [run.history.drop(columns="seconds").astype(str) for run in (one, two)]
    return np.array_equal(one.position, two.position) and histories[0].equals(histories[1])


@pytest.mark.parametrize("problem", [SHOP, StandardLandscape("sphere", 3)])
def test_changing_what_the_search_hands_out_changes_nothing(problem):
    def solver(problem, search, spoil):
        while True:
            x = search.repair(search.sample(5) + search.upper - search.lower.max())
            costs, seen = search.evaluate(search.sample(5)), search.best
            yield {"population": x, "costs": costs, "seen": [seen]}
            run = search.result()
            if spoil:
                scribble(x, costs, seen, search.best, search.lower, search.upper, run.position)
                scribble(*search.notes["seen"], *run.history["seen"][0])
                assert not (search.notes["costs"] == 1).all()

    spoilt, clean = (ft.solve(problem, solver, evaluations=50, spoil=s) for s in (True, False))
    assert same_runs(spoilt, clean)


def test_a_climber_that_swaps_in_place_reports_the_cost_of_its_schedule():
    def climber(shop, search):
        search.evaluate(search.sample(1))
        while True:
            genes, (i, j) = search.best, search.rng.integers(shop.n_operations, size=2)
            genes[[i, j]] = genes[[j, i]]
            search.evaluate(genes)
            yield

    run = ft.solve(ft.load("factory"), climber, evaluations=300)
    costs = run.history["best"]
    assert all(plan.makespan == costs[iteration] for iteration, plan in run.improvements)
    assert run.cost == run.schedule.makespan


def test_a_behaviour_or_a_perturbation_may_spoil_its_arguments():
    def spoiling(scene, rng):
        moved = BEHAVIOURS["roll"](scene, rng)
        scribble(*(part for part in scene if isinstance(part, np.ndarray)))
        return moved

    kept = []

    def hoarding(genes, i, j):
        scribble(*kept[-1:])
        kept.append(genes)
        return exchange(genes, i, j)

    spoilt = ft.solve(SHOP, iterations=4, behaviours={"roll": spoiling}, perturbations=[hoarding])
    assert same_runs(spoilt, ft.solve(SHOP, iterations=4, perturbations=[exchange]))


def offering(shop, search):
    while True:
        search.offer(PLAN)


def offering_after_one_yield(shop, search):
    yield
    offering(shop, search)


@pytest.mark.parametrize("solver", [offering, offering_after_one_yield])
def test_a_loop_over_offer_ends_at_its_budget(solver):
    counted = ft.solve(SHOP, solver, evaluations=25)
    assert (counted.evaluations, counted.stopped, counted.schedule) == (25, "evaluations", PLAN)
    assert ft.solve(SHOP, solver, time_limit=0.05).stopped == "seconds"


def test_a_solver_that_overruns_its_time_can_still_hand_in_and_state_its_bound():
    def slow(shop, search):
        while search.progress < 1:
            pass
        search.offer(PLAN)
        search.bound = 30

    run = ft.solve(SHOP, slow, time_limit=0.01)
    assert (run.schedule, run.bound) == (PLAN, 30)


def never_evaluates(shop, search):
    while True:
        search.sample(1)
        yield


def yields_too_early(shop, search):
    yield
    while True:
        search.evaluate(search.sample(1))


def yields_too_late(shop, search):
    while True:
        search.evaluate(search.sample(1))
    yield


def only_samples(shop, search):
    while True:
        search.sample(1)
    yield


def waits_for_the_budget(shop, search):
    while search.progress < 1:
        pass


def offers_for_nothing(shop, search):
    while True:
        search.offer(PLAN, evaluations=0)


@pytest.mark.parametrize(
    ("solver", "budget", "words"),
    [
        (never_evaluates, {}, "never evaluated in between"),
        (never_evaluates, {"iterations": 5}, "must call search.evaluate"),
        (never_evaluates, {"time_limit": 0.05}, "must call search.evaluate"),
        (yields_too_early, {"iterations": 5}, "Is the yield outside the loop"),
        (yields_too_late, {"iterations": 5}, "Is the yield outside the loop"),
        (offering_after_one_yield, {"iterations": 5}, "Is the yield outside the loop"),
        (only_samples, {}, "neither evaluates nor yields"),
        (only_samples, {"time_limit": 0.05}, "neither evaluates nor yields"),
        (waits_for_the_budget, {}, "neither evaluates nor yields"),
        (offers_for_nothing, {}, "neither evaluates nor yields"),
    ],
)
def test_a_solver_that_would_never_end_is_told_its_slip(solver, budget, words, monkeypatch):
    monkeypatch.setattr(stalls, "SECONDS", 0.1)
    with pytest.raises(ft.InputError, match=f"{solver.__name__} .*{words}"):
        ft.solve(SHOP, solver, progress=False, **budget)


@pytest.mark.parametrize("budget", [{}, {"time_limit": 3600}])
def test_empty_iterations_end_before_they_fill_the_memory(budget, monkeypatch):
    monkeypatch.setattr(stalls, "SECONDS", float("inf"))
    with pytest.raises(ft.InputError, match="yielded 100,000 times"):
        ft.solve(SHOP, never_evaluates, progress=False, **budget)


def test_a_solver_that_spends_its_budget_is_left_alone(monkeypatch):
    monkeypatch.setattr(stalls, "SECONDS", 0)
    assert ft.solve(SHOP, yields_too_late, evaluations=3000).evaluations == 3000
    assert ft.solve(SHOP, yields_too_late, time_limit=0.2).stopped == "seconds"
    assert ft.solve(SHOP, "sa", steps=3000, iterations=1).iterations == 1
