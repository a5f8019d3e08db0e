"""One walk of tabu search, compiled. Read graph.py first.

Only a change on the critical path can shorten a schedule. So each step prices the moves of the
path's operations, from heads and tails alone, and makes the cheapest, even if it is for the worse.
Going back is then tabu for a while. Moves to another machine follow Mastrolilli and Gambardella
(2000), and moves along a machine follow Balas and Vazacopoulos (1998).
"""

import numpy as np

from fjsp_teach.coding.arrays import FOREVER, Arrays
from fjsp_teach.coding.compiling import inlined_kernel, kernel, lean_kernel
from fjsp_teach.solvers.methods.tabu.graph import Graph, earliest_start, move, update_times

LAST_RESORT = 1e300  # the score of a tabu move


@kernel
def walk(
    shop: Arrays,
    g: Graph,
    moves: int,
    bound: int,
    rng: np.random.Generator,
    stop: np.ndarray,
) -> tuple[int, np.ndarray, np.ndarray, int]:
    """Returns the best makespan met, its options and starts, and how many steps were taken.

    It ends early if it reaches `bound`, or if another thread sets `stop[0]`.
    """
    n = len(g.option)
    scratch, waiting = np.empty(n + 1, np.uint32), np.zeros(len(g.head), np.int32)
    tabu_until = np.zeros(len(shop.machine), np.int64)  # by option
    best_option, best_start = np.zeros(n, np.int64), np.zeros(n, np.int64)
    best, least_work, work = FOREVER, FOREVER, 0  # work is the change in the total of durations
    thrift = 0.8 * rng.random()  # how much this walk dislikes slower machines

    for step in range(1, moves + 1):
        makespan = update_times(shop, g, scratch, waiting)
        if makespan < best or (makespan == best and work <= least_work):
            best, least_work = makespan, work
            for v in range(n):
                best_option[v], best_start[v] = g.option[v], g.head[v] - g.duration[v]
        if best <= bound or stop[0]:
            break
        path = scratch[: critical_path(shop, g, makespan, rng, scratch)]
        found, v, new, u = cheapest_move(shop, g, path, tabu_until, step, thrift, rng)
        if found:
            tabu_until[g.option[v]] = step + 5 + int(rng.random() * (20 + len(path) / 2))
            work += shop.duration[new] - g.duration[v]
            move(shop, g, v, new, u)
    return best, best_option, best_start, step


@lean_kernel
def critical_path(
    shop: Arrays, g: Graph, makespan: int, rng: np.random.Generator, room: np.ndarray
) -> int:
    """Write a random critical path into `room`, last operation first, and return its length."""
    n, v, ties = len(g.option), np.uint32(0), 0
    for job in range(n + len(shop.last_gap), len(g.head)):
        if g.head[g.job_before[job]] == makespan:
            ties += 1
            v = g.job_before[job] if rng.random() * ties < 1 else v
    length = 0
    while v < n:
        room[length] = v
        length += 1
        a, b = g.job_before[v], g.before[v]
        v = a if g.head[a] > g.head[b] or (g.head[a] == g.head[b] and rng.random() < 0.5) else b
    return length


@lean_kernel
def cheapest_move(
    shop: Arrays,
    g: Graph,
    path: np.ndarray,
    tabu_until: np.ndarray,
    step: int,
    thrift: float,
    rng: np.random.Generator,
) -> tuple[bool, int, int, int]:
    """Whether there is a move and, if so, the operation, its new option and its new neighbour."""
    lowest, ties, choice = np.inf, 0, (path[0], 0, path[0])
    for place in range(len(path)):
        v = path[place]
        first, stop = np.int64(shop.first_option[v]), np.int64(shop.first_option[v + 1])
        for option in range(first, stop if g.duration[v] else first):
            extra = thrift * (shop.duration[option] - g.duration[v])
            alone = g.head[g.job_before[v]] + shop.duration[option] + g.tail[g.job_after[v]]
            if option == g.option[v]:
                price, u = along_machine(g, path, place)
            elif alone + extra <= lowest:
                price, u = to_machine(shop, g, v, option)
            else:
                continue  # it would lose even if that machine were idle
            # No promise of a new best lifts a tabu: a price can be too low, and we would circle.
            score = LAST_RESORT if tabu_until[option] > step else price + extra
            if price < FOREVER and score <= lowest:
                ties = ties + 1 if score == lowest else 1
                if ties == 1 or rng.random() * ties < 1:
                    lowest, choice = score, (v, option, u)
    return ties > 0, choice[0], choice[1], choice[2]


@inlined_kernel
def to_machine(shop: Arrays, g: Graph, v: int, option: int) -> tuple[int, np.uint32]:
    """The best place for v on another machine: the longest path through it, and what it follows.

    v goes after all that ends before v is ready and has a longer tail than v's job, and before all
    of which neither is true. Those include all that v's job waits for, or that waits for v's job.
    So no place in between can close a cycle.
    """
    ready, rest = g.head[g.job_before[v]], g.tail[g.job_after[v]]
    u = np.uint32(len(g.option) + shop.machine[option])
    while g.head[g.after[u]] <= ready and g.tail[g.after[u]] > rest:
        u = g.after[u]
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
