"""The tasks of assignment 2: encoding and decoding in a gearbox works."""

from . import assembly, hot_jobs, oven, shelves

TASKS = {
    "assembly": assembly.TASK,
    "oven": oven.TASK,
    "hot-jobs": hot_jobs.TASK,
    "shelves": shelves.TASK,
}
