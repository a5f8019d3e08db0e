"""DBO on random keys, with the paper's annealing after each move."""

import numpy as np

from fjsp_teach.solvers.annealing import Annealer, metropolis
from fjsp_teach.solvers.methods.dbo_keys import KeySwarm, genes_of
from fjsp_teach.solvers.perturbations import PERTURBATIONS
from fjsp_teach.solvers.swarm import SHARES


def keys_under_annealing(shop, search, *, temperature, population=100, steps=1):
    """The genes are annealed, and each beetle's keys are dealt out again in the new order.

    Beetles can now get worse, so the landmark `best` is the best of the present population.
    """
    annealer = Annealer(search, temperature, None, steps, PERTURBATIONS, metropolis)
    swarm = KeySwarm(search, population, SHARES, None, k=0.1, b=0.3, S=0.5)
    swarm.sideways = True
    while True:
        yield
        swarm.move()
        genes, swarm.costs, _ = annealer.anneal(genes_of(swarm.x), swarm.costs)
        np.put_along_axis(swarm.x, genes - 1, np.sort(swarm.x), axis=1)
