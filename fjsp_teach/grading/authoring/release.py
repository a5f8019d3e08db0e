"""From masters to what students receive."""

import copy
import hashlib
from collections.abc import Callable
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

#: Where an old release is moved to if it may hold work. Nothing there is handed out.
KEPT = "kept"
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


def as_bytes(notebook: NotebookNode) -> bytes:
    return (nbformat.writes(notebook) + "\n").encode("utf-8", "replace")


def write_notebook(notebook: NotebookNode, path: Path) -> None:
    write(path, as_bytes(notebook))


def release(course: Path, name: str, tell: Callable[[str], None] = lambda _: None) -> Path:
    """Write assignments/NAME/NAME.ipynb."""
    source = master_path(course, name)
    master = read_master(source)
    try:
        notebook = student_version(master)
    except InputError as error:
        raise InputError(f"{source}: {error}") from error
    target = course / "assignments" / name / source.name
    protect(target, master, course, tell)
    write_notebook(notebook, target)
    return target


def protect(target: Path, master: NotebookNode, course: Path, tell: Callable[[str], None]) -> None:
    """Before a released notebook is replaced: refuse if it holds work, and copy it if it may."""
    if not target.exists():
        return
    sources = {cell.id: cell.source for cell in master.cells}
    try:
        found = [cell for cell in read_notebook(target).cells if cell.source.strip()]
        free = [cell for cell in found if cells.kind(cell) == "free"]
        edited = [
            c for c in found if c not in free and c.metadata.nbgrader.checksum != cells.checksum(c)
        ]
        added = [cell for cell in free if cell.get("id") not in sources]
    except UNREADABLE as error:
        raise InputError(f"{target} cannot be read. Move it away, then release again.") from error
    if edited or added:
        raise InputError(
            f"{target} holds somebody's answers, or other cells that the master lacks. "
            "Move it away, then release again."
        )
    # A cell to play with has no checksum, so either a student or the master may have changed it.
    if any(cell.source != sources[cell.id] for cell in free):
        content = target.read_bytes()
        kept = course / KEPT / f"{target.stem}-{hashlib.sha256(content).hexdigest()[:8]}.ipynb"
        write(kept, content)
        tell(f"The old {target.name} may hold work, so it is kept as {kept}")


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
