"""The dung beetle optimiser (Xue and Shen, 2023)."""

from collections.abc import Iterator, Mapping

from fjsp_teach.shop import Instance
from fjsp_teach.solvers.history import Notes
from fjsp_teach.solvers.landscape import Landscape
from fjsp_teach.solvers.search import Search
from fjsp_teach.solvers.swarm import SHARES, Behaviour, Shares, Swarm


def dbo(
    problem: Instance | Landscape,
    search: Search,
    *,
    population: int = 100,
    shares: Shares = SHARES,
    behaviours: Mapping[str, Behaviour] | None = None,
    k: float = 0.1,
    b: float = 0.3,
    S: float = 0.5,
) -> Iterator[Notes]:
    """`behaviours` replaces some of the five by name, or adds more; `shares` divides the swarm."""
    swarm = Swarm(search, population, shares, behaviours, k, b, S)
    yield swarm.notes()
    while True:
        yield swarm.move() | swarm.notes()
