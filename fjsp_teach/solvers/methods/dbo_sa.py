"""DBO+SA (Yao et al., 2024): in each iteration the beetles move, and then they are annealed."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from fjsp_teach.shop import Instance
from fjsp_teach.solvers.annealing import Accept, Annealer, Temperature, metropolis
from fjsp_teach.solvers.history import Notes
from fjsp_teach.solvers.perturbations import PERTURBATIONS, Perturbation
from fjsp_teach.solvers.search import Search
from fjsp_teach.solvers.swarm import SHARES, Behaviour, Shares, Swarm


def dbo_sa(
    shop: Instance,
    search: Search,
    *,
    population: int = 100,
    shares: Shares = SHARES,
    behaviours: Mapping[str, Behaviour] | None = None,
    k: float = 0.1,
    b: float = 0.3,
    S: float = 0.5,
    temperature: Temperature = 3000,
    cooling: float | None = None,
    steps: int = 1,
    perturbations: Sequence[Perturbation] = PERTURBATIONS,
    accept: Accept = metropolis,
    cool_every: str = "iteration",
) -> Iterator[Notes]:
    """The defaults are the paper's numbers, with one annealing step an iteration (its section 4.2).

    `cooling` is 0.97, unless the temperature is fitted. It acts every "iteration" or every "step".
    """
    annealer = Annealer(search, temperature, cooling, steps, perturbations, accept, cool_every)
    swarm = Swarm(search, population, shares, behaviours, k, b, S)
    yield swarm.notes()
    while True:
        successes = swarm.move()
        swarm.x, swarm.costs, notes = annealer.anneal(swarm.x, swarm.costs)
        yield notes | successes | swarm.notes()


#: With the machine rule earliest-start, this is the reading that gives the paper's Table 3. It has
#: the inner loop of section 3.2. `python -m tools.reproduce readings` chose the number of steps.
dbo_sa_literal = partial(dbo_sa, steps=40, cool_every="step")

#: The same method with a temperature fitted to the shop, and fewer beetles that take more steps.
#: `python -m benchmarks.tuning` chose the numbers, on generated shops.
dbo_sa_tuned = partial(dbo_sa, temperature="fit", population=5, steps=39)
