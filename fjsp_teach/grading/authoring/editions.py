"""The editions of a course's assignments. editions/N/ is a course folder as it was at edition N."""

from contextlib import suppress
from pathlib import Path

from nbformat import NotebookNode

from fjsp_teach import layout, paths
from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.masters import (
    UNREADABLE,
    master_path,
    notebooks_in,
    read_master,
    read_notebook,
)
from fjsp_teach.grading.authoring.release import student_version
from fjsp_teach.grading.intake.matching import Template


def masters_of(course: Path, name: str) -> dict[int, NotebookNode]:
    """An assignment's masters by edition, the current one first."""
    current = read_master(master_path(course, name))
    masters = {cells.edition(current): current}
    for edition, folder in _earlier(course):
        path = notebooks_in(folder / "solutions").get(name)
        if path and edition < cells.edition(current) and edition not in masters:
            masters[edition] = read_master(path)
    return masters


def templates_of(course: Path) -> list[Template]:
    """Each edition of each assignment, as released."""
    found = {(each.name, each.edition): each for each in _in_folder(course)}
    newest = {each.name: each.edition for each in found.values()}
    for _, folder in _earlier(course):
        for each in _in_folder(folder):
            if each.edition < newest.get(each.name, 0):
                found.setdefault((each.name, each.edition), each)
    return list(found.values())


def _earlier(course: Path) -> list[tuple[int, Path]]:
    """The course's own earlier editions, then the kit's, for a copy that holds only solutions/."""
    roots = dict.fromkeys([course, paths.COURSE])
    folders = [folder for root in roots for folder in sorted(root.glob("editions/*"))]
    return [(int(folder.name), folder) for folder in folders if folder.name.isdecimal()]


def _in_folder(course: Path) -> list[Template]:
    """assignments/ is the last resort, as students work in it."""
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
