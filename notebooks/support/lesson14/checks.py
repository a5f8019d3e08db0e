"""Checks for lesson 14."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import pairwise
from numbers import Real
from typing import Any

import numpy as np

from fjsp_teach.course.exercises.answers import whole_numbers
from fjsp_teach.feedback.calling import call, require_result, running
from fjsp_teach.feedback.wrong import Crashed, Wrong
from fjsp_teach.shop import Entry, Instance, Schedule
from fjsp_teach.shop.orders import operation_name
from fjsp_teach.widgets.drawing.due_dates import Table, overruns

from .figures import in_order, plan_svg, random_case
from .set_up_gaps import gap

_BOOTH, _DUE = [4, 1, 5, 2], [7, 10, 8, 4]
_SETUP = [[0, 1, 1, 1], [1, 0, 1, 1], [5, 1, 0, 1], [7, 5, 1, 0]]
_EDD = sorted(range(4), key=_DUE.__getitem__)
_SEEDS = range(1000, 1100)  # the lesson's own experiments use none of these
_SAVING = 0.1


def _turned(setup: Table) -> Table:
    return list(zip(*setup, strict=True))


def by_hand(answer: Any) -> str:
    given, plan = whole_numbers(answer, 4, "Your answer"), in_order(_BOOTH, _EDD, _SETUP)
    right = overruns(plan, _DUE)
    if given == right:
        return (
            f"That is {sum(right)} in all. EDD never looks at the set-ups, and here that is costly."
        )
    if min(given) < 0:
        raise Wrong("A negative number is a lateness. A job that ends early has tardiness 0.")
    mistakes = {
        "List the jobs from J1 to J4, not in the order in which they run.": right,
        "Those are the completion times. Take away each due date.": [e.end for e in plan],
        "You left out the set-ups.": overruns(in_order(_BOOTH, _EDD), _DUE),
        "You read the table the wrong way round. The row is the job before.": overruns(
            in_order(_BOOTH, _EDD, _turned(_SETUP)), _DUE
        ),
    }
    for message, numbers in mistakes.items():
        if sorted(given) == sorted(numbers):
            raise Wrong(message)
    first = next(entry for entry in plan if given[entry.job] != right[entry.job])
    so_far = Schedule(plan.shop, [entry for entry in plan if entry.start < first.start])
    raise Wrong(
        f"In the order of the due dates, the first wrong number is J{first.job + 1}'s. Add its"
        " set-up, if a job came before it, and its own time. Then compare with its due date.",
        picture=plan_svg(so_far, horizon=22, title="Right so far") if so_far else "",
    )


def _plans() -> Iterator[tuple[Schedule, Table]]:
    """Plans that obey the first four rules, with waits of every length. The smallest come first."""
    rng = np.random.default_rng(0)
    for seed in range(60):
        shop, _, setup = random_case(seed, jobs=2 + seed // 20, machines=2, operations=2)
        plan: list[Entry] = []
        for j in rng.permutation(list(range(shop.n_jobs)) * 2).tolist():
            o, m = sum(e.job == j for e in plan), int(rng.integers(2))
            waits_for = [e.end for e in plan if e.job == j or e.machine == m]
            start = max(waits_for, default=0) + int(rng.integers(5))
            plan.append(Entry(j, o, m, start, start + shop.jobs[j][o][m]))
        yield Schedule(shop, sorted(plan)), setup


def _needs(plan: Schedule, setup: Table) -> Iterator[tuple[Entry, float, float, float]]:
    """Each entry with a set-up: when its machine is free, when its job is, and the set-up time."""
    for a, b in pairwise(sorted(plan, key=lambda entry: (entry.machine, entry.start))):
        if a.machine == b.machine:
            ready = max((e.end for e in plan if e[:2] == (b.job, b.operation - 1)), default=0)
            yield b, a.end, ready, setup[a.job][b.job]


def _too_soon(plan: Schedule, setup: Table) -> list[Entry]:
    return [e for e, free, ready, s in _needs(plan, setup) if e.start < max(free, ready) + s]


def _entries_before(plan: Schedule, setup: Table) -> set[Entry]:
    """The entry before each one that starts too soon, on its machine."""
    in_rows = sorted(plan, key=lambda entry: (entry.machine, entry.start))
    too_soon = _too_soon(plan, setup)
    return {a for a, b in pairwise(in_rows) if b in too_soon}


def clamping(too_soon: Any) -> str:
    results = [(plan, setup, _listed(too_soon, plan, setup)) for plan, setup in _plans()]
    turned = all(given == set(_too_soon(plan, _turned(s))) for plan, s, given in results)
    earlier = all(given == _entries_before(plan, s) for plan, s, given in results)
    for plan, setup, given in results:
        for entry in sorted(given ^ set(_too_soon(plan, setup))):
            what = _misjudged(entry, entry in given, plan, setup)
            if turned:
                what = "You read the table the wrong way round: it is setup[before][after]."
            elif earlier:
                what = "You find the right pairs. List the later entry of each, not the earlier."
            elif _right_when_sorted(too_soon):
                what = "The entries come in any order, so sort each machine's by their starts."
            title = f"{operation_name(entry[:2])} is outlined. The set-ups are not drawn."
            raise Wrong(what, f"setup={setup}", plan_svg(plan, highlight=[entry], title=title))
    return "The same table, and a different rule. Always ask which one a paper or a library means."


def _right_when_sorted(too_soon: Any) -> bool:
    for plan, setup in _plans():
        by_start = Schedule(plan.shop, sorted(plan, key=lambda entry: entry.start))
        if _listed(too_soon, by_start, setup) != set(_too_soon(plan, setup)):
            return False
    return True


def _listed(too_soon: Any, plan: Schedule, setup: Table) -> set[Entry]:
    try:
        given = call(too_soon, list(plan), setup, case=f"setup={setup}")
    except Crashed as crash:
        if not isinstance(crash.error, KeyError):
            raise
        what = f"{crash.text}. A job's first operation has none before it: its job is ready at 0."
        raise Wrong(what, crash.detail) from None
    found = list(given) if isinstance(given, list | tuple | set | Iterator) else [given]
    if not all(isinstance(item, tuple) and item in plan.entries for item in found):
        raise Wrong("Return a list of the plan's own entries, or an empty list.", repr(given)[:200])
    return set(found)


def _misjudged(entry: Entry, listed: bool, plan: Schedule, setup: Table) -> str:
    name = operation_name(entry[:2])
    needs = {e: rest for e, *rest in _needs(plan, setup)}
    if entry not in needs:
        return f"You list {name}, but it is the first on its machine, and needs no set-up."
    free, ready, time = needs[entry]
    facts = f"The machine is free at {free} and the job at {ready}, and the set-up takes {time}."
    if listed and entry.start == max(free, ready) + time:
        return f"You list {name}, but its set-up fits exactly, which is allowed. {facts}"
    if listed:
        return f"You list {name}, but it has room. Only the job directly before counts. {facts}"
    if entry.start >= free + time:
        return f"You miss {name}. Its set-up must wait for the job too. {facts}"
    if entry.start >= ready + time:
        return f"You miss {name}. Its set-up must wait for the machine too. {facts}"
    return f"You miss {name}. There is no room for its set-up. {facts}"


def own_rule(rule: Any) -> str:
    def score(slot: Entry, due: float) -> Any:
        value = require_result(rule, rule(slot, due))
        parts = value if isinstance(value, tuple | list) else [value]
        if not all(isinstance(part, Real | np.bool_) for part in parts):
            raise Wrong("Return a number, or a tuple of numbers.", f"It returned {value!r:.60}.")
        return value

    with running(rule):
        mine = _mean_tardiness(score)
    rival = _rival()
    said = f"Your mean total tardiness is {mine:.1f}, and earliest finish has {rival:.1f}."
    if mine <= (1 - _SAVING) * rival:
        return f"{said} You save {1 - mine / rival:.0%}."
    slot, later = Entry(0, 0, 0, 10, 14), Entry(0, 0, 0, 15, 19)
    if score(slot, 12) == score(slot, 30):
        advice = "Your rule does not seem to use the due date."
    elif score(slot, 12) > score(slot, 30) or score(slot, 20) > score(later, 20):
        advice = "The smallest score wins, and yours favours a later due date or a later slot."
    elif isinstance(score(slot, 12), tuple | list):
        advice = "In a tuple, the second number only breaks ties. Try mixing the two in one number."
    else:
        advice = "Try giving the slot's time more weight, and then less."
    raise Wrong(f"{said} Aim for {(1 - _SAVING) * rival:.1f} or less. {advice}")


@cache
def _rival() -> float:
    return _mean_tardiness(lambda slot, due: slot.end)


def _mean_tardiness(rule: Callable[[Entry, float], Any]) -> float:
    cases = map(random_case, _SEEDS)
    return float(np.mean([sum(overruns(_dispatch(*case, rule), case[1])) for case in cases]))


def _dispatch(
    shop: Instance, due: list[int], setup: Table, rule: Callable[[Entry, float], Any]
) -> Schedule:
    plan: list[Entry] = []
    last_on: dict[int, Entry] = {}
    for _ in range(shop.n_operations):
        slots = []
        for j, job in enumerate(shop.jobs):
            ends = [entry.end for entry in plan if entry.job == j]
            for m, time in job[len(ends)].items() if len(ends) < len(job) else ():
                free = last_on[m].end + setup[last_on[m].job][j] if m in last_on else 0
                start = max([free, *ends])
                slots.append(Entry(j, len(ends), m, start, start + time))
        winner = min(slots, key=lambda slot: rule(slot, due[slot.job]))
        plan.append(winner)
        last_on[winner.machine] = winner
    return Schedule(shop, plan)


CHECKS = {"14-by-hand": by_hand, "14-clamping": clamping, "14-gap": gap, "14-own-rule": own_rule}
