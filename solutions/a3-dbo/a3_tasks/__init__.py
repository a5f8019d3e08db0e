"""Assignment 3: DBO's behaviours, carried over to beetles that are lists of jobs."""

from . import breeding, distance, sharing, stealing, walking

TASKS = {
    "distance": distance.TASK,
    "walk": walking.TASK,
    "egg": breeding.TASK,
    "thief": stealing.TASK,
    "success": sharing.TASK,
}
