"""Releasing, checking and grading assignments, on top of nbgrader. See docs/grading.md.

It knows nothing of scheduling. `batch.py` grades a class: `intake` finds each student's work,
`roster` whose it is, `running` runs it, `marks` stores what it earned, and `returning` writes the
reports. `marking` is the page for the written answers.

The public interface is the command line and the `configure` that nbgrader_config.py calls.
"""

from fjsp_teach.grading.plain_nbgrader.config import configure

__all__ = ["configure"]
