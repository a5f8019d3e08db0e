"""Try everything: every order of the operations, with every choice of machines."""

import math
from collections.abc import Iterator
from typing import Any

from fjsp_teach.errors import InputError
from fjsp_teach.shop import Instance, Schedule
from fjsp_teach.shop.times import from_ticks
from fjsp_teach.solvers.search import Search

MOST_CHOICES = 10**8


def exhaustive(shop: Instance, search: Search) -> Iterator[None]:
    """Extend a plan by each job's next operation, on each of its machines, in every possible way.

    A part-built plan is dropped only if it is already as long as the best, or if it leaves the shop
    exactly as an earlier one did. Each one that is looked at counts as an evaluation.
    """
    _refuse_if_too_large(shop)
    best, seen = math.inf, set()
    release = tuple(map(shop.ticks, shop.release))
    plans: list[Any] = [((0,) * shop.n_jobs, release, (0,) * shop.n_machines, ())]
    while plans:
        if best < math.inf and search.progress >= 1:
            yield  # the budget is spent, so nothing is proved
        progress, job_ready, machine_free, entries = plans.pop()
        search.evaluations += 1
        if max(job_ready) >= best or (progress, job_ready, machine_free) in seen:
            continue
        seen.add((progress, job_ready, machine_free))
        if len(entries) == shop.n_operations:
            best = max(job_ready)
            search.offer(Schedule(shop, entries), evaluations=0)
            yield
        for job, operation in enumerate(progress):
            options = shop.jobs[job][operation] if operation < len(shop.jobs[job]) else {}
            for machine, time in options.items():
                start, duration, free = job_ready[job], shop.ticks(time), machine_free
                if duration:  # an operation of no length waits for no machine
                    start = _after_downtime(shop, machine, max(start, free[machine]), duration)
                    free = _with(free, machine, start + duration)
                times = from_ticks(start, shop.scale), from_ticks(start + duration, shop.scale)
                jobs = _with(progress, job, operation + 1), _with(job_ready, job, start + duration)
                plans.append((*jobs, free, (*entries, (job, operation, machine, *times))))
    search.bound = search.best_cost


def _refuse_if_too_large(shop: Instance) -> None:
    """There are L! / (n1! n2! ...) orders, for each choice of machines. We add logarithms."""
    orders = math.lgamma(shop.n_operations + 1) - sum(math.lgamma(len(j) + 1) for j in shop.jobs)
    machines = sum(math.log(len(operation)) for job in shop.jobs for operation in job)
    if orders + machines > math.log(MOST_CHOICES):
        raise InputError(
            f"{shop.name} is too large for exhaustive: it has more than"
            f" 10^{int((orders + machines) / math.log(10))} combinations of order and machines,"
            f" and the limit is {MOST_CHOICES:,}. Use cp-sat or tabu."
        )


def _after_downtime(shop: Instance, machine: int, start: int, duration: int) -> int:
    for stop in shop.downtime:
        if stop.machine == machine and start + duration > shop.ticks(stop.start):
            start = max(start, shop.ticks(stop.end))
    return start


def _with(values: tuple[int, ...], index: int, value: int) -> tuple[int, ...]:
    return (*values[:index], value, *values[index + 1 :])
