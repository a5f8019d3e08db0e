"""What the assignments' test cells are built from. See docs/new-assignment.md.

Students have this package, so it holds no solution and no hidden case.
"""

from fjsp_teach.course.marking.budget import Budget
from fjsp_teach.course.marking.cases import Dice, random_beetle, random_plan, random_shop
from fjsp_teach.course.marking.guard import unwatched
from fjsp_teach.course.marking.judges import equals
from fjsp_teach.course.marking.marker import Marker
from fjsp_teach.feedback.wrong import Wrong

__all__ = [
    "Budget",
    "Dice",
    "Marker",
    "Wrong",
    "equals",
    "random_beetle",
    "random_plan",
    "random_shop",
    "unwatched",
]
