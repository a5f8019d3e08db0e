"""The price of a move: the longest path through the operation afterwards, from heads and tails.

Moves to another machine follow Mastrolilli and Gambardella (2000), and moves along a machine follow
Balas and Vazacopoulos (1998).
"""

import numpy as np

from fjsp_teach.coding.arrays import FOREVER, Arrays
from fjsp_teach.coding.compiling import inlined_kernel
from fjsp_teach.solvers.methods.tabu.graph import Graph
from fjsp_teach.solvers.methods.tabu.timing import earliest_start


@inlined_kernel
def to_machine(
    shop: Arrays, g: Graph, v: int, option: int, near: np.ndarray
) -> tuple[int, np.uint32]:
    """The best place for v on another machine: the longest path through it, and what it follows.

    v goes after all that ends before v is ready and has a longer tail than v's job, and before all
    of which neither is true. Those include all that v's job waits for, or that waits for v's job.
    So no place in between can close a cycle.

    `near` holds, for each machine, where the last such search began. The next begins close by.
    """
    ready, rest = g.head[g.job_before[v]], g.tail[g.job_after[v]]
    u = near[shop.machine[option]]
    while u < len(g.option) and (g.head[u] > ready or g.tail[u] <= rest):
        u = g.before[u]
    while g.head[g.after[u]] <= ready and g.tail[g.after[u]] > rest:
        u = g.after[u]
    near[shop.machine[option]] = u

    lowest, choice = FOREVER, u
    while True:
        start = max(ready, g.head[u])
        if shop.has_downtime:
            start = earliest_start(shop, option, start)
        price = start + shop.duration[option] + max(rest, g.tail[g.after[u]])
        if price < lowest:
            lowest, choice = price, u
        if g.tail[g.after[u]] <= rest:
            return lowest, choice
        u = g.after[u]


@inlined_kernel
def along_machine(g: Graph, path: np.ndarray, place: int) -> tuple[int, int]:
    """The best place on its own machine, later or earlier, for the path's operation at `place`."""
    mirror = Graph(
        g.option, g.duration, g.job_after, g.job_before, g.after, g.before, g.tail, g.head
    )
    later, last_passed = slide(g, path, place, -1)
    earlier, first_passed = slide(mirror, path, place, 1)
    return (later, last_passed) if later <= earlier else (earlier, g.before[first_passed])


@inlined_kernel
def slide(g: Graph, path: np.ndarray, place: int, way: int) -> tuple[int, int]:
    """Let v be overtaken by one operation after another of its block: the stretch of the path that
    is on v's machine. A move changes the path's length only if it changes an end of the block."""
    v = path[place]
    ready, successor = g.head[g.job_before[v]], g.job_after[v]
    v_is_first = not (0 <= place - way < len(path) and path[place - way] == g.before[v])
    free, longest, lowest, choice = g.head[g.before[v]], 0, FOREVER, v
    w, place = g.after[v], place + way
    while 0 <= place < len(path) and path[place] == w and not may_follow(g, successor, w):
        free = max(free, g.head[g.job_before[w]]) + g.duration[w]
        longest = max(longest, free + g.tail[g.job_after[w]])
        place += way
        if v_is_first or not (0 <= place < len(path) and path[place] == g.after[w]):
            rest = max(g.tail[successor], g.tail[g.after[w]])
            price = max(longest, max(free, ready) + g.duration[v] + rest)
            if price < lowest:
                lowest, choice = price, w
        w = g.after[w]
    return lowest, choice


@inlined_kernel
def may_follow(g: Graph, u: int, w: int) -> bool:
    """Whether w may be u, or be waiting for it. If so, to put w before u might close a cycle."""
    in_time = g.head[u] <= g.head[w] - g.duration[w] and g.tail[u] - g.duration[u] >= g.tail[w]
    return u == w or (u < len(g.option) and in_time)
