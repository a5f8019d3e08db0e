"""Capstone answers of rising quality: the scale's references, and the benchmark's rows.

Each takes a shop or a situation, so that it serves for both open tasks.
"""

import math

import numba
import numpy as np

import fjsp_teach as ft
from fjsp_teach.shop import Situation, right_shift


def for_both(method):
    """`method(shop, old, budget, rng)` gives entries. `old` is the old plan, or an empty list."""

    def answer(problem, budget, rng):
        if not isinstance(problem, Situation):
            return method(problem, [], budget, rng)
        shop, old = problem.remaining, sorted(problem.cut(problem.pending))
        return problem.join(ft.Schedule(shop, method(shop, old, budget, rng)))

    return answer


def operations_of(shop):
    return [operation for route in shop.jobs for operation in route]


def shifted(genes, rng):
    new, (i, j) = list(genes), (rng.random(2) * len(genes)).astype(int)
    new.insert(i, new.pop(j))
    return new


@for_both
def random_beetle(shop, old, budget, rng):
    return budget.schedule(rng.permutation(shop.n_operations) + 1)


def waiting(situation, budget, rng):
    return right_shift(situation)


@for_both
def descent(shop, old, budget, rng):
    genes = (rng.permutation(shop.n_operations) + 1).tolist()
    cost = budget.cost(genes)
    while budget.left > 10:
        new = shifted(genes, rng)
        new_cost = budget.cost(new)
        if new_cost <= cost:
            genes, cost = new, new_cost
    return budget.schedule(genes)


@for_both
def annealer(shop, old, budget, rng):
    """On both layers, from the quickest or the old machines. It knows nothing of the rates."""
    operations = operations_of(shop)
    layer = [entry.machine for entry in old] or [min(op, key=op.get) for op in operations]
    genes = (rng.permutation(shop.n_operations) + 1).tolist()
    cost = budget.cost(genes, layer)
    best = cost, genes, layer
    while budget.left > 10:
        new_genes, new_layer = genes, list(layer)
        kind, where, which = rng.random(3)
        if kind < 0.5:
            new_genes = shifted(genes, rng)
        else:
            place = int(where * len(layer))
            others = [machine for machine in operations[place] if machine != layer[place]]
            new_layer[place] = others[int(which * len(others))]
        new_cost = budget.cost(new_genes, new_layer)
        if new_cost - cost <= 15 * 0.1 ** (budget.used / budget.total) * rng.exponential():
            cost, genes, layer = new_cost, new_genes, new_layer
            best = min(best, (cost, genes, layer))
    return budget.schedule(*best[1:])


@for_both
def thrifty_rule(shop, old, budget, rng):
    """One pass and no search: each operation takes its cheapest slot, where delay has a price."""
    rates, was = budget.rates, {entry[:2]: entry[2:4] for entry in old}
    paid = np.cumsum([0, *np.resize(rates.tariff, 999)]).tolist()
    busy, ready, entries = [0] * shop.n_machines, list(shop.release), []  # a bit for each hour
    for machine, start, end in shop.downtime:
        busy[machine] |= (1 << end) - (1 << start)
    order = [(job, step) for job, route in enumerate(shop.jobs) for step in range(len(route))]
    for job, step in sorted(order, key=lambda key: was[key][1] if old else key[1]):
        _, machine, start, end = min(
            (
                rates.power[machine] * (paid[start + time] - paid[start])
                + 0.6 * (start + time)
                + rates.fee * (was.get((job, step)) != (machine, start)),
                machine,
                start,
                start + time,
            )
            for machine, time in shop.jobs[job][step].items()
            for start in range(ready[job], ready[job] + 150)
            if not busy[machine] >> start & (1 << time) - 1
        )
        busy[machine] |= (1 << end) - (1 << start)
        ready[job] = end
        entries.append((job, step, machine, start, end))
    return entries


def private_decoder(evaluations, waits=False):
    """Plain annealing on a compiled decoder of its own. `waits` adds a layer of delays."""

    @for_both
    def answer(shop, old, budget, rng):
        operations, rates = operations_of(shop), budget.rates
        steps = [(job, step) for job, route in enumerate(shop.jobs) for step in range(len(route))]
        free = np.zeros(shop.n_machines, np.int64)
        for machine, _, end in shop.downtime:  # it all begins at the breakdown
            free[machine] = end
        data = (
            np.array([[*op] for op in operations]),
            np.array([[*op.values()] for op in operations]),
            np.array([place for place, (_, step) in enumerate(steps) if step == 0]),
            np.array(shop.release),
            free,
            np.outer(rates.power, np.cumsum([0, *np.resize(rates.tariff, 9999)])),
            np.array([entry[2:4] for entry in old] or [(0, 0)] * len(steps)),
            rates.overhead,
            rates.fee,
        )
        order = rng.permutation([job for job, _ in steps])
        found = _anneal(data, order, evaluations, 2 + waits, rng)
        return [(*step, *row) for step, row in zip(steps, found.tolist(), strict=True)]

    return answer


@numba.njit
def _decode(data, order, option, delay, rows):
    machines, times, first, release, down, paid, old, overhead, fee = data
    place, ready, free, cost = first.copy(), release.copy(), down.copy(), 0
    for job in order:
        at = place[job]
        machine = machines[at, option[at]]
        start = max(ready[job], free[machine]) + delay[at]
        end = ready[job] = free[machine] = start + times[at, option[at]]
        cost += paid[machine, end] - paid[machine, start]
        cost += fee * (machine != old[at, 0] or start != old[at, 1])
        rows[at, 0], rows[at, 1], rows[at, 2] = machine, start, end
        place[job] += 1
    return cost + overhead * ready.max()


@numba.njit
def _anneal(data, order, evaluations, kinds, rng):
    size = len(order)
    option, delay = np.zeros(size, np.int64), np.zeros(size, np.int64)
    rows = np.zeros((size, 3), np.int64)
    cost = least = _decode(data, order, option, delay, rows)
    best = rows.copy()
    for step in range(evaluations):
        i, j, kind = int(rng.random() * size), int(rng.random() * size), step % kinds
        before = order[i], order[j], option[i], delay[i]
        if kind == 0:
            order[i], order[j] = order[j], order[i]
        elif kind == 1:
            option[i] = int(rng.random() * 3)
        else:
            delay[i] = max(0, int(rng.random() * 32) - 16)
        new = _decode(data, order, option, delay, rows)
        if new - cost <= -40 * 0.05 ** (step / evaluations) * math.log(1 - rng.random()):
            cost = new
            if cost < least:
                least, best = cost, rows.copy()
        else:
            order[i], order[j], option[i], delay[i] = before
    return best
