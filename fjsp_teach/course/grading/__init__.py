"""Releasing, checking and grading assignments, on top of nbgrader. See docs/grading.md.

The public interface is the command line and the `configure` that nbgrader_config.py calls.
"""

from fjsp_teach.course.grading.config import configure

__all__ = ["configure"]
