"""From masters to what students receive."""

import copy
import hashlib
from collections.abc import Callable
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from fjsp_teach import layout
from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring import tasks
from fjsp_teach.grading.authoring.dry_run import shortfall
from fjsp_teach.grading.authoring.masters import UNREADABLE, master_path, read_master, read_notebook
from fjsp_teach.grading.authoring.secrets import secret_passages
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.marks.folder import write
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.running.launcher import Launcher

#: Where an old release is moved to if it may hold work. Nothing there is handed out.
KEPT = "kept"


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


def as_bytes(notebook: NotebookNode) -> bytes:
    return (nbformat.writes(notebook) + "\n").encode("utf-8", "replace")


def write_notebook(notebook: NotebookNode, path: Path) -> None:
    write(path, as_bytes(notebook))


def release(course: Path, name: str, tell: Callable[[str], None] = lambda _: None) -> Path:
    """Write assignments/NAME: the notebook, and its tasks if it has any."""
    source = master_path(course, name)
    master = read_master(source)
    try:
        notebook = student_version(master)
    except InputError as error:
        raise InputError(f"{source}: {error}") from error
    target = course / "assignments" / name / source.name
    protect(target, master, course, tell)
    release_tasks(course, name, tell)
    write_notebook(notebook, target)
    return target


def release_tasks(course: Path, name: str, tell: Callable[[str], None]) -> None:
    """Make the task folders in assignments/NAME the same as those beside the master."""
    master, released = master_path(course, name), course / "assignments" / name
    files = tasks.for_students(master, secret_passages(course))
    for file, content in tasks.files_of(layout.task_folders_in(released)).items():
        path = released / file
        if file not in files:
            _keep(path, course, tell)
            path.unlink()
        elif content != files[file] and _is_newer(path, master.parent / file):
            _keep(path, course, tell)  # somebody has edited the copy, and not the original
    for file, content in files.items():
        write(released / file, content)


def _is_newer(path: Path, other: Path) -> bool:
    return path.stat().st_mtime > other.stat().st_mtime


def _keep(path: Path, course: Path, tell: Callable[[str], None]) -> None:
    content = path.read_bytes()
    kept = course / KEPT / f"{path.stem}-{hashlib.sha256(content).hexdigest()[:8]}{path.suffix}"
    write(kept, content)
    tell(f"The old {path.name} may hold work, so it is kept as {kept}")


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
        _keep(target, course, tell)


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
    with Launcher(tasks=tasks.used_by(master, path.parent)) as launcher:
        bench = execution.Bench(launcher, execution.limits_for(master), trusted=True)
        fault = shortfall(master, Template(student_version(master)), bench)
    if fault:
        raise InputError(f"{path} is unchanged; try another phrase. With these seeds {fault}")
    write_notebook(master, path)
    return count
