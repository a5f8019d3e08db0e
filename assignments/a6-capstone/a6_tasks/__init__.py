"""Assignment 6: a factory that pays for its electricity by the hour."""

from typing import Any

from . import one_job
from .factory import broken_week, ordinary_week
from .open_task import OpenTask

__all__ = ["PLANNER", "REPAIRER", "TASKS", "practice_breakdown", "practice_week"]

PLANNER = OpenTask("Plan a week", 45, ordinary_week)
REPAIRER = OpenTask("Repair the plan", 30, broken_week)
TASKS = {"bill": one_job.TASK, "planner": PLANNER, "repairer": REPAIRER}


def practice_week(number: int) -> tuple[Any, Any]:
    """A shop to plan, and a fresh budget for it."""
    return PLANNER.practice_week(number).arguments()


def practice_breakdown(number: int) -> tuple[Any, Any]:
    """A situation to repair, and a fresh budget for the work that remains."""
    return REPAIRER.practice_week(number).arguments()
