"""A learner's own copy of the course."""

import os
from pathlib import Path

from fjsp_teach import layout
from fjsp_teach.errors import InputError
from fjsp_teach.paths import COURSE, atomically


def usual_folder(here: Path) -> Path:
    """Where `fjsp-teach lab` works if it is given no folder."""
    if here.is_relative_to(COURSE):
        return COURSE
    course = layout.course_of(here)
    if layout.is_bundle(course) or layout.has_own_lessons(course):
        return course
    kits_lessons = layout.lessons_for(COURSE).values()
    is_a_copy = any((course / "notebooks" / lesson.name).exists() for lesson in kits_lessons)
    return course if is_a_copy else here / "fjsp-course"


def first_lesson(course: Path) -> str:
    """Its path inside the course, or "" if there is none."""
    lessons = layout.lessons_in(course / "notebooks").values()
    return next((f"notebooks/{lesson.name}" for lesson in lessons), "")


def copy_course(folder: Path) -> list[Path]:
    """Copy the lessons and assignments that `folder` lacks, and return the new files.

    A file that is already there is never touched. To start a lesson afresh, delete it and copy.
    The checks and tasks stay with the originals, so that a correction reaches every student.
    """
    if layout.is_bundle(folder):
        originals = layout.originals_of(folder)
    elif layout.has_own_lessons(folder):  # its author may have removed a lesson on purpose
        return []
    else:
        originals = layout.originals_of(COURSE)
    copied = []
    for source in _to_work_in(originals):
        target = folder / source.relative_to(originals)
        if not os.path.lexists(target):
            write_new(target, source.read_bytes())
            copied.append(target)
    return copied


def _to_work_in(originals: Path) -> list[Path]:
    staying = [originals / "notebooks" / layout.SUPPORT]
    staying += originals.glob(f"assignments/*/*{layout.TASKS}")
    return [
        path
        for part in ("notebooks", "assignments")
        for path in layout.files_for_students(originals / part)
        if not any(map(path.is_relative_to, staying))
    ]


def write_new(target: Path, content: bytes) -> None:
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot make {target.parent}: {error.strerror}.") from error
    with atomically(target) as scratch:
        scratch.write_bytes(content)


def trust(notebooks: list[Path]) -> None:
    """Sign our own notebooks, as `jupyter trust` does, so that stored outputs show in full."""
    import nbformat
    from nbformat.sign import NotebookNotary

    notary = NotebookNotary()
    for path in notebooks:
        if path.suffix == ".ipynb":
            notary.sign(nbformat.read(path, as_version=nbformat.NO_CONVERT))
