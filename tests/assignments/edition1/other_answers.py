"""A right answer to every task, written differently from the master's and from the text alone."""

import bisect
import itertools
import math
from collections import Counter
from fractions import Fraction

import numpy as np

import fjsp_teach as ft
from fjsp_teach.course.marking import Budget
from fjsp_teach.solvers import Scene, region

# Assignment 1


def broken_rules(shop, entries):
    table = {(j, o): (m, start, end) for j, o, m, start, end in entries}
    if not len(entries) == len(table) == shop.n_operations:
        return ["once"]
    used = Counter((m, t) for m, start, end in table.values() for t in range(start, end))
    faults = {
        "overlap": max(used.values(), default=0) > 1,
        "downtime": any((m, t) in used for m, a, b in shop.downtime for t in range(a, b)),
        "machine": any(m not in shop.jobs[j][o] for j, o, m, _, _ in entries),
        "duration": any(shop.jobs[j][o].get(m, b - a) != b - a for j, o, m, a, b in entries),
        "release": any(a < shop.release[j] for j, _, _, a, _ in entries),
        "order": any(o and a < table[j, o - 1][2] for j, o, _, a, _ in entries),
    }
    return [rule for rule in faults if faults[rule]]


def machine_report(shop, entries):
    grid = np.full((shop.n_machines, ft.Schedule(shop, entries).makespan), 3)
    for _, _, machine, start, end in sorted(entries, key=lambda entry: -entry.end):
        if end > start:
            grid[machine, :start], grid[machine, start:end] = 2, 0
    for machine, start, end in shop.downtime:
        grid[machine, start:end] = 1
    return np.array([np.bincount(row, minlength=4) for row in grid])


def three_bounds(shop):
    rows = []
    for j, route in enumerate(shop.jobs):
        times = np.array([min(op.values()) for op in route])
        heads, tails = shop.release[j] + times.cumsum() - times, times.sum() - times.cumsum()
        rows += zip(map(set, route), heads, times, tails, strict=True)
    groups = [np.array([r[1:] for r in rows if r[0] == {m}]) for m in range(shop.n_machines)]
    return {
        "machine": max([0] + [g[:, 1].sum() + g[:, ::2].min(0).sum() for g in groups if len(g)]),
        "load": np.ceil(sum(r[2] for r in rows) / len(set.union(*(r[0] for r in rows)))),
        "job": max(sum(r[1:]) for r in rows),
    }


def finish_alone(shop, job):
    down = {(m, t) for m, start, end in shop.downtime for t in range(start, end)}
    ends = []
    for choice in itertools.product(*(op.items() for op in shop.jobs[job])):
        now = shop.release[job]
        for machine, duration in choice:
            while any((machine, now + t) in down for t in range(duration)):
                now += 1
            now += duration
        ends.append(now)
    return min(ends)


# Assignment 2


def repair_closest(x):
    genes = np.rint(np.clip(x, 1, len(x))).astype(int)
    firsts = np.unique(genes, return_index=True)[1]
    for place in np.setdiff1d(range(len(x)), firsts):
        free = np.setdiff1d(range(1, len(x) + 1), genes)
        genes[place] = free[np.abs(free - genes[place]).argmin()]
    return genes


def earliest_slot(busy, ready, duration):
    starts = [ready] + [end for _, end in busy if end > ready]
    return min(t for t in starts if all(max(t, a) >= min(t + duration, b) for a, b in busy))


def decode_beetle(shop, genes, rule, find_slot):
    blocks, table = list(itertools.accumulate(map(len, shop.jobs))), []
    keys = {
        "earliest-finish": lambda e: (e.end, -e.start, e.machine),
        "earliest-start": lambda e: (e.start, e.machine),
        "shortest": lambda e: (e.end - e.start, e.start, e.machine),
    }
    for job in (bisect.bisect_left(blocks, gene) for gene in genes):
        ends = [shop.release[job]] + [e.end for e in table if e.job == job]
        slots = []
        for m, time in shop.jobs[job][len(ends) - 1].items():
            busy = [(e.start, e.end) for e in (*table, *shop.downtime) if e.machine == m]
            start = find_slot([(a, b) for a, b in busy if a < b], ends[-1], time)
            slots.append(ft.Entry(job, len(ends) - 1, m, start, start + time))
        table.append(min(slots, key=keys[rule]))
    assert not ft.violations(ft.Schedule(shop, table))
    return ft.Schedule(shop, table)


def encode_plan(shop, entries):
    table = np.array(entries)
    table = table[np.lexsort((table[:, 1], table[:, 0]))]
    return np.argsort(table[:, 4]) + 1, table[:, 2]  # by end, where the master goes by start


# Assignment 3


def divide_swarm(weights, population):
    spare = population - np.count_nonzero(weights)
    owed = [Fraction(weight * int(spare), sum(weights)) for weight in weights]
    counts = np.sign(weights)
    for _ in range(spare):
        place = owed.index(max(owed))
        counts[place] += 1
        owed[place] -= 1
    return counts


def roll_group(scene, rng):
    a = rng.choice([1, -1], len(scene.x), p=[0.9, 0.1])
    return scene.b * abs(scene.worst - scene.x) + (a * scene.x_prev.T).T * scene.k + scene.x


def dance_group(scene, rng):
    return scene.x + rng.standard_cauchy(len(scene.x))[:, None] * abs(scene.x_prev - scene.x)


def breed_group(scene, rng):
    ends = np.sort([scene.local * (1 - scene.R), scene.local * (1 + scene.R)], axis=0)
    lo, hi = np.clip(ends, scene.lower, scene.upper)
    b = rng.uniform(size=(*scene.x.shape, 2))
    eggs = scene.local + b[..., 1] * (scene.x - lo) + b[..., 0] * (scene.x - hi)
    return np.minimum(np.maximum(eggs, lo), hi)


def forage_group(scene, rng):
    lo, hi = region(scene.best, scene.R, scene.lower, scene.upper)
    return [x + rng.random(len(x)) * (x - hi) + rng.normal() * (x - lo) for x in scene.x]


def steal_group(scene, rng):
    reach = abs(scene.local - scene.x) + abs(scene.best - scene.x)
    return rng.normal(scene.best, scene.S * reach)


def run_swarm(start, groups, lower, upper, budget, rng):
    now = [(budget.cost(x), x) for x in start]
    before, seen = list(now), list(now)
    while budget.used < budget.total:
        guides = [f(b, key=lambda b: b[0])[1] for f, b in ((max, now), (min, now), (min, seen))]
        R, after, row = budget.left / budget.total, list(now), 0
        for behaviour, size in groups:
            x, x_prev = (np.array([b[1] for b in s[row : row + size]]) for s in (now, before))
            if not budget.left:
                break
            for new in behaviour(Scene(x, x_prev, *guides, R, lower, upper, 0.1, 0.3, 0.5), rng):
                if budget.left:
                    new = np.clip(new, lower, upper)
                    seen.append((budget.cost(new), new))
                    after[row] = min(now[row], seen[-1], key=lambda b: b[0])
                row += 1
        before, now = now, after
    return min(seen, key=lambda b: b[0])[::-1]


# Assignment 4


def move_block(genes, i, j, k, flip):
    new = [int(gene) for gene in genes]
    block = [new.pop(min(i, j)) for _ in range(abs(i - j) + 1)]
    new[k:k] = reversed(block) if flip else block
    return tuple(new)


def useful_neighbour(genes, owner, rng):
    while len(set(owner)) > 1:
        j, i = rng.permutation(len(genes))[:2].tolist()
        keys, luck = list(range(len(genes))), rng.random()
        if luck < 1 / 3:
            keys[j] = i + 0.5
        elif luck < 2 / 3:
            keys[i], keys[j] = j, i
        else:
            keys = [i + j - key if min(i, j) <= key <= max(i, j) else key for key in keys]
        new = genes[np.argsort(keys)]
        if [owner[gene - 1] for gene in new] != [owner[gene - 1] for gene in genes]:
            return new
    return list(genes)


def accept_move(delta, temperature, rule, rng):
    noise = {"metropolis": rng.exponential(), "barker": rng.logistic(), "threshold": 1}[rule]
    return np.bool_(delta <= temperature * noise)


def cooling_plan(kind, hot, cold, steps):
    there, back = {"linear": (float, float), "geometric": (math.log, math.exp)}.get(
        kind, (lambda t: 1 / t,) * 2
    )
    return [back(value) for value in np.linspace(there(hot), there(cold), steps)]


def fit_temperature(deltas, target):
    worse = [delta for delta in deltas if delta > 0]
    temperature = max(worse, default=0)
    while worse:  # the fixed-point iteration of Ben-Ameur (2004), with short steps
        share = sum(math.exp(-delta / temperature) for delta in worse) / len(worse)
        if abs(share - target) < 0.0009:
            break
        temperature *= math.sqrt(math.log(share) / math.log(target))
    return temperature


def anneal_beetle(start, temperatures, patience, cost, neighbour, accept):
    beetles, costs, here, left = [start], [cost(start)], 0, patience
    for temperature in temperatures:
        beetles.append(neighbour(beetles[here].copy()))
        costs.append(cost(beetles[-1]))
        if costs[-1] <= costs[here] or accept(costs[-1] - costs[here], temperature):
            here = len(costs) - 1
        left = patience if costs[-1] < min(costs[:-1]) else left - 1
        if not left:
            here, left = np.argmin(costs), patience
    return [beetles[np.argmin(costs)], min(costs)]


# Assignment 5


def elite_hybrid(start, move, neighbour, accept, elite, steps, hot, cold, budget):
    def candidates():
        x, costs = list(start), []
        for beetle in start:
            costs.append((yield beetle))
        while True:
            for row, new in enumerate(move(np.array(x), list(costs))):
                if (cost := (yield new)) < costs[row]:
                    x[row], costs[row] = new, cost
            temperature = cold * (hot / cold) ** (budget.left / budget.total)
            for _, row in sorted(zip(costs, itertools.count()))[:elite]:
                for _ in range(steps):
                    cost = yield (new := neighbour(x[row]))
                    if accept(cost - costs[row], temperature):
                        x[row], costs[row] = new, cost
            if all(cost > lowest for cost in costs):
                row = costs.index(max(costs))
                x[row], costs[row] = best, lowest

    stream, cost, lowest, history = candidates(), None, math.inf, []
    for used in range(1, budget.total + 1):
        cost = budget.cost(beetle := stream.send(cost))
        if cost < lowest:
            best, lowest = beetle, cost
            history.append([used, cost])
    return best, np.array(history)


def fair_trial(methods, shops, seeds, evaluations):
    table = {name: {key: [] for key in shops} for name in methods}
    for seed, key, name in itertools.product(seeds, shops, methods):
        try:
            budget = Budget(shops[key], evaluations)
            entries = methods[name](shops[key], budget, np.random.default_rng(seed))[0]
            assert ft.violations(ft.Schedule(shops[key], entries)) == []
            table[name][key].append(max(entry[4] for entry in entries))
        except Exception:
            table[name][key].append(None)
    return table


def mean_curve(histories, checkpoints):
    runs = [np.array(history).T for history in histories]
    return np.mean([c[np.searchsorted(used, checkpoints, "right") - 1] for used, c in runs], 0)


def cost_to_target(histories, target, limit):
    runs = [np.array(history) for history in histories]
    firsts = np.array([np.where(run[:, 1] <= target, run[:, 0], np.inf).min() for run in runs])
    chance = np.mean(firsts <= limit)
    return firsts.clip(max=limit).mean() / chance if chance else float("inf")


def sign_flip_test(a, b):
    d = np.array(a, float) - np.array(b, float)
    d = d[~np.isnan(d)]
    signs = np.array(list(itertools.product([-1, 1], repeat=len(d))))
    return np.mean(abs(signs @ d) >= abs(d.sum()))


# Assignment 6


def plan_week(shop, budget, rng):
    """Threshold accepting on start times as keys. A change of machine must first suit the loads."""
    ops = [op for route in shop.jobs for op in route]
    options = [(i, machine) for i, op in enumerate(ops) for machine in op]
    layer, loads = np.array([min(op, key=op.get) for op in ops]), [0] * shop.n_machines
    for op, machine in zip(ops, layer, strict=True):
        loads[machine] += op[machine]
    keys = np.array([-sum(min(op.values()) for op in r[o:]) for r in shop.jobs for o in range(5)])
    best = None
    while budget.left >= 60:
        plan = budget.schedule(keys.argsort() + 1, layer)
        best = plan if best is None or plan.makespan < best.makespan else best
        keys, cost = np.array([float(entry.start) for entry in sorted(plan)]), plan.makespan
        for _ in range(40):
            new_keys, new_layer, new_loads = keys.copy(), layer.copy(), list(loads)
            if rng.random() < 0.55:
                draws = rng.integers(len(options), size=40).tolist()
                for i, to in (options[draw] for draw in draws):
                    at, op = int(layer[i]), ops[i]
                    less, more = loads[at] - op[at], loads[to] + op[to]
                    gain = loads[at] ** 4 + loads[to] ** 4 - less**4 - more**4
                    if to != at and gain > -8 * loads[at] ** 3:
                        new_layer[i], new_loads[at], new_loads[to] = to, less, more
                        break
            else:
                new_keys[rng.integers(len(ops), size=2)] += rng.normal(0, 25, 2)
            new_cost = budget.cost(new_keys.argsort() + 1, new_layer)
            if new_cost <= cost + (rng.random() < 0.3 * budget.left / budget.total):
                keys, layer, loads, cost = new_keys, new_layer, new_loads, new_cost
    return [tuple(entry) for entry in best]


def take_stock(plan, machine, time, duration):
    past = {e for e in plan if e.end <= time or (e.start < time and e.machine != machine)}
    jobs = [
        [time, r, *(e.end for e in past if e.job == j)] for j, r in enumerate(plan.shop.release)
    ]
    machines = [
        [time + duration * (m == machine), *(e.end for e in past if e.machine == m)]
        for m in range(plan.shop.n_machines)
    ]
    return past, tuple(map(max, jobs)), np.array([max(times) for times in machines])


def repair_week(situation, budget, rng):
    """Climb from the old plan on random keys, moving work away from the machines that end last."""
    shop, old = situation.remaining, sorted(situation.cut(situation.pending))
    ops = [op for route in shop.jobs for op in route]
    planned = np.array([entry.machine for entry in old])
    keys, layer, best = np.array([float(entry.start) for entry in old]), planned, math.inf
    free = np.full(shop.n_machines, situation.time)
    for stop in shop.downtime:
        free[stop.machine] = stop.end

    def crowding(layer):
        times = [op[machine] for op, machine in zip(ops, layer.tolist(), strict=True)]
        return np.linalg.norm(free + np.bincount(layer, times, len(free)), 12)

    crowded = crowding(layer)
    while budget.left > 10:
        new_keys, new_layer, new_crowded = keys, layer, crowded
        if rng.random() < 0.8:
            new_layer, i = layer.copy(), rng.integers(len(ops))
            new_layer[i] = list(ops[i])[rng.integers(len(ops[i]))]
            if new_layer[i] == layer[i] or (new_crowded := crowding(new_layer)) > crowded + 1:
                continue
        else:
            new_keys = keys + rng.normal(0, 25, len(keys)) * (rng.random(len(keys)) < 0.03)
        cost = budget.cost(new_keys.argsort() + 1, new_layer) + (new_layer != planned).sum() / 2
        if cost + new_crowded <= best + 0.5:
            keys, layer, crowded, best = new_keys, new_layer, new_crowded, cost + new_crowded
    return situation.join(budget.schedule(keys.argsort() + 1, layer))
