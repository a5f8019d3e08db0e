"""From masters to what students receive."""

import copy
import hashlib
from contextlib import suppress
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.dry_run import shortfall
from fjsp_teach.grading.authoring.masters import master_path, read_master
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.marks.folder import write
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.running.launcher import Launcher

#: Where a bundle keeps a second copy of each assignment, for `check` to compare with.
SPARE = ".released"
UNREADABLE = (OSError, ValueError, AttributeError, KeyError, TypeError, nbformat.ValidationError)


def student_version(master: NotebookNode) -> NotebookNode:
    """The master without solutions, hidden tests, rubric or outputs, by nbgrader's own steps."""
    from nbgrader import preprocessors  # here, because `check` runs without nbgrader in Colab
    from nbgrader.nbgraderformat import ValidationError

    notebook = copy.deepcopy(master)
    try:
        for step in (
            preprocessors.LockCells(),
            preprocessors.ClearSolutions(),
            preprocessors.ClearOutput(),
            preprocessors.ClearHiddenTests(),
            preprocessors.ClearMarkScheme(enforce_metadata=False),
            preprocessors.ComputeChecksums(),
            preprocessors.CheckCellMetadata(),
        ):
            notebook, _ = step.preprocess(notebook, {})
    except (RuntimeError, ValueError, ValidationError) as error:
        raise InputError(f"nbgrader refuses the master: {str(error).splitlines()[0]}") from error
    return notebook


def read_notebook(path: Path) -> NotebookNode:
    return nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)


def _holds_answers(path: Path) -> bool:
    with suppress(*UNREADABLE):
        return any(
            not cells.is_untouched(cell)
            for cell in read_notebook(path).cells
            if cells.kind(cell) in ("answer", "written")
        )
    return False


def write_notebook(notebook: NotebookNode, path: Path) -> None:
    write(path, (nbformat.writes(notebook) + "\n").encode("utf-8", "replace"))


def release(course: Path, name: str) -> Path:
    """Write assignments/NAME/NAME.ipynb."""
    source = master_path(course, name)
    master = read_master(source)
    try:
        notebook = student_version(master)
    except InputError as error:
        raise InputError(f"{source}: {error}") from error
    target = course / "assignments" / name / source.name
    if _holds_answers(target):
        raise InputError(f"{target} holds somebody's answers. Move it away, then release again.")
    write_notebook(notebook, target)
    return target


def reseed(course: Path, name: str, secret: str) -> int:
    """Give each hidden test of a master a new seed, derived from `secret`. Returns how many."""
    if not secret.strip():
        raise InputError("--reseed needs a phrase that students cannot guess, not an empty one.")
    path = master_path(course, name)
    master, count = read_master(path), 0
    for cell in filter(cells.is_hidden, master.cells):
        digest = hashlib.sha256(f"{secret}/{name}/{cell.id}".encode()).digest()
        line = f"HIDDEN_SEED = {int.from_bytes(digest[:4]) >> 2}"
        cell.source, changed = cells.SEED_LINE.subn(line, cell.source)
        count += changed
    with Launcher() as launcher:
        bench = execution.Bench(launcher, execution.limits_for(master), trusted=True)
        fault = shortfall(master, Template(student_version(master)), bench)
    if fault:
        raise InputError(f"{path} is unchanged; try another phrase. With these seeds {fault}")
    write_notebook(master, path)
    return count
