"""Checks for lesson 11."""

from collections.abc import Mapping
from itertools import product
from numbers import Real
from typing import Any

from fjsp_teach.feedback.calling import call
from fjsp_teach.feedback.wrong import Crashed, Wrong
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.shop import (
    Breakdown,
    Instance,
    Schedule,
    disrupt,
    plan_change,
    right_shift,
    violations,
)
from fjsp_teach.shop.orders import operation_name

from .figures import tiny_plan


def dominates(function: Any) -> str:
    cases: list[tuple[tuple[int, ...], tuple[int, ...], str]] = [
        ((1, 1, 1), (2, 2, 2), "The first is better in every score, and less is better."),
        ((1, 2, 2), (2, 2, 2), "Better in one score and equal in the rest is enough."),
        ((2, 2, 2), (2, 2, 2), "Equal plans do not dominate each other: one score must be better."),
        ((1, 3, 2), (2, 2, 2), "The first is worse in one score, so it cannot dominate."),
        ((1, 1, 3), (2, 2, 2), "The first is worse in its last score. Compare all three."),
    ]
    general = "It must be worse in no score, and better in at least one."
    cases += [(a, (2, 2, 2), general) for a in product((1, 2, 3), repeat=3)]
    for a, b, why in cases:
        right = a != b and all(x <= y for x, y in zip(a, b, strict=True))
        if bool(got := call(function, a, b)) != right:
            if _compares_whole_tuples(function):
                why += " (On tuples, < and <= look only at the first difference.)"
            raise Wrong(why, f"dominates({a}, {b}) gave {got}, not {right}")
    return "Notice that for many pairs of plans, neither dominates the other."


def _compares_whole_tuples(function: Any) -> bool:
    """Whether the first score that differs decides, however bad the others are."""
    level = (2, 2, 2)
    return bool(call(function, (1, 9, 9), level)) and not call(function, (3, 1, 1), level)


def by_hand(starts: Any) -> str:
    situation = disrupt(tiny_plan(), Breakdown(time=4, machine="M1", duration=3))
    repair = right_shift(situation)
    right = {operation_name(e[:2]): e for e in repair if e.start >= situation.time}
    if not isinstance(starts, Mapping) or starts.keys() != right.keys():
        raise Wrong(f"Give a dict with a start time for each of {', '.join(sorted(right))}.")
    if any(start is ... for start in starts.values()):
        raise NotImplementedError
    moved = [
        e._replace(start=starts[label], end=starts[label] + e.end - e.start)
        for label, e in right.items()
    ]
    yours = Schedule(situation.shop, [*situation.fixed, *moved])
    picture = gantt_svg(yours, width=620, title="Your repair")
    if (starts["P(1,1)"], starts["P(1,2)"]) == (7, 8):
        what = "You let P(1,1) carry on where it stopped. It must start again, and takes 3."
        raise Wrong(what, picture=picture)
    if faults := violations(yours):
        raise Wrong("That plan breaks a rule.", faults[0], picture)
    if early := [label for label, entry in right.items() if starts[label] < entry.start]:
        what = f"{early[0]} starts too soon. A right-shift keeps the order on every machine."
        raise Wrong(what, picture=picture)
    if late := [label for label, entry in right.items() if starts[label] > entry.start]:
        what = f"{late[0]} could start earlier. Delay each operation as little as you can."
        raise Wrong(what, picture=picture)
    return f"The makespan is {repair.makespan}: a stop of 3 has cost 4, because work was lost."


def count_moved(function: Any) -> str:
    shop = Instance([[{0: 2, 1: 2}, {1: 1}], [{0: 1, 1: 1}]])
    first, second, other = (0, 0, 0, 0, 2), (0, 1, 1, 4, 5), (1, 0, 0, 2, 3)
    before = Schedule(shop, [first, second, other])
    for entries, why in [
        ([first, second, other], "Nothing has moved here."),
        ([other, first, second], "The entries are only listed in another order. Match them up."),
        ([first, (0, 1, 1, 6, 7), other], "One operation starts later. Count it once."),
        ([first, (0, 1, 1, 2, 3), other], "An operation that starts earlier has moved too."),
        ([first, second, (1, 0, 1, 2, 3)], "An operation on another machine has moved too."),
        ([first, second, (1, 0, 1, 0, 1)], "A new machine and a new start are still one move."),
        ([(0, 0, 0, 1, 3), (0, 1, 1, 5, 6), (1, 0, 0, 0, 1)], "Count operations, not jobs."),
    ]:
        after = Schedule(shop, entries)
        got = call(function, before, after, case="count_moved(before, after)")
        if not isinstance(got, Real):
            raise Wrong("Return how many operations moved, as a number.")
        if got != (right := plan_change(before, after).moved):
            charts = (
                gantt_svg(plan, width=480, horizon=7, title=title, legend=False)
                for title, plan in [("before", before), ("after", after)]
            )
            raise Wrong(why, f"count_moved(before, after) gave {got}, not {right}", "".join(charts))
    return "Each of those is someone who must be told that the plan has changed."


def delays(function: Any) -> str:
    tiny = tiny_plan()
    wider = Schedule(
        Instance([[{0: 2}, {3: 3}], [{1: 1}, {2: 2}]]),
        [(0, 0, 0, 0, 2), (0, 1, 3, 2, 5), (1, 0, 1, 0, 1), (1, 1, 2, 1, 3)],
    )
    for plan, time, duration in [(tiny, 3, 2), (tiny, 1, 5), (tiny, 9, 1), (wider, 1, 4)]:
        case = f"delays(plan, {time}, {duration})"
        machines = range(plan.shop.n_machines)
        events = [Breakdown(time=time, machine=m, duration=duration) for m in machines]
        ends = [right_shift(disrupt(plan, event)).makespan for event in events]
        right = [end - plan.makespan for end in ends]
        try:
            answer = call(function, plan, time, duration, case=case)
        except Crashed as crash:
            if "Breakdown.__init__() takes" not in crash.text:
                raise
            what = "Name each argument: Breakdown(time=..., machine=..., duration=...)."
            raise Wrong(what, crash.detail) from None
        got = list(answer.values() if isinstance(answer, Mapping) else answer)
        if got == right:
            continue
        what = "Break each machine in turn, always in the original plan, and right-shift."
        if len(got) != len(right):
            what = "Give one delay for each machine. There are plan.shop.n_machines of them."
        elif got == ends:
            what = "Those are the new makespans. Subtract the old one."
        elif got == [-delay for delay in right]:
            what = "A delay is the new makespan minus the old, so it is never negative."
        elif sorted(got) == sorted(right):
            what = "Keep the delays in the order of the machines."
        raise Wrong(what, f"{case} gave {got}, not {right}", gantt_svg(plan, width=560))
    return "Now try it on the factory's plan. Is the busiest machine the one to worry about?"


CHECKS = {
    "11-dominates": dominates,
    "11-by-hand": by_hand,
    "11-count-moved": count_moved,
    "11-delays": delays,
}
