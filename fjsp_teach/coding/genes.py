"""Single-layer encoding: a beetle is a permutation of the genes 1..L, one for each operation.

Job 1 owns the first block of numbers, job 2 the next, and so on. A gene names only its job, and
stands for that job's next operation. So every permutation can be decoded.
"""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fjsp_teach.coding.compiling import kernel
from fjsp_teach.errors import InputError, one_of, whole_number
from fjsp_teach.shop.instance import Instance, require_shop

REPAIRS = ("round", "rank")
Seed = int | np.random.Generator


def random_source(seed: Seed) -> np.random.Generator:
    """A generator from a seed. One that is already a generator is used as it is."""
    if isinstance(seed, np.random.Generator):
        return seed
    return np.random.default_rng(whole_number("seed", seed))


def gene_jobs(shop: Instance) -> list[int]:
    """The job that owns each gene: gene g belongs to job `gene_jobs(shop)[g - 1]`."""
    return [job for job, route in enumerate(require_shop(shop).jobs) for _ in route]


def random_genes(shop: Instance, count: int | None = None, *, seed: Seed = 0) -> np.ndarray:
    """One random beetle, or `count` of them, one to a row."""
    genes = np.arange(1, require_shop(shop).n_operations + 1)
    if count is not None:
        genes = np.tile(genes, (whole_number("count", count, 1), 1))
    return random_source(seed).permuted(genes, axis=-1)


def repair(x: ArrayLike, method: str = "round", *, seed: Seed = 0) -> np.ndarray:
    """Turn a real vector, or each row of a matrix, into a permutation of 1..L.

    Both methods first clip to [1, L].

    - round: round (a half goes to the even number), keep each number's first occurrence, and fill
      the other places with the missing numbers in random order.
    - rank: the smallest value becomes 1, the next 2, and so on. Equal values keep their order.
    """
    one_of("repair", method, REPAIRS)
    x = numbers("A position", x).astype(float, copy=False)
    if np.isnan(x).any():
        raise InputError("A position contains NaN, so it cannot be repaired.")
    if method == "rank":
        order = np.argsort(np.clip(x, 1, x.shape[-1]), axis=-1, kind="stable")
        return np.argsort(order, axis=-1) + 1  # sorting an order gives each place's rank
    genes = _round_rows(np.require(np.atleast_2d(x), requirements=["C", "W"]))
    n_holes = genes.size - np.count_nonzero(genes)
    _fill_holes(genes, random_source(seed).random(n_holes))
    return genes.reshape(x.shape)


@kernel
def _round_rows(x: np.ndarray) -> np.ndarray:
    """Round each number. If its row has had that number already, leave a hole: a 0."""
    length = x.shape[1]
    genes = np.empty(x.shape, np.int64)
    seen_in_row = np.full(length + 1, -1)
    for row in range(len(x)):
        for place in range(length):
            clipped = min(max(x[row, place], 1.0), length)
            gene = np.uint32(np.rint(clipped))
            is_new = seen_in_row[gene] != row
            genes[row, place] = gene * is_new
            seen_in_row[gene] = row
    return genes


@kernel
def _fill_holes(genes: np.ndarray, draws: np.ndarray) -> None:
    """Each list below is written to at every step, and its count moves on only if the item
    belongs there. That is quicker than an `if`, which the processor would keep guessing wrongly."""
    length = genes.shape[1]
    seen = np.zeros(length + 1, np.bool_)
    holes, missing = np.empty(length, np.uint32), np.empty(length, np.uint32)
    drawn = 0
    for row in range(len(genes)):
        n_holes = n_missing = 0
        for place in range(length):
            gene = np.uint32(genes[row, place])
            holes[n_holes] = place
            n_holes += gene == 0
            seen[gene] = True
        for number in range(1, length + 1):
            missing[n_missing] = number
            n_missing += not seen[number]
            seen[number] = False
        for left in range(n_holes, 0, -1):  # draw the missing numbers like cards from a pack
            pick = np.uint32(draws[drawn] * left)
            drawn += 1
            genes[row, holes[left - 1]] = missing[pick]
            missing[pick] = missing[left - 1]


def numbers(what: str, given: Any) -> np.ndarray:
    """A user's vector or matrix of numbers, as an array."""
    try:
        array = np.asarray(given)
    except ValueError:
        raise InputError(f"{what} has rows of different lengths.") from None
    if array.dtype.kind not in "iuf" or array.ndim not in (1, 2) or array.shape[-1] == 0:
        raise InputError(f"{what} must be a list of numbers, or rows of them, not {given!r:.60}.")
    return array


def checked_genes(shop: Instance, given: ArrayLike) -> np.ndarray:
    """A user's beetle or beetles as the rows of an integer matrix that is safe for a kernel."""
    length = require_shop(shop).n_operations
    rows = np.atleast_2d(numbers("The genes", given))
    if rows.shape[1] != length:
        raise InputError(f"This shop has {length} operations, but there are {rows.shape[1]} genes.")
    if rows.dtype.kind == "f" and not ((rows == np.rint(rows)) & (abs(rows) < 2**62)).all():
        raise InputError("Genes must be whole numbers. Use repair() on a real vector first.")
    genes = np.require(rows, np.int64, ["C", "W"])
    row, place = _first_fault(genes)
    if row >= 0:
        gene = genes[row, place]
        fault = "appears twice" if 1 <= gene <= length else "is out of range"
        beetle = f" of beetle {row + 1}" if len(genes) > 1 else ""
        raise InputError(
            f"The genes{beetle} must hold each number from 1 to {length} once, but {gene} {fault}."
        )
    return genes


@kernel
def _first_fault(genes: np.ndarray) -> tuple[int, int]:
    seen_in_row = np.full(genes.shape[1] + 1, -1)
    for row in range(len(genes)):
        for place in range(genes.shape[1]):
            gene = np.uint64(genes[row, place])
            if gene == 0 or gene > genes.shape[1] or seen_in_row[gene] == row:
                return row, place
            seen_in_row[gene] = row
    return -1, -1
