"""Typical mistakes, as changes to a master's answer: (old, new, words due in the feedback)."""

MISTAKES = {
    "a1-model": {
        "checker": [
            (
                "max(a.start, b.start) < min(a.end, b.end)",
                "a.start < b.end and b.start < a.end",
                "Durations of 0",
            ),
            (
                "sorted(entry[:2] for entry in entries) != wanted",
                "len(entries) != len(wanted)",
                'misses a broken "once"',
            ),
            ("entry.start < shop.release", "entry.start <= shop.release", 'reports "release"'),
        ],
        "report": [
            ("down_before(machine, makespan)", "down_before(machine, 999)", "Downtime"),
            (" and e.end > e.start", "", "Durations of 0"),
        ],
        "bounds": [
            ("len(usable)", "shop.n_machines", "Machines that nothing can use"),
            ("min(heads) + sum(durations) + min(tails)", "sum(durations)", 'The "machine" bound'),
        ],
        "alone": [
            ("start = stop.end", "return stop.end + duration", "Stops, but no choice"),
            (
                "operation.items())",
                "[min(operation.items(), key=lambda o: o[1])])",
                "Stops and a choice",
            ),
        ],
    },
    "a2-decoding": {
        "repair": [
            (
                "round(min(max(float(value), 1), length))",
                "int(min(max(value, 1), length) + 0.5)",
                "Clipping and rounding",
            ),
            ("abs(number - gene)", "number", "Many duplicates"),
        ],
        "slot": [
            ("<= busy_from", "< busy_from", "Exact fits"),
            ("sorted(busy)", "busy", "Intervals in any order"),
            ("duration == 0 or ", "", "Duration 0"),
            ("start = ready", "start = ready; busy.sort()", "changed its argument"),
        ],
        "decoder": [
            ("(end, duration)", "(end,)", "on the wrong machine"),
            ("list(shop.release)", "[0] * shop.n_jobs", "starts too early"),
            ("if end > start:", "if True:", "interval of no length"),
        ],
        "encoder": [
            ("in_shop_order[gene - 1][3]", "in_shop_order[gene - 1][1]", "later than planned"),
            ("_, _ in in_shop_order]", "_, _ in entries]", "The same machines"),
        ],
    },
    "a3-dbo": {
        "shares": [
            ("int(weight > 0)", "0", "Shares"),
            (
                "divmod(weight * remaining, sum(weights))",
                "int(share := weight * remaining / sum(weights)), share % 1",
                "Ties",
            ),
        ],
        "roll": [
            ("(len(scene.x), 1)", "scene.x.shape", "together too little"),
            ("< 0.1", "< 0", "do not land"),
            ("rng.random((len(scene.x), 1))", "rng.random()", "do not land"),
        ],
        "dance": [
            ("0, np.pi,", "0, np.pi / 2,", "do not land"),
            ("np.abs(scene.x - scene.x_prev)", "(scene.x - scene.x_prev)", "Which random numbers"),
        ],
        "breed": [
            ("region(scene.local", "region(scene.best", "do not land"),
            ("b2 * (", "b1 * (", "do not land"),
            ("rng.random(scene.x.shape)", "rng.random((len(scene.x), 1))", "Which random numbers"),
        ],
        "forage": [
            ("standard_normal", "random", "do not land"),
            ("(len(scene.x), 1)", "scene.x.shape", "together too little"),
        ],
        "steal": [
            ("scene.S", "0.5", "do not land"),
            ("scene.x.shape", "(len(scene.x), 1)", "together too much"),
            ("rng.standard_normal", "np.random.standard_normal", "from rng"),
        ],
        "loop": [
            ("        x_prev = x.copy()", "        x_prev = x", "scene.x_prev"),
            ("cost < costs[row]", "cost <= costs[row]", "Equal costs"),
            ("[: budget.left]", "", "more evaluations"),
        ],
    },
    "a4-annealing": {
        "block": [
            ("max(i, j) + 1", "max(i, j)", "Left and right"),
            ("min(i, j), max(i, j)", "i, j", "either order"),
        ],
        "neighbour": [
            ("(owner[new - 1] != jobs)", "(new != genes)", "order of jobs"),
            ("rng.integers(3)", "rng.integers(2)", "too rarely"),
            ("(jobs == jobs[0]).all()", "len(genes) == 1", "keeps drawing"),
        ],
        "accept": [
            ("min(delta / temperature, 700)", "delta / temperature", "OverflowError"),
            ("rng.random() < math.exp(", "rng.random() > math.exp(", "metropolis"),
        ],
        "cooling": [
            ("max(steps - 1, 1)", "max(steps, 1)", "geometric"),
            ("max(steps - 1, 1)", "(steps - 1)", "ZeroDivisionError"),
        ],
        "fit": [
            ("return middle", "return -worse.mean() / math.log(target)", "Worse moves only"),
            (
                "-worse.min() / math.log(target), -worse.max() / math.log(target)",
                "0.001, 10_000",
                "Tiny and huge",
            ),
        ],
        "loop": [
            ("new_cost - current_cost", "new_cost - best_cost", "The walk"),
            (
                "current, current_cost, stale = best, best_cost, 0",
                "current, stale = best, 0",
                "Coming back",
            ),
        ],
    },
    "a5-hybrid": {
        "hybrid": [
            ("beetle.copy()", "beetle", "The best beetle"),
            ("costs.min() > history[-1][1]", "False", "The rescue"),
            ("min(steps, budget.left)", "steps", "more evaluations"),
        ],
        "trial": [
            ("default_rng(seed)", "default_rng()", "Equal terms"),
            ("None if ft.violations(schedule) else schedule.makespan", "_", "False claims"),
        ],
        "curve": [
            ("used <= checkpoint", "used < max(checkpoint, 2)", "One run"),
            ("in checkpoints]", "in sorted(checkpoints)]", "any order"),
        ],
        "target": [
            ("default=limit", "default=0", "Some runs fail"),
            (" and used <= limit", "", "beyond the limit"),
        ],
        "flips": [
            ("abs(total) >= observed", "total >= observed", "first method behind"),
            (">= observed", "> observed", "Ties"),
        ],
    },
    "a6-capstone": {
        "plan": [
            ("budget.left > 20", "budget.left > 3_990", "Within 10% of tabu"),
            (
                "best, age = (",
                "[budget.cost(genes) for _ in range(4000)]; best, age = (",
                "more evaluations",
            ),
            (
                "    size = len(operations)",
                "    return [e._replace(end=e.end - 1) for e in budget.schedule(range(1, 131))]",
                "infeasible",
            ),
        ],
        "stock": [
            ("e.start < time", "e.start <= time", "wrong entries are fixed"),
            ("max(time, release)", "time", "job_ready"),
        ],
        "repair": [
            ("budget.left > 20", "False", "hours less. Move some of the broken machine's work"),
            (
                "    size = len(operations)",
                "    return budget.schedule(range(1, len(operations) + 1))",
                "Feasible",
            ),
            (
                "    size = len(operations)",
                "    return (\n"
                "(*e[:3], e.start + 500, e.end + 500) for e in ft.shop.right_shift(situation))",
                "changes the past",
            ),
        ],
    },
}

#: The likeliest ways to answer a task without looking at its case.
CONSTANTS = {
    "broken_rules": [
        "set()",
        "{'once'}",
        "{'machine', 'duration', 'release', 'order', 'overlap', 'downtime'}",
    ],
    "three_bounds": ["dict(job=0, load=0, machine=0)"],
    "machine_report": ["[(0, 0, 0, 0)] * a[0].n_machines"],
    "repair_closest": ["list(range(1, len(a[0]) + 1))"],
    "earliest_slot": ["a[1]"],
    "encode_plan": ["range(1, len(a[1]) + 1), [0] * len(a[1])"],
    "divide_swarm": ["[1] * len(a[0])"],
    **{f"{name}_group": ["a[0].x"] for name in ("roll", "dance", "breed", "forage", "steal")},
    "run_swarm": ["a[0][0], 0"],
    "move_block": ["a[0]"],
    "useful_neighbour": ["a[0]", "a[0][::-1]"],
    "accept_move": ["True"],
    "cooling_plan": ["[]", "[a[1]] * a[3]"],
    "anneal_beetle": ["a[0], a[3](a[0])"],
    "elite_hybrid": ["a[0][0], []"],
    "fair_trial": ["{}"],
    "cost_to_target": ["float('inf')"],
    "plan_week": ["a[1].schedule(range(1, 131))"],
    "take_stock": ["[], [a[2]] * a[0].shop.n_jobs, [a[2]] * a[0].shop.n_machines"],
    "repair_week": ["ft.shop.right_shift(a[0])"],
}
