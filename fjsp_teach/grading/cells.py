"""The kinds of cell in an assignment, as docs/new-assignment.md defines them."""

import re
from typing import Literal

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
