"""What else a workshop asks of a plan: light loads, and few changes once it is announced."""

from collections.abc import Iterable
from typing import NamedTuple

from fjsp_teach.shop.instance import as_list
from fjsp_teach.shop.measures import machine_loads
from fjsp_teach.shop.schedule import Entry, Schedule, require_schedule
from fjsp_teach.shop.times import Time, from_ticks, thousandths


class Scores(NamedTuple):
    """Three objectives. Less is better in each."""

    makespan: Time
    bottleneck_load: Time  # how long the busiest machine works
    total_load: Time  # how long all the machines work, added up


class Change(NamedTuple):
    """How far one plan is from another."""

    moved: int  # operations with another start, another machine, or both
    reassigned: int  # operations with another machine
    shift: Time  # how far the starts moved, earlier or later, added up


def scores(schedule: Schedule) -> Scores:
    """The makespan, the bottleneck load and the total load."""
    loads = machine_loads(schedule)
    return Scores(schedule.makespan, max(loads), from_ticks(sum(map(thousandths, loads))))


def non_dominated(schedules: Iterable[Schedule]) -> list[Schedule]:
    """The schedules that no other beats, by rising makespan. Of equal scores, the first is kept.

    One schedule beats (dominates) another if it is worse in none of the `scores` and better in one.
    """
    first: dict[Scores, Schedule] = {}
    for schedule in as_list("schedules", schedules):
        first.setdefault(scores(schedule), schedule)
    front: list[Scores] = []
    for point in sorted(first):  # in this order, only an earlier point can beat a later one
        if not any(_no_worse(rival, point) for rival in front):
            front.append(point)
    return [first[point] for point in front]


def plan_change(before: Schedule, after: Schedule) -> Change:
    """Compare the operations that are in both plans. Jobs and machines are matched by name."""
    old, new = _by_name(before), _by_name(after)
    moved = reassigned = shift = 0
    for key in old.keys() & new.keys():
        was, now = old[key], new[key]
        elsewhere = before.shop.machine_names[was.machine] != after.shop.machine_names[now.machine]
        if elsewhere or was.start != now.start:
            moved += 1
        if elsewhere:
            reassigned += 1
        shift += abs(thousandths(now.start) - thousandths(was.start))
    return Change(moved, reassigned, from_ticks(shift))


def _no_worse(rival: Scores, point: Scores) -> bool:
    return all(a <= b for a, b in zip(rival, point, strict=True))


def _by_name(schedule: Schedule) -> dict[tuple[str, int], Entry]:
    names = require_schedule(schedule).shop.job_names
    return {(names[entry.job], entry.operation): entry for entry in schedule}
