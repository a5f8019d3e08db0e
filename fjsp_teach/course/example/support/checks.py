"""The checks of lesson 99. After you change this file, restart the notebook's kernel."""

from typing import Any

from fjsp_teach import Instance, load
from fjsp_teach.course.exercises import lesson_file
from fjsp_teach.feedback.calling import call
from fjsp_teach.feedback.wrong import Wrong


def least_work(function: Any) -> str:
    """A check returns a line of praise, or raises `Wrong`. Try the smallest case first."""
    one_choice = Instance([[{0: 5, 1: 2}]])
    if call(function, one_choice) != 2:
        raise Wrong(
            "Count each operation once, on its fastest machine.",
            "For one operation that takes 5 on M1 or 2 on M2, the result should be 2.",
        )
    shop = load(lesson_file("99", "shop.csv"))
    right = sum(min(operation.values()) for job in shop.jobs for operation in job)
    result = call(function, shop)
    if result != right:
        raise Wrong("Add up the operations of every job.", f"Expected {right}, but got {result}.")
    return f"No plan for this shop can do less than {right} units of work."


#: Each exercise's name begins with the lesson's number.
CHECKS = {"99-least-work": least_work}
