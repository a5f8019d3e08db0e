"""Choose the settings of `dbo-sa-tuned`, on generated shops only: python -m benchmarks.tuning

Each setting gets 20,100 evaluations on each shop and seed. Its score is the mean excess over the
best makespan that any setting found on that shop. The public benchmarks play no part.
"""

import itertools
from unittest import mock

import pandas as pd
from joblib import Parallel, delayed

import fjsp_teach as ft
from fjsp_teach.solvers import annealing

SHOPS = [
    ft.generate(10, 6, operations=(5, 7), options=(2, 6), durations=(1, 7), seed=101),
    ft.generate(15, 8, operations=(3, 10), options=(1, 3), durations=(1, 10), seed=102),
    ft.generate(15, 4, operations=(5, 10), options=(1, 2), durations=(5, 10), seed=103),
    ft.generate(10, 10, operations=12, options=(1, 5), durations=(1, 10), seed=104),
    ft.generate(20, 5, operations=5, options=(1, 5), durations=(1, 20), seed=105),
    ft.generate(18, 12, operations=(8, 12), options=(1, 4), durations=(5, 99), seed=106),
]
SEEDS = range(3)
TEAMS = (3, 66), (5, 39), (10, 19)  # population and steps: 200 evaluations in each iteration
TEMPERATURES = (0.3, 0.03), (0.1, 0.03), (0.1, 0.01), (0.03, 0.01)  # HOT and COLD


def trial(team, temperatures):
    settings = dict(zip(("population", "steps"), team, strict=True))
    ends = dict(zip(("HOT", "COLD"), temperatures, strict=True))
    with mock.patch.multiple(annealing, **ends):
        return [
            settings | ends | {"shop": shop.name, "makespan": run.cost}
            for shop, seed in itertools.product(SHOPS, SEEDS)
            for run in [ft.solve(shop, "dbo-sa-tuned", seed=seed, progress=False, **settings)]
        ]


if __name__ == "__main__":
    grid = itertools.product(TEAMS, TEMPERATURES)
    table = pd.DataFrame(itertools.chain(*Parallel(-1)(delayed(trial)(*cell) for cell in grid)))
    table["excess %"] = 100 * (table.makespan / table.groupby("shop").makespan.transform("min") - 1)
    scores = table.groupby(["population", "steps", "HOT", "COLD"])["excess %"].agg(["mean", "sem"])
    print(scores.sort_values("mean").round(2))
