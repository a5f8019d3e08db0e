"""What is tried on the capstone's tasks. Answers of lower quality are in a6_ladder.py."""

from functools import cache

import numpy as np
from assignments.pasting import from_lesson, from_package

import fjsp_teach as ft


def least_bill(route, power, prices, busy, release):
    free = np.ones((len(power), len(prices)), bool)
    for machine, start, end in busy:
        free[machine, start:end] = False

    @cache
    def from_here(step, hour):
        if step == len(route):
            return 0
        if hour >= len(prices):
            return np.inf
        choices = [from_here(step, hour + 1)]
        for machine, time in route[step].items():
            if free[machine, hour : hour + time].sum() == time:
                bill = power[machine] * np.sum(prices[hour : hour + time])
                choices.append(bill + from_here(step + 1, hour + time))
        return min(choices)

    return from_here(0, release) if np.isfinite(from_here(0, release)) else None


def _cheapest_way(shop, job, price, rates, closing, old):
    """Backwards: the least cost of the rest of the job, for each hour from which it may start."""
    paid = np.cumsum(np.pad(price, [(0, 0), (1, 0)]), axis=1)
    to_go, stages = rates.overhead * np.maximum(np.arange(paid.shape[1]) - closing, 0), []
    for step in reversed(range(len(shop.jobs[job]))):
        options = list(shop.jobs[job][step].items())
        costs = np.full((paid.shape[1], len(options)), 1e12)
        for column, (machine, time) in enumerate(options):
            costs[:-time, column] = paid[machine, time:] - paid[machine, :-time] + to_go[time:]
            if old and old[job, step].machine == machine:
                costs[old[job, step].start, column] -= rates.fee
        to_go = np.minimum.accumulate(costs.min(axis=1)[::-1])[::-1]
        stages.insert(0, (options, costs))
    way, ready = [], shop.release[job]
    for step, (options, costs) in enumerate(stages):
        wait, column = divmod(int(costs[ready:].argmin()), len(options))
        machine, time = options[column]
        way.append((job, step, machine, ready + wait, ready + wait + time))
        ready += wait + time
    return way


def _rebuilt(shop, budget, rng, closing, old, rounds):
    """Descent, in which the machines' prices are shaken so that jobs try other ways."""
    rates = budget.rates
    usual = np.outer(rates.power, np.tile(rates.tariff, 10)).astype(float)
    for machine, start, end in shop.downtime:
        usual[machine, start:end] = 1e7

    def with_new(plan, jobs, shake):
        price = usual * rng.uniform(1 - shake, 1 + shake, (shop.n_machines, 1)) + (0 if old else 3)
        plan = [entry for entry in plan if entry[0] not in jobs]
        for _, _, machine, start, end in plan:
            price[machine, start:end] = 1e7
        for job in jobs:
            for entry in _cheapest_way(shop, job, price, rates, closing, old):
                price[entry[2], entry[3] : entry[4]] = 1e7
                plan.append(entry)
        return plan

    hit = {e.job for e in old.values() if usual[e.machine, e.start : e.end].max() >= 1e7}
    plan = with_new(old.values(), sorted(hit) if old else range(shop.n_jobs), 0)
    cost = budget.cost_of(plan)
    for done in range(rounds):
        jobs = rng.permutation(shop.n_jobs)[: 2 + done % 3].tolist()
        new = with_new(plan, jobs, 0.3 * (1 - done / rounds))
        new_cost = budget.cost_of(new)
        if new_cost <= cost + 15 * (1 - done / rounds):
            plan, cost = new, new_cost
    return ft.Schedule(shop, plan)


def plan_week(shop, budget, rng):
    return _rebuilt(shop, budget, rng, 102, {}, 700)


def repair_week(situation, budget, rng):
    old = situation.cut(situation.pending)
    by_name = {(entry.job, entry.operation): entry for entry in old}
    return situation.join(_rebuilt(old.shop, budget, rng, old.makespan, by_name, 600))


MISTAKES = {
    "bill": [
        ("len(prices) - time + 1", "len(prices) - time", "never uses the last hour"),
        ("{release: 0}", "{0: 0}", "ignores the release time"),
        ("m == machine and ", "", "applies each booking to every machine"),
        ("default=None", "default=math.inf", "returns infinity"),
        (", default=None", "", "raised ValueError"),
        ("power[machine] * ", "", "does not multiply"),
    ],
    "planner": [
        ("np.resize(rates.tariff, len(hours) - 1)", "rates.tariff", "raised ValueError"),
        ("(30, 3, 700)", "(30, 3, 0)", "Your mean cost is"),
        ("    best = cost, plan\n", "    return plan[1:]\n", "is not scheduled"),
    ],
    "repairer": [
        ("    best = cost, plan\n", "    return plan\n", "holds only the remaining work"),
        (
            "sorted(hit))\n",
            "[])\n    return [*situation.fixed, *situation.pending]\n",
            "is infeasible",
        ),
    ],
}

CONSTANTS = {
    "bill": ["None", "14", "30"],
    "planner": ["[(0, 0, 0, 0, 2)]"],
    "repairer": ["[(0, 0, 0, 0, 2)]", "a[0].fixed"],
}


def _for_each_task(source):
    """`source` defines pasted(shop, budget, rng), which gives a schedule of the shop."""
    return {
        "planner": f"{source}\nplan_week = pasted",
        "repairer": f"{source}\ndef repair_week(situation, budget, rng):\n"
        "    return situation.join(pasted(situation.remaining, budget, rng))",
    }


# A function that is unwatched runs as it would if all that it calls had been pasted with it,
# and the tests need not compile a second copy of the package.
_WHOLE = "from fjsp_teach.course.marking.guard import unwatched\nimport fjsp_teach as ft\n"


def _solver(method, evaluations):
    return _for_each_task(f"""{_WHOLE}
@unwatched
def pasted(shop, budget, rng):
    return ft.solve(shop, {method!r}, evaluations={evaluations}, progress=False).schedule
""")


LESSON_06 = _for_each_task(
    from_lesson("06", "reverse", "exchange", "my_insert", "neighbour", "walk", "metropolis")
    + """
MOVES = [reverse, exchange, my_insert]
def pasted(shop, budget, rng):
    global makespans
    makespans = lambda shop, genes: [budget.cost(genes)]
    genes, _ = walk(shop, metropolis, np.geomspace(20, 2, budget.total - 11), rng)
    return budget.schedule(genes)
"""
)
LESSON_07 = _for_each_task(
    from_lesson("07", "dbo_moves", "neighbours", "replace", "my_dbo_sa")
    + f"""{_WHOLE}
from types import SimpleNamespace
from fjsp_teach.coding import random_genes, repair
@unwatched
def pasted(shop, budget, rng):
    search = SimpleNamespace(rng=rng, lower=1, upper=shop.n_operations, least=np.inf)
    def evaluate(rows):
        costs = np.array([budget.cost(row) for row in rows])
        if costs.min() < search.least:
            search.least, search.best = costs.min(), rows[costs.argmin()]
        search.progress = budget.used / budget.total
        return costs
    search.evaluate, search.repair = evaluate, lambda x: repair(x, seed=rng)
    search.sample = lambda count: random_genes(shop, count, seed=rng)
    for _ in my_dbo_sa(shop, search, population=10, T=20, cooling=0.98):
        if budget.left < 30:
            return budget.schedule(search.best)
"""
)
LESSON_09 = _for_each_task(
    from_lesson(
        "09", "orders_of", "work_before", "analyse", "neighbours", "not_tabu", "tabu_search"
    ).replace("return path", "return orders")
    + f"""{_WHOLE}
from fjsp_teach.shop.orders import earliest_schedule
@unwatched
def pasted(shop, budget, rng):
    orders = orders_of(budget.schedule(random_genes(shop, seed=rng)))
    return earliest_schedule(shop, tabu_search(shop, orders, tenure=3, steps=4))
"""
)
LESSON_11 = (
    from_lesson("11", "shift_right")
    + """
def repair_week(situation, budget, rng):
    plan = ft.Schedule(situation.shop, [*situation.fixed, *situation.pending])
    ((machine, start, end),) = situation.shop.downtime
    return shift_right(plan, machine, start, end - start)
"""
)
RESCHEDULING = f"""{_WHOLE}
from fjsp_teach.shop import right_shift
from fjsp_teach.solvers import reschedule
@unwatched
def repair_week(situation, budget, rng):
    start = right_shift(situation)
    return reschedule(situation, "tabu", start=start, evaluations=20_000, progress=False)
"""
RIGHT_SHIFT = "from fjsp_teach.shop import right_shift\nrepair_week = lambda s, *_: right_shift(s)"
SA, TABU = _solver("sa", 4_000), _solver("tabu", 20_000)

# The decoder's search for a slot, on every choice of machines, with the bill added up afterwards.
_EARLIEST_SLOTS = """
from itertools import product
def least_bill(route, power, prices, busy, release):
    bills = []
    for machines in product(*route):
        ready, bill = release, 0
        for operation, machine in zip(route, machines):
            booked = sorted((start, end) for m, start, end in busy if m == machine)
            start = START
            ready = start + operation[machine]
            bill += power[machine] * sum(prices[start:ready])
        if ready <= len(prices):
            bills.append(bill)
    return min(bills, default=None)
"""

PASTED = {
    "bill": {
        "lessons": [
            from_lesson("03", "overlap", "first_slot")
            + _EARLIEST_SLOTS.replace("START", "first_slot(booked, ready, operation[machine])[0]")
        ],
        "package": [
            from_package("shop.slots", "Block", "first_start")
            + _EARLIEST_SLOTS.replace("START", "first_start(booked, ready, operation[machine])")
        ],
    },
    "planner": {"lessons": [LESSON_06["planner"]], "package": [SA["planner"], TABU["planner"]]},
    "repairer": {
        "lessons": [LESSON_06["repairer"], LESSON_11, RESCHEDULING],
        "package": [SA["repairer"], TABU["repairer"], RIGHT_SHIFT],
    },
}
