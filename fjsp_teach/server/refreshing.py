"""Running a lesson without a browser, and storing it as the server would save it."""

import copy
import os
import re
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from pathlib import Path

from jupyter_client.kernelspec import NoSuchKernel
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from fjsp_teach import stills
from fjsp_teach.course.trial import try_folders
from fjsp_teach.course.workspace import trust
from fjsp_teach.errors import InputError
from fjsp_teach.grading.authoring.approval import approve
from fjsp_teach.grading.authoring.masters import read_whole
from fjsp_teach.grading.authoring.release import write_notebook
from fjsp_teach.server.outputs import put_stills, widget_outputs
from fjsp_teach.server.validating import PASSES, is_exercise, last_line

_FOLDED_ANSWER = re.compile(r"<summary>Answer.*?```python\n(.*?)```", re.DOTALL)


def refresh_lesson(path: Path) -> None:
    """The file changes only if every cell runs, no exercise is answered, and the checks work."""
    before, lesson = path.read_bytes(), read_whole(path)
    if any("nbgrader" in cell.metadata for cell in lesson.cells):
        raise InputError(f"{path} is an assignment, not a lesson. Use `fjsp-teach release`.")
    try:
        try_folders([path])
        _store_outputs(lesson, path)
        approve(lesson, path.name)
        _try_answers(lesson, path)
    except InputError as error:
        raise InputError(f"{path} is unchanged. {error}") from None
    if path.read_bytes() != before:
        raise InputError(f"{path} was saved while it ran, so it is unchanged. Try again.")
    write_notebook(lesson, path)
    trust([path])


def _store_outputs(lesson: NotebookNode, path: Path) -> None:
    with _as_a_new_student():
        _run(lesson, path)
        put_stills(lesson, alive=set())
    for _, output, _ in widget_outputs(lesson):
        del output.metadata["fjsp_teach"]  # the widget's id, which no later kernel knows


def _try_answers(lesson: NotebookNode, path: Path) -> None:
    """The answer that is folded below an exercise must pass that exercise's check."""
    answered = []
    for cell, below in pairwise(lesson.cells):
        answer = _FOLDED_ANSWER.search(below.source)
        if is_exercise(cell) and answer:
            answered.append(new_code_cell(f"{answer[1]}\n{last_line(cell.source)}"))
    if not answered:
        return
    trial = copy.deepcopy(lesson)
    trial.cells += answered
    with _as_a_new_student():
        _run(trial, path)
    for cell in answered:
        said = "".join(output.get("data", {}).get("text/plain", "") for output in cell.outputs[-1:])
        if not said.startswith(PASSES):
            check = last_line(cell.source)
            raise InputError(f"Its own answer does not pass {check}. The check says: {said}")


@contextmanager
def _as_a_new_student() -> Iterator[None]:
    with tempfile.TemporaryDirectory() as scratch:
        os.environ[stills.FOLDER] = scratch
        os.environ["FJSP_TEACH_PROGRESS"] = str(Path(scratch, "record.json"))
        yield


def _run(lesson: NotebookNode, path: Path) -> None:
    client = NotebookClient(lesson, store_widget_state=False, record_timing=False)
    client.force_raise_errors = True  # also in an exercise, which a student should see run
    try:
        client.execute(cwd=path.parent, stderr=subprocess.DEVNULL)  # the kernel's own log
    except CellExecutionError as error:
        failed = next(cell for cell in lesson.cells if _has_error(cell))
        first_line = failed.source.strip().partition("\n")[0]
        raise InputError(
            f"Its cell that begins {first_line!r:.60} raised {error.ename}: {error.evalue}"
        ) from None
    except (RuntimeError, NoSuchKernel) as error:
        raise InputError(f"It could not be run to its end: {error}") from None


def _has_error(cell: NotebookNode) -> bool:
    return any(output.output_type == "error" for output in cell.get("outputs", []))
