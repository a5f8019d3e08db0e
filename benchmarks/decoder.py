"""The compiled decoder beside a plain-Python one, on MK10: python -m benchmarks.decoder

The rivals take turns, so that a slow spell of the machine hits all alike. Figures are medians.
"""

import os
import time
import tracemalloc
from statistics import median

import fjsp_teach as ft
from benchmarks.plain_decoder import plain_decoder
from fjsp_teach.coding import makespans, random_genes

ROUNDS = 21


def seconds(work, cores):
    os.environ["FJSP_TEACH_CORES"] = str(cores)
    began = time.perf_counter()
    work()
    return time.perf_counter() - began


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


if __name__ == "__main__":
    shop = ft.load("mk10")
    tenfold = ft.Instance(shop.jobs * 10)  # ten times the jobs on the same machines: the hard way
    genes, many_genes = random_genes(shop, 300), random_genes(tenfold, 30)
    plain, lists = plain_decoder(shop), genes.tolist()
    rivals = {
        "plain": lambda: seconds(lambda: [plain(row) for row in lists], 1) / 300,
        "compiled": lambda: seconds(lambda: makespans(shop, genes), 1) / 300,
        "tenfold": lambda: seconds(lambda: makespans(tenfold, many_genes), 1) / 30,
        "run": lambda: seconds(lambda: ft.solve(shop), 2),
    }
    rounds = [{name: timed() for name, timed in rivals.items()} for _ in range(ROUNDS + 1)][1:]

    def ratio(a, b, times=1):
        ratios = sorted(times * r[a] / r[b] for r in rounds)
        return f"{median(ratios):.0f} times (middle half {ratios[5]:.0f} to {ratios[-6]:.0f})"

    t = {name: median(r[name] for r in rounds) for name in rivals}
    print(f"One decode, one core: plain {t['plain'] * 1e6:.0f} µs, compiled", end=" ")
    print(f"{t['compiled'] * 1e6:.1f} µs: {ratio('plain', 'compiled')}")
    print(f"A run at the paper's settings, two cores: {t['run']:.3f} s against", end=" ")
    print(f"{t['plain'] * 20_100:.1f} s for its plain decodes: {ratio('plain', 'run', 20_100)}")
    print(
        f"Ten times the jobs: {t['tenfold'] * 1e6:.0f} µs a decode: {ratio('tenfold', 'compiled')}"
    )
    sizes = [
        peak_megabytes(lambda s=s: ft.solve(s.replace(), progress=False)) for s in (shop, tenfold)
    ]
    print("Peak memory of a run: {:.1f} MB, and {:.1f} MB at ten times the size".format(*sizes))
