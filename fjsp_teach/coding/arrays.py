"""A shop laid out as flat integer arrays, which is what compiled code can read."""

from typing import NamedTuple

import numpy as np

from fjsp_teach.shop import Instance
from fjsp_teach.shop.slots import downtime_blocks

FOREVER = 2**63 - 1  # the largest integer that compiled code can hold


class Arrays(NamedTuple):
    """Operations are numbered through the whole shop, and so are options. Times are in ticks.

    Indices are unsigned, which spares the compiled code a test for Python's negative indices.
    """

    job_of: np.ndarray  # by operation; also the job that owns gene `operation + 1`
    first_operation: np.ndarray  # by job
    release: np.ndarray  # by job
    first_option: np.ndarray  # operation o has options first_option[o] to first_option[o + 1] - 1
    machine: np.ndarray  # by option; an operation's options go from shortest to longest
    duration: np.ndarray  # by option
    shortest: np.ndarray  # by machine: a gap shorter than this can never be used
    last_gap: np.ndarray  # by machine: where in `gaps` its last gap is, the one that never ends
    gaps: np.ndarray  # start, end, start, end... of each machine's idle time, with room for more
    has_downtime: bool


def arrays_of(shop: Instance) -> Arrays:
    """Lay a shop out once, and keep the result with the shop."""
    if "arrays" not in vars(shop):
        vars(shop)["arrays"] = _lay_out(shop)
    return vars(shop)["arrays"]


def _lay_out(shop: Instance) -> Arrays:
    lengths = [len(route) for route in shop.jobs]
    operations = [operation for route in shop.jobs for operation in route]
    options = []
    for operation in operations:
        options += sorted((shop.ticks(time), machine) for machine, time in operation.items())
    duration, machine = np.array(options, dtype=np.int64).T
    shortest = np.full(shop.n_machines, FOREVER)
    np.minimum.at(shortest, machine[duration > 0], duration[duration > 0])

    gaps: list[int] = []
    last_gap = []
    most_bookings = np.bincount(machine, minlength=shop.n_machines).tolist()
    for stops, bookings in zip(downtime_blocks(shop, shop.scale), most_bookings, strict=True):
        gaps += [-1, -1]  # this gap ends a search
        idle_from = 0
        for down, up in stops:
            gaps += [idle_from, down]
            idle_from = up
        last_gap.append(len(gaps))
        gaps += [idle_from, FOREVER]
        gaps += [0, 0] * bookings  # a booking adds one gap at most

    return Arrays(
        job_of=np.repeat(np.arange(shop.n_jobs), lengths).astype(np.uint32),
        first_operation=np.cumsum([0, *lengths[:-1]]).astype(np.uint32),
        release=np.array([shop.ticks(time) for time in shop.release], dtype=np.int64),
        first_option=np.cumsum([0, *map(len, operations)]).astype(np.uint32),
        machine=machine.astype(np.uint32),
        duration=duration.copy(),
        shortest=shortest,
        last_gap=np.array(last_gap, dtype=np.uint32),
        gaps=np.array(gaps, dtype=np.int64),
        has_downtime=bool(shop.downtime),
    )
