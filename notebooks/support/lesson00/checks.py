"""Checks for lesson 00."""

from typing import Any

from fjsp_teach.feedback.reference import solve_fully
from fjsp_teach.feedback.wrong import Wrong
from fjsp_teach.files import load
from fjsp_teach.shop import Schedule, violations
from fjsp_teach.solvers import Run


def beat_it(run: Any) -> str:
    factory = load("factory")
    schedule = run.schedule if isinstance(run, Run) else run
    if not isinstance(schedule, Schedule) or schedule.shop != factory:
        raise Wrong("my_run should be what ft.solve(factory, ...) returns.")
    if faults := violations(schedule):
        raise Wrong("That plan breaks a rule of the shop.", faults[0])
    first = solve_fully(factory, "dbo-sa", population=200, seed=0).schedule
    if schedule.makespan >= first.makespan:
        raise Wrong(
            f"Your plan takes {schedule.makespan} h, and the first run's took {first.makespan} h."
            " Few seeds do better. Try the method 'dbo-sa-tuned', and leave out population."
        )
    return (
        f"{schedule.makespan} h beats {first.makespan} h. Was that a better method, or luck?"
        " Lesson 08 shows how to tell."
    )


CHECKS = {"00-beat-it": beat_it}
