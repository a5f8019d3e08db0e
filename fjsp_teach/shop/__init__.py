"""The model: shops, schedules, the rules they obey and what can be measured."""

from fjsp_teach.shop.bounds import lower_bound, lower_bounds
from fjsp_teach.shop.disruptions import Breakdown, Cancellation, RushOrder, Situation, disrupt
from fjsp_teach.shop.feasibility import violations
from fjsp_teach.shop.generator import generate
from fjsp_teach.shop.instance import Instance
from fjsp_teach.shop.measures import critical_path, machine_loads
from fjsp_teach.shop.objectives import non_dominated, plan_change, scores
from fjsp_teach.shop.schedule import Entry, Schedule
from fjsp_teach.shop.shifting import right_shift

__all__ = [
    "Breakdown",
    "Cancellation",
    "Entry",
    "Instance",
    "RushOrder",
    "Schedule",
    "Situation",
    "critical_path",
    "disrupt",
    "generate",
    "lower_bound",
    "lower_bounds",
    "machine_loads",
    "non_dominated",
    "plan_change",
    "right_shift",
    "scores",
    "violations",
]
