"""How long people wait: python -m benchmarks.responsiveness

It times the first and later `fjsp-teach solve factory`, and each method's time limit.
Then it shows what `cp-sat` reaches on one core.
"""

import os
import subprocess
import sys
import tempfile
import time
from statistics import median

import fjsp_teach as ft
from fjsp_teach.solvers.methods import METHODS


def seconds(work, *arguments, **options):
    began = time.perf_counter()
    work(*arguments, **options)
    return time.perf_counter() - began


def command_line():
    with tempfile.TemporaryDirectory() as cache:
        command = [sys.executable, "-m", "fjsp_teach", "solve", "factory"]
        options = {"env": os.environ | {"NUMBA_CACHE_DIR": cache}, "capture_output": True}
        first, *later = (seconds(subprocess.run, command, check=True, **options) for _ in range(6))
    print(f"solve factory: {first:.1f} s with nothing compiled, then {median(later):.1f} s")


def time_limits(limit=1):
    for shop in ft.load("factory"), ft.generate(100, 20, operations=10, durations=(1, 99)):
        took = {}
        for method in (name for name in METHODS if name not in ("dispatch", "exhaustive")):
            ft.solve(shop, method, evaluations=300, progress=False)
            took[method] = seconds(ft.solve, shop, method, time_limit=limit, progress=False)
        worst = max(took, key=took.get)
        print(f"A limit of {limit} s on {shop.n_operations} operations:", end=" ")
        print(f"from {min(took.values()):.3f} s to {took[worst]:.3f} s ({worst})")


def cp_sat_on_one_core():
    os.environ["FJSP_TEACH_CORES"] = "1"
    shop = ft.load("factory")
    runs = [ft.solve(shop, "cp-sat", seed=seed, progress=False) for seed in range(5)]
    print("cp-sat on the factory, 10 s on one core, five seeds:", *(run.cost for run in runs))
    print("With evaluations=20_100:", ft.solve(shop, "cp-sat", evaluations=20_100, progress=False))


if __name__ == "__main__":
    command_line()
    time_limits()
    cp_sat_on_one_core()
