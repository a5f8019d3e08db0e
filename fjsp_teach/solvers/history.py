"""From what a solver yields to a row of its run's history."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

Notes = dict[str, Any]


def figures_of(notes: Notes, width: np.ndarray) -> Notes:
    """The notes, with `costs` and `population` boiled down to a mean and a diversity."""
    figures: Notes = {}
    if notes.get("costs") is not None:
        figures["mean"] = mean_of_paid(np.asarray(notes["costs"]))
    if notes.get("population") is not None:
        figures["diversity"] = diversity(np.asarray(notes["population"]), width)
    for name, value in notes.items():
        if name not in ("costs", "population"):
            figures.setdefault(name, value)
    return figures


def diversity(x: np.ndarray, width: np.ndarray) -> float:
    """Each coordinate's standard deviation over the population, as a share of its range, averaged.

    Random positions give about 0.29, and a population that has collapsed to one point gives 0.
    """
    if x.dtype != np.int64:
        x = x - x[0].astype(float)  # or rounding would swamp a small spread
    mean = x.sum(axis=0) / len(x)
    mean_square = np.einsum("ij,ij->j", x, x) / len(x)  # (x**2).mean(axis=0), but quicker
    deviation = np.sqrt(np.maximum(mean_square - mean**2, 0))
    return float(np.mean(deviation / np.where(width == 0, 1, width)))


def mean_of_paid(costs: np.ndarray) -> float:
    paid = costs[np.isfinite(costs)]
    return float(paid.mean()) if len(paid) else math.nan


def snapshot(value: Any) -> Any:
    """A copy that stays as it is when the arrays, lists, sets or dicts in `value` change."""
    if isinstance(value, np.ndarray | set):
        return value.copy()
    if isinstance(value, Mapping):
        return {key: snapshot(item) for key, item in value.items()}
    if type(value) in (list, tuple):
        return type(value)(snapshot(item) for item in value)
    return value
