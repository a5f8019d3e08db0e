"""`tabu` beside CP-SAT through PyJobShop.

python -m benchmarks.tabu [SHOP ...]
python -m benchmarks.tabu --sizes

A shop is a name, a path, or even1, even2... for generated ones with nearly equal choices.
"""

import os
import sys
from statistics import mean

import pyjobshop

import fjsp_teach as ft

SECONDS, CORES, SEEDS = 10, 2, range(3)
MK = [f"mk{number:02}" for number in range(1, 16)]


def even_choices(number):
    """20 jobs of 20 operations on 10 machines, with about five nearly equal choices for each.

    These seeds played no part in tuning.
    """
    extra = ft.generate(20, 10, operations=20, options=(3, 7), durations=(0, 5), seed=500 + number)
    work = ft.generate(20, 1, operations=20, durations=(10, 100), seed=600 + number)
    jobs = [
        [{m: base[0] + time for m, time in op.items()} for op, base in zip(*routes, strict=True)]
        for routes in zip(extra.jobs, work.jobs, strict=True)
    ]
    return ft.Instance(jobs)


def tabu(shop, seed):
    return ft.solve(shop, "tabu", time_limit=SECONDS, seed=seed, progress=False)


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


def quality(names):
    gaps = {}
    print("| Shop | Best known | `tabu` | CP-SAT |\n|---|---|---|---|")
    for name in names:
        generated = name.startswith("even") and name[4:].isdecimal()
        shop = even_choices(int(name[4:])) if generated else ft.load(name)
        columns = [tabu(shop, seed).cost for seed in SEEDS], [through_pyjobshop(shop)]
        if best := ft.known_bounds(shop)[1]:
            gaps[name] = [mean(column) / best - 1 for column in columns]
        cells = [", ".join(f"{cost:g}" for cost in column) for column in columns]
        print(f"| {name} | {best or ''} | {' | '.join(cells)} |", flush=True)
    for group in (MK[:10], MK[10:]):
        if gaps.keys() >= set(group):
            means = [f"{mean(gaps[name][side] for name in group):.2%}" for side in range(2)]
            print(f"| Mean gap, {group[0]} to {group[-1]} | | {' | '.join(means)} |")


def sizes():
    print("| Operations | Moves a second | Above the bound |\n|---|---|---|")
    for jobs in (200, 2000):
        shop = ft.generate(jobs, 20, operations=10, options=(1, 5), durations=(1, 20), seed=500)
        run = tabu(shop, seed=0)
        speed, gap = run.evaluations / run.seconds, run.cost / ft.lower_bound(shop) - 1
        print(f"| {shop.n_operations:,} | {speed:,.0f} | {gap:.1%} |", flush=True)


if __name__ == "__main__":
    os.environ["FJSP_TEACH_CORES"] = str(CORES)
    if sys.argv[1:] == ["--sizes"]:
        sizes()
    else:
        quality(sys.argv[1:] or [*MK, "factory", "even1", "even2"])
