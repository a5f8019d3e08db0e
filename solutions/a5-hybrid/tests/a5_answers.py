"""What is tried on the tasks of assignment 5."""

import itertools
from collections import Counter

import numpy as np
from assignments.pasting import from_lesson, from_package


def steer_hybrid(phases, prices, best, total, patience):
    prices = np.array(prices)
    score, last_turn = np.zeros(len(phases)), np.full(len(phases), -1)
    left, log = total, []
    while left >= prices.min():
        fits = prices <= left
        oldest = np.where(fits, last_turn, np.inf).argmin()
        if last_turn[oldest] < 0 or len(log) - last_turn[oldest] > patience:
            i = oldest
        else:
            i = np.where(fits, score, -1).argmax()
        result = phases[i]()
        score[i] *= 0.5
        if result < best:
            score[i] += 0.5 * (best - result) / prices[i]
            best = result
        left -= prices[i]
        last_turn[i] = len(log)
        log.append([i, total - left, best])
    return np.array(log)


def held_out_choices(table, families):
    x, families = np.array(table, dtype=float), np.array(families)
    percent = np.nan_to_num(100 * (x / np.nanmin(x, axis=1, keepdims=True) - 1), nan=100)
    sums = {name: percent.sum(axis=0) - percent[families == name].sum(axis=0) for name in families}
    return np.array([sums[name].argmin() for name in families])


def success_curve(histories, stops, target):
    wins, losses = Counter(), Counter()
    for number, history in enumerate(histories):
        for used, makespan in history:
            if not makespan > target:
                wins[used] += 1
                break
        else:
            losses[stops[number]] += 1
    left, chance, steps = len(stops), 0.0, []
    for time in sorted(wins + losses):
        if wins[time]:
            chance += (1 - chance) * wins[time] / left
            steps.append([time, chance])
        left -= wins[time] + losses[time]
    return np.array(steps)


def ranks_across_shops(a, b):
    tally, doubled = np.ones(1, dtype=np.int64), 0
    for shop, ours in enumerate(a):
        x = np.nan_to_num(np.array(ours + b[shop], dtype=float), nan=1e9)
        twice = np.searchsorted(np.sort(x), x) + np.searchsorted(np.sort(x), x, "right") + 1
        doubled += twice[: len(ours)].sum()
        sums = [sum(choice) for choice in itertools.combinations(twice, len(ours))]
        tally = np.convolve(tally, np.bincount(sums))
    totals = np.arange(len(tally)) / 2
    centre = totals @ tally / tally.sum()
    nearer = np.abs(totals - centre) < abs(doubled / 2 - centre) - 1e-9
    ways = dict(zip(totals, tally, strict=True))
    return [doubled / 2, ways, 1 - tally[nearer].sum() / tally.sum()]


MISTAKES = {
    "steering": [
        ("gain / prices[chosen]", "gain", "does not divide the gain by the price"),
        ("max(best - found, 0)", "best - found", "lets a gain be negative"),
        ("waited[i] >= patience", "waited[i] > patience", "one turn late"),
        ("waited[chosen] = 0", "waited[chosen] = 1", "one turn early"),
        ("max(overdue, key=lambda i: waited[i])", "overdue[0]", "has waited longest"),
        ("used + prices[i] <= total", "used < total", "the budget cannot pay for"),
        ("used + prices[i] <= total", "used + prices[i] < total", "use up the budget exactly"),
        ("max(affordable,", "max(affordable[::-1],", "to the highest index"),
        ("best = min(best, found)", "best = found", "replace the best so far"),
        ("gain = max(", "best = min(best, found); gain = max(", "no credit for a better makespan"),
        ("best - found, 0", "found - best, 0", "no credit for a better makespan"),
        ("best - found, 0", "best - found, 1", "A turn that finds nothing better"),
        ("best - found, 0", "best - found, -1", "A turn that finds nothing better"),
        ("min(best, found)", "min(best, found) if turns else found", "finds nothing better"),
        ("scores = [0] * len(phases)", "scores = np.array([0] * len(phases))", "rounds the scores"),
        ("i not in tried", "scores[i] == 0", "as if it had never run"),
        ("affordable if i not", "range(len(phases)) if i not", "The end of the budget"),
        ("affordable if waited", "range(len(phases)) if waited", "The end of the budget"),
        (
            "max(affordable, key=lambda i: scores[i])",
            "scores.index(max(scores[i] for i in affordable))",
            "The end of the budget",
        ),
        ("i: scores[i]", "i: (scores[i], -prices[i])", "Equal scores"),
        ("i: scores[i]", "i: (scores[i], waited[i])", "Equal scores"),
    ],
    "tuning": [
        ("families[shop] != family", "shop != len(choices)", "not the rest of its family"),
        ("families[shop] != family", "True", "tunes on all the shops"),
        ("(makespan - best) / best", "(makespan - best) / makespan", "Divide by the shop's best"),
        ("(makespan - best) / best", "makespan - best", "compares makespans, not gaps"),
        ("1 if makespan is None", "0 if makespan is None", "as good as the shop's best"),
        ("(makespan - best) / best", "makespan / best", "as good as the shop's best"),
        ("(makespan - best) / best", "100 * (makespan - best) / best", "as fractions"),
        ("(makespan - best) / best", "min(makespan / best - 1, 1)", "Failed runs"),
        ("best) / best", "best) / max(filter(None, row))", "Small and large shops"),
        ("1 if makespan is None", "math.inf if makespan is None", "too heavily"),
        ("1 if makespan is None", "2 if makespan is None", "too heavily"),
        ("1 if makespan is None", "0.5 if makespan is None", "Failed runs"),
        ("!= family", "not in family", "Families"),
    ],
    "success": [
        ("makespan <= target", "makespan < target", "equals the target"),
        ("hits[0]", "hits[-1]", "last pair"),
        ("end >= moment", "end > moment", "at the moment of its success"),
        ("hits[0] if hits else stop", "stop", "after it has succeeded"),
        ("hits[0] if hits else stop", "hits[0] if hits else math.inf", "plain share"),
        ("sorted(set(successes))", "sorted(successes)", "once for every run"),
        ("sorted(set(successes))", "set(successes)", "order of a set"),
        ("else stop", "else history[-1][0]", "It stays in until its stop"),
        ("hits[0] if hits", "history[-1][0] if hits", "while it improves"),
        (
            "append(hits[0])\n        ends.append(hits[0]",
            "extend(hits)\n        ends.append(hits[-1]",
            "at every pair that meets the target",
        ),
        ("in history if", "in history[1:] if", "The moment of success"),
        ("in history if", "in history[:2] if", "The moment of success"),
        ("successes.count(moment)", "min(successes.count(moment), 2)", "Several successes"),
    ],
    "ranks": [
        (">= distance", "> distance", "use >=, not >"),
        ("abs(total - middle) >= distance", "total <= observed", "Count both directions"),
        ("(runs.count(run) + 1) / 2", "1", "the lowest of their ranks"),
        ("math.inf if", "0 if", "ranks a failed run first"),
        ("extended.get(total + added, 0) + count", "count", "overwrites a total's count"),
        ("0) + count", "0) + 1", "adds 1 to a new total's count"),
        ("(len(runs) + 1) / 2", "len(runs) / 2", "puts the middle too low"),
        ("(len(runs) + 1) / 2", "(len(runs) + 1) // 2", "Use /, not //"),
        ("math.inf if", "9999 if", "Failed runs"),
        (
            "math.inf if run is None else run for run in [*ours, *theirs]",
            "run or 1e9 + i for i, run in enumerate([*ours, *theirs])",
            "Equal makespans",
        ),
        (
            "    distance =",
            "    middle = (min(ways) + max(ways)) / 2\n    distance =",
            "The p-value",
        ),
        (
            "far / sum(ways.values())",
            "min(1, 2 * min(sum(n for t, n in ways.items() if side * (t - observed) >= 0)"
            " for side in (1, -1)) / sum(ways.values()))",
            "doubles the smaller tail",
        ),
    ],
}

CONSTANTS = {
    "steering": ["[(0, 4, 892), (1, 6, 886)]"],
    "tuning": ["[0, 0, 0]", "[1, 0, 1]", "[0] * len(a[0])"],
    "success": ["[(10, 0.25), (30, 0.625)]"],
    "ranks": ["(2, {2: 1, 3: 2, 4: 1}, 0.5)", "(0, {}, 1)"],
}

# Both hybrids need a `search`, so their loops are given one whose halves are the phases.
_LESSON_HYBRID = """
def steer_hybrid(phases, prices, best, total, patience):
    turns = []
    class Search:
        rng = np.random.default_rng(0)
        def sample(self, n):
            return np.zeros((n, 1))
        repair = staticmethod(lambda x: x)
        def evaluate(self, x):
            i = len(turns) % len(phases)
            used, low = turns[-1][1:] if turns else (0, best)
            if used + prices[i] > total:
                raise TimeoutError
            turns.append((i, used + prices[i], min(low, phases[i]())))
            return np.zeros(len(x))
    globals().update(
        dbo_moves=lambda search, x, *_: x, neighbours=lambda x, _: x, metropolis=lambda *_: True
    )
    try:
        list(my_dbo_sa(None, Search(), population=1))
    except TimeoutError:
        return turns
"""
_PACKAGE_HYBRID = """
def steer_hybrid(phases, prices, best, total, patience):
    turns = []
    def turn(i):
        used, low = turns[-1][1:] if turns else (0, best)
        if used + prices[i] > total:
            raise TimeoutError
        turns.append((i, used + prices[i], min(low, phases[i]())))
    class Half:
        x = costs = None
        def __init__(self, *_): pass
        def notes(self): return {}
        def move(self): return turn(0) or {}
        def anneal(self, *_): return [turn(i) for i in range(1, len(phases))], None, {}
    globals().update(Swarm=Half, Annealer=Half)
    try:
        list(dbo_sa(None, None))
    except TimeoutError:
        return turns
"""
# The same order of turns, by someone who also skips a phase that is too dear.
_IN_TURN = """
def steer_hybrid(phases, prices, best, total, patience):
    turns, used = [], 0
    while used + min(prices) <= total:
        for i, phase in enumerate(phases):
            if used + prices[i] <= total:
                used, best = used + prices[i], min(best, phase())
                turns.append((i, used, best))
    return turns
"""
# Lesson 07's grid search is a cell of loose lines, so its score is copied here.
_GRID_SEARCH = """
def held_out_choices(table, families):
    x = np.array([[2 * min(filter(None, row)) if v is None else v for v in row] for row in table])
    gains = [100 * np.mean(1 - column / x.min(axis=1)) for column in x.T]
    return [np.argmax(gains)] * len(table)
"""
_OVERALL = """
import pandas as pd
def held_out_choices(table, families):
    runs = [
        {"shop": s, "method": m, "makespan": v or 2 * min(filter(None, row))}
        for s, row in enumerate(table) for m, v in enumerate(row)
    ]
    globals().update(interval=lambda samples: (0, 0))
    results = Results(runs, dict.fromkeys(range(len(table))), dict.fromkeys(range(len(table[0]))))
    return [results.overall().index[0]] * len(table)
"""
_MOMENTS = """
def success_curve(histories, stops, target):
    hits = [min((u for u, c in run if c <= target), default=np.inf) for run in histories]
    return [(t, SHARE) for t in sorted(set(hits) - {np.inf})]
"""
# The middle and the counts are those of one test, on the runs of all the shops.
_POOLED = """
from collections import Counter
def ranks_across_shops(a, b):
    a, b = ([v or 999 for runs in side[:3] for v in runs] for side in (a, b))
    ranks = [len(a + b) + 0.5 - len(a + b) * share_of_wins([v], a + b) for v in a + b]
    ranks = [round(rank, 1) for rank in ranks]
    observed, middle = sum(ranks[: len(a)]), len(a) * (len(ranks) + 1) / 2
    splits = list(combinations(ranks, len(a)))
    lopsided = [each for each in splits if abs(sum(each) - middle) >= abs(observed - middle)]
    return observed, Counter(map(sum, splits)), len(lopsided) / len(splits)
"""
_COUNTED = """
def ranks_across_shops(a, b):
    a, b = ([v or 999 for runs in side for v in runs] for side in (a, b))
    ranks = np.array([sum(2 * (w < v) + (w == v) for w in a + b) + 1 for v in a + b])
    ways, observed = _ways(ranks)[len(a)], ranks[: len(a)].sum()
    return observed / 2, {t / 2: n for t, n in enumerate(ways)}, _two_sided(ways, observed)
"""

PASTED = {
    "steering": {
        "lessons": [from_lesson("07", "replace", "my_dbo_sa") + _LESSON_HYBRID, _IN_TURN],
        "package": [from_package("solvers.methods.dbo_sa", "dbo_sa") + _PACKAGE_HYBRID],
    },
    "tuning": {
        "lessons": [from_lesson("07") + _GRID_SEARCH],
        "package": [
            from_package("experiments.results", "NO_ERROR", "_frame", "Results")
            + from_package("experiments.store", "measure_of")
            + _OVERALL
        ],
    },
    "success": {
        "lessons": [
            from_lesson("08", "share_of_wins")
            + _MOMENTS.replace("SHARE", "share_of_wins(hits, [t + 0.5])"),
        ],
        "package": [
            from_package("plots.comparison", "_best_at")
            + "import pandas as pd\nframe = lambda run: pd.DataFrame(run, columns=['t', 'best'])"
            + _MOMENTS.replace(
                "SHARE", "np.mean([_best_at(t, frame(h), 't') <= target for h in histories])"
            )
        ],
    },
    "ranks": {
        "lessons": [
            from_lesson("08", "share_of_wins") + _POOLED,
        ],
        "package": [from_package("experiments.statistics", "_ways", "_two_sided") + _COUNTED],
    },
}
