"""Two-layer encoding, the usual alternative: the genes, plus a machine for every operation.

The machine layer lists machine indices in the shop's own order: job 1's operations, then job 2's,
and so on. Decode a chromosome with `decode(shop, genes, machines=layer)`.
"""

import numpy as np
from numpy.typing import ArrayLike

from fjsp_teach.coding.arrays import arrays_of
from fjsp_teach.coding.genes import Seed, numbers, random_source
from fjsp_teach.errors import InputError, whole_number
from fjsp_teach.shop.instance import Instance, require_shop


def random_machines(shop: Instance, count: int | None = None, *, seed: Seed = 0) -> np.ndarray:
    """One random machine layer, or `count` of them, one to a row."""
    arrays = arrays_of(require_shop(shop))
    first, stop = arrays.first_option[:-1], arrays.first_option[1:]
    size = None if count is None else (whole_number("count", count, 1), len(first))
    return arrays.machine[random_source(seed).integers(first, stop, size)].astype(np.int64)


def chosen_options(shop: Instance, machines: ArrayLike, count: int) -> np.ndarray:
    """Check `count` machine layers, and number their choices as the kernel numbers options."""
    arrays, length = arrays_of(shop), shop.n_operations
    layers = np.atleast_2d(numbers("The machine layer", machines))
    if layers.shape != (count, length) or layers.dtype.kind == "f":
        raise InputError(
            f"The machine layer must hold {length} whole numbers, one machine index per operation,"
            " and have as many rows as the genes."
        )
    option_on = np.full((length, shop.n_machines), -1, np.int32)  # -1 where it cannot run
    operation_of = np.repeat(np.arange(length), np.diff(arrays.first_option))
    option_on[operation_of, arrays.machine] = np.arange(len(operation_of))
    exists = (layers >= 0) & (layers < shop.n_machines)
    chosen = option_on[np.arange(length), np.where(exists, layers, 0)]
    faulty = ~exists | (chosen < 0)
    if faulty.any():
        row, place = np.argwhere(faulty)[0]
        job = arrays.job_of[place]
        step = place - arrays.first_operation[job]
        raise InputError(
            f"{shop.label(job, step)} cannot run on the machine with index {layers[row, place]}."
            f" Its machine indices are {list(shop.jobs[job][step])}."
        )
    return np.require(chosen, np.int64, ["C", "W"])
