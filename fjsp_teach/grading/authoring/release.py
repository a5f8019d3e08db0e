"""From masters to what students receive."""

import copy
import hashlib
import zipfile
from contextlib import suppress
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader import preprocessors
from nbgrader.nbgraderformat import ValidationError
from nbgrader.utils import compute_checksum

from fjsp_teach import paths
from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.dry_run import shortfall
from fjsp_teach.grading.authoring.masters import master_path, notebooks_in, read_master
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.marks.folder import write
from fjsp_teach.grading.running import execution

#: What a student bundle takes from the course folder. Anything not named here stays behind.
_BUNDLED = ("notebooks", "data", "fjsp_teach", "docs")
_BUNDLED_FILES = ("pyproject.toml", "README.md", "LICENSE", "constraints.txt", "environment.yml")
#: Where a bundle keeps a second copy of each assignment, for `check` to compare with.
_SPARE = ".released"
_UNREADABLE = (OSError, ValueError, AttributeError, KeyError, TypeError, nbformat.ValidationError)


def student_version(master: NotebookNode) -> NotebookNode:
    """The master without solutions, hidden tests, rubric or outputs, by nbgrader's own steps."""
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


def templates_of(course: Path, must_have: str | None = None) -> dict[str, Template]:
    """Each assignment as released. assignments/ is the last resort, as students work in it."""
    templates = {}
    for name, path in notebooks_in(course / "solutions").items():
        try:
            templates[name] = Template(student_version(read_master(path)))
        except InputError:
            if name == must_have:  # any other half-written master is no reason to stop
                raise
    for folder in (_SPARE, "assignments"):
        for name in sorted(notebooks_in(course / folder).keys() - templates.keys()):
            with suppress(*_UNREADABLE):
                templates[name] = Template(_read(course / folder / name / f"{name}.ipynb"))
    return templates


def _read(path: Path) -> NotebookNode:
    return nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)


def _holds_answers(path: Path) -> bool:
    with suppress(*_UNREADABLE):
        return any(
            cell.metadata.nbgrader.get("checksum") != compute_checksum(cell)
            for cell in _read(path).cells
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
    if fault := shortfall(master, Template(student_version(master)), execution.limits_for(master)):
        raise InputError(f"{path} is unchanged; try another phrase. With these seeds {fault}")
    write_notebook(master, path)
    return count


def write_bundle(course: Path, names: list[str], target: Path) -> None:
    """Zip the installable kit, the lessons and the named assignments, reproducibly."""
    released = notebooks_in(course / "assignments")
    wanted = [released[name] for name in names] + [course / name for name in _BUNDLED_FILES]
    wanted += [path for folder in _BUNDLED for path in (course / folder).rglob("*")]
    files = {
        path.relative_to(course).as_posix(): path
        for path in wanted
        if path.is_file()
        and not path.is_symlink()
        and path.name != "lecturer.md"  # it has spoilers
        if not any(part.startswith((".", "__pycache__")) for part in path.relative_to(course).parts)
    }
    files |= {f"{_SPARE}/{name}/{name}.ipynb": released[name] for name in names}
    with paths.atomically(target) as scratch, zipfile.ZipFile(scratch, "w") as bundle:
        for inside, path in sorted(files.items()):
            entry = zipfile.ZipInfo(f"fjsp-teach/{inside}")  # dated 1980
            entry.external_attr = 0o100644 << 16
            bundle.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)
