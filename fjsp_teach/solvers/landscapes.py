"""The standard test functions. Each takes a position, or many as rows, and its lowest value is 0.

Most have their optimum at the origin, which flatters any method that drifts there. A shifted copy
is just as hard for a method that has no such bias.
"""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from fjsp_teach.coding.genes import numbers
from fjsp_teach.errors import InputError, one_of, whole_number
from fjsp_teach.solvers.landscape import Landscape

Function = Callable[[np.ndarray], np.ndarray]


def sphere(x: np.ndarray) -> np.ndarray:
    """One smooth bowl."""
    return np.sum(x**2, axis=-1)


def rosenbrock(x: np.ndarray) -> np.ndarray:
    """A narrow, curved valley, lowest where every coordinate is 1."""
    head, tail = x[..., :-1], x[..., 1:]
    return np.sum(100 * (tail - head**2) ** 2 + (1 - head) ** 2, axis=-1)


def rastrigin(x: np.ndarray) -> np.ndarray:
    """A bowl with a dimple at every whole-numbered point."""
    return np.sum(x**2 + 10 * (1 - np.cos(2 * np.pi * x)), axis=-1)


def ackley(x: np.ndarray) -> np.ndarray:
    """A rough plain with one deep funnel."""
    funnel = np.exp(-0.2 * np.sqrt(np.mean(x**2, axis=-1)))
    return 20 * (1 - funnel) + (np.e - np.exp(np.mean(np.cos(2 * np.pi * x), axis=-1)))


def griewank(x: np.ndarray) -> np.ndarray:
    """A wide bowl with fine ripples."""
    ripples = np.prod(np.cos(x / np.sqrt(np.arange(1, x.shape[-1] + 1))), axis=-1)
    return np.sum(x**2, axis=-1) / 4000 + (1 - ripples)


#: The function, the reach of its usual box [-reach, reach], and each coordinate of its optimum.
_STANDARD: dict[str, tuple[Function, float, float]] = {
    "sphere": (sphere, 100, 0),
    "rosenbrock": (rosenbrock, 30, 1),
    "rastrigin": (rastrigin, 5.12, 0),
    "ackley": (ackley, 32, 0),
    "griewank": (griewank, 600, 0),
}
LANDSCAPES = tuple(_STANDARD)


class StandardLandscape(Landscape):
    """One of `LANDSCAPES` in its usual box. Its lowest value is 0, at the position `optimum`.

    `shift` slides the function inside the box, as a share of the way from the centre to the wall:
    one number for all dimensions, or one for each.

    >>> StandardLandscape("sphere", 2, shift=[0.5, -0.25]).optimum
    array([ 50., -25.])
    """

    lowest = 0

    def __init__(self, name: str, dimensions: int = 2, shift: ArrayLike = 0) -> None:
        function, reach, lowest = _STANDARD[one_of("landscape", name, LANDSCAPES)]
        fewest = 2 if name == "rosenbrock" else 1
        dimensions = whole_number("dimensions", dimensions, fewest, 10_000)
        shares = numbers("shift", [shift] * dimensions if np.isscalar(shift) else shift)
        if shares.shape != (dimensions,):
            raise InputError(f"shift must be one number, or {dimensions}: one for each dimension.")
        self.optimum = lowest + shares * float(reach)
        if not (np.abs(self.optimum) <= reach).all():
            raise InputError(
                f"This shift puts the optimum of {name} outside its box. A shift is a share of the"
                " way from the centre to the wall, such as 0.5."
            )
        super().__init__(
            partial(_shifted, function, shares * reach),
            [-reach] * dimensions,
            [reach] * dimensions,
            vectorised=True,
            name=f"shifted {name}" if shares.any() else name,
        )


def _shifted(function: Function, offset: np.ndarray, x: np.ndarray) -> np.ndarray:
    return function(x - offset)
