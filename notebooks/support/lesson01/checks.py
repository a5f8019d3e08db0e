"""Checks for lesson 01."""

import itertools
import math
from typing import Any

import numpy as np

from fjsp_teach.course.exercises.answers import own_shop, whole_numbers
from fjsp_teach.errors import InputError
from fjsp_teach.feedback.calling import call
from fjsp_teach.feedback.reference import solve_fully
from fjsp_teach.feedback.wrong import Wrong
from fjsp_teach.files import load
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.shop import Instance, Schedule, violations

from .figures import intervals_svg
from .table_one import complete_model, missing_rule

Interval = tuple[int, int]


def overlap(function: Any) -> str:
    intervals = list(itertools.combinations(range(7), 2))
    pairs = sorted(itertools.product(intervals, repeat=2), key=lambda p: max(p[0][1], p[1][1]))
    for a, b in pairs:
        said, truth = call(function, a, b), bool(set(range(*a)) & set(range(*b)))
        case = f"overlap({a}, {b}) gave {said!r}, but should give {truth}."
        if not isinstance(said, bool | np.bool_):
            raise Wrong("Return True or False.", case)
        if said != truth:
            raise Wrong(_overlap_mistake(function, a, b), case, intervals_svg(a, b))
    return f"It is right on all {len(pairs)} pairs of bookings between times 0 and 6."


def _overlap_mistake(function: Any, a: Interval, b: Interval) -> str:
    if call(function, (0, 1), (2, 3)) and not call(function, (0, 2), (0, 2)):
        return "Your answers are the wrong way round: True should mean that the two do overlap."
    if call(function, a, b) != call(function, b, a):
        return "Your answer changes when a and b swap places. Either of them may come first."
    if a[1] == b[0] or b[1] == a[0]:
        return "These two only touch: one starts just as the other ends. Did you write <=, not <?"
    if a[1] < b[0] or b[1] < a[0]:
        return "There is idle time between these two, so they do not overlap."
    if a[0] == b[0] or a[1] == b[1]:
        return "Two bookings that start together, or end together, do overlap."
    return "These two share some time, so they overlap. One may even lie inside the other."


def by_hand(answer: Any) -> str:
    tiny, plan = load("tiny"), getattr(answer, "schedule", answer)
    try:
        plan = plan if isinstance(plan, Schedule) else Schedule(tiny, plan)
    except InputError as error:
        raise Wrong("Give builder.schedule, or a list of entries.", str(error)) from None
    if plan.shop != tiny:
        raise Wrong(f"That is a plan for {plan.shop.name}. This exercise is about tiny.")
    if faults := violations(plan):
        unfinished = all(fault.endswith("not scheduled") for fault in faults)
        what = "The plan is not finished." if unfinished else "The plan breaks a rule."
        raise Wrong(what, faults[0], gantt_svg(plan))
    if plan.makespan > (best := _optimum(tiny).makespan):
        raise Wrong(
            f"The plan is feasible, but takes {plan.makespan}, and {best} is possible. The outlined"
            " bars hold up the finish. Can one of them go earlier, or on another machine?",
            picture=gantt_svg(plan, critical_path=True, title=f"Makespan {plan.makespan}"),
        )
    return f"A feasible plan with makespan {plan.makespan}. Could any plan be shorter? Read on."


def slower_machine(answer: Any) -> str:
    shop = own_shop(answer)
    only_fastest = [
        [{m: time for m, time in op.items() if time == min(op.values())} for op in job]
        for job in shop.jobs
    ]
    restricted = shop.replace(jobs=only_fastest)
    if restricted == shop:
        raise Wrong(
            "No operation in your shop has a slower machine to choose."
            " Give an operation two machines with different times, such as {0: 2, 1: 3}."
        )
    best, hasty = _optimum(shop), _optimum(restricted)
    if hasty.makespan == best.makespan:
        raise Wrong(
            f"Your shop's optimum is {best.makespan}, and the fastest machines alone reach it."
            " Make a queue form at a fast machine, while one that is a little slower stands idle.",
            picture=gantt_svg(hasty, title="An optimal plan that uses only the fastest machines"),
        )
    return f"The fastest machines alone need {hasty.makespan}, but the optimum is {best.makespan}."


def one_day(answer: Any) -> str:
    counts = whole_numbers(answer, 2, "most_jobs")
    for jobs, speed, which in zip(counts, (10**9, 10**12), ("first", "faster"), strict=True):
        limit = speed * 24 * 60 * 60
        if not 1 <= jobs <= 30:
            raise Wrong(f"Give a number of jobs, not of recipes. It is far below 30, not {jobs}.")
        case = f"In a day the {which} computer tries {limit:.2e} recipes."
        if _recipes(jobs) > limit:
            forgot = _recipes(jobs) // 8**jobs <= limit
            hint = (
                " The orders alone would fit. Did you count the machine choices?" if forgot else ""
            )
            case += f"\n{jobs} jobs have {_recipes(jobs):.2e}."
            raise Wrong(f"{jobs} jobs are too many for the {which} computer.{hint}", case)
        if _recipes(jobs + 1) <= limit:
            raise Wrong(
                f"The {which} computer can manage more than {jobs}. Count only the orders that keep"
                " each job's operations in sequence, and remember that a day has 86,400 seconds.",
                f"{case}\n{jobs} jobs have only {_recipes(jobs):.2e}.",
            )
    return "A computer that is a thousand times faster buys you one more job."


def _recipes(jobs: int) -> int:
    """For jobs of three operations, each with two machines."""
    return math.factorial(3 * jobs) // 6**jobs * 8**jobs


def _optimum(shop: Instance) -> Schedule:
    return solve_fully(shop, "exhaustive").schedule


CHECKS = {
    "01-overlap": overlap,
    "01-by-hand": by_hand,
    "01-slower-machine": slower_machine,
    "01-one-day": one_day,
    "01-missing-rule": missing_rule,
    "01-complete-model": complete_model,
}
