"""Fitting work around the times when a machine is down or busy. All times are whole numbers.

The checker in feasibility.py uses none of this, so it would catch a mistake here.
"""

from collections.abc import Iterable, Sequence

from fjsp_teach.shop.instance import Instance

Block = tuple[int, int]  # a machine cannot be used from the first time up to the second


def downtime_blocks(shop: Instance, scale: int = 1000) -> list[list[Block]]:
    """Each machine's downtime in time order, with `scale` ticks to one unit of time."""
    blocks: list[list[Block]] = [[] for _ in range(shop.n_machines)]
    for machine, start, end in shop.downtime:
        blocks[machine].append((round(start * scale), round(end * scale)))
    return blocks


def first_start(blocks: Iterable[Block], ready: int, duration: int) -> int:
    """The earliest start, from `ready` onwards, that overlaps no block. Give them in time order.

    >>> first_start([(2, 4), (5, 6)], ready=1, duration=2)
    6
    """
    start = ready
    for since, until in blocks:
        if start + duration <= since:
            break
        if duration > 0 and since < until:  # what has no length overlaps nothing
            start = max(start, until)
    return start


def last_end(blocks: Sequence[Block], due: int, duration: int) -> int:
    """The latest end, up to `due`, that overlaps no block: `first_start` with time reversed."""
    mirrored = [(-until, -since) for since, until in reversed(blocks)]
    return -first_start(mirrored, -due, duration)
