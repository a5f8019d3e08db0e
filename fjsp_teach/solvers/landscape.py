"""A continuous function to minimise, for studying an optimiser apart from scheduling."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fjsp_teach.coding.genes import numbers
from fjsp_teach.errors import InputError


class Landscape:
    """`function(x)` over the box from `lower` to `upper`. `solve` takes one in place of a shop.

    `function` gets one vector and returns one number. If it can take a matrix and return a number
    for each row, which is much quicker, say `vectorised=True`.
    """

    lowest: float | None = None  # the lowest value, if it is known

    def __init__(
        self,
        function: Callable[[np.ndarray], Any],
        lower: ArrayLike,
        upper: ArrayLike,
        *,
        vectorised: bool = False,
        name: str | None = None,
    ) -> None:
        if not callable(function):
            raise InputError(f"A landscape needs a function, not {function!r:.60}.")
        self.lower = numbers("lower", lower).astype(float)
        self.upper = numbers("upper", upper).astype(float)
        if self.lower.ndim != 1 or self.lower.shape != self.upper.shape:
            raise InputError("lower and upper must each have one number for every dimension.")
        if not (np.isfinite([self.lower, self.upper]).all() and (self.lower < self.upper).all()):
            raise InputError("lower must be below upper in every dimension, and both be finite.")
        self.function, self.vectorised = function, vectorised
        self.name = name or getattr(function, "__name__", "landscape")

    def costs(self, positions: ArrayLike) -> np.ndarray:
        """The function's value at each row."""
        rows = np.atleast_2d(numbers("A position", positions)).astype(float)
        if rows.shape[1] != len(self.lower):
            raise InputError(f"{self.name} has {len(self.lower)} dimensions, not {rows.shape[1]}.")
        values = self.function(rows) if self.vectorised else [self.function(row) for row in rows]
        costs = numbers(f"The values of {self.name}", values).astype(float)
        if costs.shape != (len(rows),) or np.isnan(costs).any():
            raise InputError(f"{self.name} must give one number for each position, and never NaN.")
        return costs

    def __repr__(self) -> str:
        return f"<Landscape {self.name}: {len(self.lower)} dimensions>"
