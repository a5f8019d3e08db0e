"""Instant feedback on a lesson's exercises, its self-test, and the learner's progress."""

from fjsp_teach.course.exercises.checking import check, lesson_file
from fjsp_teach.course.exercises.standing import my_progress, self_test, start_afresh

__all__ = ["check", "lesson_file", "my_progress", "self_test", "start_afresh"]
