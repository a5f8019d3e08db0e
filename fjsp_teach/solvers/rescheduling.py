"""The thorough repair: solve what remains, as if it were a new shop."""

from typing import Any

from fjsp_teach.shop import Schedule
from fjsp_teach.shop.disruptions import Situation, require_situation
from fjsp_teach.solvers.methods import Solver
from fjsp_teach.solvers.runner import solve


def reschedule(situation: Situation, method: str | Solver = "dbo-sa", **arguments: Any) -> Schedule:
    """Solve `situation.remaining` and join the result to the fixed work.

    It takes the arguments of `solve`. Where the method takes a `start`, that may be a whole
    repaired plan: `reschedule(situation, "tabu", start=right_shift(situation))`.
    """
    remaining = require_situation(situation).remaining
    if remaining is None:
        return situation.fixed
    start = arguments.get("start")
    if isinstance(start, Schedule) and start.shop != remaining:
        arguments["start"] = situation.cut(start)
    return situation.join(solve(remaining, method, **arguments).schedule)
