"""Assignment 5: a hybrid that steers itself, and a fair test of it."""

from . import ranks, steering, success, tuning

TASKS = {
    "steering": steering.TASK,
    "tuning": tuning.TASK,
    "success": success.TASK,
    "ranks": ranks.TASK,
}
