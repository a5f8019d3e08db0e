"""One walk of tabu search, compiled.

Only a change on the critical path can shorten a schedule. So each step prices the moves of the
path's operations, and makes the cheapest, even if it is for the worse. Going back is then tabu for
a while. An operation that keeps moving to no avail gains weight, so that others get their turn.
"""

import numpy as np

from fjsp_teach.coding.arrays import FOREVER, Arrays
from fjsp_teach.coding.compiling import kernel, lean_kernel
from fjsp_teach.solvers.methods.tabu.graph import Graph, move
from fjsp_teach.solvers.methods.tabu.prices import along_machine, to_machine
from fjsp_teach.solvers.methods.tabu.timing import Order, mend_order, update_times

LAST_RESORT = 1e300  # the score of a tabu move
STRETCH = 60  # of a longer path, a step prices only so many operations in a row
GAIN = 0.05  # the weight that a fruitless move adds, as a share of the mean duration

# Going back is tabu for TENURE steps, and for a random time more, which grows with the path.
TENURE = 2
PATH_ALLOWANCE = 40  # is added to the path's length, so that a short path gets some time too
OPERATIONS_PER_TENURE = 10  # so many operations add up to TENURE more steps

# A move to a slower machine pays a penalty for each tick that it adds to the operation. Each walk
# draws a penalty of its own. A long critical path raises it, because the machines are then full,
# and slow work only delays other work.
MOST_OWN_PENALTY = 0.8
LONG_PATH = 30  # operations
EXCESS_PER_PENALTY = 50  # so many operations beyond LONG_PATH raise the penalty by 1
MOST_PATH_PENALTY = 3


@kernel
def walk(
    shop: Arrays,
    g: Graph,
    order: Order,
    moves: int,
    bound: int,
    rng: np.random.Generator,
    stop: np.ndarray,
) -> tuple[int, np.ndarray, np.ndarray, int]:
    """Returns the best makespan met, its options and starts, and how many steps were taken.

    It ends early if it reaches `bound`, or if another thread sets `stop[0]`.
    """
    n = len(g.option)
    room, near = np.empty(n, np.uint32), np.empty(len(shop.last_gap), np.uint32)
    tabu_until = np.zeros(len(shop.machine), np.int64)  # by option
    best_option, best_start = np.zeros(n, np.int64), np.zeros(n, np.int64)
    best, least_work, work = FOREVER, FOREVER, 0  # work is the change in the total of durations
    own_penalty = MOST_OWN_PENALTY * rng.random()
    weight, gain = np.zeros(n), GAIN * g.duration.sum() / n
    makespan = update_times(shop, g, order, 0, n - 1)

    for step in range(1, moves + 1):
        if makespan < best:
            weight[:] = 0
        if makespan < best or (makespan == best and work <= least_work):
            best, least_work = makespan, work
            for v in range(n):
                best_option[v], best_start[v] = g.option[v], g.head[v] - g.duration[v]
        if best <= bound or stop[0]:
            break
        path = room[: critical_path(shop, g, makespan, rng, room)]
        excess = max(len(path) - LONG_PATH, 0)
        penalty = own_penalty + min(excess / EXCESS_PER_PENALTY, MOST_PATH_PENALTY)
        found, v, new, u = cheapest_move(
            shop, g, path, tabu_until, step, penalty, weight, rng, near
        )
        if found:
            longer = int(
                rng.random() * TENURE * (PATH_ALLOWANCE + len(path)) / OPERATIONS_PER_TENURE
            )
            tabu_until[g.option[v]] = step + TENURE + longer
            work += shop.duration[new] - g.duration[v]
            move(shop, g, v, new, u)
            first, last = mend_order(g, order, v)
            was, makespan = makespan, update_times(shop, g, order, first, last)
            if makespan >= was:
                weight[v] += gain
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
    penalty: float,
    weight: np.ndarray,
    rng: np.random.Generator,
    near: np.ndarray,
) -> tuple[bool, int, int, int]:
    """Whether there is a move and, if so, the operation, its new option and its new neighbour."""
    for machine in range(len(near)):
        near[machine] = g.before[len(g.option) + machine]  # its last, as the path runs backwards
    begin = 0
    if len(path) > STRETCH:  # it may overhang either end, so that every place is as likely
        begin = int(rng.random() * (len(path) + STRETCH - 1)) - STRETCH + 1

    lowest, ties, choice = np.inf, 0, (path[0], 0, path[0])
    for place in range(max(begin, 0), min(begin + STRETCH, len(path))):
        v = path[place]
        first, stop = np.int64(shop.first_option[v]), np.int64(shop.first_option[v + 1])
        for option in range(first, stop if g.duration[v] else first):
            extra = weight[v] + penalty * (shop.duration[option] - g.duration[v])
            alone = g.head[g.job_before[v]] + shop.duration[option] + g.tail[g.job_after[v]]
            if alone + extra > lowest:
                break  # it would lose even if that machine were idle, and the next are slower
            # No promise of a new best lifts a tabu: a price can be too low, and we would circle.
            is_tabu = tabu_until[option] > step
            if is_tabu and lowest < LAST_RESORT:
                continue
            if option == g.option[v]:
                price, u = along_machine(g, path, place)
            else:
                price, u = to_machine(shop, g, v, option, near)
            score = LAST_RESORT if is_tabu else price + extra
            if price < FOREVER and score <= lowest:
                ties = ties + 1 if score == lowest else 1
                if ties == 1 or rng.random() * ties < 1:
                    lowest, choice = score, (v, option, u)
    return ties > 0, choice[0], choice[1], choice[2]
