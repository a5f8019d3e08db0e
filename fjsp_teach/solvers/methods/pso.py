"""Particle swarm optimisation (Kennedy and Eberhart, 1995), with a falling inertia weight."""

from collections.abc import Iterator

import numpy as np

from fjsp_teach.errors import real_number
from fjsp_teach.shop import Instance
from fjsp_teach.solvers.history import Notes
from fjsp_teach.solvers.landscape import Landscape
from fjsp_teach.solvers.search import Search
from fjsp_teach.solvers.swarm import population_size


def pso(
    problem: Instance | Landscape,
    search: Search,
    *,
    population: int = 100,
    c1: float = 2.0,
    c2: float = 2.0,
) -> Iterator[Notes]:
    """A particle is pulled towards its own best place (by `c1`) and the swarm's (by `c2`).

    The inertia `w` falls from 0.9 to 0.4 over the budget. A step is at most a fifth of the range.
    """
    c1, c2 = real_number("c1", c1, 0, 100), real_number("c2", c2, 0, 100)
    top_speed = 0.2 * (search.upper - search.lower)
    x = search.sample(population_size(search, population))
    costs = search.evaluate(x)
    v = np.zeros(x.shape)
    own_best, own_costs = x, costs
    while True:
        yield {"population": x, "costs": costs}
        w = 0.9 - 0.5 * search.progress
        r1, r2 = search.rng.random((2, *x.shape))
        v = w * v + c1 * r1 * (own_best - x) + c2 * r2 * (search.best - x)
        v = np.clip(v, -top_speed, top_speed)
        x = search.repair(x + v)
        costs = search.evaluate(x)
        improved = costs < own_costs
        own_best = np.where(improved[:, np.newaxis], x, own_best)
        own_costs = np.minimum(costs, own_costs)
