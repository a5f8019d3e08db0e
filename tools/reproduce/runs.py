"""What is run, and with which settings."""

import json

import numpy as np

import fjsp_teach as ft
from fjsp_teach.coding import makespans, random_genes, random_machines
from fjsp_teach.experiments import compare, variant
from fjsp_teach.paths import COURSE, DATA, atomically
from tools.reproduce.keys import keys_under_annealing

SEEDS = 10
MK = [f"mk{number:02}" for number in range(1, 11)]
FOLDER = COURSE / "build" / "reproduce"
MK03_FILE = DATA / "results" / "mk03.json"
PAPER, START = {"iterations": 100}, {"rule": "earliest-start"}
TUNED = {"temperature": "fit", "population": 5, "steps": 39}  # as in dbo-sa-tuned
ITS_ANNEALING = {"temperature": 3000, "steps": 40, "cool_every": "step"}  # as in dbo-sa-literal

# DBO+SA decodes twice an iteration, so its 100 iterations are exactly the others' evaluations.
EXPERIMENTS = {
    "brandimarte": {
        "shops": MK,
        "evaluations": 20_100,
        "methods": [
            variant("dbo-sa", "dbo-sa", **PAPER),
            *("dbo-sa-tuned", "dbo", "sa", "random", "ga", "pso", "gwo", "woa", "dispatch"),
            variant("dbo, half budget", "dbo", **PAPER),
            variant("dbo, half budget, earliest-start", "dbo", **PAPER, **START),
            variant("dbo-sa, temperature 2", "dbo-sa", **PAPER, temperature=2),
            variant("dbo-sa, rank repair", "dbo-sa", **PAPER, repair="rank"),
            variant("dbo-sa, earliest-start", "dbo-sa", **PAPER, **START),
            variant("dbo-sa-tuned, earliest-start", "dbo-sa-tuned", **START),
            variant("random, earliest-start", "random", **START),
            variant(
                "dbo, half budget, earliest-start, rank", "dbo", **PAPER, **START, repair="rank"
            ),
            "dbo-keys",
            variant("dbo-keys, no sideways moves", "dbo-keys", sideways=False),
            variant("dbo-keys under annealing", keys_under_annealing, temperature=3000),
            variant("dbo-keys under annealing, tuned", keys_under_annealing, **TUNED),
        ],
    },
    # The reading that gives the paper's Table 3, and rivals with its decoder and its evaluations.
    "table-3": {
        "shops": MK,
        "evaluations": 410_100,
        "methods": [
            variant("dbo-sa-literal", "dbo-sa-literal", **PAPER),
            variant("dbo", "dbo", **START),
            variant("random", "random", **START),
            variant("sa", "sa", **START, population=100, **ITS_ANNEALING),
        ],
    },
    "factory": {
        "shops": ["factory"],
        "evaluations": 40_200,
        "methods": [
            variant("dbo-sa", "dbo-sa", **PAPER, population=200),
            "dbo-sa-tuned",
            variant("dbo-sa-literal", "dbo-sa-literal", **PAPER, population=200),
            variant("dbo", "dbo", population=200),
            variant("dbo-keys", "dbo-keys", population=200),
            "random",
            variant("ga", "ga", population=200),
            "dispatch",
            variant("dispatch, hand-stand-in", "dispatch", priority="hand-stand-in"),
            variant("dbo-sa, temperature 2", "dbo-sa", **PAPER, population=200, temperature=2),
            variant("dbo-sa, earliest-start", "dbo-sa", **PAPER, **START, population=200),
        ],
    },
}


def store(name):
    results = compare(**EXPERIMENTS[name], runs=SEEDS, folder=FOLDER)
    results.save(DATA / "results" / f"{name}.json", seconds=False)


def again(results, shop, method, seed):
    """A stored run made afresh, from nothing but its stored settings."""
    settings = dict(results.settings[method])
    if settings["method"] == keys_under_annealing.__name__:
        settings["method"] = keys_under_annealing
    return ft.solve(ft.load(shop), **settings, seed=seed, progress=False)


def mk03_starts():
    """The mean makespan of the 100 beetles that each seed starts with, decoded in three ways."""
    shop, rngs = ft.load("mk03"), [np.random.default_rng(seed) for seed in range(SEEDS)]
    genes = np.vstack([random_genes(shop, 100, seed=rng) for rng in rngs])
    machines = np.vstack([random_machines(shop, 100, seed=rng) for rng in rngs])
    costs = {
        "earliest-finish": makespans(shop, genes),
        "earliest-start": makespans(shop, genes, "earliest-start"),
        "two-layer": makespans(shop, genes, machines=machines),
    }
    return {name: round(float(cost.mean()), 3) for name, cost in costs.items()}


def store_mk03():
    shop = ft.load("mk03")
    histories = [ft.solve(shop, "dbo-sa", seed=s, progress=False).history for s in range(SEEDS)]
    history = sum(histories) / SEEDS
    figures = {
        "format": "fjsp-teach mk03",
        "version": 1,
        "settings": {"method": "dbo-sa", "population": 100, **PAPER, "seeds": SEEDS},
        "initial_mean": mk03_starts(),
        "final_mean": round(history["mean"].iloc[-1], 3),
        "final_temperature": round(history["temperature"].iloc[-1], 3),
        "acceptance": round(history["acceptance"].mean(), 4),
        "final_acceptance": round(history["acceptance"].iloc[-1], 4),
    }
    with atomically(MK03_FILE) as scratch:
        scratch.write_bytes(f"{json.dumps(figures, indent=1)}\n".encode())
