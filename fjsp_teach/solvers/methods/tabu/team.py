"""Tabu search on the critical path: the kit's strongest method.

A team of walkers each make a short walk (walk.py). Then each sets out again from its own best
schedule, spliced with a teammate's, and keeps the result if it is no worse. The team's size is
fixed and each walker has its own random numbers, so the cores change only how long a search takes.
"""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from typing import NamedTuple

import numpy as np

from fjsp_teach.coding import random_genes
from fjsp_teach.coding.arrays import arrays_of
from fjsp_teach.coding.compiling import compile_without_calling
from fjsp_teach.coding.cores import cores
from fjsp_teach.coding.decoder import compile_for, decoding_table, schedule_of
from fjsp_teach.coding.two_layer import chosen_options
from fjsp_teach.errors import InputError, whole_number
from fjsp_teach.shop import Instance, Schedule, lower_bound
from fjsp_teach.solvers.history import Notes
from fjsp_teach.solvers.methods.tabu.graph import make_graph
from fjsp_teach.solvers.methods.tabu.timing import make_order
from fjsp_teach.solvers.methods.tabu.walk import walk
from fjsp_teach.solvers.search import Search

MOVES_PER_OPERATION = 6  # the length of one walk
PATIENCE = 20  # iterations in which no walker improves, before the whole team starts afresh


class Plan(NamedTuple):
    """A schedule as arrays by operation."""

    option: np.ndarray
    start: np.ndarray
    makespan: float = math.inf  # in ticks; not known until it has been walked from


def tabu(
    shop: Instance, search: Search, *, start: Schedule | None = None, population: int = 16
) -> Iterator[Notes]:
    """`start` is a feasible schedule to improve; without it, the walkers start from random beetles.

    An evaluation is one move. The search ends early if it reaches the simple lower bound.
    """
    population = whole_number("population", population, 1, 1000)
    rngs = search.rng.spawn(population)
    search.bound = lower_bound(shop)
    if start is None:
        origins = [_random_plan(shop, search) for _ in rngs]
    elif isinstance(start, Schedule) and start.shop == shop:
        search.offer(start, evaluations=0)  # which refuses an infeasible one
        origins = [_plan_of(start)] * population
    else:
        raise InputError(
            f"start must be a schedule of this shop, such as run.schedule: {start!r:.60}."
        )

    team, idle = list(origins), 0
    with ThreadPoolExecutor(cores()) as threads:
        while search.best_cost > search.bound:
            reached = _walk_all(shop, search, origins, rngs, threads)
            idle += 1
            for walker, plan in enumerate(reached):
                if plan.makespan < team[walker].makespan:
                    idle = 0
                if plan.makespan <= team[walker].makespan:
                    team[walker] = plan
            yield {"costs": np.array([plan.makespan for plan in team]) / shop.scale}

            if idle < PATIENCE:
                apart = search.rng.integers(1, max(population, 2))  # from a walker to its mate
                origins = [
                    _splice(team[walker], team[walker - apart], search.rng)
                    for walker in range(population)
                ]
            else:
                origins = [_random_plan(shop, search) for _ in rngs]
                team = list(origins)


def _splice(a: Plan, b: Plan, rng: np.random.Generator) -> Plan:
    """Cut `a` at a random moment. On one side the operations stay as they are, and on the other
    they take the machines and the order that they have in `b`."""
    is_late = a.start >= rng.uniform(0.1, 0.9) * a.start.max()
    from_a = is_late if rng.random() < 0.5 else ~is_late
    start = np.where(from_a, a.start, b.start)
    return Plan(np.where(from_a, a.option, b.option), start + is_late * (start.max() + 1))


def _walk_all(
    shop: Instance,
    search: Search,
    origins: list[Plan],
    rngs: list[np.random.Generator],
    threads: ThreadPoolExecutor,
) -> list[Plan]:
    """Walk from each origin, as far as the budget allows, and offer the best plan reached."""
    arrays = arrays_of(shop)
    bound = shop.ticks(search.bound or 0)
    stop = np.zeros(1, np.int64)  # an array, so that a compiled walk can see it change
    quickest = arrays.first_option[:-1]
    instant = arrays.duration[quickest] == 0  # an option of no length is never worse

    def arguments(origin: Plan, rng: np.random.Generator, moves: int) -> tuple:
        option = np.where(instant, quickest, origin.option)
        by_start = np.argsort(origin.start, kind="stable")
        graph = make_graph(arrays, option, by_start)
        order = make_order(graph, by_start)
        return arrays, graph, order, moves, bound, rng, stop

    def walk_from(origin: Plan, rng: np.random.Generator, moves: int) -> tuple[Plan, int]:
        if not moves:
            return origin, 0
        cost, option, start, steps = walk(*arguments(origin, rng, moves))
        return Plan(option, start, cost), steps

    if not search.evaluations:
        with search.off_the_clock():
            compile_without_calling(walk, arguments(origins[0], rngs[0], 1))
    length = max(500, MOVES_PER_OPERATION * shop.n_operations)
    left = search.budget.evaluations - search.evaluations
    walks = []
    for origin, rng in zip(origins, rngs, strict=True):
        moves = int(min(length, left))
        walks.append(threads.submit(walk_from, origin, rng, moves))
        left -= moves
    try:
        while search.seconds < search.budget.seconds and not all(job.done() for job in walks):
            wait(walks, timeout=min(search.budget.seconds - search.seconds, 1))
    finally:  # after an interrupt too, so that a long walk is not lost
        stop[0] = 1
        reached = []
        for job in walks:
            plan, steps = job.result()
            reached.append(plan)
            search.evaluations += steps
        option, start, makespan = min(reached, key=lambda plan: plan.makespan)
        if makespan / shop.scale < search.best_cost:
            search.offer(schedule_of(shop, np.arange(len(start)), option, start), evaluations=0)
    return reached


def _random_plan(shop: Instance, search: Search) -> Plan:
    genes = random_genes(shop, seed=search.rng)
    with search.off_the_clock():
        compile_for(genes[np.newaxis])
    table = decoding_table(shop, genes)
    _, option, start = table[table[:, 0].argsort()].T
    return Plan(option, start)


def _plan_of(schedule: Schedule) -> Plan:
    shop, entries = schedule.shop, sorted(schedule)
    option = chosen_options(shop, [entry.machine for entry in entries], 1)[0]
    return Plan(option, np.array([shop.ticks(entry.start) for entry in entries]))
