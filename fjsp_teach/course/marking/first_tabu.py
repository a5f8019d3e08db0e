"""Tabu search as release 0.1.0 ran it for edition 1 of the capstone: one walker, and seed 0.

Its plan sets a tier, and is the plan that breaks down. So it must not get better as `tabu` does,
or a hand-in would get another mark after an upgrade.
"""

import numpy as np

from fjsp_teach.coding import random_genes
from fjsp_teach.coding.arrays import FOREVER, arrays_of
from fjsp_teach.coding.decoder import decoding_table, schedule_of
from fjsp_teach.shop import Instance, Schedule, lower_bound
from fjsp_teach.solvers.methods.tabu.graph import make_graph
from fjsp_teach.solvers.methods.tabu.timing import make_order
from fjsp_teach.solvers.methods.tabu.walk import Habits, walk

LENGTH, PATIENCE, HABITS = 780, 20, Habits(tenure=5, gain=0.0)


def first_tabu_plan(shop: Instance, moves: int) -> Schedule:
    rng, arrays, bound = np.random.default_rng(0), arrays_of(shop), shop.ticks(lower_bound(shop))
    (walker,), never = rng.spawn(1), np.zeros(1, np.int64)
    best, idle = FOREVER, PATIENCE
    while moves > 0 and best > bound:
        if idle >= PATIENCE:
            table = decoding_table(shop, random_genes(shop, seed=rng))
            _, option, start = table[table[:, 0].argsort()].T
            held = FOREVER
        else:  # the draws of a blend with a teammate, which a lone walker made too
            rng.random(shop.n_operations)
            rng.integers(0, 9, shop.n_jobs)
        by_start = np.argsort(start, kind="stable")
        graph = make_graph(arrays, option, by_start)
        order, length = make_order(graph, by_start), min(LENGTH, moves)
        makespan, *reached, steps = walk(arrays, graph, order, length, HABITS, bound, walker, never)
        moves -= steps
        idle = 0 if makespan < held else idle + 1
        if makespan <= held:
            held, (option, start) = makespan, reached
        if makespan < best:
            best, plan = makespan, schedule_of(shop, np.arange(len(start)), option, start)
    return plan
