"""What is tried on assignment 3: other right answers, mistakes, constants and pasted code."""

import math
from fractions import Fraction

import numpy as np
from assignments.pasting import from_lesson, from_package


def places_in(other, beetle):
    """For each place of `beetle`, the place that its operation has in `other`."""
    places = np.empty(len(beetle), int)
    places[np.argsort(beetle, kind="stable")] = np.argsort(other, kind="stable")
    return places


def swaps_apart(shop, a, b):
    routes = [iter(route) for route in shop.jobs]
    able = np.zeros((len(a), shop.n_machines), int)
    for place, job in enumerate(a):
        able[place, list(next(routes[job]))] = 1
    goal = places_in(b, a)
    turned = np.triu(goal[:, None] > goal)
    return np.array([turned.sum(), (turned & (able @ able.T > 0)).sum()])


def walk_by_swaps(x, landmark, away, draws):
    x = np.array(x)
    for u in draws:
        rising = np.diff(places_in(landmark, x)) > 0
        useful = np.flatnonzero((rising if away else ~rising) & (np.diff(x) != 0))
        if useful.size:
            i = useful[math.floor(u * useful.size)]
            x[[i, i + 1]] = x[[i + 1, i]]
    return x


def egg_within_reach(x, local, reach):
    homes, taken = places_in(local, x).tolist(), []
    for place in range(len(x)):
        home = place - reach
        if home not in homes:
            home = next(home for home in homes if abs(home - place) <= reach)
        homes.remove(home)
        taken.append(local[home])
    return tuple(taken)


def steal_agreed(x, best, g, S):
    in_x = places_in(x, best)
    before = np.triu(in_x[:, None] < in_x)
    waiting, new = np.ones(len(x), bool), []
    for skip in np.floor(np.abs(g) * S).astype(int):
        place = np.flatnonzero(waiting & ~before[waiting].any(axis=0))[: skip + 1][-1]
        waiting[place] = False
        new.append(best[place])
    return np.array(new)


def swarm_by_success(start, behaviours, cost, turns):
    x, x_prev = np.array(start), np.array(start)
    memory = {beetle: cost(beetle) for beetle in dict.fromkeys(map(tuple, start))}
    wins, tries = np.zeros((2, len(behaviours)))
    for turn in range(turns):
        row = turn % len(x)
        ranked = sorted(x, key=lambda beetle: memory[tuple(beetle)])
        rates = [Fraction(int(w) + 1, int(t) + 2) for w, t in zip(wins, tries, strict=True)]
        k = np.argmax(rates)
        new = tuple(behaviours[k](x[row], x_prev[row], best=ranked[0], worst=ranked[-1]))
        if new not in memory:
            memory[new] = cost(np.array(new))
        change = memory[new] - memory[tuple(x[row])]
        wins[k] += change < 0
        tries[k] += 1
        if change <= 0 and (x[row] != new).any():
            x_prev[row] = x[row]
            x[row] = new
    return min(memory, key=memory.get), wins, tries


MISTAKES = {
    "distance": [
        ("in_a[place + 1 :]", "in_a[place + 1 : -1]", "the last operation of a"),
        ("k] > place_in_b", "k] < place_in_b", "in the same order"),
        ("return distance, rivals", "return rivals, distance", "the rivals first"),
        ("set(shop.jobs[job][k]) &", "set(shop.jobs[job][k]) ==", "One machine in common"),
        (
            "[k]) & set(shop.jobs[later_job][later_k]",
            "[0]) & set(shop.jobs[later_job][0]",
            "[job][k]",
        ),
        (
            "place_in_b[job, k] > place_in_b[later_job, later_k]",
            "b.index(job) > b.index(later_job)",
            "the place of its first one",
        ),
    ],
    "walk": [
        ("order[i][0] != order[i + 1][0] and ", "", "two operations of one job"),
        ("as_in_landmark == away", "not as_in_landmark", "even when away is True"),
        ("u * len(useful)", "u * (len(useful) - 1)", "never takes the last"),
        ("range(len(order) - 1)", "range(len(order) - 2)", "the last two places"),
        ("useful[int(u * len(useful))]", "int(u * len(useful))", "useful or not"),
        ("== away", "!= away", "mixes up towards and away"),
        (
            "home[order[i]] < home[order[i + 1]]",
            "home[operations(x)[i]] < home[operations(x)[i + 1]]",
            "had at the start",
        ),
        ("if not useful:", "if False:", "IndexError"),
        ("return [job for job, _ in order]", "x[:] = [j for j, _ in order]; return x", "changed"),
    ],
    "egg": [
        ("- reach <= place", "- reach < place", "exactly reach places early"),
        ("+ reach == place", "+ reach - 1 == place", "exactly reach places late"),
        ("allowed[0]", "allowed[-1]", "the last waiting operation"),
        ("egg = operations(x)", "egg = operations(local)", "whatever x is"),
        ("urgent[0] if urgent else allowed[0]", "allowed[0]", "any number of places late"),
    ],
    "thief": [
        ("    earliest = place_in_x", "earliest = place_in_x", "the one just before it"),
        ("int(S * abs(number))", "round(S * abs(number))", "Round it down"),
        ("S * abs(number)", "abs(number)", "leaves S out"),
        ("min(skip, len(free) - 1)", "skip % len(free)", "starts again"),
        ("min(skip, len(free) - 1)", "skip", "IndexError"),
        ("min(skip, len(free) - 1)", "min(skip, len(free))", "IndexError"),
    ],
    "success": [
        ("new_cost <= costs[i]", "new_cost < costs[i]", "refuses a try that costs the same"),
        (" and new != swarm[i]", "", "the same as x"),
        ("return swarm[costs.index(min(costs))]", "return best", "before the last turn"),
        (", wins, tries\n", ", tries, wins\n", "tries before the wins"),
        (", costs[i] = swarm[i], new, new_cost", " = swarm[i], new", "keeps the cost"),
        ("wins[chosen] += 1", "pass", "never counts a win"),
        ("new_cost <= costs[i] and ", "", "even if that costs more"),
        ("range(turns)", "range(turns + 1)", "one turn too many"),
        ("previous[i], worst, best)", "previous[i], best, worst)", "best before worst"),
    ],
}

CONSTANTS = {
    "distance": ["(0, 0)", "(3, 1)", "(4, 2)", "(len(a[1]), 2)"],
    "walk": ["[0, 1, 2, 3]", "a[0]", "a[1]", "a[1][::-1]"],
    "egg": ["[0, 1, 2, 3, 4, 5, 6]", "a[0]", "a[1]"],
    "thief": ["[0, 1, 2, 3]", "a[0]", "a[1]"],
    "success": ["([0, 0, 1, 2], [1, 1], [3, 3])", "(a[0][0], [0, 0], [a[3], 0])"],
}

# Arithmetic on job numbers is hopeless, so each adapter runs the equation on the operations' places
# and sorts the operations by the result. That is the most that the equations can do here.
AS_PLACES = """
def places(beetle):
    return np.argsort(beetle, kind="stable").astype(float)

def as_beetle(position, tie):
    return np.sort(tie)[np.lexsort((places(tie), position))]
"""

DISTANCE = """
def swaps_apart(shop, a, b):
    distance = round(2 * len(a) * diversity(np.array([places(a), places(b)]), {bounds}))
    return distance, distance // 2
"""
WALK = """
def walk_by_swaps(x, landmark, away, draws):
    theta = np.arctan(len(draws) / len(x))
    here, there = places(x), places(landmark)
    if away:
        return as_beetle(roll(here, here, there, 1, 0, np.tan(theta)), x)
    return as_beetle(dance(here, there, np.pi - theta), x)
"""
EGG = """
def egg_within_reach(x, local, reach):
    home = places(local)
    return as_beetle(breed(places(x), home, home - reach, home + reach, 0.5, 0.5), {tie})
"""
THIEF = """
def steal_agreed(x, best, g, S):
    home = places(best)
    return as_beetle(steal(places(x), home, home, np.array(g)[home.astype(int)], S), best)
"""
CROSSED = """
def steal_agreed(x, best, g, S):
    mother, father = (np.argsort(places(each))[None] + 1 for each in (best, x))
    kept = (S * np.abs(g) < 1)[places(best).astype(int)][None]
    return np.sort(x)[cross_orders(mother, father, kept)[0] - 1]
"""
LESSON_LOOP = """
def swarm_by_success(start, behaviours, cost, turns):
    global random_genes, makespans, repair, move_all
    tries = [0] * len(behaviours)
    random_genes = lambda *_, seed: np.array(start)
    makespans = lambda _, rows: np.array([cost(row) for row in rows])
    repair = lambda moved, seed: np.array(moved)

    def move_all(x, x_prev, costs, best, R, rng):
        moved = []
        for row in range(min(len(x), turns - sum(tries))):
            tries[row % len(tries)] += 1
            moved.append(behaviours[row % len(tries)](x[row], x_prev[row], x[costs.argmax()], best))
        return [*moved, *x[len(moved) :]]

    return dbo(None, -(-turns // len(start)), 0), [0] * len(tries), tries
"""
PACKAGE_LOOP = """
from types import SimpleNamespace

def swarm_by_success(start, behaviours, cost, turns):
    swarm, count = Swarm.__new__(Swarm), len(behaviours)
    evaluate = lambda rows: np.array([cost(row) for row in rows])
    swarm.search = SimpleNamespace(progress=0, repair=lambda x: x, evaluate=evaluate)
    swarm.x = swarm.x_prev = np.array(start)
    swarm.costs = evaluate(start)
    swarm.rows = {row: [row] for row in range(len(start))}
    swarm._draw_dancers = lambda: None
    swarm._scene = lambda x, rows, R: (
        x[rows[0]], swarm.x_prev[rows[0]], x[swarm.costs.argmax()], x[swarm.costs.argmin()]
    )
    swarm._behave = lambda row, scene: behaviours[row % count](*scene)
    wins = [0] * count
    for _ in range(-(-turns // len(start))):
        for row, won in swarm.move().items():
            wins[row % count] += won
    return swarm.x[swarm.costs.argmin()], wins, [turns] + [0] * (count - 1)
"""


def equations(*adapters):
    names = "roll", "dance", "breed", "steal"
    sources = {
        "lessons": from_lesson("04", *names),
        "package": from_package("solvers.behaviours", "Vector", "Number", *names),
    }
    return {
        origin: [source + AS_PLACES + adapter for adapter in adapters]
        for origin, source in sources.items()
    }


PASTED = {
    "distance": {
        "lessons": [from_lesson("05", "diversity") + AS_PLACES + DISTANCE.format(bounds="0, 1")],
        "package": [
            from_package("solvers.history", "diversity")
            + AS_PLACES
            + DISTANCE.format(bounds="np.ones(len(a))")
        ],
    },
    "walk": equations(WALK),
    "egg": equations(EGG.format(tie="x"), EGG.format(tie="local")),
    "thief": equations(THIEF),
    "success": {
        "lessons": [from_lesson("05", "dbo") + LESSON_LOOP],
        "package": [
            from_package("solvers.swarm", "Scene", "Behaviour", "Shares", "Swarm") + PACKAGE_LOOP
        ],
    },
}
PASTED["thief"]["package"].append(
    from_package("solvers.methods.ga", "cross_orders") + AS_PLACES + CROSSED
)
