"""Assignment 6: each student's factory, and the tiers that the reference solvers set in it."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from statistics import fmean
from typing import Any

import numpy as np

from fjsp_teach.course.feedback.reference import solve_fully
from fjsp_teach.course.feedback.wrong import Wrong
from fjsp_teach.course.marking.budget import Budget
from fjsp_teach.course.marking.cases import Case, Dice, random_plan, random_shop
from fjsp_teach.course.marking.first_tabu import first_tabu_plan
from fjsp_teach.course.marking.judges import Judge, require_same
from fjsp_teach.course.marking.marker import Marker
from fjsp_teach.errors import InputError
from fjsp_teach.shop import (
    Breakdown,
    Instance,
    Schedule,
    Situation,
    disrupt,
    machine_loads,
    plan_change,
    right_shift,
    violations,
)

PLAN_EVALUATIONS, REPAIR_EVALUATIONS, TABU_MOVES = 4_000, 2_000, 20_000
REASSIGNMENT_HOURS = 0.5

#: What to try next, for the lowest tier that an answer misses.
_PLAN_ADVICE = (
    "Spend the budget on a search, and return the best plan that it saw, not the last.",
    "Make small changes to a good beetle, and keep those that are no worse.",
    "Start with the most work remaining first, and move operations on the critical path.",
    "Choose the machines yourself, and skip changes of machine that are bad for the loads.",
)
_REPAIR_ADVICE = (
    "Move some of the broken machine's work to other machines.",
    "Add the price of the changes of machine to the cost that your search compares.",
    "Start from the old order and machines. Move critical operations, and prefer quick machines.",
)


def factory(student: str, week: int = 0) -> Instance:
    """26 jobs of 5 operations on 10 machines. The id fixes the routes, and the week the times."""
    routes, times = Dice(f"routes {student!a}"), Dice(f"times {week} {student!a}")

    def operation() -> dict[int, int]:
        machines = routes.shuffled(range(10))[: routes.roll(2, 5)]
        return {machine: times.roll(4, 30) for machine in machines}

    jobs = [[operation() for _ in range(5)] for _ in range(26)]
    return Instance(jobs, release=[times.roll(0, 15) for _ in jobs], unit="h", name=f"week {week}")


def emergency(student: str, week: int = 0) -> Situation:
    """A quarter of the way through a good plan, its busiest machine stops for 50 hours."""
    plan = _tabu_plan(student, week)
    busiest = int(np.argmax(machine_loads(plan)))
    return disrupt(plan, Breakdown(time=plan.makespan // 4, machine=busiest, duration=50))


def repair_cost(situation: Situation, plan: Schedule) -> float:
    """The makespan, plus a charge for each operation that has changed machine."""
    return plan.makespan + REASSIGNMENT_HOURS * plan_change(situation.pending, plan).reassigned


@lru_cache(maxsize=8)
def _tabu_plan(student: str, week: int) -> Schedule:
    return first_tabu_plan(factory(student, week), TABU_MOVES)


@lru_cache(maxsize=8)
def _plan_targets(student: str, week: int) -> dict[str, float]:
    shop = factory(student, week)
    dispatch, random, sa = (
        solve_fully(shop, method, evaluations=PLAN_EVALUATIONS).cost
        for method in ("dispatch", "random", "sa")
    )
    return {
        "As good as dispatch": dispatch,
        "As good as random search": random,
        "As good as annealing": sa,
        "Within 10% of tabu search": 1.1 * _tabu_plan(student, week).makespan,
    }


@lru_cache(maxsize=8)
def _repair_targets(student: str, week: int) -> dict[str, float]:
    situation = emergency(student, week)
    solved = situation.join(
        solve_fully(situation.remaining, "sa", evaluations=REPAIR_EVALUATIONS).schedule
    )
    wait, afresh = (repair_cost(situation, plan) for plan in (right_shift(situation), solved))
    return {
        "Halfway from waiting to solving afresh": (wait + afresh) / 2,
        "As good as solving afresh": afresh,
        "3% better than solving afresh": 0.97 * afresh,
    }


def mark_plans(marker: Marker, student: str, weeks: Sequence[int], points: Sequence[float]) -> None:
    """Give `points` for each tier that the mean makespan reaches, lowest tier first."""

    def makespan(function: Callable[..., Any], week: int) -> float:
        shop = factory(student, week)
        plan = function(shop, Budget(shop, PLAN_EVALUATIONS), np.random.default_rng(week))
        return _feasible(shop, plan).makespan

    _mark_tiers(marker, makespan, partial(_plan_targets, student), weeks, points, _PLAN_ADVICE)


def mark_repairs(
    marker: Marker, student: str, weeks: Sequence[int], points: Sequence[float]
) -> None:
    """The same for the mean cost of the repairs."""

    def cost(function: Callable[..., Any], week: int) -> float:
        situation = emergency(student, week)
        assert situation.remaining
        budget = Budget(situation.remaining, REPAIR_EVALUATIONS)
        plan = _feasible(situation.shop, function(situation, budget, np.random.default_rng(week)))
        fixed = set(situation.fixed)
        if not fixed <= set(plan) or any(e.start < situation.time for e in set(plan) - fixed):
            raise Wrong("The repair changes the past.")
        return repair_cost(situation, plan)

    _mark_tiers(marker, cost, partial(_repair_targets, student), weeks, points, _REPAIR_ADVICE)


def _feasible(shop: Instance, entries: Any) -> Schedule:
    """Built anew from the entries, so nothing that the answer says about itself is believed."""
    try:
        plan = Schedule(shop, entries)
    except InputError as error:
        raise Wrong("The result is not a schedule of the whole shop.", str(error)) from None
    if faults := violations(plan):
        raise Wrong("The plan is infeasible.", "\n".join(faults[:3]))
    return plan


def _mark_tiers(
    marker: Marker,
    measure: Callable[..., float],
    targets: Callable[[int], dict[str, float]],
    weeks: Sequence[int],
    points: Sequence[float],
    advice: Sequence[str],
) -> None:
    results: list[float] = []
    cases = [{"week": week} for week in weeks]
    marker.part(
        0, "Feasible, within budget", cases, lambda *a: results.append(measure(*a)), seconds=120
    )
    if len(results) < len(weeks) or marker.stopped:
        return
    mine, missed = fmean(results), False
    for tier, title in enumerate(targets(weeks[0])):
        target = fmean(targets(week)[title] for week in weeks)
        if tier < len(points):
            hint = "" if missed else advice[tier]
            marker.part(points[tier], f"{title} ({target:.1f})", [{}], _at_most(mine, target), hint)
            missed = missed or mine > target
        else:
            marker.say(f"to aim for: {title.lower()} ({target:.1f})")
    marker.say(f"Your result: {mine:.1f}.")


def _at_most(mine: float, target: float) -> Judge:
    def judge(_: Callable[..., Any]) -> None:
        if mine > target + 1e-9:
            raise Wrong(f"You need {mine - target:.1f} hours less.")

    return judge


def breakdowns(**features: Any) -> Callable[[Dice], Case]:
    def make(dice: Dice) -> Case:
        shop = random_shop(dice, **features)
        plan = Schedule(shop, random_plan(dice, shop))
        machine, time = dice.roll(0, shop.n_machines - 1), dice.roll(0, int(plan.makespan))
        return {"plan": plan, "machine": machine, "time": time, "duration": dice.roll(1, 6)}

    return make


def takes_stock(part: int) -> Judge:
    """Judge one part of the result: 0 is what is fixed, 1 the jobs, and 2 the machines."""

    def judge(function: Callable[..., Any], plan: Schedule, *event: int) -> None:
        machine, time, duration = event
        situation = disrupt(plan, Breakdown(time=time, machine=machine, duration=duration))
        got = function(plan, *event)[part]
        if part == 0:
            mine = sorted(map(tuple, got))
            require_same(mine, sorted(situation.fixed), "The wrong entries are fixed.")
            return
        # Give every job more to do, and the library says when each job and machine can go on.
        shop = situation.shop
        longer = shop.replace(jobs=[[*route, {0: 1}] for route in shop.jobs])
        fixed = Schedule(longer, situation.fixed)
        rest = Situation(time, longer, fixed, Schedule(longer, []), None).remaining
        assert rest
        if part == 1:
            require_same(got, rest.release, "job_ready is wrong.")
        else:
            ends = {stop.machine: stop.end for stop in rest.downtime}
            due = [ends.get(machine, time) for machine in range(shop.n_machines)]
            require_same(got, due, "machine_ready is wrong.")

    return judge
