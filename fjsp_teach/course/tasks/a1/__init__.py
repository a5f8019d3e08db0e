"""Assignment 1: the model of a forge, where pieces travel and cool, and operators are few."""

from fjsp_teach.course.tasks.a1 import effort, handovers, optimum, routes, shortages

TASKS = {
    "handovers": handovers.TASK,
    "shortages": shortages.TASK,
    "routes": routes.TASK,
    "effort": effort.TASK,
    "optimum": optimum.TASK,
}
