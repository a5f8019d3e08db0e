"""The kinds of cell in an assignment, as docs/new-assignment.md defines them."""

import hashlib
import re
from typing import Any, Literal

from nbformat import NotebookNode

Kind = Literal["answer", "written", "test", "given", "free"]

TEST_ID = re.compile(r"(?P<task>.+?)-(?P<part>visible|hidden)(-.+)?")
HIDDEN_TESTS = re.compile(r"^.*BEGIN HIDDEN TESTS(?s:.*?)END HIDDEN TESTS.*\n?", re.MULTILINE)
RUBRIC = re.compile(r"^.*BEGIN MARK SCHEME(?s:.*?)END MARK SCHEME.*\n?", re.MULTILINE)
SEED_LINE = re.compile(r"^HIDDEN_SEED = \d[\d_]*", re.MULTILINE)
STUDENT_LINE = re.compile(r"^GRADED_STUDENT = .*", re.MULTILINE)


def kind(cell: NotebookNode) -> Kind:
    marks = cell.metadata.get("nbgrader", {})
    if marks.get("solution"):
        return "written" if marks.get("grade") else "answer"
    if marks.get("grade"):
        return "test"
    return "given" if marks.get("locked") else "free"


def points(cell: NotebookNode) -> float:
    return float(cell.metadata.nbgrader.points) if kind(cell) in ("test", "written") else 0.0


def task(cell_id: str) -> str:
    """The task that a cell belongs to: "repair" for "repair-hidden"."""
    match = TEST_ID.fullmatch(cell_id)
    return match["task"] if match else cell_id


def is_hidden(cell: NotebookNode) -> bool:
    match = TEST_ID.fullmatch(cell.id) if kind(cell) == "test" else None
    return match is not None and match["part"] == "hidden"


def is_untouched(cell: NotebookNode) -> bool:
    """Whether an answer's cell is still as it was released."""
    if kind(cell) not in ("answer", "written"):
        return False
    return bool(cell.metadata.nbgrader.get("checksum") == checksum(cell))


def checksum(cell: NotebookNode) -> str:
    """nbgrader's checksum of a cell. `check` needs it where nbgrader is missing, as in Colab."""
    marks = cell.metadata.nbgrader
    grade, solution = marks.get("grade", False), marks.get("solution", False)
    locked = not solution and (True if grade else marks.get("locked", False))
    parts = [cell.source, cell.cell_type, str(grade), str(solution), str(locked), marks["grade_id"]]
    if grade:
        parts.append(str(float(marks["points"])))
    return hashlib.md5("".join(parts).encode(), usedforsecurity=False).hexdigest()


def stated_edition(notebook: Any) -> int:
    """The edition in a notebook's metadata, or 0 if it gives none."""
    found = notebook
    for key in ("metadata", "fjsp_teach", "edition"):
        found = found.get(key) if isinstance(found, dict) else None
    return found if type(found) is int and found > 0 else 0


def edition(master: NotebookNode) -> int:
    """A first edition need not say so."""
    return stated_edition(master) or 1


def titles(notebook: NotebookNode) -> dict[str, str]:
    """Each task's title: the last heading above it, if no other task has taken that."""
    found: dict[str, str] = {}
    heading = ""
    for cell in notebook.cells:
        if kind(cell) == "given" and cell.cell_type == "markdown":
            heading = _heading(cell) or heading
        elif kind(cell) in ("answer", "written", "test") and task(cell.id) not in found:
            found[task(cell.id)], heading = heading or task(cell.id), ""
    return found


def labels(notebook: NotebookNode) -> dict[str, str]:
    """What to call each of the assignment's cells in a message."""
    named, found = titles(notebook), {}
    for cell in notebook.cells:
        if kind(cell) == "given":
            heading = _heading(cell) if cell.cell_type == "markdown" else ""
            found[cell.id] = f"the text of '{heading}'" if heading else f"the {cell.id} cell"
        elif kind(cell) == "test":
            which = "hidden" if is_hidden(cell) else "visible"
            found[cell.id] = f"the {which} test of '{named[task(cell.id)]}'"
        elif kind(cell) != "free":
            found[cell.id] = f"the answer to '{named[task(cell.id)]}'"
    return found


def _heading(cell: NotebookNode) -> str:
    prose = re.sub(r"(?s)```.*?```", "", cell.source)
    headings = ["", *re.findall(r"^#+ +(.+)", prose, re.MULTILINE)]
    return re.sub(r" \([\d.]+ points?\)$", "", headings[-1].replace("`", "").strip())
