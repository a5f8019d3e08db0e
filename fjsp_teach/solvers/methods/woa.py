"""The whale optimisation algorithm (Mirjalili and Lewis, 2016)."""

from collections.abc import Iterator

import numpy as np

from fjsp_teach.shop import Instance
from fjsp_teach.solvers.history import Notes
from fjsp_teach.solvers.landscape import Landscape
from fjsp_teach.solvers.search import Search
from fjsp_teach.solvers.swarm import population_size


def woa(problem: Instance | Landscape, search: Search, *, population: int = 100) -> Iterator[Notes]:
    """A whale either spirals round the best place so far or, with equal chance, encircles a target.

    The target is a random whale while |A| >= 1, and the best place otherwise. |A| is at most `a`,
    which falls from 2 to 0 over the budget.
    """
    size, rng = population_size(search, population), search.rng
    each = size, 1  # the shape of one number for each whale
    x = search.sample(size)
    while True:
        yield {"population": x, "costs": search.evaluate(x)}
        a = 2 * (1 - search.progress)
        best = search.best
        A = rng.uniform(-a, a, each)
        C = rng.uniform(0, 2, each)
        turn = rng.uniform(-1, 1, each)
        target = np.where(np.abs(A) < 1, best, x[rng.integers(size, size=size)])
        encircle = target - A * np.abs(C * target - x)
        spiral = best + np.abs(best - x) * np.exp(turn) * np.cos(2 * np.pi * turn)
        x = search.repair(np.where(rng.random(each) < 0.5, encircle, spiral))
