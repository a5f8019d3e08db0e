"""What every method returns."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from fjsp_teach.coding import decode
from fjsp_teach.errors import InputError
from fjsp_teach.shop import Instance, Schedule
from fjsp_teach.shop.times import Time
from fjsp_teach.solvers.history import snapshot
from fjsp_teach.solvers.landscape import Landscape

if TYPE_CHECKING:
    import pandas as pd


class Found(NamedTuple):
    """A new best: a position that is not decoded until someone looks, or a ready schedule."""

    iteration: int
    cost: float
    position: np.ndarray | None = None
    machines: np.ndarray | None = None
    schedule: Schedule | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Run:
    """The best that a search found, and how it got there."""

    problem: Instance | Landscape
    method: str
    seed: int
    iterations: int
    evaluations: int
    seconds: float
    #: Why it stopped: 'iterations', 'evaluations', 'seconds', 'finished' (the method had nothing
    #: left to do), 'interrupted' or 'stalled'. It is 'running' part of the way through.
    stopped: str
    #: No schedule can beat this, if the method proves such things.
    bound: Time | None
    _rule: str
    _found: tuple[Found, ...]
    _records: tuple[dict[str, Any], ...]

    @property
    def cost(self) -> float:
        """The best makespan or, on a landscape, the lowest value."""
        return self._found[-1].cost

    @property
    def position(self) -> np.ndarray | None:
        """The best beetle. None if the method builds its schedules directly."""
        return snapshot(self._found[-1].position)

    @property
    def optimal(self) -> bool:
        """Whether the method proved that no schedule is better."""
        return self.bound is not None and self.cost <= self.bound

    @cached_property
    def schedule(self) -> Schedule:
        return self._schedule(self._found[-1])

    @cached_property
    def improvements(self) -> tuple[tuple[int, Schedule], ...]:
        """(iteration, best schedule so far), for each iteration that found a better one."""
        return tuple((found.iteration, self._schedule(found)) for found in self._found)

    @cached_property
    def history(self) -> "pd.DataFrame":
        """A row for each iteration, from 0: iteration, evaluations, seconds and best so far.

        Methods add what they know: the population's mean cost and diversity, the temperature, the
        share of worse moves accepted (acceptance), and how many moves of each behaviour improved.
        """
        import pandas as pd

        return pd.DataFrame(snapshot(list(self._records)))

    def _schedule(self, found: Found) -> Schedule:
        if isinstance(self.problem, Landscape):
            raise InputError("A run on a landscape has no schedule. See its position and cost.")
        if found.position is None:
            assert found.schedule is not None
            return found.schedule
        return decode(self.problem, found.position, self._rule, machines=found.machines)

    if not TYPE_CHECKING:  # or a type checker would take any name

        def __getattr__(self, name: str) -> Any:
            """Python asks this only for a name that a run lacks."""
            hint = f" Try run.schedule.{name}." if name in ("makespan", "entries", "shop") else ""
            raise AttributeError(f"A run has no {name!r}.{hint}", name=name, obj=self)

    def __repr__(self) -> str:
        measure = "makespan" if isinstance(self.problem, Instance) else "cost"
        words = [f"{measure} {self.cost:.10g}"]
        if self.bound is not None:
            words.append("proven optimal" if self.optimal else f"bound {self.bound}")
        if self.evaluations > 1:
            words.append(f"{self.evaluations:,} evaluations")
        words.append(f"{self.seconds:.2f} s")
        if self.stopped in ("interrupted", "stalled", "running"):
            words.append(self.stopped)
        return f"<Run of {self.method} on {self.problem.name}: {', '.join(words)}>"
