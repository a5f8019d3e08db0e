"""Random sampling: the rival that every search must beat before it can claim anything."""

from collections.abc import Iterator

from fjsp_teach.shop import Instance
from fjsp_teach.solvers.history import Notes
from fjsp_teach.solvers.landscape import Landscape
from fjsp_teach.solvers.search import Search
from fjsp_teach.solvers.swarm import population_size


def random_search(
    problem: Instance | Landscape, search: Search, *, population: int = 100
) -> Iterator[Notes]:
    """Draw a fresh population in every iteration, and learn nothing from it."""
    population = population_size(search, population)
    while True:
        x = search.sample(population)
        yield {"population": x, "costs": search.evaluate(x)}
