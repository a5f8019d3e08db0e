"""Two more ways to break the ties of `earliest-start`. Neither fits the paper's Table 3 as well as
the library's own, to the lowest machine, so they are not in the library."""

import numpy as np
from numba import njit

from fjsp_teach.coding.arrays import FOREVER, arrays_of
from fjsp_teach.coding.kernels import book, first_slot
from fjsp_teach.solvers.methods import METHODS


@njit
def _decode_rows(shop, genes, at_random, rng):
    makespans, machines = np.zeros(len(genes)), np.zeros(genes.shape, np.int64)
    for row in range(len(genes)):
        gaps, last_gap = shop.gaps.copy(), shop.last_gap.copy()
        ready, next_operation = shop.release.copy(), shop.first_operation.copy()
        for gene in genes[row]:
            job = shop.job_of[gene - 1]
            operation = np.int64(next_operation[job])
            earliest, ties, winner, winning_gap = FOREVER, 0, 0, np.uint64(0)
            # The options go from shortest to longest, so the first of a tie is the shorter.
            for option in range(shop.first_option[operation], shop.first_option[operation + 1]):
                last = last_gap[shop.machine[option]]
                start, gap = first_slot(gaps, last, ready[job], shop.duration[option])
                ties = 1 if start < earliest else ties + (start == earliest)
                if start < earliest or (
                    at_random and start == earliest and rng.random() < 1 / ties
                ):
                    earliest, winner, winning_gap = start, np.int64(option), gap
            m, end = shop.machine[winner], earliest + shop.duration[winner]
            if end > earliest:
                last_gap[m] = book(gaps, last_gap[m], winning_gap, earliest, end, shop.shortest[m])
            ready[job], machines[row, operation] = end, m
            next_operation[job] += 1
        makespans[row] = ready.max()
    return makespans, machines


def decoded(shop, genes, ties, rng):
    """Each beetle's makespan, and the machines that were chosen. `ties` is shorter or random."""
    ticks, machines = _decode_rows(arrays_of(shop), genes, ties == "random", rng)
    return ticks / shop.scale, machines


def with_ties(shop, search, *, base, ties, **settings):
    """The method `base` on this decoder. The library decodes each new best again, and keeps it."""
    library = search.evaluate

    def evaluate(genes):
        costs, machines = decoded(shop, genes, ties, search.rng)
        best = costs.argmin()
        if costs[best] < search.best_cost:
            if library(genes[best], machines[best])[0] != costs[best]:
                raise RuntimeError("The two decoders disagree.")
            search.evaluations -= 1
        search.evaluations += len(genes)
        return costs

    search.evaluate = evaluate
    return (yield from METHODS[base].solver(shop, search, **settings))
