"""Simulated annealing alone (Kirkpatrick, Gelatt and Vecchi, 1983)."""

from collections.abc import Iterator, Sequence

from fjsp_teach.shop import Instance
from fjsp_teach.solvers.annealing import Accept, Annealer, Temperature, metropolis
from fjsp_teach.solvers.history import Notes
from fjsp_teach.solvers.perturbations import PERTURBATIONS, Perturbation
from fjsp_teach.solvers.search import Search
from fjsp_teach.solvers.swarm import population_size


def sa(
    shop: Instance,
    search: Search,
    *,
    population: int = 1,
    temperature: Temperature = "fit",
    cooling: float | None = None,
    steps: int | None = None,
    perturbations: Sequence[Perturbation] = PERTURBATIONS,
    accept: Accept = metropolis,
    cool_every: str = "iteration",
) -> Iterator[Notes]:
    """One beetle, or several that never meet, each taking `steps` steps at every temperature.

    By default an iteration costs 200 evaluations, as one of DBO+SA does. For the paper's cooling,
    give `temperature=3000`.
    """
    population = population_size(search, population)
    steps = max(1, 200 // population) if steps is None else steps
    annealer = Annealer(search, temperature, cooling, steps, perturbations, accept, cool_every)
    x = search.sample(population)
    costs = search.evaluate(x)
    yield {"population": x, "costs": costs}
    while True:
        x, costs, notes = annealer.anneal(x, costs)
        yield {"population": x, "costs": costs} | notes
