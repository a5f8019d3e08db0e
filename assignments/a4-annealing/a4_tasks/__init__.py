"""Assignment 4: annealing, in a landscape that is small enough to study exactly."""

from . import chances, depth, ladder, shifts, thermostat

TASKS = {
    "shifts": shifts.TASK,
    "depth": depth.TASK,
    "chances": chances.TASK,
    "thermostat": thermostat.TASK,
    "ladder": ladder.TASK,
}
