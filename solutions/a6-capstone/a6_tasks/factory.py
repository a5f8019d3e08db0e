"""The factory's weeks, and its breakdowns.

Every week is made of the same 130 operations, dealt into other jobs. So all weeks are about equally
hard. A student's id only renumbers the jobs and the machines.
"""

import json
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from fjsp_teach.course.marking.cases import Dice
from fjsp_teach.shop import Breakdown, Instance, Schedule, Situation, disrupt

from .costs import FEE, PricedBudget, Rates, Tally

JOBS, STEPS = 26, 5
POWER = (2, 2, 3, 3, 4, 4, 5, 5, 6, 6)
PLAN_EVALUATIONS, REPAIR_EVALUATIONS = 4_000, 2_000
BREAKDOWN_HOURS, BREAKDOWN_TIMES = 60, range(16, 23)
THRIFTY = (0, 1)  # the machines of least power, on which a good plan relies
OLD_PLANS = Path(__file__).with_name("old-plans.json")


@dataclass(frozen=True)
class Week:
    """A shop to plan or, if there is a `situation`, what remains of one."""

    tally: Tally
    evaluations: int
    kind: str = "ordinary"  # weeks of one kind share a scale
    situation: Situation | None = None
    old_cost: float = 0  # what the remaining work would have cost without the breakdown

    def arguments(self) -> tuple[Instance | Situation, PricedBudget]:
        return self.situation or self.tally.shop, PricedBudget(self.tally, self.evaluations)


def ordinary_week(name: str, student: str) -> Week:
    empty, machines = _renumbered(Schedule(shop_of(name), []), name, student)
    return Week(Tally(empty.shop, Rates(_power(machines))), PLAN_EVALUATIONS)


def broken_week(name: str, student: str) -> Week:
    dice = Dice(f"breakdown {name}")
    event = dice.pick(list(old_plans())), dice.pick(THRIFTY), dice.pick(BREAKDOWN_TIMES)
    return breakdown(*event, name, student)


def breakdown(old_plan: str, machine: int, time: int, name: str, student: str) -> Week:
    entries = old_plans()[old_plan]
    plan, machines = _renumbered(Schedule(shop_of(old_plan), entries), name, student)
    event = Breakdown(time=time, machine=machines[machine], duration=BREAKDOWN_HOURS)
    situation = disrupt(plan, event)
    old = situation.cut(situation.pending)
    tally = Tally(old.shop, Rates(_power(machines), fee=FEE), old)
    kind = f"{old_plan}, machine {machine}"
    return Week(tally, REPAIR_EVALUATIONS, kind, situation, tally.of_plan(old).cost)


def shop_of(name: str) -> Instance:
    """The week before it is renumbered, so that `POWER` is that of its machines."""
    dice = Dice(f"week {name}")
    operations = dice.shuffled(_operations())
    jobs = [operations[first : first + STEPS] for first in range(0, JOBS * STEPS, STEPS)]
    return Instance(jobs, release=dice.shuffled([job // 2 for job in range(JOBS)]), unit="h")


@cache
def _operations() -> list[dict[int, int]]:
    dice = Dice("the factory's operations")
    return [
        {machine: dice.roll(2, 8) for machine in dice.shuffled(range(len(POWER)))[:3]}
        for _ in range(JOBS * STEPS)
    ]


@cache
def old_plans() -> dict[str, list[list[int]]]:
    """Stored, because the code that makes a good plan would be a solution."""
    return json.loads(OLD_PLANS.read_bytes())


def _renumbered(plan: Schedule, name: str, student: str) -> tuple[Schedule, list[int]]:
    """The plan and its shop under new numbers, and each machine's new number."""
    dice, shop = Dice(f"numbers {name} {student!a}"), plan.shop
    jobs, machines = dice.shuffled(range(JOBS)), dice.shuffled(range(len(POWER)))
    was = [jobs.index(job) for job in range(JOBS)]
    routes = [[{machines[m]: time for m, time in op.items()} for op in shop.jobs[j]] for j in was]
    shop = shop.replace(jobs=routes, release=[shop.release[job] for job in was], name="the week")
    entries = [e._replace(job=jobs[e.job], machine=machines[e.machine]) for e in plan]
    return Schedule(shop, entries), machines


def _power(machines: list[int]) -> tuple[int, ...]:
    return tuple(power for _, power in sorted(zip(machines, POWER, strict=True)))
