"""The evaluations that an answer may spend."""

from collections.abc import Callable
from typing import Any

from fjsp_teach.course.marking.guard import unwatched
from fjsp_teach.feedback.wrong import Wrong
from fjsp_teach.shop import Instance, Schedule


class Budget:
    """`total` evaluations of a function, or of beetles of a shop. One more is an error."""

    def __init__(self, problem: Instance | Callable[..., float], total: int) -> None:
        self._problem, self._total, self._used = problem, total, 0

    @property
    def total(self) -> int:
        return self._total

    @property
    def used(self) -> int:
        return self._used

    @property
    def left(self) -> int:
        return self._total - self._used

    @unwatched
    def cost(self, position: Any, machines: Any = None) -> float:
        """The cost of one position: for a shop, the makespan of one beetle."""
        self._spend()
        if not isinstance(self._problem, Instance):
            return self._problem(position)
        from fjsp_teach.coding import makespans

        return makespans(self._problem, position, machines=machines).item()

    @unwatched
    def schedule(self, genes: Any, machines: Any = None) -> Schedule:
        """The whole schedule of one beetle. It is slower to build, and counts as 10 evaluations."""
        from fjsp_teach.coding import decode

        if not isinstance(self._problem, Instance):
            raise TypeError("Only the budget of a shop can build a schedule.")
        self._spend(10)
        return decode(self._problem, genes, machines=machines)

    def _spend(self, evaluations: int = 1) -> None:
        if evaluations > self.left:
            raise Wrong("Your code asked for more evaluations than the budget has left.")
        self._used += evaluations
