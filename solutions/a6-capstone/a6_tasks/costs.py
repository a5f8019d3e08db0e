"""What a plan costs, and the budget through which an answer can ask."""

import math
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from fjsp_teach.course.marking.budget import Budget
from fjsp_teach.course.marking.guard import unwatched
from fjsp_teach.shop import Instance, Schedule

#: The price of a unit of energy in each hour of the day, from midnight.
TARIFF = (1, 1, 1, 1, 1, 1, 3, 6, 6, 6, 3, 3, 2, 2, 3, 3, 6, 8, 8, 8, 6, 3, 1, 1)
OVERHEAD, FEE = 20, 10
_SINCE_MIDNIGHT = np.array([0, *accumulate(TARIFF)])


class Rates(NamedTuple):
    power: tuple[int, ...]  # by machine: the energy that it uses in an hour of work
    tariff: tuple[int, ...] = TARIFF
    overhead: int = OVERHEAD  # for each hour of the makespan
    fee: int = 0  # for each operation that a repair moves


class Account(NamedTuple):
    """A plan's cost, and the figures behind it."""

    cost: float
    makespan: float
    energy: float
    bill: float
    moved: float


class Tally:
    """Prices the plans of one shop. `old` is the plan from which it costs a fee to move."""

    def __init__(self, shop: Instance, rates: Rates, old: Schedule | None = None) -> None:
        self.shop, self.rates = shop, rates
        self._power = np.array(rates.power)
        self._old = None if old is None else np.array(sorted(old))

    def of_plan(self, plan: Schedule) -> Account:
        _, _, machine, start, end = np.array(sorted(plan)).T
        return self.of_columns(np.arange(len(plan)), machine, start, end)

    def of_columns(
        self, operation: np.ndarray, machine: np.ndarray, start: np.ndarray, end: np.ndarray
    ) -> Account:
        """Operations are numbered through the whole shop."""
        power, makespan, moved = self._power[machine], int(end.max()), 0
        bill = int(power @ (_paid_by(end) - _paid_by(start)))
        if self._old is not None:
            old = self._old[operation]
            moved = int(np.count_nonzero((old[:, 2] != machine) | (old[:, 3] != start)))
        cost = self.rates.overhead * makespan + bill + self.rates.fee * moved
        return Account(cost, makespan, int(power @ (end - start)), bill, moved)


def _paid_by(time: np.ndarray) -> np.ndarray:
    """What a machine of power 1 pays if it runs from 0 until `time`."""
    days, hours = np.divmod(time, len(TARIFF))
    return days * _SINCE_MIDNIGHT[-1] + _SINCE_MIDNIGHT[hours]


class PricedBudget(Budget):
    """A shop's budget, whose costs are in money. `least` is the lowest that it has given."""

    def __init__(self, tally: Tally, total: int) -> None:
        super().__init__(tally.shop, total)
        self.rates, self.least = tally.rates, math.inf
        self._tally = tally

    @unwatched
    def cost(self, genes: Any, machines: Any = None) -> float:
        """The cost of one beetle."""
        from fjsp_teach.coding.arrays import arrays_of
        from fjsp_teach.coding.decoder import decoding_table

        self._spend()
        shop = self._tally.shop
        operation, option, start = decoding_table(shop, genes, machines=machines).T
        arrays = arrays_of(shop)
        end = start + arrays.duration[option]
        cost = self._tally.of_columns(operation, arrays.machine[option], start, end).cost
        self.least = min(self.least, cost)
        return cost

    @unwatched
    def cost_of(self, entries: Any) -> float:
        """The cost of a plan with an entry for each operation. Its feasibility is not checked."""
        self._spend()
        table, size = np.array(sorted(map(tuple, entries))), self._tally.shop.n_operations
        if table.shape != (size, 5) or (table % 1).any():
            raise ValueError(
                f"cost_of needs {size} entries (job, operation, machine, start, end),"
                " all in whole numbers."
            )
        _, _, machine, start, end = table.astype(np.int64).T
        return self._tally.of_columns(np.arange(size), machine, start, end).cost
