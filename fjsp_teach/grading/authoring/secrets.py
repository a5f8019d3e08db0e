"""Noticing an answer, a hidden test or a rubric in a file that is meant for students."""

import re
from contextlib import suppress
from pathlib import Path

import nbformat

from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.masters import UNREADABLE, notebooks_in, read_whole

_SECRET = re.compile(r"### BEGIN (?:SOLUTION|HIDDEN TESTS)(.*?)### END ", re.DOTALL)
_MARKER = re.compile(r"^\s*(### BEGIN (SOLUTION|HIDDEN TESTS)|=== BEGIN MARK SCHEME)", re.MULTILINE)
SECRET_INSIDE = "it holds an answer to an assignment, a hidden test or a rubric"
_LEAST_LINES, _LEAST_LENGTH, _MOST_SHARED = 3, 25, 0.8  # for a passage to count as a master's


def secret_passages(course: Path) -> list[set[str]]:
    """The long lines of each answer and hidden test, where there are enough to know it by."""
    passages: list[set[str]] = []
    for path in notebooks_in(course / "solutions").values():
        for cell in read_whole(path).cells:
            texts = [cell.source] if cells.kind(cell) == "written" else _SECRET.findall(cell.source)
            passages += map(_long_lines, texts)
    return [lines for lines in passages if len(lines) >= _LEAST_LINES]


def _long_lines(text: str) -> set[str]:
    lines = map(str.strip, text.splitlines())
    return {line for line in lines if len(line) >= _LEAST_LENGTH and "import " not in line}


def quotes_a_master(text: str, passages: list[set[str]]) -> bool:
    lines = _long_lines(text)
    return any(len(each & lines) >= _MOST_SHARED * len(each) for each in passages)


def holds_secret(name: str, content: bytes, passages: list[set[str]]) -> bool:
    text = content.decode("utf-8-sig", "replace")
    if name.endswith(".ipynb"):
        with suppress(*UNREADABLE):
            found = nbformat.reads(text, as_version=4).cells
            answers = [cell for cell in found if cells.kind(cell) in ("answer", "written")]
            if not all(map(cells.is_untouched, answers)):
                return True
            text = "\n".join(cell.source for cell in found)
    return quotes_a_master(text, passages) or _MARKER.search(text) is not None
