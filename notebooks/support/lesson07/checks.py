"""Checks for lesson 07."""

import inspect
from collections.abc import Mapping
from functools import cache
from numbers import Real
from typing import Any

import numpy as np

from fjsp_teach.errors import InputError
from fjsp_teach.feedback.calling import call, running
from fjsp_teach.feedback.reference import solve_fully
from fjsp_teach.feedback.wrong import Crashed, Wrong
from fjsp_teach.files import load
from fjsp_teach.shop import generate
from fjsp_teach.solvers import start

# For each beetle: its right makespan, and what each likely wrong one shows.
_BY_HAND = {
    "A": (
        47,
        {
            49: "Δ is measured from where the DBO move left the beetle. And 0.80 is not below p.",
            50: "Its DBO move was better, so it was kept.",
        },
    ),
    "B": (
        56,
        {
            52: "Annealing can accept a worse neighbour. Is 0.30 below exp(-Δ/T)?",
            55: "A DBO move is kept only if it is better.",
        },
    ),
    "C": (45, {48: "A better neighbour is always accepted, whatever the random number."}),
    "D": (
        49,
        {
            50: "A DBO move is kept only if it is better.",
            57: "A worse neighbour is accepted only if the random number is below exp(-Δ/T).",
        },
    ),
}
GAIN = 0.015  # on the paper's settings, that a rescue must reach


def by_hand(answer: Any) -> str:
    if np.shape(answer) != (4,):
        raise Wrong("Give a list of four makespans, for A, B, C and D.")
    for (name, (right, faults)), given in zip(_BY_HAND.items(), answer, strict=True):
        if given != right:
            advice = "Settle the DBO move first, and then compare the neighbour with the result."
            raise Wrong(f"Beetle {name} does not end at {given}. {faults.get(given, advice)}")
    return "Beetle B is now worse than it began. Only annealing can do that to a beetle."


def climber(solver: Any) -> str:
    batches, bests, spent = _watch(solver)
    if not batches:
        raise Wrong(
            "Your solver never calls search.evaluate, so the search cannot count its work or keep"
            " its best. Do not call makespans yourself."
        )
    if not inspect.isgeneratorfunction(solver):
        raise Wrong("Your solver has no yield, so nobody can watch it or pause it.")
    if sum(spent) < 201:
        raise Wrong(
            "Your solver stopped before its budget was spent. Use `while True`, and evaluate in"
            " every iteration: the search will end it.",
            f"It used {sum(spent)} of 201 evaluations.",
        )
    if spent != [1] + [10] * 20:
        raise Wrong(
            "Evaluate one beetle and yield; after that, ten neighbours for each yield.",
            f"Evaluations in your first iterations: {spent[:4]}. Wanted: [1, 10, 10, 10].",
        )
    for number, (rows, best) in enumerate(zip(batches[1:], bests, strict=False), 1):
        for genes in rows:
            # A beetle may be exchanged with itself, or built from a best found in this iteration.
            if min(np.count_nonzero(genes != known) for known in best) > 2:
                stale = np.count_nonzero(genes != batches[0][0]) <= 2
                raise Wrong(
                    "You keep exchanging genes of the first beetle. Read search.best afresh in"
                    " each iteration."
                    if stale
                    else "Each beetle that you try should be search.best with two genes exchanged.",
                    f"In iteration {number}, one differs from the best so far in"
                    f" {np.count_nonzero(genes != best[0])} places.",
                )
    if all(len(np.unique(rows, axis=0)) == 1 for rows in batches[1:]):
        raise Wrong("Your ten neighbours are all the same. Draw new places for each one.")
    if not np.array_equal(np.vstack(batches), np.vstack(_watch(solver)[0])):
        raise Wrong("Two runs with one seed differ. Take your random numbers from search.rng.")
    return "ft.solve(large, climber) now gives your method a budget, a history and a seed."


def _watch(solver: Any) -> tuple[list[np.ndarray], list[list[np.ndarray]], list[int]]:
    """For each iteration: the beetles tried, the bests to try from next, and the evaluations."""
    with running(solver):
        search = start(load("medium"), solver, evaluations=201, iterations=1000)
    evaluate, seen = search.evaluate, []
    tried: list[np.ndarray] = []

    def watched(positions: Any, machines: Any = None) -> np.ndarray:
        costs = evaluate(positions, machines)
        tried.extend(np.array(positions, ndmin=2))
        seen.append(search.best)
        return costs

    search.evaluate = watched  # type: ignore[method-assign]
    batches = []
    bests: list[list[np.ndarray]] = []
    try:
        with running(solver):
            while search.step():
                if tried:
                    batches.append(np.array(tried))
                    if bests:
                        bests[-1] += seen
                    bests.append(seen[-1:])
                tried.clear()
                seen.clear()
    except Crashed as crash:
        error = crash.error
        if isinstance(error, IndexError | ValueError) and not isinstance(error, InputError):
            crash.text += (
                ". Note that search.sample(1) is a table with one row, while search.best is a"
                " single beetle, of shop.n_operations genes."
            )
        raise
    return batches, bests, [len(rows) for rows in batches]


def count(function: Any) -> str:
    for N, steps, iterations in (2, 1, 1), (2, 3, 5), (3, 2, 0), (100, 1, 100), (10, 19, 100):
        given, right = call(function, N, steps, iterations), N + iterations * N * (1 + steps)
        if not isinstance(given, Real):
            raise Wrong(f"Return one number, not {given!r:.60}.")
        if given != right:
            # One long case tells the mistakes apart; the short one is easier to follow.
            faults = {
                7 * 11 * 4: "You left out the first population, which is evaluated too.",
                7 + 7 * 11 * 3: "You left out the DBO move: one evaluation for each beetle.",
                7 * 11 * 3: "You left out the first population and the DBO moves.",
                7 + 7 * 11 * 2: "Each of the annealing steps costs an evaluation.",
                7
                + 7 * 11 * 6: "A beetle makes one DBO move in an iteration, not one in each step.",
            }
            raise Wrong(
                faults.get(call(function, 7, 3, 11), "Count the boxes in the diagram once more."),
                f"population={N}, steps={steps}, iterations={iterations} gave {given}, not {right}",
            )
    return "So a run of dbo-sa, with 100 beetles, one step and 100 iterations, costs 20,100."


def rescue(settings: Any) -> str:
    if not isinstance(settings, Mapping):
        raise Wrong('Give a dict of settings, such as {"steps": 2}.')
    for name in "population", "evaluations", "iterations", "time_limit", "seed", "progress":
        if name in settings and (name, settings[name]) != ("population", 100):
            raise Wrong(f"Leave {name} out: the check uses 100 beetles and 20,100 evaluations.")
    if isinstance(settings.get("temperature"), str):
        raise Wrong("Choose the temperature yourself this time, as a number.")
    try:
        yours, accepted = _on_unseen_shops(settings)
    except InputError as error:
        raise Wrong(str(error)) from None
    gain = 1 - float(np.mean(yours / _paper()))
    result = f"{abs(gain):.1%} {'shorter' if gain >= 0 else 'longer'} than the paper's"
    if gain >= GAIN:
        return f"On shops that you never saw, your makespans are {result}."
    advice = "The temperature is low enough. Now spend more of the budget on annealing."
    if accepted > 0.1:
        advice = (
            f"It is too hot: {accepted:.0%} of worse moves are accepted in an average iteration."
        )
    elif settings.get("steps", 1) > 2:
        advice = "It is cold enough, and anneals a lot. Try other steps, or gentler moves."
    raise Wrong(advice, f"Your makespans are {result}. The aim is {GAIN:.1%} shorter.")


def _on_unseen_shops(settings: Mapping[str, Any]) -> tuple[np.ndarray, float]:
    """Makespans on shops of the lesson's training family, and the share of worse moves accepted."""
    family: dict[str, Any] = {"operations": 6, "options": (1, 4), "durations": (1, 20)}
    shops = [generate(12, 6, **family, seed=seed) for seed in range(701, 707)]
    runs = [solve_fully(shop, "dbo-sa", evaluations=20_100, **settings) for shop in shops]
    accepted = np.mean([run.history["acceptance"].mean() for run in runs])
    return np.array([run.cost for run in runs]), float(accepted)


@cache
def _paper() -> np.ndarray:
    return _on_unseen_shops({})[0]


CHECKS = {"07-by-hand": by_hand, "07-climber": climber, "07-count": count, "07-rescue": rescue}
