"""Where things lie in a course folder. Lessons and assignments are found by looking, not listed.

A lesson or an assignment uses the nearest folder that has its name: the one beside it, then its
course's, and last the kit's. So a notebook that is copied alone to another place still runs.
"""

import json
import os
from collections.abc import Iterator
from pathlib import Path

from fjsp_teach import paths

#: Where a students' bundle keeps notebooks/ and assignments/, out of the way of the student's own.
ORIGINALS = "originals"
SUPPORT = "support"  # in notebooks/. It holds a folder for each lesson, such as lesson03
TASKS = "_tasks"  # ends the name of the folder beside an assignment, such as a2_tasks
#: The grader lists the lecturer's task folders in this variable, as JSON. Then no others count.
GRADERS_TASKS = "FJSP_TEACH_TASKS"


def originals_of(course: Path) -> Path:
    """The folder that holds a course's notebooks/ and assignments/ as they were handed out."""
    return course / ORIGINALS if is_bundle(course) else course


def is_bundle(folder: Path) -> bool:
    return any((folder / ORIGINALS / part).is_dir() for part in ("notebooks", "assignments"))


def has_own_lessons(course: Path) -> bool:
    return any(course.glob(f"notebooks/{SUPPORT}/lesson[0-9][0-9]"))


def course_of(folder: Path) -> Path:
    """The course that a notebook in this folder belongs to. It may be the folder itself."""
    if folder.name == "notebooks":
        return folder.parent
    if folder.parent.name in ("assignments", "solutions"):
        return folder.parent.parent
    return folder


def lessons_in(notebooks: Path) -> dict[str, Path]:
    """The lessons in a folder, by number. A copy of a lesson has a longer name, and is left out."""
    found: dict[str, Path] = {}
    for path in sorted(notebooks.glob("[0-9][0-9]-*.ipynb"), key=lambda path: len(path.name)):
        found.setdefault(path.name[:2], path)
    return dict(sorted(found.items()))


def lessons_for(here: Path) -> dict[str, Path]:
    """The lessons of the course that somebody who works in this folder is taking."""
    course = course_of(here)
    if is_bundle(course) or has_own_lessons(course):
        return lessons_in(originals_of(course) / "notebooks")
    return lessons_in(originals_of(paths.COURSE) / "notebooks")


def support_in(notebooks: Path, number: str) -> Path:
    """Where a lesson's folder belongs, among these notebooks."""
    return notebooks / SUPPORT / f"lesson{number}"


def support_for(here: Path, number: str) -> Path | None:
    """The folder with a lesson's checks, self-test and figures."""
    course = course_of(here)
    tops = course, course / ORIGINALS, originals_of(paths.COURSE)
    for notebooks in [here, *(top / "notebooks" for top in tops)]:
        folder = support_in(notebooks, number)
        if folder.is_dir():
            return folder
    return None


def tasks_for(here: Path) -> dict[str, Path]:
    """The task folders that a notebook in this folder can use, such as {"a2": .../a2_tasks}."""
    if GRADERS_TASKS in os.environ:
        folders = [Path(name) for name in json.loads(os.environ[GRADERS_TASKS])]
    else:
        folders = task_folders_in(here)
        for course in (course_of(here), paths.COURSE):
            for top in ("solutions", f"{ORIGINALS}/assignments", "assignments"):
                folders += sorted(course.glob(f"{top}/*/*{TASKS}"))
    found: dict[str, Path] = {}
    for folder in folders:
        found.setdefault(folder.name.removesuffix(TASKS), folder.absolute())
    return found


def task_folders_in(folder: Path) -> list[Path]:
    return [path for path in sorted(folder.glob(f"*{TASKS}")) if path.is_dir()]


def files_for_students(folder: Path) -> Iterator[Path]:
    """The files under a folder, except tests, hidden files and a learner's record."""
    private = ".", "__pycache__", "test_", Path(paths.RECORD).stem
    for path in sorted(folder.rglob("*")):
        parts = path.relative_to(folder).parts
        if path.is_file() and not any(part.startswith(private) for part in parts):
            yield path
