"""A schedule and a lower bound for each bundled shop: python -m tools.best_schedules [NAME ...]

It writes data/best/NAME.json, and the two figures in data/shops/index.csv. The budgets count work,
not time, so it writes the same files again. It takes some minutes.
"""

import csv
import sys

from ortools.sat.python import cp_model

import fjsp_teach as ft
from fjsp_teach.paths import DATA
from tools.time_slots import cannot_end_by, routes_of

INDEX = DATA / "shops" / "index.csv"
TRIES = 4


def least_bottleneck(shop):
    """Forget all order, and share the work as evenly as the machines allow. No plan ends sooner."""
    model, loads = cp_model.CpModel(), [[] for _ in range(shop.n_machines)]
    for operation in (operation for job in shop.jobs for operation in job):
        on = {machine: model.new_bool_var("") for machine in operation}
        model.add_exactly_one(on.values())
        for machine, time in operation.items():
            loads[machine].append(time * on[machine])
    busiest = model.new_int_var(0, 10**6, "")
    for load in loads:
        model.add(busiest >= sum(load))
    model.minimize(busiest)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.interleave_search = 8, True
    solver.parameters.max_deterministic_time = 10
    solver.solve(model)
    return round(solver.best_objective_bound)


def best_and_bound(shop):
    exact = ft.solve(shop, "cp-sat", evaluations=20_000)
    if exact.optimal:
        return exact.schedule, exact.bound
    bound = max(exact.bound, least_bottleneck(shop))
    if len(routes_of(shop)) < shop.n_jobs:
        while cannot_end_by(shop, bound):
            bound += 1
    runs = []
    for seed in range(TRIES):
        runs.append(ft.solve(shop, "tabu", evaluations=4_000_000, seed=seed))
        if runs[-1].cost == bound:
            break
    return min(runs, key=lambda run: run.cost).schedule, bound


if __name__ == "__main__":
    rows = list(csv.DictReader(INDEX.read_text(encoding="utf-8").splitlines()))
    for row in rows:
        if row["name"] in (sys.argv[1:] or ft.shop_names()):
            schedule, row["lower_bound"] = best_and_bound(ft.load(row["name"]))
            row["best_known"] = schedule.makespan
            ft.save(schedule, DATA / "best" / f"{row['name']}.json")
            print(row["name"], row["lower_bound"], row["best_known"], flush=True)
    with INDEX.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, rows[0], lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
