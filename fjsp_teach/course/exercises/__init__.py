"""Instant feedback on the lessons' exercises. Each lesson's checks are in `lessonNN.py`."""

from fjsp_teach.course.exercises.checking import check

__all__ = ["check"]
