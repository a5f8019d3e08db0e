"""`tabu` beside CP-SAT through PyJobShop: python -m benchmarks.tabu [SHOP ...]"""

import os
import sys
from statistics import mean

import pyjobshop

import fjsp_teach as ft

SECONDS, CORES, SEEDS = 10, 2, range(3)
MK = [f"mk{number:02}" for number in range(1, 16)]


def through_pyjobshop(shop):
    model = pyjobshop.Model()
    machines = [model.add_machine() for _ in shop.machine_names]
    for route in shop.jobs:
        job = model.add_job()
        tasks = [model.add_task(job) for _ in route]
        for task, operation in zip(tasks, route, strict=True):
            for machine, duration in operation.items():
                model.add_mode(task, machines[machine], duration)
        for first, second in zip(tasks, tasks[1:], strict=False):
            model.add_end_before_start(first, second)
    return model.solve(time_limit=SECONDS, num_workers=CORES, display=False).objective


if __name__ == "__main__":
    os.environ["FJSP_TEACH_CORES"] = str(CORES)
    gaps = {}
    print("| Shop | Best known | `tabu`, three seeds | CP-SAT |\n|---|---|---|---|")
    for name in sys.argv[1:] or [*MK, "factory"]:
        shop = ft.load(name)
        ours = [ft.solve(shop, "tabu", time_limit=SECONDS, seed=s, progress=False) for s in SEEDS]
        best, theirs = ft.known_bounds(shop)[1], through_pyjobshop(shop)
        gaps[name] = mean(run.cost for run in ours) / best - 1, theirs / best - 1
        print(
            f"| {name} | {best} | {', '.join(str(r.cost) for r in ours)} | {theirs:g} |", flush=True
        )
    for group in (MK[:10], MK[10:]):
        if gaps.keys() >= set(group):
            ours, theirs = (mean(gaps[name][side] for name in group) for side in (0, 1))
            print(f"| Mean gap, {group[0]} to {group[-1]} | | {ours:.2%} | {theirs:.2%} |")
