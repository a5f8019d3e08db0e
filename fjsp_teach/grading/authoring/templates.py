"""A course's assignments as they were released, to compare handed-in notebooks with."""

from contextlib import suppress
from pathlib import Path

from fjsp_teach import layout
from fjsp_teach.errors import InputError
from fjsp_teach.grading.authoring.masters import (
    UNREADABLE,
    notebooks_in,
    read_master,
    read_notebook,
)
from fjsp_teach.grading.authoring.release import student_version
from fjsp_teach.grading.intake.matching import Template


def templates_of(course: Path) -> list[Template]:
    """One for each assignment. assignments/ is the last resort, as students work in it."""
    templates = {}
    for name, path in notebooks_in(course / "solutions").items():
        with suppress(InputError):  # a half-written master is no reason to stop
            templates[name] = Template(student_version(read_master(path)), name)
    for folder in (f"{layout.ORIGINALS}/assignments", "assignments"):
        for name, path in notebooks_in(course / folder).items():
            if name not in templates:
                with suppress(*UNREADABLE):
                    templates[name] = Template(read_notebook(path), name)
    return list(templates.values())
