"""What is tried on assignment 4: other right answers, mistakes, constants and pasted code."""

import math

import numpy as np
from assignments.pasting import from_lesson, from_package


def shifted_orders(order, place):
    found = set()
    for way in (-1, 1):
        new, here = list(order), place
        while here + way in range(len(new)) and new[here + way] != new[here]:
            new[here], new[here + way] = new[here + way], new[here]
            here += way
            found.add(tuple(new))
    return np.array(list(found))


def valley_depth(costs, neighbours, start):
    for water in sorted(cost for cost in costs if cost >= costs[start]):
        reached = [start]
        for plan in reached:
            reached += [p for p in neighbours[plan] if costs[p] <= water and p not in reached]
        if any(costs[plan] < costs[start] for plan in reached):
            return water - costs[start]
    return np.inf


def exact_chances(costs, neighbours, chances, temperatures):
    tried = np.zeros((len(costs), len(costs)))
    for plan, near in enumerate(neighbours):
        tried[plan, near] = 1 / len(near)
    harm = np.maximum(np.array(costs) - np.array(costs)[:, None], 0)
    for T in temperatures:
        moves = tried * (np.exp(-harm / T) if T else harm == 0)
        chances = chances @ (moves + np.diag(1 - moves.sum(axis=1)))
    return chances


def steer_temperature(step, first, targets, window, factor):
    turns, outcomes = 0, []
    while targets:
        target = targets.pop(0)
        delta, accepted = step(T=first * factor**turns)
        if delta <= 0:
            continue
        outcomes.append(accepted)
        if len(outcomes) >= window:
            turns += int(np.sign(target - np.mean(outcomes)))
            outcomes.clear()
    return first * factor**turns


def run_ladder(step, walkers, temperatures, draws):
    plans, costs = map(list, zip(*walkers, strict=True))
    beta, lowest = 1 / np.array(temperatures), 0
    for row in draws:
        for k in reversed(range(len(plans))):
            plans[k], costs[k] = step([plans[k], costs[k]], temperatures[k])
        for k in range(len(row))[lowest::2]:
            if row[k] <= math.exp(min(0, (beta[k] - beta[k + 1]) * (costs[k] - costs[k + 1]))):
                plans.insert(k, plans.pop(k + 1))
                costs.insert(k, costs.pop(k + 1))
        lowest = 1 - lowest
    return zip(plans, costs, strict=True)


#: Each of these edits is one slip, so it must cost exactly one part.
MISTAKES = {
    "shifts": [
        ("range(first, last + 1)", "range(first, last)", "too soon when it shifts later"),
        ("range(first, last + 1)", "range(first + 1, last + 1)", "too soon when it shifts earlier"),
        (" if new != place", "", "one of its own neighbours"),
        (" and order[first - 1] != job", "", "pass its job's previous"),
        (" and order[last + 1] != job", "", "pass its job's next"),
        ("range(first, last + 1)", "(first, last)", "only the furthest shift"),
        ("if new != place]", "if new != place] * 2", "Only new orders"),
        ("first > 0", "first >= 0", "first or last operation"),
        ("first > 0", "first > 1", "to place 0"),
        ("len(order) - 1", "len(order)", "IndexError"),
        ("order[:place] + order[place + 1 :]", "order; order.pop(place)", "changed its argument"),
    ],
    "depth": [
        ("return highest - costs[start]", "return highest", "without subtracting"),
        ("costs[plan] < costs[start]", "costs[plan] <= costs[start]", "costs the same"),
        ("costs[plan] < costs[start]", "costs[plan] == min(costs) < costs[start]", "cheapest plan"),
        ("max(highest, costs[plan])", "costs[plan]", "at the end of the route"),
        ("highest = costs[start]", "highest = 0", "below 0"),
        ("return math.inf", "return 0", "returns 0 when"),
        ("return math.inf", "return None", "math.inf if there is no way out"),
        ("while shore:", "while True:", "ValueError"),
    ],
    "chances": [
        ("after[plan] += tried * (1 - accepted)", "pass", "loses the chance"),
        ("delta <= 0", "delta < 0", "refuses a level move"),
        ("delta <= 0", "delta <= 0 and (T == 0 or math.exp(-delta / T))", "OverflowError"),
        ("return chances", "return [round(x, 3) for x in chances]", "three decimal places"),
        ("elif T > 0", "elif True", "ZeroDivisionError"),
        ("-delta / T", "-delta / temperatures[0]", "the first temperature"),
        ("chances = after", "chances[:] = after", "changed its argument"),
        ("chances = after\n    return chances", "pass\n    return after", "from the first chances"),
    ],
    "thermostat": [
        ("delta > 0", "delta >= 0", "counts a level move"),
        ("worse = passed = 0", "pass", "the first window only"),
        ("step(T)", "step(first)", "always gives step the first"),
        ("delta > 0", "True", "counts every move"),
        ("    passed += accepted", "passed += accepted", "among the accepted"),
        ("worse == window", "worse > window", "one worse move too many"),
        ("worse = passed = 0", "worse = 0", "back to 0"),
        ("elif passed / window < target", "else", "warms when the share equals"),
        ("for target in targets", "for target in targets[:1] * len(targets)", "the first target"),
        ("return T", "step(T)\n    return T", "one step too many"),
    ],
    "ladder": [
        ("walkers = list(walkers)", "pass", "Work on a copy"),
        ("x >= 0 or ", "", "OverflowError"),
        ("x = gap", "x = -gap", "sign the wrong way round"),
        ("r % 2,", "0,", "same pairs in every round"),
        ("r % 2,", "(r + 1) % 2,", "begins with the pair (1, 2)"),
        ("r % 2, len(walkers) - 1, 2", "len(walkers) - 1", "every pair of rungs"),
        ("len(walkers) - 1", "len(walkers) - 2", "two hottest rungs"),
        ("len(walkers) - 1", "len(walkers)", "IndexError"),
        ("row[k] <", "row[k] >", "draw is above the chance"),
        ("row[k]", "row[k // 2]", "draw at index k"),
        (" - 1 / temperatures[k + 1]", "", "depends on both temperatures"),
    ],
}

CONSTANTS = {
    "shifts": ["[[0, 1, 2]]", "[a[0]]"],
    "depth": ["3", "5", "6", "math.inf", "min(a[0]) - a[0][a[2]]"],
    "chances": ["[0.5, 0.5, 0]", "a[2]"],
    "thermostat": ["8", "a[1]", "[a[0](a[1]) for _ in a[2]] and a[1]"],
    "ladder": ["[('A1', 10), ('B1', 10)]", "a[1]"],
}

_EVERY_INSERT = """
def shifted_orders(order, place):
    places = np.arange(len(order))
    moved = [insert(places, i, place) for i in places if i != place]
    moved.append([place, *np.delete(places, place)])
    return {tuple(order[k] for k in new) for new in moved} - {tuple(order)}
"""
_LOOK_AROUND = """
def valley_depth(costs, neighbours, start):
    delta = np.array([costs[plan] for plan in neighbours[start]]) - costs[start]
    return np.inf if costs[start] == min(costs) else max(delta.min(), 0)
"""
_CLIMB_OF_A_WALK = """
def valley_depth(costs, neighbours, start):
    rng, plan, highest = np.random.default_rng(0), start, costs[start]
    for _ in range(30):
        new = neighbours[plan][rng.integers(len(neighbours[plan]))]
        if metropolis(costs[new] - costs[plan], 2, rng):
            plan, highest = new, max(highest, costs[new])
    return highest - costs[start]
"""
_MANY_WALKS = """
def exact_chances(costs, neighbours, chances, temperatures):
    rng, ends = np.random.default_rng(0), np.zeros(len(costs))
    for plan in rng.choice(len(costs), 20, p=chances):
        for T in temperatures:
            new = neighbours[plan][int(rng.random() * len(neighbours[plan]))]
            if metropolis(costs[new] - costs[plan], T, rng):
                plan = new
        ends[plan] += 1 / 20
    return ends
"""
_COOL_TO_ORDER = """
def steer_temperature(step, first, targets, window, factor):
    alpha = cooling_factor(first, first / factor, 2)
    for t in range(len(targets)):
        step(first * alpha ** (t // window))
    return first * alpha ** (len(targets) // window)
"""
_ANNEALERS_COOLING = """
from types import SimpleNamespace
def steer_temperature(step, first, targets, window, factor):
    annealer = SimpleNamespace(start=first, cooling=1 / factor, search=SimpleNamespace())
    annealer.cool_every = "iteration"
    for t in range(len(targets)):
        annealer.search.iteration = 1 + t // window
        step(Annealer.temperature(annealer))
    return Annealer.temperature(annealer)
"""
_SEPARATE_WALKS = """
def run_ladder(step, walkers, temperatures, draws):
    for _ in draws:
        walkers = [step(walker, T) for walker, T in zip(walkers, temperatures)]
    return sorted(walkers, key=lambda walker: walker[1]) if SORT else walkers
"""
_BY_METROPOLIS = """
from types import SimpleNamespace
def run_ladder(step, walkers, temperatures, draws):
    for row in draws:
        walkers = [step(walker, T) for walker, T in zip(walkers, temperatures)]
        for k, draw in enumerate(row):
            rng = SimpleNamespace(random=lambda: draw)
            if metropolis(walkers[k + 1][1] - walkers[k][1], temperatures[k], rng):
                walkers[k] = walkers[k + 1]
    return walkers
"""
_LESSONS_RULE = from_lesson("06", "metropolis")
_PACKAGES_RULE = from_package("solvers.annealing", "metropolis")

PASTED = {
    "shifts": {
        "lessons": [from_lesson("06", "my_insert") + "insert = my_insert" + _EVERY_INSERT],
        "package": [from_package("solvers.perturbations", "_copy", "insert") + _EVERY_INSERT],
    },
    "depth": {
        "lessons": [_LOOK_AROUND, _LESSONS_RULE + _CLIMB_OF_A_WALK],
        "package": [_PACKAGES_RULE + _CLIMB_OF_A_WALK],
    },
    "chances": {
        "lessons": [_LESSONS_RULE + _MANY_WALKS],
        "package": [_PACKAGES_RULE + _MANY_WALKS],
    },
    "thermostat": {
        "lessons": [from_lesson("06", "cooling_factor") + _COOL_TO_ORDER],
        "package": [
            from_package("solvers.annealing", "Accept", "Temperature", "Annealer")
            + _ANNEALERS_COOLING
        ],
    },
    "ladder": {
        "lessons": [
            "SORT = False" + _SEPARATE_WALKS,
            "SORT = True" + _SEPARATE_WALKS,
            _LESSONS_RULE + _BY_METROPOLIS,
        ],
        "package": [_PACKAGES_RULE + _BY_METROPOLIS],
    },
}
