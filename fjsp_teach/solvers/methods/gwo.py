"""The grey wolf optimiser (Mirjalili, Mirjalili and Lewis, 2014)."""

from collections.abc import Iterator

import numpy as np

from fjsp_teach.shop import Instance
from fjsp_teach.solvers.history import Notes
from fjsp_teach.solvers.landscape import Landscape
from fjsp_teach.solvers.search import Search
from fjsp_teach.solvers.swarm import population_size


def gwo(problem: Instance | Landscape, search: Search, *, population: int = 100) -> Iterator[Notes]:
    """Each wolf moves to the mean of three points, one near each of the three best places so far.

    `a` falls from 2 to 0 over the budget, and the points close in on the leaders as it does.
    """
    x = search.sample(population_size(search, population, 3))
    costs = search.evaluate(x)
    leaders, leader_costs = x[:0], costs[:0]  # none yet
    while True:
        yield {"population": x, "costs": costs}
        known = np.vstack([leaders, x])
        known_costs = np.append(leader_costs, costs)
        top = known_costs.argsort(kind="stable")[:3]
        leaders, leader_costs = known[top], known_costs[top]

        a = 2 * (1 - search.progress)
        total = np.zeros(x.shape)
        for leader in leaders:
            A = search.rng.uniform(-a, a, x.shape)
            C = search.rng.uniform(0, 2, x.shape)
            total += leader - A * np.abs(C * leader - x)
        x = search.repair(total / 3)
        costs = search.evaluate(x)
