"""The swarms on the CEC2021 functions, with and without a shift."""

import numpy as np

from fjsp_teach.experiments import Results, compare
from fjsp_teach.paths import DATA
from fjsp_teach.solvers import Cec2021
from tools.reproduce.runs import FOLDER, SEEDS

METHODS = ["dbo", "pso", "gwo", "woa", "random"]
EVALUATIONS = 20_000  # a tenth of the competition's, in 10 dimensions


def landscape(function, shift):
    """Rotated either way, so that only the shift differs. Without a bias, a cost is an error."""
    found = Cec2021(function, bias=False, shift=shift)
    found.name = f"F{function} {'shifted' if shift else 'unshifted'}"
    return found


def _thinned(run):
    """A curve has hundreds of steps. Keep the last before each checkpoint, to four figures."""
    curve, checkpoints = run["curve"], np.geomspace(100, EVALUATIONS, 14).round()
    kept = sorted({*(np.searchsorted(curve["evaluations"], checkpoints, side="right") - 1)})
    best = [float(f"{curve['best'][i]:.4g}") for i in kept]
    return run | {"curve": {"evaluations": [curve["evaluations"][i] for i in kept], "best": best}}


def store():
    landscapes = [landscape(f, shift) for shift in (False, True) for f in range(1, 11)]
    full = compare(landscapes, METHODS, runs=SEEDS, evaluations=EVALUATIONS, folder=FOLDER)
    thin = Results([_thinned(run) for run in full._runs], full.reference, full.settings)
    thin.save(DATA / "results" / "cec2021.json", seconds=False)
