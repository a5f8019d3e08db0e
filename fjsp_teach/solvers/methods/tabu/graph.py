"""A schedule as a graph: each operation follows one in its job and one on its machine.

Give every machine an order of work, and the times follow: each operation starts as soon as it can.
"""

from typing import NamedTuple

import numpy as np

from fjsp_teach.coding.arrays import Arrays
from fjsp_teach.coding.compiling import inlined_kernel, lean_kernel


class Graph(NamedTuple):
    """Arrays by node. The operations come first. Then each machine has a node of no length that
    closes its order into a ring, and each job has one that closes its chain. So no code needs a
    special case for the first or the last."""

    option: np.ndarray  # by operation
    duration: np.ndarray
    job_before: np.ndarray
    job_after: np.ndarray
    before: np.ndarray  # on the same machine
    after: np.ndarray
    head: np.ndarray  # the time from 0 to the node's end
    tail: np.ndarray  # the least time from the node's start to the end of the schedule


def make_graph(shop: Arrays, option: np.ndarray, order: np.ndarray) -> Graph:
    """Queue the operations on their machines in this order, which must respect each job's own."""
    size = len(option) + len(shop.last_gap) + len(shop.release)
    duration, head, tail = np.zeros((3, size), np.int64)
    links = np.tile(np.arange(size, dtype=np.uint32), (4, 1))  # each node is a ring of its own
    head[size - len(shop.release) :] = shop.release
    g = Graph(option.astype(np.int64), duration, links[0], links[1], links[2], links[3], head, tail)
    _queue_up(shop, g, order)
    return g


@lean_kernel
def _queue_up(shop: Arrays, g: Graph, order: np.ndarray) -> None:
    n, machines = len(g.option), len(shop.last_gap)
    for v in order:
        job = n + machines + shop.job_of[v]
        link(g.job_before, g.job_after, v, g.job_before[job])
        g.duration[v] = shop.duration[g.option[v]]
        if g.duration[v]:
            link(g.before, g.after, v, g.before[n + shop.machine[g.option[v]]])
        else:  # an operation of no length joins no machine's order
            g.before[v] = g.after[v] = n


@inlined_kernel
def link(before: np.ndarray, after: np.ndarray, v: int, u: int) -> None:
    """Put v into a ring, just after u."""
    w = after[u]
    before[v], after[v], after[u], before[w] = u, w, v, v


@inlined_kernel
def move(shop: Arrays, g: Graph, v: int, option: int, u: int) -> None:
    """Take v off its machine, and run it on the machine of `option`, just after u."""
    g.after[g.before[v]], g.before[g.after[v]] = g.after[v], g.before[v]
    link(g.before, g.after, v, u)
    g.option[v], g.duration[v] = option, shop.duration[option]
