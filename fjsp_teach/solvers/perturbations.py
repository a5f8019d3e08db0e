"""The paper's three small changes to a beetle. Each takes two different places, `i` and `j`, in
either order, and returns a new array."""

from collections.abc import Callable, Sequence

import numpy as np

from fjsp_teach.coding.compiling import kernel
from fjsp_teach.errors import InputError

Perturbation = Callable[[np.ndarray, int, int], np.ndarray]


def reverse(genes: np.ndarray, i: int, j: int) -> np.ndarray:
    """Reverse the genes from place i to place j, both included."""
    new = _copy(genes, i, j)
    if j < i:
        i, j = j, i
    new[i : j + 1] = genes[i : j + 1][::-1]
    return new


def exchange(genes: np.ndarray, i: int, j: int) -> np.ndarray:
    """Swap the genes at places i and j."""
    new = _copy(genes, i, j)
    new[i], new[j] = genes[j], genes[i]
    return new


def insert(genes: np.ndarray, i: int, j: int) -> np.ndarray:
    """Take the gene at place j out, and put it back just after the gene that was at place i."""
    new = _copy(genes, i, j)
    if i < j:
        new[i + 2 : j + 1] = genes[i + 1 : j]  # those in between move up
        new[i + 1] = genes[j]
    else:
        new[j:i] = genes[j + 1 : i + 1]  # those in between move down
        new[i] = genes[j]
    return new


PERTURBATIONS = (reverse, exchange, insert)


def _copy(genes: np.ndarray, i: int, j: int) -> np.ndarray:
    """A copy of the genes, once it is clear that they are genes and that i and j are places."""
    if not isinstance(genes, np.ndarray | list | tuple | range):
        raise InputError(f"Expected the genes of a beetle, such as run.position: {genes!r:.60}.")
    if not isinstance(i, int | np.integer) or not isinstance(j, int | np.integer):
        raise InputError(f"The places i and j must be whole numbers, not {i!r:.30} and {j!r:.30}.")
    if max(i, j) >= len(genes):
        if np.ndim(genes) > 1:
            raise InputError(
                "Expected one beetle, not a table of them. Even search.sample(1) is a table with"
                " one row: put [0] after it."
            )
        raise InputError(f"The places run from 0 to {len(genes) - 1}, so there is no {max(i, j)}.")
    return np.array(genes)


def perturb(
    x: np.ndarray, perturbations: Sequence[Perturbation], rng: np.random.Generator
) -> np.ndarray:
    """Give each row one perturbation, of a random kind, at two random places."""
    count, length = x.shape
    new = x.copy()
    if length < 2:
        return new
    choices = len(perturbations), length, length - 1
    draws = (rng.random((count, 3)) * choices).astype(np.int64)  # each row: a kind, i and j
    if perturbations is PERTURBATIONS:
        _perturb_rows(x, draws, new)
        return new
    for row, (kind, i, j) in enumerate(draws.tolist()):
        if j >= i:  # j is drawn from the places other than i
            j += 1
        genes = perturbations[kind](x[row].copy(), i, j)
        if np.shape(genes) != (length,):
            raise InputError(f"A perturbation must return {length} genes, not {genes!r:.60}.")
        new[row] = genes
    return new


@kernel
def _perturb_rows(x: np.ndarray, draws: np.ndarray, new: np.ndarray) -> None:
    """The same loop, compiled, for the paper's three."""
    for row in range(len(x)):
        kind, i, j = draws[row, 0], draws[row, 1], draws[row, 2]
        if j >= i:
            j += 1
        if kind == 0:
            for place in range(min(i, j), max(i, j) + 1):
                new[row, place] = x[row, i + j - place]
        elif kind == 1:
            new[row, i], new[row, j] = x[row, j], x[row, i]
        else:
            goal, way = (i + 1, -1) if i < j else (i, 1)
            for place in range(j, goal, way):
                new[row, place] = x[row, place + way]
            new[row, goal] = x[row, j]
