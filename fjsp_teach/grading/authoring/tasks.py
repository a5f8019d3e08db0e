"""The folders of test code beside a master, such as a2_tasks. They go wherever it goes."""

import re
from collections.abc import Iterable
from pathlib import Path

from nbformat import NotebookNode

from fjsp_teach import layout
from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.secrets import SECRET_INSIDE, holds_secret


def used_by(notebook: NotebookNode, here: Path) -> list[Path]:
    """The folders that an assignment's own cells name, as in "a2/oven" or in tasks.a2."""
    fixed = [cell for cell in notebook.cells if cells.kind(cell) in ("given", "test")]
    code = "\n".join(cell.source for cell in fixed)
    named = re.findall(r"""["'](\w+)/""", code) + re.findall(r"\btasks\.(\w+)", code)
    return [folder for name, folder in layout.tasks_for(here).items() if name in named]


def files_of(folders: Iterable[Path]) -> dict[str, bytes]:
    """By names such as a2_tasks/oven.py."""
    return {
        path.relative_to(folder.parent).as_posix(): path.read_bytes()
        for folder in folders
        for path in layout.files_for_students(folder)
    }


def for_students(master: Path, passages: list[set[str]]) -> dict[str, bytes]:
    """The files in the task folders beside a master. None may hold one of the secret `passages`."""
    files = files_of(layout.task_folders_in(master.parent))
    for name, content in files.items():
        if holds_secret(name, content, passages):
            raise InputError(
                f"Students would get {master.parent / name}, but {SECRET_INSIDE}. "
                "Move that into a hidden test of the master."
            )
    return files
