"""Results that a seed decides, and that a release therefore fixes."""

import hashlib
from functools import partial
from pathlib import Path

import numpy as np

import fjsp_teach as ft

REPAIRING = ["dbo-sa", "dbo-sa-tuned", "dbo-sa-literal", "dbo", "pso", "gwo", "woa"]
WITH_A_RULE = [*REPAIRING, "dbo-keys", "sa", "random"]
STUDENTS_FACTORY = Path(__file__).with_name("students-factory.json")
PRIORITIES = ["spt", "mwkr", "fifo", "hand-stand-in"]


def awkward_shop():
    """Decimals, release times, downtime, an operation of no length, and names that need quoting."""
    jobs = [[dict(operation) for operation in route] for route in ft.generate(5, 3, seed=4).jobs]
    jobs[0][0], jobs[1][1] = {0: 1.25, 2: 0.5}, {1: 0}
    return ft.Instance(
        jobs,
        job_names=["Gehäuse", "轴", "a, b", "=1+1", "<b>"],
        machine_names=["Säge", "Mill 2", "M3"],
        release=[0, 2.5, 0, 7, 1],
        downtime=[(0, 3, 5.5), (0, 9, 11), (1, 0, 2), (2, 12, 20)],
        unit="h",
        name="awkward",
    )


def digest(value):
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


def rows(schedule):
    return [list(entry) for entry in schedule]


def contents(shop):
    jobs = [[sorted(map(list, operation.items())) for operation in route] for route in shop.jobs]
    names = [list(shop.job_names), list(shop.machine_names), shop.unit]
    return [jobs, *names, list(shop.release), [list(stop) for stop in shop.downtime]]


def solved(shop, method, **arguments):
    run = ft.solve(shop, method, progress=False, **arguments)
    history = run.history.drop(columns="seconds").astype(float).round(6)
    position = None if run.position is None else run.position.tolist()
    whole = position, rows(run.schedule), list(history), history.to_numpy().tolist()
    return [run.cost, run.evaluations, run.iterations, run.stopped, digest(whole)]


def proved(shop, method):
    """Which of several optimal plans it finds depends on the version of OR-Tools or SciPy."""
    run = ft.solve(shop, method, evaluations=20_000, progress=False)
    return [run.cost, run.bound, run.stopped]


def on_landscape(method):
    landscape = ft.solvers.StandardLandscape("rastrigin", 4, shift=0.3)
    return float(f"{ft.solve(landscape, method, seed=2, iterations=8, population=20).cost:.6g}")


def own_parts(shop):
    def drift(scene, rng):
        return scene.x + rng.normal(size=scene.x.shape) * (scene.best - scene.worst)

    parts = {"behaviours": {"steal": drift}, "perturbations": [ft.solvers.insert]}
    return solved(shop, "dbo-sa", iterations=5, accept=lambda d, t, rng: d < 1, **parts)


def codings(shop):
    genes, machines = ft.coding.random_genes(shop, 3, seed=5), ft.coding.random_machines(shop, 3)
    x = np.random.default_rng(1).uniform(-3, 30, genes.shape)
    arrays = [genes, machines, ft.coding.repair(x, seed=6), ft.coding.repair(x, "rank")]
    arrays += [ft.coding.makespans(shop, genes, machines=machines)]
    plan = ft.decode(shop, genes[0])
    measures = ft.critical_path(plan), ft.machine_loads(plan), ft.shop.lower_bounds(shop)
    return digest([[each.tolist() for each in arrays], ft.coding.trace(shop, genes[1]), measures])


def repairs(shop):
    plan, found = ft.decode(shop, ft.coding.random_genes(shop)), []
    for event in (
        ft.shop.Breakdown(time=6, machine=1, duration=4.5),
        ft.shop.RushOrder(time=4, route=[{0: 3, 1: 4}, {2: 0}, {2: 6}]),
        ft.shop.Cancellation(time=8, job=2),
    ):
        situation = ft.shop.disrupt(plan, event)
        found.append(rows(ft.shop.right_shift(situation)))
        found.append(rows(ft.solvers.reschedule(situation, iterations=3, seed=1)))
    return digest(found)


def cases():
    """{name: a function that gives the result}"""
    factory, awkward = ft.load("factory"), awkward_shop()
    found = {"dbo-sa as the paper has it": partial(solved, factory, "dbo-sa")}
    for method in [*WITH_A_RULE, "ga", "tabu"]:
        other = {"rule": "earliest-start"} if method in WITH_A_RULE else {}
        other |= {"repair": "rank"} if method in REPAIRING else {}
        found[f"{method} on factory"] = partial(solved, factory, method, evaluations=950, seed=3)
        found[f"{method} on awkward"] = partial(
            solved, awkward, method, iterations=3, seed=7, **other
        )
    for method in ["dbo", "random", "pso", "gwo", "woa"]:
        found[f"{method} on a landscape"] = partial(on_landscape, method)
    for shop in (factory, awkward):
        for priority in PRIORITIES:
            found[f"{priority} on {shop.name}"] = partial(
                solved, shop, "dispatch", priority=priority
            )
        for each in (own_parts, codings, repairs):
            found[f"{each.__name__} on {shop.name}"] = partial(each, shop)
    stopping = ft.load("tiny").replace(downtime=[(0, 1, 2.5), (1, 4, 5)])
    found["exhaustive"] = partial(solved, stopping, "exhaustive")
    found["exhaustive, cut short"] = partial(solved, stopping, "exhaustive", evaluations=40)
    for method in ["cp-sat", "milp"]:
        found[method] = partial(proved, stopping, method)
    long_paths = ft.generate(40, 3, seed=1)
    for shop in (long_paths, ft.load(STUDENTS_FACTORY)):
        found[f"tabu on {shop.name}"] = partial(solved, shop, "tabu", evaluations=20_000)
    found["generate"] = lambda: digest(contents(ft.generate(7, 4, seed=9)))
    found["a student's factory"] = lambda: digest(contents(ft.load(STUDENTS_FACTORY)))
    for name in ["tiny", "trap", "small", "medium", "large", "huge", "factory"]:
        found[f"the shop {name}"] = lambda name=name: digest(contents(ft.load(name)))
    return found
