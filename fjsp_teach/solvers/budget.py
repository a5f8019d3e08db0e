"""When a search stops."""

import math
from dataclasses import dataclass

from fjsp_teach.errors import InputError, real_number, whole_number


@dataclass(frozen=True)
class Budget:
    """A search stops at the first of these limits that it reaches."""

    iterations: float = math.inf
    evaluations: float = math.inf
    seconds: float = math.inf

    @property
    def counts_iterations(self) -> bool:
        return self.iterations < math.inf

    @property
    def counts_evaluations(self) -> bool:
        return self.evaluations < math.inf

    @property
    def counts_seconds(self) -> bool:
        return self.seconds < math.inf


PAPER_ITERATIONS = Budget(iterations=100)
PAPER_EVALUATIONS = Budget(evaluations=20_100)  # 100 beetles, then twice each in 100 iterations


def checked_budget(
    iterations: int | None, evaluations: int | None, time_limit: float | None
) -> Budget | None:
    """The budget that a user asked for, or None if they named no limit."""
    limits: dict[str, float] = {}
    if iterations is not None:
        limits["iterations"] = whole_number("iterations", iterations)
    if evaluations is not None:
        limits["evaluations"] = whole_number("evaluations", evaluations, 1)
    if time_limit is not None:
        limits["seconds"] = real_number("time_limit", time_limit)
        if time_limit <= 0:
            raise InputError(f"time_limit must be more than 0 seconds, not {time_limit}.")
    return Budget(**limits) if limits else None
