"""Try everything: every order of the operations, with every choice of machines."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from fjsp_teach.errors import InputError
from fjsp_teach.shop import Entry, Instance, Schedule
from fjsp_teach.shop.slots import Block, downtime_blocks, first_start
from fjsp_teach.shop.times import from_ticks
from fjsp_teach.solvers.search import Search

MOST_CHOICES = 10**8


class State(NamedTuple):
    """All that matters about a part-built plan for the rest of it. Times are in ticks."""

    progress: tuple[int, ...]  # by job: how many of its operations are placed
    job_ready: tuple[int, ...]
    machine_free: tuple[int, ...]


Plan = tuple[State, tuple[Entry, ...]]


def exhaustive(shop: Instance, search: Search) -> Iterator[None]:
    """Extend a plan by each job's next operation, on each of its machines, in every possible way.

    A part-built plan is dropped only if it is already as long as the best, or if it leaves the shop
    exactly as an earlier one did. Each one that is looked at counts as an evaluation.
    """
    _refuse_if_too_large(shop)
    downtime = downtime_blocks(shop, shop.scale)
    release = tuple(shop.ticks(time) for time in shop.release)
    empty_shop = State((0,) * shop.n_jobs, release, (0,) * shop.n_machines)
    plans: list[Plan] = [(empty_shop, ())]
    best, seen = math.inf, set()
    while plans:
        if best < math.inf and search.progress >= 1:
            yield  # the budget is spent, so nothing is proved
        state, entries = plans.pop()
        search.evaluations += 1
        if max(state.job_ready) >= best or state in seen:
            continue
        seen.add(state)
        if len(entries) == shop.n_operations:
            best = max(state.job_ready)
            search.offer(Schedule(shop, entries), evaluations=0)
            yield
        for after, entry in _next_steps(shop, downtime, state):
            plans.append((after, entries + (entry,)))
    search.bound = search.best_cost


def _next_steps(
    shop: Instance, downtime: list[list[Block]], state: State
) -> Iterator[tuple[State, Entry]]:
    """Every way to place one more operation, and the state that it leaves."""
    for job, operation in enumerate(state.progress):
        if operation == len(shop.jobs[job]):
            continue
        progress = _with(state.progress, job, operation + 1)
        for machine, time in shop.jobs[job][operation].items():
            duration = shop.ticks(time)
            start, machine_free = state.job_ready[job], state.machine_free
            if duration > 0:  # an operation of no length waits for no machine
                start = first_start(downtime[machine], max(start, machine_free[machine]), duration)
                machine_free = _with(machine_free, machine, start + duration)
            end = start + duration
            after = State(progress, _with(state.job_ready, job, end), machine_free)
            began, ended = from_ticks(start, shop.scale), from_ticks(end, shop.scale)
            yield after, Entry(job, operation, machine, began, ended)


def _refuse_if_too_large(shop: Instance) -> None:
    """There are L! / (n1! n2! ...) orders, for each choice of machines. We add logarithms."""
    logarithm = math.lgamma(shop.n_operations + 1)  # lgamma(n + 1) is log(n!)
    for route in shop.jobs:
        logarithm -= math.lgamma(len(route) + 1)
        logarithm += sum(math.log(len(operation)) for operation in route)
    if logarithm > math.log(MOST_CHOICES):
        raise InputError(
            f"{shop.name} is too large for exhaustive: it has more than"
            f" 10^{int(logarithm / math.log(10))} combinations of order and machines,"
            f" and the limit is {MOST_CHOICES:,}. Use cp-sat or tabu."
        )


def _with(values: tuple[int, ...], index: int, value: int) -> tuple[int, ...]:
    """A copy of `values` with one of them changed."""
    return values[:index] + (value,) + values[index + 1 :]
