"""One call of an answer on one week: its plan, or what was wrong."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numba.core import event

from fjsp_teach.course.marking.attempt import Attempt
from fjsp_teach.course.marking.cases import Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.errors import InputError
from fjsp_teach.feedback.wrong import Misshapen, Stopped, Wrong
from fjsp_teach.shop import Schedule, violations

from .costs import Account, PricedBudget
from .factory import Week

SECONDS = 10  # of CPU time, for one call
FORM = Form(
    "a Schedule, or a list of entries (job, operation, machine, start, end) in whole numbers,"
    " such as [(0, 0, 2, 5, 9), ...]",
    [(int, int, int, int, int)],
)


@dataclass(frozen=True)
class Outcome:
    week: Week
    budget: PricedBudget
    plan: Schedule  # of the budget's shop: after a breakdown, without the fixed entries
    account: Account
    seconds: float


def attempt_of(function: Callable[..., Any], hidden: bool) -> Attempt:
    allow = ["course.tasks.a6.trial._Stopwatch"]  # Numba calls it from inside the answer
    return Attempt(function, hidden=hidden, form=FORM, allow=allow, clock=time.process_time)


def try_week(attempt: Attempt, week: Week, luck: str) -> Outcome | Wrong:
    outcomes = []

    def judge(function: Callable[..., Any]) -> None:
        problem, budget = week.arguments()
        rng, stopwatch = np.random.default_rng(Dice(luck).roll(0, 2**32)), _Stopwatch()
        with event.install_listener("numba:compiler_lock", stopwatch):
            result = function(problem, budget, rng)
        seconds = stopwatch.seconds()
        if seconds > SECONDS:  # compiled code cannot be stopped while it runs
            raise Stopped(f"Your code took more than {SECONDS} s of processor time.")
        plan = _checked(week, result)
        outcomes.append(Outcome(week, budget, plan, week.tally.of_plan(plan), seconds))

    return attempt.fault(judge, {}, SECONDS) or outcomes[0]


def _checked(week: Week, entries: Any) -> Schedule:
    """Built anew from the entries, so nothing that the answer says about itself is believed."""
    situation, shop = week.situation, week.tally.shop
    if situation and len(entries) == shop.n_operations:
        raise Misshapen("Your plan holds only the remaining work. Return situation.join(rest).")
    try:
        plan = Schedule(situation.shop if situation else shop, entries)
    except InputError as error:
        raise Misshapen("An entry of your plan is out of range.", str(error)) from None
    if faults := violations(plan):
        raise Wrong(f"Your plan is infeasible: {faults[0]}.", "\n".join(faults[1:3]))
    if not situation:
        return plan
    if changed := sorted(set(situation.fixed) - set(plan)):
        label = plan.shop.label(changed[0].job, changed[0].operation)
        raise Wrong(f"Your plan changes the past: {label} is fixed, but it has moved.")
    rest = situation.cut(plan)
    if min(entry.start for entry in rest) < situation.time:
        raise Wrong("Your plan changes the past: it starts new work before the breakdown.")
    return rest


class _Stopwatch(event.Listener):
    """CPU time, without that in which Numba compiles or loads code."""

    def __init__(self) -> None:
        self._counted, self._since, self._depth = 0.0, time.process_time(), 0

    def seconds(self) -> float:
        return self._counted + time.process_time() - self._since

    def on_start(self, _: event.Event) -> None:
        if not self._depth:
            self._counted = self.seconds()
        self._depth += 1

    def on_end(self, _: event.Event) -> None:
        self._depth -= 1
        self._since = time.process_time()
