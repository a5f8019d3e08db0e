"""A lower bound for a shop whose jobs repeat, from a linear programme with a slot for every hour.

Jobs with one route need not be told apart, so we only count how many start each step, on each
machine, in each hour. A machine flows through time, idle or working, and so do a route's jobs,
waiting or being worked on. Every schedule is such a flow. So if there is no flow that ends by a
deadline, not even one with fractions of jobs, there is no schedule either.
"""

from collections import Counter, defaultdict

import numpy as np
from scipy import optimize, sparse


def routes_of(shop):
    """Each different route, and how many jobs take it."""
    return Counter(tuple(tuple(operation.items()) for operation in job) for job in shop.jobs)


def _network(shop, deadline):
    """The arcs, each as (the nodes that it leaves, those that it enters), and the supplies."""
    arcs, supply = [], defaultdict(int)
    for machine in range(shop.n_machines):
        supply[machine, 0], supply[machine, deadline] = 1, -1
        arcs += [([(machine, t)], [(machine, t + 1)]) for t in range(deadline)]
    for r, (route, count) in enumerate(routes_of(shop).items()):
        supply[r, 0, 0], supply[r, len(route), deadline] = count, -count
        shortest = [min(time for _, time in options) for options in route]
        for step in range(len(route) + 1):
            earliest, latest = sum(shortest[:step]), deadline - sum(shortest[step:])
            arcs += [([(r, step, t)], [(r, step, t + 1)]) for t in range(earliest, latest)]
            for machine, time in route[step] if step < len(route) else ():
                for t in range(earliest, latest + shortest[step] - time + 1):
                    end = t + time
                    arcs.append(
                        ([(r, step, t), (machine, t)], [(r, step + 1, end), (machine, end)])
                    )
    return arcs, supply


def cannot_end_by(shop, deadline):
    """True only with a proof, which is checked in whole numbers and so needs no trust in HiGHS.

    The proof gives each node a price. A flow would make the supplies worth exactly what its arcs
    are worth. If they are worth more than the arcs could ever be, there is no flow.
    """
    durations = [time for job in shop.jobs for operation in job for time in operation.values()]
    if shop.scale != 1 or min(durations) < 1 or shop.downtime or any(shop.release):
        raise ValueError("This bound needs whole, positive times, and no releases or downtime.")
    arcs, supply = _network(shop, deadline)
    nodes = dict.fromkeys([*supply, *(node for arc in arcs for side in arc for node in side)])
    row = {node: place for place, node in enumerate(nodes)}
    balance = sparse.lil_array((len(row), len(arcs)), dtype=np.int64)
    for column, (leaves, enters) in enumerate(arcs):
        for node in leaves + enters:
            balance[row[node], column] = 1 if node in leaves else -1
    supplies = np.array([supply[node] for node in row])

    zero = np.zeros(len(arcs))
    found = optimize.linprog(-supplies, balance.T, zero, bounds=(-1, 1), method="highs-ipm")
    prices = np.rint(found.x * 10**9).astype(np.int64)
    most_on_an_arc = shop.n_jobs
    return bool(supplies @ prices > most_on_an_arc * np.maximum(balance.T @ prices, 0).sum())
