"""A grid of ways to read the paper's method, each scored against what the paper reports."""

from itertools import product

import numpy as np
import pandas as pd

import fjsp_teach as ft
from fjsp_teach.experiments import compare, variant
from fjsp_teach.paths import DATA, atomically
from tools.reproduce import ties
from tools.reproduce.runs import FOLDER, MK, PAPER

FILE = DATA / "results" / "readings.csv"
SEEDS = range(100, 103)  # the winner is then tested on seeds 0 to 9
RULES = ["finish", "start, lowest", "start, shorter", "start, random"]
ANNEALING = [(1, "iteration"), (20, "iteration"), (5, "step"), (10, "step"), (20, "step")]
ANNEALING += [(40, "step")]


def reading(rule, steps=0, cool_every="", **settings):
    """With no annealing steps, it is plain DBO."""
    label, method = f"{rule}; {steps}; {cool_every}", "dbo-sa" if steps else "dbo"
    settings |= PAPER | ({"steps": steps, "cool_every": cool_every} if steps else {})
    first, _, tie = rule.partition(", ")
    if tie in ("", "lowest"):
        return variant(label, method, rule=f"earliest-{first}", **settings)
    return variant(label, ties.with_ties, base=method, ties=tie, **settings)


def initial_mean(rule):
    """Of 1,000 random beetles on MK03."""
    shop, rng = ft.load("mk03"), np.random.default_rng(SEEDS[0])
    genes = ft.coding.random_genes(shop, 1000, seed=rng)
    first, _, tie = rule.partition(", ")
    if tie in ("", "lowest"):
        return ft.coding.makespans(shop, genes, f"earliest-{first}").mean()
    return ties.decoded(shop, genes, tie, rng)[0].mean()


def store():
    """A row for each reading, with its mean makespan on each shop."""
    rows = []
    for rule, (steps, cool_every) in product(RULES, [(0, ""), *ANNEALING]):
        means = {}
        for shops, population in (MK, 100), (["factory"], 200):
            method = reading(rule, steps, cool_every, population=population)
            table = compare(shops, method, runs=SEEDS, folder=FOLDER).table
            means |= table.groupby("shop")["makespan"].mean().to_dict()
        about = {"rule": rule, "steps": steps, "cool_every": cool_every}
        rows.append(about | {"mk03 at the start": initial_mean(rule)} | means)
    with atomically(FILE) as scratch:
        pd.DataFrame(rows).round(2).to_csv(scratch, index=False, lineterminator="\n")
