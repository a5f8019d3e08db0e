"""Instant feedback on the lessons' exercises. Each lesson's checks are in `lessonNN.py`."""

from fjsp_teach.course.exercises.checking import check
from fjsp_teach.course.exercises.standing import my_progress, self_test, start_afresh

__all__ = ["check", "my_progress", "self_test", "start_afresh"]
