"""From a cost to a share of the points: straight lines between the references' mean costs.

`python -m tools.capstone` measures the references. Their code is not here, since it is a solution.
"""

import json
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import numpy as np

from .factory import Week

REFERENCES = Path(__file__).with_name("references.json")
SHARES = {
    "a random beetle": 0.0,
    "annealing through the budget": 0.2,
    "right-shift": 0.2,
    "a thrifty rule": 0.55,
    "a thrifty search": 1.0,
}
#: Full marks begin this far above the last reference, so that an answer as good needs no luck.
MARGIN = 110


class Step(NamedTuple):
    reference: str
    cost: float
    share: float


def scale_of(weeks: Sequence[Week]) -> list[Step]:
    """The steps for the mean cost over these weeks, dearest first."""
    steps = []
    for name in _references()[weeks[0].kind]:
        cost = fmean(week.old_cost + _references()[week.kind][name] for week in weeks)
        steps.append(Step(name, cost + MARGIN * (SHARES[name] == 1), SHARES[name]))
    return steps


def share_of(cost: float, scale: Sequence[Step]) -> float:
    _, costs, shares = zip(*reversed(scale), strict=True)
    return float(np.interp(cost, costs, shares))


@cache
def _references() -> dict[str, dict[str, float]]:
    """By kind of week: each reference's mean cost, less the week's `old_cost`."""
    return json.loads(REFERENCES.read_bytes())
