"""DBO on random keys (Bean, 1994): a real number for each gene, and the lowest key goes first.

`dbo` rounds each move into a permutation, which scrambles it. Keys are never rounded, so a small
move is a small change of order, and a beetle near a good one has a schedule like it.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from fjsp_teach.errors import true_or_false
from fjsp_teach.shop import Instance
from fjsp_teach.solvers.history import Notes
from fjsp_teach.solvers.search import Search
from fjsp_teach.solvers.swarm import SHARES, Behaviour, Shares, Swarm


def genes_of(keys: np.ndarray) -> np.ndarray:
    return np.argsort(keys, kind="stable") + 1


class KeySwarm(Swarm):
    def scatter(self, population: int) -> np.ndarray:
        lower, upper = self.box()
        return self.search.rng.uniform(lower, upper, (population, len(lower)))

    def box(self) -> tuple[np.ndarray, np.ndarray]:
        ones = np.ones(len(self.search.lower))
        return -ones, ones

    def make_legal(self, x: np.ndarray) -> np.ndarray:
        """Scale the keys into the box. Clipping would make some equal, and lose their order."""
        return x / np.abs(x).max(axis=1, keepdims=True, initial=1e-300)

    def score(self, x: np.ndarray) -> np.ndarray:
        return self.search.evaluate(genes_of(x))

    def best_so_far(self) -> np.ndarray:
        return self.x[self.costs.argmin()]  # no beetle ever gets worse

    def notes(self) -> Notes:
        return {"population": genes_of(self.x), "costs": self.costs}


def dbo_keys(
    shop: Instance,
    search: Search,
    *,
    population: int = 100,
    shares: Shares = SHARES,
    behaviours: Mapping[str, Behaviour] | None = None,
    k: float = 0.1,
    b: float = 0.3,
    S: float = 0.5,
    sideways: bool = True,
) -> Iterator[Notes]:
    """As `dbo`, but with `sideways` a move to an equal makespan is kept, so beetles cross plateaus.

    A run's `position` is the best beetle's genes.
    """
    swarm = KeySwarm(search, population, shares, behaviours, k, b, S)
    swarm.sideways = true_or_false("sideways", sideways)
    yield swarm.notes()
    while True:
        yield swarm.move() | swarm.notes()
