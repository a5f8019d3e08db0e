"""Assignment 1: the model of a forge, where pieces travel and cool, and operators are few."""

from . import effort, handovers, optimum, routes, shortages

TASKS = {
    "handovers": handovers.TASK,
    "shortages": shortages.TASK,
    "routes": routes.TASK,
    "effort": effort.TASK,
    "optimum": optimum.TASK,
}
