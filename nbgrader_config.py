"""Lets plain nbgrader work on this course. See docs/grader.md."""

from pathlib import Path

from fjsp_teach.grading import configure

c = get_config()  # noqa: F821
configure(c, Path(__file__).parent)
