"""Annealing: perturb a beetle, and sometimes keep the result even though it is worse."""

import math
from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np

from fjsp_teach.errors import InputError, one_of, real_number, whole_number
from fjsp_teach.solvers.history import Notes
from fjsp_teach.solvers.perturbations import PERTURBATIONS, Perturbation, perturb
from fjsp_teach.solvers.search import Search

Accept = Callable[[float, float, np.random.Generator], bool]
Temperature = float | Literal["fit"]

#: A fitted temperature falls from HOT to COLD times the shop's typical worsening, over the budget.
#: `python -m benchmarks.tuning` chose them, on generated shops.
HOT, COLD = 0.1, 0.01
PROBES = 100


def metropolis(delta: float, temperature: float, rng: np.random.Generator) -> bool:
    """Accept a move that is no worse, and a worse one with chance exp(-delta / temperature)."""
    if delta <= 0:
        return True
    return temperature > 0 and rng.random() < math.exp(-delta / temperature)


class Annealer:
    """The temperature of one search, and the way that it perturbs and accepts."""

    def __init__(
        self,
        search: Search,
        temperature: Temperature,
        cooling: float | None,
        steps: int,
        perturbations: Sequence[Perturbation],
        accept: Accept,
        cool_every: str = "iteration",
    ) -> None:
        if temperature != "fit":
            temperature = real_number("temperature, unless it is 'fit',", temperature, 0)
            cooling = 0.97 if cooling is None else cooling
        self.cooling = None if cooling is None else real_number("cooling", cooling, 0, 1)
        self.steps = whole_number("steps", steps, 1)
        self.cool_every = one_of("cool_every", cool_every, ("iteration", "step"))
        listed = isinstance(perturbations, Sequence) and len(perturbations) > 0
        if not listed or not all(map(callable, perturbations)):
            raise InputError("perturbations must be a list of functions f(genes, i, j).")
        if not callable(accept):
            raise InputError("accept must be a function accept(delta, temperature, rng).")
        self.search, self.perturbations, self.accept = search, perturbations, accept
        with search.off_the_clock():  # the first call compiles
            perturb(np.array([[1, 2]]), PERTURBATIONS, np.random.default_rng(0))
        self.start = None if temperature == "fit" else float(temperature)

    def temperature(self, step: int = 0) -> float:
        """T0 * cooling^n after n iterations or steps. Without cooling, it follows the budget."""
        if self.start is None:
            self.start = HOT * self.typical_worsening()
        if self.cooling is None:
            return self.start * (COLD / HOT) ** self.search.progress
        n = max(self.search.iteration - 1, 0)
        if self.cool_every == "step":
            n = n * self.steps + step
        return self.start * self.cooling**n

    def typical_worsening(self) -> float:
        """How much a perturbation of the best beetle costs, on average, when it does harm."""
        search = self.search
        cost = search.best_cost
        probes = perturb(np.tile(search.best, (PROBES, 1)), self.perturbations, search.rng)
        deltas = search.evaluate(probes) - cost
        harmful = deltas[(deltas > 0) & np.isfinite(deltas)]
        return float(harmful.mean()) if len(harmful) else 0.0

    def anneal(self, x: np.ndarray, costs: np.ndarray) -> tuple[np.ndarray, np.ndarray, Notes]:
        """One iteration: every beetle takes `steps` steps."""
        search = self.search
        temperature = self.temperature()
        worse = worse_accepted = 0
        for step in range(self.steps):
            if search.evaluations >= search.budget.evaluations:
                break
            if self.cool_every == "step":
                temperature = self.temperature(step)
            tried = perturb(x, self.perturbations, search.rng)
            tried_costs = search.evaluate(tried)
            for row, delta in enumerate((tried_costs - costs).tolist()):
                paid = delta < math.inf  # the budget can run out part of the way down the rows
                accepted = paid and self.accept(delta, temperature, search.rng)
                if not accepted:
                    tried[row], tried_costs[row] = x[row], costs[row]
                if paid and delta > 0:
                    worse += 1
                    worse_accepted += 1 if accepted else 0
            x, costs = tried, tried_costs
        acceptance = worse_accepted / worse if worse else math.nan
        return x, costs, {"temperature": temperature, "acceptance": acceptance}
