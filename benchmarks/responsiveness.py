"""How long people wait: python -m benchmarks.responsiveness

It times the first and later `fjsp-teach solve factory`, each method's time limit, and Gantt frames.
Then it shows what `cp-sat` reaches on one core.
"""

import gc
import os
import subprocess
import sys
import tempfile
import time
import tracemalloc
from statistics import median

import fjsp_teach as ft
from fjsp_teach.solvers.methods import METHODS
from fjsp_teach.widgets import GanttPlayer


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


def frames():
    player = GanttPlayer(ft.solve(ft.load("factory")), "clock")
    player.critical.value = True

    def play():
        return [
            seconds(setattr, player.slider, "value", n) for n in range(player.slider.max, -1, -1)
        ]

    took = play()
    print(f"A factory frame: {median(took) * 1000:.1f} ms, and {max(took) * 1000:.1f} ms at worst")
    tracemalloc.start()
    held = []
    for _ in range(5):
        play()
        gc.collect()
        held.append(tracemalloc.get_traced_memory()[0])
    print(f"Memory growth over {4 * len(took)} more frames: {(held[-1] - held[0]) / 1000:.0f} KB")


if __name__ == "__main__":
    command_line()
    time_limits()
    frames()
    cp_sat_on_one_core()
