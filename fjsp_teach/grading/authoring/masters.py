"""Reading a master notebook, and refusing one that would leak answers or mark wrongly."""

from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from fjsp_teach import paths
from fjsp_teach.errors import InputError, one_of
from fjsp_teach.grading import cells

UNREADABLE = (OSError, ValueError, AttributeError, KeyError, TypeError, nbformat.ValidationError)


def find_course(folder: Path | None = None) -> Path:
    """The folder that holds solutions/: the one given, else this one, else the checkout."""
    for root in [folder] if folder else [Path.cwd(), paths.COURSE]:
        if notebooks_in(root / "solutions"):
            return root.resolve()
    raise InputError(
        f"There are no master notebooks in {(folder or Path.cwd()) / 'solutions'}. They come with "
        "the repository, not the installed package: work in a clone, or name one with --course."
    )


def notebooks_in(folder: Path) -> dict[str, Path]:
    """Each assignment under solutions/ or assignments/, by name."""
    found = sorted(folder.glob("*/*.ipynb"))
    return {path.stem: path for path in found if path.stem == path.parent.name}


def master_path(course: Path, name: str) -> Path:
    masters = notebooks_in(course / "solutions")
    return masters[one_of("assignment", name, masters)]


def read_notebook(path: Path) -> NotebookNode:
    return nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)


def read_whole(path: Path) -> NotebookNode:
    try:
        return read_notebook(path)
    except UNREADABLE as error:
        raise InputError(f"{path} is not a whole notebook.") from error


def read_master(path: Path) -> NotebookNode:
    try:
        master = nbformat.reads(path.read_text(encoding="utf-8-sig"), as_version=4)
        problems = list(_problems(master))
    except (OSError, ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        raise InputError(f"Cannot read the master {path}: {error}") from error
    if problems:
        listed = "".join(f"\n  {problem}" for problem in problems)
        raise InputError(f"{path} breaks the rules of docs/new-assignment.md:{listed}")
    return master


def _problems(master: NotebookNode) -> Iterator[str]:
    if master.nbformat_minor < 5:
        yield "Its cells have no ids. Save it in notebook format 4.5."
        return
    if master.metadata.get("fjsp_teach", {}).get("edition", 1) != cells.edition(master):
        yield "Its edition must be a whole number, 1 or more."
    if "widgets" in master.metadata:
        yield "It stores widget state, which would reach students. Remove metadata.widgets."
    for number, cell in enumerate(master.cells, 1):
        # JupyterLab cannot edit a cell's id, so the nbgrader id stands in for it.
        if cells.kind(cell) != "free":
            cell.id = cell.metadata.nbgrader.get("grade_id", "")
        yield from (f"Cell {number} ({cell.id}) {problem}." for problem in _cell_problems(cell))
    ids = [cell.id for cell in master.cells]
    yield from (f"Two cells have the id {i}." for i in sorted(set(ids)) if ids.count(i) > 1)
    if not any(cells.points(cell) for cell in master.cells):
        yield "No cell carries points."


def _cell_problems(cell: NotebookNode) -> Iterator[str]:
    kind, hidden = cells.kind(cell), cells.is_hidden(cell)
    public = cells.HIDDEN_TESTS.sub("", cell.source)
    if not (cell.id.isascii() and cell.id.replace("-", "").replace("_", "").isalnum()):
        yield "needs an id made of letters, digits, - and _"
    if cell.metadata.get("nbgrader", {}).get("task"):
        yield 'is a "manually graded task"; use a "manually graded answer"'
    elif kind == "test" and not cells.TEST_ID.fullmatch(cell.id):
        yield "is a test, so its id must be TASK-visible or TASK-hidden"
    elif kind == "test" and hidden != (public != cell.source):
        yield "must have a HIDDEN TESTS region if, and only if, its id is TASK-hidden"
    if hidden and any(line.strip()[:1] not in ("", "#") for line in public.splitlines()):
        yield "has code outside its HIDDEN TESTS region"
    if "HIDDEN_SEED" in public or "GRADED_STUDENT" in public:
        yield "uses HIDDEN_SEED or GRADED_STUDENT outside a HIDDEN TESTS region"
    for name, line in ("HIDDEN_SEED", cells.SEED_LINE), ("GRADED_STUDENT", cells.STUDENT_LINE):
        if name in cell.source and not line.search(cell.source):
            yield f"uses {name} without setting it on a line of its own"
    if "MARK SCHEME" in cell.source and (kind, cell.cell_type) != ("given", "markdown"):
        yield "holds a rubric, which belongs in a read-only Markdown cell"
