"""Self-test for lesson 01: the rules, the bounds, and following a recipe."""

import math

import numpy as np

from fjsp_teach.course.quizzes.cases import both_free, chart, small_plan, small_shop
from fjsp_teach.course.quizzes.question import Question
from fjsp_teach.plots.tables import shop_table
from fjsp_teach.shop import Entry, Instance, Schedule, lower_bounds, machine_loads, violations
from fjsp_teach.shop.orders import operation_name

RULES = {
    "needs": "Rule 2: an eligible machine, for the right time",
    "before operation": "Rule 3: in order",
    "together": "Rule 4: one at a time",
}


def broken_rule(rng: np.random.Generator) -> Question:
    words = list(RULES)[rng.integers(len(RULES))]  # those in which the checker reports it
    while True:
        plan = small_plan(rng, small_shop(rng, operations=2, durations=(2, 4)))
        entry = plan.entries[rng.integers(len(plan))]
        start = entry.start if words == "needs" else entry.start - 1
        changed = entry._replace(start=start, end=entry.end - 1)
        spoilt = Schedule(plan.shop, [changed if each == entry else each for each in plan])
        faults = violations(spoilt)
        if len(faults) == 1 and words in faults[0] and plan.makespan <= 14:
            break
    see_through = chart(Schedule(plan.shop, []), "The bars are see-through", ghosts=spoilt)
    return Question(
        text="This plan breaks one rule. Which?",
        case=shop_table(plan.shop) + see_through,
        choices=list(RULES.values()),
        answer=RULES[words],
        why=f"{faults[0]}.",
        picture=chart(
            Schedule(plan.shop, [changed]),
            f"Solid: {operation_name(changed[:2])}, which breaks the rule",
            ghosts=[each for each in spoilt if each != changed],
        ),
    )


def two_bounds(rng: np.random.Generator) -> Question:
    while True:
        shop = small_shop(rng, machines=2, operations=2)
        bounds = lower_bounds(shop)
        least = [[min(operation.values()) for operation in job] for job in shop.jobs]
        work = sum(map(sum, least))
        both_used = len({k for job in shop.jobs for operation in job for k in operation}) == 2
        has_slower = work < sum(max(operation.values()) for job in shop.jobs for operation in job)
        if both_used and has_slower and bounds["job"] != bounds["load"]:
            break
    totals = ", ".join(f"{first} + {second} = {first + second}" for first, second in least)
    rounding = f", which rounds up to {math.ceil(work / 2)}" if work % 2 else ""
    return Question(
        text="Give this shop's job bound, and then its load bound.",
        case=shop_table(shop),
        answer=[int(bounds["job"]), int(bounds["load"])],
        why=f"On their fastest machines the jobs take {totals}. The longest gives the job bound,"
        f" {bounds['job']}. The load bound shares all the work between the two machines:"
        f" {work} / 2 = {work / 2:g}{rounding}.",
        picture=chart(
            _without_waiting(shop),
            "Each job on its fastest machines, with no waiting. Red line: the load bound",
            now=bounds["load"],
        ),
    )


def _without_waiting(shop: Instance) -> Schedule:
    """Each job has a row to itself."""
    jobs, entries = [], []
    for job, route in enumerate(shop.jobs):
        times = [min(operation.values()) for operation in route]
        jobs.append([{job: time} for time in times])
        for operation, time in enumerate(times):
            start = sum(times[:operation])
            entries.append(Entry(job, operation, job, start, start + time))
    return Schedule(Instance(jobs, machine_names=shop.job_names), entries)


def follow_recipe(rng: np.random.Generator) -> Question:
    while True:
        shop = small_shop(rng, machines=2, operations=2, options=2, durations=(1, 4))
        order = rng.permutation([0, 0, 1, 1, 2, 2]).tolist()
        entries: list[Entry] = []
        for job in order:
            operation, machine = sum(e.job == job for e in entries), int(rng.integers(2))
            start = both_free(entries, job, machine)
            end = start + shop.jobs[job][operation][machine]
            entries.append(Entry(job, operation, machine, start, end))
        plan = Schedule(shop, entries)
        largest_load = max(machine_loads(plan))
        if largest_load < plan.makespan <= 14:  # forgetting to wait for a job gives another answer
            break
    turns = ", ".join(f"J{e.job + 1} on M{e.machine + 1}" for e in entries)
    times = ", ".join(f"{operation_name(e[:2])} from {e.start} to {e.end}" for e in entries)
    return Question(
        text=f"Follow this recipe as build does: {turns}. What is the makespan?",
        case=shop_table(shop),
        answer=plan.makespan,
        why="Each operation waits for its job, and for all that its machine was given before:"
        f" {times}.",
        picture=chart(plan, f"Makespan {plan.makespan}"),
    )


QUESTIONS = [broken_rule, two_bounds, follow_recipe]
