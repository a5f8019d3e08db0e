"""From genes to a schedule."""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from fjsp_teach.coding.arrays import Arrays, arrays_of
from fjsp_teach.coding.cores import take_threads
from fjsp_teach.coding.genes import checked_genes, repair
from fjsp_teach.coding.kernels import decode_rows, decode_rows_in_parts
from fjsp_teach.coding.two_layer import chosen_options
from fjsp_teach.errors import InputError, one_of
from fjsp_teach.shop import Instance, Schedule
from fjsp_teach.shop.times import from_ticks

RULES = ("earliest-finish", "earliest-start")
GENES_PER_THREAD = 4_000  # with fewer, waking a thread takes longer than decoding them
_ONE_OPERATION = Instance([[{0: 1}]])
_NOTHING = np.empty((0, 0), np.int64)


def decode(
    shop: Instance,
    genes: ArrayLike,
    rule: str = "earliest-finish",
    *,
    machines: ArrayLike | None = None,
) -> Schedule:
    """The schedule of one beetle, with its entries in decoding order.

    Each gene's operation goes into the first idle slot, gaps included, on the machine where it
    finishes first (ties: the shorter duration, then the lowest machine) or, under
    `earliest-start`, starts first (ties: the lowest machine). Give `machines`, the second layer of
    a two-layer chromosome, and the rule has nothing to choose.
    """
    operations, options, starts = decoding_table(shop, genes, rule, machines).T
    return schedule_of(shop, operations, options, starts)


def decoding_table(
    shop: Instance, genes: ArrayLike, rule: str = RULES[0], machines: ArrayLike | None = None
) -> np.ndarray:
    """(operation, option, start) for each gene, in the numbering of `Arrays`."""
    arrays, rows, chosen, by_finish = _checked(shop, genes, rule, machines)
    if len(rows) != 1:
        raise InputError(f"decode takes one beetle, not {len(rows)}. For many, use makespans().")
    table = np.empty((shop.n_operations, 3), np.int64)
    decode_rows(arrays, rows, chosen, by_finish, table)
    return table


def makespans(
    shop: Instance,
    population: ArrayLike,
    rule: str = "earliest-finish",
    *,
    machines: ArrayLike | None = None,
) -> np.ndarray:
    """The makespan of each row of `population`. Far quicker than `decode` on each in turn."""
    arrays, rows, chosen, by_finish = _checked(shop, population, rule, machines)
    threads = _threads_for(rows)
    if threads == 1:
        ticks = decode_rows(arrays, rows, chosen, by_finish, _NOTHING)
    else:
        ticks = decode_rows_in_parts(arrays, rows, chosen, by_finish, threads)
    return ticks if shop.scale == 1 else ticks / shop.scale


def compile_for(rows: np.ndarray) -> None:
    """Compile what it takes to decode so many genes, so that a search's clock need not pay."""
    _compile(threaded=False)
    if _threads_for(rows) > 1:
        _compile(threaded=True)


@cache
def _compile(threaded: bool) -> None:
    beetles = 2 * GENES_PER_THREAD if threaded else 1
    makespans(_ONE_OPERATION, repair(np.ones((beetles, 1))))


def _threads_for(rows: np.ndarray) -> int:
    return take_threads(min(len(rows), rows.size // GENES_PER_THREAD))


def schedule_of(
    shop: Instance, operations: np.ndarray, options: np.ndarray, starts: np.ndarray
) -> Schedule:
    """Translate a kernel's answer from the numbering of `Arrays` back to the user's terms."""
    arrays = arrays_of(shop)
    jobs = arrays.job_of[operations]
    steps = operations - arrays.first_operation[jobs]
    machines = arrays.machine[options]
    rows = np.column_stack([jobs, steps, machines, starts, starts + arrays.duration[options]])
    return Schedule(
        shop,
        [
            (job, step, machine, from_ticks(start, shop.scale), from_ticks(end, shop.scale))
            for job, step, machine, start, end in rows.tolist()
        ],
    )


def _checked(
    shop: Instance, genes: ArrayLike, rule: str, machines: ArrayLike | None
) -> tuple[Arrays, np.ndarray, np.ndarray, bool]:
    one_of("machine rule", rule, RULES)
    rows = checked_genes(shop, genes)
    chosen = _NOTHING if machines is None else chosen_options(shop, machines, len(rows))
    return arrays_of(shop), rows, chosen, rule == "earliest-finish"
