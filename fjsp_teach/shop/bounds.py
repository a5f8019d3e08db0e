"""Simple lower bounds: times that no schedule can beat."""

import math
from collections import defaultdict
from fractions import Fraction

from fjsp_teach.shop.instance import Instance, require_shop
from fjsp_teach.shop.times import Time, from_ticks


def lower_bounds(shop: Instance) -> dict[str, Time]:
    """Three bounds, each from giving every operation its shortest duration.

    - job: no job can end before its release time plus its own work.
    - load: all the work, shared evenly among the machines that can do any of it.
    - machine: the work that only one machine can do, plus the least wait before it and after it.
    """
    require_shop(shop)
    longest_job = all_work = 0
    captive = defaultdict(list)  # machine -> (time before, duration, time after)
    for route, release in zip(shop.jobs, shop.release, strict=True):
        shortest = [shop.ticks(min(operation.values())) for operation in route]
        before, after = shop.ticks(release), sum(shortest)
        longest_job = max(longest_job, before + after)
        all_work += after
        for operation, duration in zip(route, shortest, strict=True):
            after -= duration
            if len(operation) == 1:
                captive[min(operation)].append((before, duration, after))
            before += duration

    busiest = 0
    for operations in captive.values():
        befores, durations, afters = zip(*operations, strict=True)
        busiest = max(busiest, min(befores) + sum(durations) + min(afters))
    machines = {machine for route in shop.jobs for operation in route for machine in operation}
    even_share = math.ceil(Fraction(all_work, len(machines)))
    ticks = {"job": longest_job, "load": even_share, "machine": busiest}
    return {name: from_ticks(bound, shop.scale) for name, bound in ticks.items()}


def lower_bound(shop: Instance) -> Time:
    """The strongest of `lower_bounds`."""
    return max(lower_bounds(shop).values())
