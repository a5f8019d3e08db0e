"""Cases and judges for assignment 1. The library's checker and solvers say what is right."""

from collections.abc import Callable
from typing import Any

from fjsp_teach.course.feedback.reference import solve_fully
from fjsp_teach.course.feedback.wrong import Wrong
from fjsp_teach.course.marking.cases import Case, Dice, random_plan, random_shop
from fjsp_teach.course.marking.judges import Judge
from fjsp_teach.shop import Entry, Instance, Schedule, violations

#: The parts of the library that do assignment 1's tasks.
MODEL = ("shop.feasibility", "shop.bounds", "shop.measures", "shop.objectives", "files.catalogue")

#: Each rule's name, and the words by which the library's checker reports it.
RULES = {
    "once": " scheduled",
    "machine": "can only run on",
    "duration": "but needs",
    "release": "is released at",
    "order": "before operation",
    "overlap": " together,",
    "downtime": "is down from",
}


def damaged(*harms: str, **features: Any) -> Callable[[Dice], Case]:
    """Feasible plans after up to two of the `harms`, which may or may not break a rule."""

    def make(dice: Dice) -> Case:
        shop = random_shop(dice, **features)
        entries = random_plan(dice, shop)
        for harm in dice.several(lambda: dice.pick(harms), 0, 2):
            if entries:
                place = dice.roll(0, len(entries) - 1)
                entries[place : place + 1] = _harmed(dice, shop, entries, entries[place], harm)
        return {"shop": shop, "entries": entries}

    return make


def _harmed(dice: Dice, shop: Instance, entries: list[Entry], e: Entry, harm: str) -> list[Entry]:
    if harm == "shift":
        step = max(dice.pick([-1, 1, -2, 2, -4, 5, -9]), -e.start)
        return [e._replace(start=e.start + step, end=e.end + step)]
    if harm == "stretch":
        return [e._replace(end=max(e.start, e.end + dice.pick([-1, 1])))]
    if harm == "move":
        return [e._replace(machine=dice.roll(0, shop.n_machines - 1))]
    return dice.pick([[], [e, e], [dice.pick(entries)]])


def finds(*rules: str) -> Judge:
    """Judge what the answer says about these rules only, so that one slip costs one part."""

    def judge(function: Callable[..., Any], shop: Instance, entries: list[Entry]) -> None:
        said = violations(Schedule(shop, entries))
        broken = {rule: text for text in said for rule, words in RULES.items() if words in text}
        if "once" in broken:
            broken = {"once": broken["once"]}
        got = set(function(shop, list(entries)))
        if not got <= RULES.keys():
            raise Wrong("The result holds something that is not a rule's name.", f"Got {got}.")
        for rule in rules:
            if rule in broken and rule not in got:
                raise Wrong(f'Your checker misses a broken "{rule}" rule.', f"{broken[rule]}.")
            if rule in got and rule not in broken:
                detail = f"Expected {sorted(broken)}\nbut got  {sorted(got)}"
                raise Wrong(f'Your checker reports "{rule}" when it should not.', detail)

    return judge


def shops(*, captive: bool = False, **features: Any) -> Callable[[Dice], Case]:
    """With `captive`, some operation has one machine, so that a slip over none costs one part."""

    def make(dice: Dice) -> Case:
        shop = random_shop(dice, **features)
        if captive and all(len(operation) > 1 for route in shop.jobs for operation in route):
            (first, *rest), *others = shop.jobs
            shop = shop.replace(jobs=[[dict([min(first.items())]), *rest], *others])
        return {"shop": shop}

    return make


def shop_and_job(**features: Any) -> Callable[[Dice], Case]:
    def make(dice: Dice) -> Case:
        shop = random_shop(dice, jobs=2, **features)
        return {"shop": shop, "job": dice.roll(0, shop.n_jobs - 1)}

    return make


def optimum_alone(shop: Instance, job: int) -> float:
    """The proven optimum of a shop that has only this job."""
    alone = shop.replace(jobs=[shop.jobs[job]], job_names=None, release=[shop.release[job]])
    return solve_fully(alone, "exhaustive").schedule.makespan
