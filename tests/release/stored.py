"""The records of the releases, and the experiments whose folders they hold."""

import json
from pathlib import Path

import fjsp_teach as ft

RECORD = Path(__file__).parent / "0.1.0"


def recorded(name, release="0.1.0"):
    return json.loads((RECORD.with_name(release) / f"{name}.json").read_bytes())


def experiment(folder):
    from fjsp_teach.experiments import compare, variant

    cold = variant("cold", "dbo-sa", temperature=2, perturbations=[ft.solvers.insert])
    methods = ["random", "tabu", cold]
    return compare(["tiny", "small"], methods, runs=1, evaluations=300, folder=folder, jobs=1)


def on_landscapes(folder):
    from fjsp_teach.experiments import compare

    landscapes = [ft.solvers.StandardLandscape("rastrigin", 3, shift=0.5)]
    return compare(landscapes, ["dbo", "pso"], runs=2, evaluations=300, folder=folder, jobs=1)


def with_a_shared_rule(folder):
    """ga has no use for the rule, and the budget is the default one."""
    from fjsp_teach.experiments import compare

    return compare("tiny", ["random", "ga"], runs=1, rule="earliest-start", folder=folder, jobs=1)


def from_a_plan(folder):
    """A setting that holds a schedule, and so a shop."""
    from fjsp_teach.experiments import compare

    shop = ft.generate(4, 3)
    plan = ft.solve(shop, "dispatch").schedule
    return compare(shop, "tabu", start=plan, runs=1, evaluations=300, folder=folder, jobs=1)


def runs_in(results):
    return results.table.to_numpy().tolist()
