"""Heads and tails, kept up to date as operations move.

A head follows from the heads before it, so we keep the operations in an order in which none comes
before one that it waits for. A move disturbs only one stretch of that order. The heads before that
stretch stay as they are, and so do the tails after it.
"""

from typing import NamedTuple

import numpy as np

from fjsp_teach.coding.arrays import Arrays
from fjsp_teach.coding.compiling import inlined_kernel, lean_kernel
from fjsp_teach.coding.kernels import first_slot
from fjsp_teach.solvers.methods.tabu.graph import Graph


class Order(NamedTuple):
    operation: np.ndarray  # by place
    place: np.ndarray  # by operation
    is_behind: np.ndarray  # these two are scratch, for `mend_order`
    behind: np.ndarray


def make_order(g: Graph, operations: np.ndarray) -> Order:
    scratch = np.zeros(len(g.head), np.bool_), np.empty(len(operations), np.uint32)
    return Order(operations.astype(np.uint32), np.argsort(operations), *scratch)


@lean_kernel
def mend_order(g: Graph, order: Order, v: int) -> tuple[int, int]:
    """After v has moved, put it and all that now wait for it at the back of the disturbed stretch.

    Returns the first and last places of that stretch.
    """
    first = last = order.place[v]
    if g.after[v] < len(g.option):
        first = min(first, order.place[g.after[v]])
    if g.before[v] < len(g.option):
        last = max(last, order.place[g.before[v]])

    order.is_behind[v], order.behind[0] = True, v
    free, count = first, 1
    for place in range(first, last + 1):
        w = order.operation[place]
        if w == v:
            continue
        if order.is_behind[g.before[w]] or order.is_behind[g.job_before[w]]:
            order.is_behind[w], order.behind[count] = True, w
            count += 1
        else:
            order.operation[free], order.place[w] = w, free
            free += 1
    for w in order.behind[:count]:
        order.operation[free], order.place[w], order.is_behind[w] = w, free, False
        free += 1
    return first, last


@lean_kernel
def update_times(shop: Arrays, g: Graph, order: Order, first: int, last: int) -> int:
    """Renew the heads from place `first` on, and the tails up to `last`. Returns the makespan."""
    for v in order.operation[first:]:
        start = max(g.head[g.job_before[v]], g.head[g.before[v]])
        if shop.has_downtime:
            start = earliest_start(shop, g.option[v], start)
        g.head[v] = start + g.duration[v]
    makespan = 0
    for job in range(len(g.head) - len(shop.release), len(g.head)):
        makespan = max(makespan, g.head[g.job_before[job]])

    if shop.has_downtime:  # then every tail depends on the makespan
        last = len(g.option) - 1
    for v in order.operation[last::-1]:
        rest = max(g.tail[g.job_after[v]], g.tail[g.after[v]])
        if shop.has_downtime:
            rest = makespan - latest_end(shop, g.option[v], makespan - rest)
        g.tail[v] = g.duration[v] + rest
    return makespan


@inlined_kernel
def earliest_start(shop: Arrays, option: int, ready: int) -> int:
    """The first start from `ready` onwards that keeps clear of the machine's downtime."""
    last_gap = shop.last_gap[shop.machine[option]]
    start, _ = first_slot(shop.gaps, last_gap, ready, shop.duration[option])
    return start


@inlined_kernel
def latest_end(shop: Arrays, option: int, due: int) -> int:
    """The last end up to `due` that keeps clear of the machine's downtime."""
    gap, duration = np.int64(shop.last_gap[shop.machine[option]]), shop.duration[option]
    while duration and shop.gaps[gap] >= 0:
        end = min(due, shop.gaps[gap + 1])
        if end - shop.gaps[gap] >= duration:
            return end
        gap -= 2
    return due
