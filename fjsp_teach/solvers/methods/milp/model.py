"""The flexible job shop as linear rules on numbers, some of which must be 0 or 1.

(1) to (5) are the rows of Table 1 in Yao et al. (2024). Operation o starts at S[o] and ends at
E[o]. X[o, k] is 1 if it runs on machine k, and C is the makespan. All times are in ticks.
"""

import math
from collections.abc import Hashable
from itertools import combinations, product

from fjsp_teach.shop import Instance, lower_bound
from fjsp_teach.shop.orders import Key
from fjsp_teach.shop.slots import Block, downtime_blocks

Terms = dict[Hashable, int]  # a sum: {variable: its factor}


class Model:
    """Variables go by name, such as ("S", o)."""

    def __init__(self) -> None:
        self.ranges: dict[Hashable, tuple[int, int]] = {}
        self.whole: set[Hashable] = set()
        self.rules: list[tuple[Terms, float, float]] = []

    def number(self, name: Hashable, least: int, most: int, whole: bool = False) -> Hashable:
        self.ranges[name] = least, most
        if whole:
            self.whole.add(name)
        return name

    def switch(self, name: Hashable) -> Hashable:
        return self.number(name, 0, 1, whole=True)

    def equal(self, terms: Terms, total: int) -> None:
        self.rules.append((terms, total, total))

    def at_least(self, terms: Terms, total: int) -> None:
        self.rules.append((terms, total, math.inf))


def linear_model(shop: Instance, H: int) -> Model:
    """The schedules that end by H. A rule is switched off by adding H to its larger side."""
    model = Model()
    C = model.number("C", shop.ticks(lower_bound(shop)), H, whole=True)
    S, E, X = {}, {}, {}
    work: list[dict[Key, int]] = [{} for _ in range(shop.n_machines)]

    for job, route in enumerate(shop.jobs):
        for step, options in enumerate(route):
            o = job, step
            t = {k: shop.ticks(time) for k, time in options.items()}
            S[o] = model.number(("S", o), shop.ticks(shop.release[job]), H)  # (5) not too early
            E[o] = model.number(("E", o), 0, H)
            for k in t:
                X[o, k] = model.switch(("X", o, k))
                if t[k] > 0:  # an operation of no length blocks nothing
                    work[k][o] = t[k]
            model.equal({X[o, k]: 1 for k in t}, 1)  # (2) exactly one machine
            model.equal({E[o]: 1, S[o]: -1} | {X[o, k]: -t[k] for k in t}, 0)  # (4) E = S + t
            if step > 0:
                model.at_least({S[o]: 1, E[job, step - 1]: -1}, 0)  # (3) a job keeps its order
        model.at_least({C: 1, E[o]: -1}, 0)  # (1) C is the latest end

    # The table leaves out that a machine does one thing at a time.
    for k, stops in enumerate(downtime_blocks(shop, shop.scale)):
        _one_at_a_time(model, k, list(work[k]), H)
        _not_while_down(model, k, list(work[k]), stops, H)
        load = {X[o, k]: -time for o, time in work[k].items()}
        model.at_least({C: 1} | load, 0)  # implied, but saying so gives better bounds
    return model


def _one_at_a_time(model: Model, k: int, operations: list[Key], H: int) -> None:
    """If both a and b run on machine k, then Y = 1 puts a before b, and Y = 0 puts b before a."""
    for a, b in combinations(operations, 2):
        if a[0] != b[0]:  # the operations of one job are in order already
            Y = model.switch(("Y", a, b))
            both: Terms = {("X", a, k): -H, ("X", b, k): -H}
            model.at_least({("S", b): 1, ("E", a): -1, Y: -H, **both}, -3 * H)
            model.at_least({("S", a): 1, ("E", b): -1, Y: H, **both}, -2 * H)


def _not_while_down(
    model: Model, k: int, operations: list[Key], stops: list[Block], H: int
) -> None:
    """If o runs on machine k, then Z = 1 puts it before the stop, and Z = 0 puts it after."""
    for (down, up), o in product(stops, operations):
        if down < H:
            Z = model.switch(("Z", o, k, down))
            model.at_least({("E", o): -1, Z: -H, ("X", o, k): -H}, -down - 2 * H)
            model.at_least({("S", o): 1, Z: H, ("X", o, k): -H}, min(up, H) - H)
