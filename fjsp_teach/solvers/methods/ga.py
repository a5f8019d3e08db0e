"""A basic genetic algorithm on the two-layer encoding: the genes, and a machine per operation.

Yao et al. compare with a "basic genetic algorithm" but do not describe it. These operators and
rates are the usual textbook ones.
"""

from collections.abc import Iterator

import numpy as np

from fjsp_teach.coding import gene_jobs, random_machines
from fjsp_teach.errors import real_number
from fjsp_teach.shop import Instance
from fjsp_teach.solvers.history import Notes
from fjsp_teach.solvers.search import Search
from fjsp_teach.solvers.swarm import population_size


def ga(
    shop: Instance,
    search: Search,
    *,
    population: int = 100,
    crossover: float = 0.8,
    mutation: float = 0.1,
) -> Iterator[Notes]:
    """`crossover` and `mutation` are each child's chances. The best parent always survives."""
    size = population_size(search, population, 2)
    length, rng = shop.n_operations, search.rng
    crossover = real_number("crossover", crossover, 0, 1)
    mutation = real_number("mutation", mutation, 0, 1)
    owner = np.array(gene_jobs(shop))
    genes, machines = search.sample(size), random_machines(shop, size, seed=rng)
    costs = search.evaluate(genes, machines)
    while True:
        yield {"population": genes, "costs": costs}
        elite = costs.argmin()
        survivor = genes[elite], machines[elite], costs[elite]

        mothers, fathers = tournament(costs, rng), tournament(costs, rng)
        fathers = np.where(rng.random(size) < crossover, fathers, mothers)  # or else, a copy
        kept_jobs = rng.random((size, shop.n_jobs)) < 0.5
        genes = cross_orders(genes[mothers], genes[fathers], kept_jobs[:, owner])
        machines = np.where(rng.random((size, length)) < 0.5, machines[mothers], machines[fathers])

        # A mutant has two genes exchanged, and one operation's machine drawn afresh.
        rows = np.flatnonzero(rng.random(size) < mutation)
        i, j, operation = rng.integers(length, size=(3, len(rows)))
        genes[rows, i], genes[rows, j] = genes[rows, j], genes[rows, i]
        if len(rows):
            fresh = random_machines(shop, len(rows), seed=rng)
            machines[rows, operation] = fresh[np.arange(len(rows)), operation]

        costs = search.evaluate(genes, machines)
        worst = costs.argmax()
        genes[worst], machines[worst], costs[worst] = survivor


def tournament(costs: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """A parent for each child: the better of two drawn at random."""
    a, b = rng.integers(len(costs), size=(2, len(costs)))
    return np.where(costs[a] <= costs[b], a, b)


def cross_orders(mothers: np.ndarray, fathers: np.ndarray, kept: np.ndarray) -> np.ndarray:
    """Gene g stays where the mother has it if `kept[row, g - 1]`. The others fill the remaining
    places in the father's order. With whole jobs kept, this is the crossover known as POX."""
    free_places = ~np.take_along_axis(kept, mothers - 1, axis=1)
    from_father = ~np.take_along_axis(kept, fathers - 1, axis=1)
    children = mothers.copy()
    children[free_places] = fathers[from_father]
    return children
