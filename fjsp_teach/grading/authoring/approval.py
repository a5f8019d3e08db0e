"""A lesson as it was approved for students, without what somebody has typed into it since.

A lesson is its own source, and is also where a lecturer tries the exercises. So its metadata notes
each exercise's empty form, and a digest of every other code cell and of every output.
"""

import re
from collections.abc import Callable

from nbformat import NotebookNode, from_dict

from fjsp_teach.errors import InputError
from fjsp_teach.grading.marks.digests import digest

_FOR_ANSWERS = {"exercise", "own"}  # the tags of the cells that a student fills in
_LESSON_NUMBER = re.compile(r"""(?:\b(?:check|self_test|lesson_file)\(\s*["']?|\.lesson)(\d\d)""")


def approve(lesson: NotebookNode, name: str) -> None:
    """Note that the lesson's code and outputs, as they are now, are meant for students.

    `name` is that of its file. A copy under another name is not approved.
    """
    code = [cell for cell in lesson.cells if cell.cell_type == "code"]
    if not all("id" in cell for cell in lesson.cells):
        raise InputError("Its cells have no ids. Save it in notebook format 4.5.")
    for cell in code:
        has_blank = "..." in cell.source or "NotImplementedError" in cell.source
        if "exercise" in cell.metadata.get("tags", []) and not has_blank:
            raise InputError(
                f"The exercise {_start(cell)!r} has no ... left, so it is answered. "
                "Put ... where the student is to write."
            )
    others = {number for cell in code for number in _LESSON_NUMBER.findall(cell.source)}
    others.discard(name[:2])
    if others and name[:2].isdigit():
        raise InputError(
            f"It is lesson {name[:2]}, but its code uses lesson {min(others)}. A lesson has one "
            "number: in its name, its code, its folder's name and its checks."
        )
    approved = {
        "name": name,
        "blanks": {cell.id: cell.source for cell in code if _is_for_answers(cell)},
        "prose": " ".join(cell.id for cell in lesson.cells if cell.cell_type != "code"),
        "cells": {cell.id: f"{_of_code(cell)} {_of_outputs(cell)}" for cell in code},
    }
    lesson.metadata.setdefault("fjsp_teach", from_dict({}))["approved"] = from_dict(approved)


def blanks_of(lesson: NotebookNode) -> dict[str, str]:
    """By the cell's id, each exercise as it was before anybody tried it."""
    return dict(_approval_of(lesson).get("blanks", {}))


def approved_name(lesson: NotebookNode) -> str | None:
    return _approval_of(lesson).get("name")


def clean(lesson: NotebookNode, committed: Callable[[], list[NotebookNode]]) -> list[str]:
    """Take all work out of the lesson, and say what was taken. Edits to its own prose stay.

    `committed` gives the cells of an earlier copy, in which the approved outputs may be found.
    """
    approved = _approval_of(lesson)
    if not approved:
        raise InputError("It has not been approved for students.")
    code = {cell.get("id"): cell for cell in lesson.cells if cell.cell_type == "code"}
    if approved.cells.keys() - code.keys():
        raise InputError("A code cell has been deleted since it was approved for students.")
    answers, rerun = 0, {}
    for cell_id, digests in approved.cells.items():
        cell, (of_code, of_outputs) = code[cell_id], digests.split()
        if cell_id in approved.blanks and cell.source != approved.blanks[cell_id]:
            cell.source, answers = approved.blanks[cell_id], answers + 1
        if _of_code(cell) != of_code:
            raise InputError(f"The cell {_start(cell)!r} has changed, and may hold an answer.")
        if _of_outputs(cell) != of_outputs:
            rerun[cell_id] = of_outputs
            cell.outputs, cell.execution_count = [], None
    for old in committed() if rerun else []:
        if old.cell_type == "code" and rerun.get(old.get("id")) == _of_outputs(old):
            code[old.id].update(outputs=old.outputs, execution_count=old.execution_count)
    known = {*approved.cells, *approved.prose.split()}
    kept = [cell for cell in lesson.cells if cell.get("id") in known]
    counts = {
        "answered exercises": answers,
        "added cells": len(lesson.cells) - len(kept),
        "new outputs": len(rerun),
        "saved widgets": int(lesson.metadata.pop("widgets", None) is not None),
    }
    lesson.cells = kept
    return [f"{what} ({count})" for what, count in counts.items() if count]


def _approval_of(lesson: NotebookNode) -> NotebookNode:
    """Empty if the lesson has not been approved."""
    return lesson.metadata.get("fjsp_teach", {}).get("approved", NotebookNode())


def _start(cell: NotebookNode) -> str:
    return str(cell.source.strip().partition("\n")[0][:50])


def _is_for_answers(cell: NotebookNode) -> bool:
    return bool(_FOR_ANSWERS & set(cell.metadata.get("tags", [])))


def _of_code(cell: NotebookNode) -> str:
    is_for_colab = "colab" in cell.metadata.get("tags", [])  # tools/address.py rewrites it
    return "colab" if is_for_colab else digest(cell.source)[:10]


def _of_outputs(cell: NotebookNode) -> str:
    """Of what they show. An editor may change the rest when it saves."""
    shown = [
        (output.get("text"), output.get("traceback"), sorted(output.get("data", {}).items()))
        for output in cell.outputs
    ]
    return digest(shown)[:10]
