"""Random shops, in the manner of Brandimarte (1993)."""

import numpy as np

from fjsp_teach.errors import InputError, whole_number
from fjsp_teach.shop.instance import MAX_MACHINES, MAX_OPERATIONS, Instance
from fjsp_teach.shop.times import MAX_DURATION

Span = int | tuple[int, int]


def generate(
    jobs: int,
    machines: int,
    *,
    operations: Span = (3, 6),
    options: Span = (1, 3),
    durations: Span = (1, 9),
    seed: int = 0,
) -> Instance:
    """A random shop. The same arguments always give the same shop.

    `operations` per job, `options` (eligible machines) per operation and `durations` are each a
    whole number, or a pair `(least, most)` to draw from evenly, both ends included.
    """
    jobs = whole_number("jobs", jobs, 1, MAX_OPERATIONS)
    machines = whole_number("machines", machines, 1, MAX_MACHINES)
    lengths = _span("operations", operations, 1, MAX_OPERATIONS // jobs)
    widths = _span("options", options, 1, MAX_MACHINES)
    times = _span("durations", durations, 0, MAX_DURATION)
    # NumPy promises that a bit generator's raw stream never changes; Generator's methods may.
    bits = np.random.PCG64(whole_number("seed", seed))

    def draw(choices: range) -> int:
        return choices[int(bits.random_raw()) % len(choices)]

    def operation() -> dict[int, int]:
        free = list(range(machines))
        width = min(draw(widths), machines)
        durations_on = {}
        for _ in range(width):
            machine = free.pop(draw(range(len(free))))
            durations_on[machine] = draw(times)
        return durations_on

    return Instance(
        [[operation() for _ in range(draw(lengths))] for _ in range(jobs)],
        machine_names=[f"M{number}" for number in range(1, machines + 1)],
        name=f"random-{jobs}x{machines}-{seed}",
    )


def _span(name: str, span: Span, least: int, most: int) -> range:
    ends = span if isinstance(span, tuple | list) else (span, span)
    if len(ends) != 2:
        raise InputError(f"{name} must be a whole number or a pair (least, most), not {span!r}.")
    low = whole_number(name, ends[0], least, most)
    return range(low, whole_number(f"The upper end of {name}", ends[1], low, most) + 1)
