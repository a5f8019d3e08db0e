"""What is tried on the tasks of assignment 1: other right answers, and wrong or pasted ones."""

import itertools
from functools import cache

import numpy as np
from assignments.pasting import from_lesson, from_package


def handover_faults(entries, travel, hot_for):
    faults = []
    for a, b in itertools.pairwise(sorted(entries)):
        if a.job != b.job:
            continue
        if a.end + travel[a.machine][b.machine] > b.start:
            faults.append([b.job, b.operation, "early"])
        if a.end + hot_for[a.job] < b.start:
            faults.append([b.job, b.operation, "late"])
    return tuple(faults)


def crew_shortages(entries, needs, crew):
    change = np.zeros(101)
    for entry in entries:
        change[entry.start] += needs[entry.machine]
        change[entry.end] -= needs[entry.machine]
    missing = change.cumsum() - crew
    edges = np.flatnonzero(np.diff(missing > 0, prepend=False)).reshape(-1, 2)
    return np.array([(start, end, missing[start:end].max()) for start, end in edges])


def soonest_ends(job, travel):
    @cache
    def end(o, machine):
        arrivals = [end(o - 1, m) + travel[m][machine] for m in job[o - 1]] if o else [0]
        return min(arrivals) + job[o][machine]

    return [min(end(o, machine) for machine in job[o]) for o in range(len(job))]


def crew_bounds(shop, needs, crew):
    operations = list(itertools.chain(*shop.jobs))
    effort = sum(min(needs[m] * op[m] for m in op) for op in operations)
    small = {machine for machine, need in enumerate(needs) if need <= crew // 2}
    large = [min(op.values()) for op in operations if small.isdisjoint(op)]
    return {"large": np.sum(large), "effort": np.ceil(effort / crew)}


def forge_optimum(shop, travel, needs, crew):
    """It names no operators: each operation goes into the first place where it fits."""

    def fits(plan, machine, start, end):
        for t in [start, *(s for _, _, s, _ in plan if start < s < end)]:
            running = [m for _, m, s, e in plan if s <= t < e]
            if machine in running or sum(needs[m] for m in running) + needs[machine] > crew:
                return False
        return True

    def best(plan):
        spans = []
        for job, route in enumerate(shop.jobs):
            own = [row for row in plan if row[0] == job]
            for machine, time in route[len(own)].items() if len(own) < len(route) else ():
                ready = own[-1][3] + travel[own[-1][1]][machine] if own else 0
                starts = sorted({ready, *(row[3] for row in plan if row[3] > ready)})
                start = next(t for t in starts if fits(plan, machine, t, t + time))
                spans.append(best([*plan, (job, machine, start, start + time)]))
        return min(spans) if spans else max(row[3] for row in plan)

    return best([])


MISTAKES = {
    "handovers": [
        ("[previous.machine][entry.machine]", "[entry.machine][previous.machine]", "wrong way"),
        ("sorted(faults)", "faults", "Sort the result"),
        (
            "pause > hot",
            "pause - travel[previous.machine][entry.machine] > hot",
            "cools on the way",
        ),
        ("pause < travel", "pause <= travel", "moment of arrival"),
        ("previous.end", "previous.start", "previous operation's start"),
        ("entry.start - previous.end", "abs(entry.start - previous.end)", "before the piece"),
        ("if pause <", "if previous.machine != entry.machine and pause <", "before the piece"),
        ("elif pause", "elif previous.machine != entry.machine and pause", "go cold"),
    ],
    "shortages": [
        ("shortages.append((began, makespan, worst))", "pass", "until the makespan"),
        ("t < e.end", "t <= e.end", "still counts an operation"),
        ("            began, worst = None, 0", "            began = None", "carries the number"),
        ("demand - crew)", "demand)", "whole demand"),
        ("elif began is not None", "elif began", "never ends a shortage"),
        ("if began is None", "if not began", "from time 0 to time 1"),
        ("max(entry.end for entry in entries)", "entries[-1].end", "last entry in the list"),
        ("range(makespan)", "range(makespan - 1)", "Where operations and shortages end"),
        ("return shortages", "return shortages[:2]", "Several shortages"),
    ],
    "routes": [
        ("[origin][machine]", "[machine][origin]", "wrong way round"),
        ("before.items()", "[min(before.items(), key=lambda p: p[1])]", "keeps only the machine"),
        ("travel[origin][machine]", "0", "ignores travel"),
        ("ends = [min(end_on.values())]", "ends = []", "leaves the first operation out"),
        (
            "        ends.append(min(end_on.values()))",
            "        ends.append(min(end_on.values()))\n"
            "        end_on = {min(end_on, key=end_on.get): ends[-1]}",
            "from the second operation on",
        ),
    ],
    "effort": [
        ("math.ceil(effort / crew)", "effort // crew", "bound down"),
        ("if all(", "if any(", "All of them must"),
        ("> crew / 2", ">= crew / 2", "exactly half"),
        ("> crew / 2", ">= crew // 2", "rounded down"),
        ("> crew / 2", "> crew // 2 + 1", "smallest team"),
        ("duration * needs[machine]", "duration * max(needs[machine], 1)", "needs nobody"),
        ("in operation):", "in operation if needs[machine]):", "Large operations"),
        ("in job:", "in job[:2]:", "FAILED"),
    ],
    "optimum": [
        (
            "sorted([end] * k + operator_free[k:])",
            "[end] * k + operator_free[k:]",
            "free soonest",
        ),
        ("k = needs[machine]", "k = max(1, needs[machine])", "needs nobody."),
        (", *operator_free[:k]", "", "never waits for operators"),
        ("*operator_free[:k]", "operator_free[k - 1]", "wait for the whole crew"),
        ("return max(job_end)", "return end", "placed last"),
        ("arrival, machine_free[machine],", "arrival, 0,", "Rule 4"),
        ("[job][operation - 1]", "[job][0]", "Travel between machines"),
        ("every_recipe(shop)", "every_recipe(shop)[1:]", "FAILED"),
        ("every_recipe(shop)", "every_recipe(shop)[:-1]", "FAILED"),
    ],
}

CONSTANTS = {
    "handovers": ["[(0, 1, 'early')]", "[(0, 1, 'late')]"],
    "shortages": ["[(5, 7, 1)]"],
    "routes": ["[2, 7]", "[1, 5, 9]"],
    "effort": ["{'effort': 0, 'large': 0}", "{'effort': 6, 'large': 4}"],
    "optimum": ["9", "11", "12", "13", "14"],
}

_BOUNDS = from_package("shop.bounds", "lower_bounds")
_SHOP_FOR = """
import fjsp_teach as ft
def plan_of(entries):
    jobs = {}
    for e in sorted(entries):
        jobs.setdefault(e.job, []).append({e.machine: e.end - e.start})
    return ft.Schedule(ft.Instance(jobs.values()), entries)
"""

PASTED = {
    "handovers": {
        "lessons": [
            from_lesson("01", "too_early")
            + """
def handover_faults(entries, travel, hot_for):
    return sorted((e.job, e.operation, "early") for e in too_early(entries))
"""
        ],
        "package": [
            from_package("shop.feasibility", "_in_job_order")
            + _SHOP_FOR
            + """
def handover_faults(entries, travel, hot_for):
    said = [text.split() for text in _in_job_order(plan_of(entries))]
    return sorted((int(words[0][1:]) - 1, int(words[2]) - 1, "early") for words in said)
"""
        ],
    },
    "shortages": {
        "lessons": [
            from_lesson("01", "overlap")
            + f"""
def crew_shortages(entries, needs, crew):
    pairs = [(a, b, needs[a.machine] + needs[b.machine] - crew)
             for a, b in itertools.combinations(entries, 2) if overlap(a[3:], b[3:])]
    return sorted((max(a.start, b.start), min(a.end, b.end), max(over, 1))
                  for a, b, over in pairs if {wanted})
"""
            for wanted in ["True", "over > 0"]
        ],
        "package": [
            from_package("shop.feasibility", "_one_at_a_time")
            + _SHOP_FOR
            + """
def crew_shortages(entries, needs, crew):
    together = plan_of([e._replace(machine=0) for e in entries])
    said = [text.split() for text in _one_at_a_time(together)]
    return sorted((int(words[-3]), int(words[-1]), 1) for words in said)
"""
        ],
    },
    "routes": {
        "lessons": [
            from_lesson("01", "least_work")
            + """
def soonest_ends(job, travel):
    return [least_work(job[: o + 1]) for o in range(len(job))]
"""
        ],
        "package": [
            _BOUNDS
            + """
def soonest_ends(job, travel):
    return [lower_bounds(Instance([job[: o + 1]]))["job"] for o in range(len(job))]
"""
        ],
    },
    "effort": {
        "lessons": [
            from_lesson("01", "least_work")
            + """
def crew_bounds(shop, needs, crew):
    work = [least_work(job) for job in shop.jobs]
    return {"effort": math.ceil(sum(work) / crew), "large": sum(work)}
"""
        ],
        "package": [
            _BOUNDS.replace("len(machines)", "crew").replace("shop: Instance", "shop, crew")
            + """
def crew_bounds(shop, needs, crew):
    bounds = lower_bounds(shop, crew)
    return {"effort": bounds["load"], "large": bounds["machine"]}
"""
        ],
    },
    "optimum": {
        "lessons": [
            from_lesson("01", "build")
            + """
def forge_optimum(shop, travel, needs, crew):
    orders = set(itertools.permutations([j for j, job in enumerate(shop.jobs) for _ in job]))
    choices = itertools.product(*[list(itertools.product(*job)) for job in shop.jobs])
    recipes = itertools.product(orders, choices)
    return min(max(e.end for e in build(shop, order, machines)) for order, machines in recipes)
""",
            from_lesson("01", "least_work")
            + """
def forge_optimum(shop, travel, needs, crew):
    return math.ceil(sum(map(least_work, shop.jobs)) / crew)
""",
        ],
        "package": [
            from_package("solvers.methods.exhaustive", "State", "_next_steps", "_with")
            + from_package("shop.slots", "first_start")
            + """
def forge_optimum(shop, travel, needs, crew):
    def best(state):
        steps = _next_steps(shop, [[]] * shop.n_machines, state)
        return min((best(after) for after, _ in steps), default=max(state.job_ready))
    return best(State((0,) * shop.n_jobs, shop.release, (0,) * shop.n_machines))
"""
        ],
    },
}
