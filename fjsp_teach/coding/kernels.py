"""The decoder's inner loop, compiled. `tracing.py` does the same in plain Python: read that first.

Three things make this one quick. It lists each machine's idle gaps, not its bookings, and keeps no
gap that is too short for every operation. It searches from the last gap backwards, and stops at
the first that ends too early. And it tries the quickest machine first, so that it can often skip
the slower ones unseen.
"""

import numpy as np
from numba import prange

from fjsp_teach.coding.arrays import FOREVER, Arrays
from fjsp_teach.coding.compiling import inlined_kernel, kernel, parallel_kernel
from fjsp_teach.shop.instance import MAX_MACHINES

# A gap starts at gaps[gap] and ends at gaps[gap + END], and the next is gap + NEXT.
# These steps are unsigned, because adding a plain 1 would make an index signed again.
Index = np.uint64
ONE, END, NEXT = Index(1), Index(1), Index(2)


@inlined_kernel
def first_slot(gaps: np.ndarray, last: Index, ready: int, duration: int) -> tuple[int, Index]:
    """The earliest start on one machine, and the gap that it lies in."""
    gap = earlier = Index(last)
    if duration == 0:
        return ready, gap
    while gaps[earlier - NEXT + END] >= ready + duration:
        earlier -= NEXT
        if gaps[earlier + END] - gaps[earlier] >= duration:
            gap = earlier
    return max(ready, gaps[gap]), gap


@inlined_kernel
def book(gaps: np.ndarray, last: Index, gap: Index, start: int, end: int, shortest: int) -> Index:
    """Take the time from `start` to `end` out of a gap. Returns the machine's new last gap."""
    last, gap = Index(last), Index(gap)
    keep_before, keep_after = start - gaps[gap] >= shortest, gaps[gap + END] - end >= shortest
    if gap == last:  # by far the commonest case
        gaps[gap + END] = start
        last += NEXT * Index(keep_before)
        gaps[last], gaps[last + END] = end, FOREVER
    elif keep_before and keep_after:  # the gap splits in two, so the later ones move up
        later = last = last + NEXT
        while later > gap:
            gaps[later], gaps[later + END] = gaps[later - NEXT], gaps[later - NEXT + END]
            later -= NEXT
        gaps[gap + END], gaps[gap + NEXT] = start, end
    elif keep_before:
        gaps[gap + END] = start
    elif keep_after:
        gaps[gap] = end
    else:  # the gap is used up, so the later ones move down
        while gap < last:
            gaps[gap], gaps[gap + END] = gaps[gap + NEXT], gaps[gap + NEXT + END]
            gap += NEXT
        last -= NEXT
    return last


@inlined_kernel
def clear_machines(shop: Arrays, gaps: np.ndarray, last_gap: np.ndarray) -> None:
    """Give every machine the gaps that it had before any booking."""
    for machine in range(len(last_gap)):
        gap = last_gap[machine] = Index(shop.last_gap[machine])
        while shop.gaps[gap] >= 0:
            gaps[gap], gaps[gap + END] = shop.gaps[gap], shop.gaps[gap + END]
            gap -= NEXT


@kernel
def decode_rows(
    shop: Arrays, genes: np.ndarray, chosen: np.ndarray, by_finish: bool, table: np.ndarray
) -> np.ndarray:
    """The makespan of each row of `genes`.

    `chosen[row, operation]` is the option to use; if `chosen` is empty, the machine rule picks.
    `table`, unless it is empty, receives (operation, option, start) for each gene.
    """
    makespans = np.zeros(len(genes), np.int64)
    gaps, last_gap = shop.gaps.copy(), shop.last_gap.copy()
    job_ready, next_operation = shop.release.copy(), shop.first_operation.copy()
    for row in range(len(genes)):
        for place in range(genes.shape[1]):
            job = shop.job_of[Index(genes[row, place] - 1)]
            operation, ready = next_operation[job], job_ready[job]
            first, stop = Index(shop.first_option[operation]), shop.first_option[operation + ONE]
            if len(chosen):
                first = Index(chosen[row, operation])
                stop = first + ONE

            best, winner, winning_start, winning_gap = FOREVER, first, ready, ONE
            for option in range(first, stop):
                machine, duration = shop.machine[option], shop.duration[option]
                if by_finish and ready + duration >= best:
                    break
                start, gap = first_slot(gaps, last_gap[machine], ready, duration)
                score = start + duration if by_finish else start * MAX_MACHINES + machine
                if score < best:
                    best, winner, winning_start, winning_gap = score, Index(option), start, gap

            machine, start = shop.machine[winner], winning_start
            end = start + shop.duration[winner]
            if end > start:
                last, shortest = last_gap[machine], shop.shortest[machine]
                last_gap[machine] = book(gaps, last, winning_gap, start, end, shortest)
            job_ready[job], next_operation[job] = end, operation + ONE
            if len(table):
                table[place, 0], table[place, 1], table[place, 2] = operation, winner, start

        # Note the makespan, and empty the shop for the next row.
        for job in range(len(job_ready)):
            makespans[row] = max(makespans[row], job_ready[job])
            job_ready[job], next_operation[job] = shop.release[job], shop.first_operation[job]
        clear_machines(shop, gaps, last_gap)
    return makespans


@parallel_kernel
def decode_rows_in_parts(
    shop: Arrays, genes: np.ndarray, chosen: np.ndarray, by_finish: bool, parts: int
) -> np.ndarray:
    """`decode_rows`, with the rows divided among `parts` threads."""
    makespans, no_table = np.empty(len(genes), np.int64), np.empty((0, 0), np.int64)
    size = (len(genes) + parts - 1) // parts
    for part in prange(parts):
        first, stop = part * size, (part + 1) * size
        found = decode_rows(shop, genes[first:stop], chosen[first:stop], by_finish, no_table)
        for row in range(len(found)):
            makespans[first + row] = found[row]
    return makespans
