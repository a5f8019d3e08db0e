"""Running a lesson without a browser, and storing it as the server would save it."""

import os
import subprocess
import tempfile
from pathlib import Path

from jupyter_client.kernelspec import NoSuchKernel
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError
from nbformat import NotebookNode

from fjsp_teach import stills
from fjsp_teach.course.workspace import trust
from fjsp_teach.errors import InputError
from fjsp_teach.grading.authoring.approval import approve
from fjsp_teach.grading.authoring.masters import read_whole
from fjsp_teach.grading.authoring.release import write_notebook
from fjsp_teach.server.outputs import put_stills, widget_outputs


def refresh_lesson(path: Path) -> None:
    """The file changes only if every cell runs, and no exercise is answered."""
    before, lesson = path.read_bytes(), read_whole(path)
    if any("nbgrader" in cell.metadata for cell in lesson.cells):
        raise InputError(f"{path} is an assignment, not a lesson. Use `fjsp-teach release`.")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ[stills.FOLDER] = scratch
        os.environ["FJSP_TEACH_PROGRESS"] = str(Path(scratch, "record.json"))  # nothing is done yet
        _run(lesson, path)
        put_stills(lesson, alive=set())
    for _, output, _ in widget_outputs(lesson):
        del output.metadata["fjsp_teach"]  # the widget's id, which no later kernel knows
    try:
        approve(lesson, path.name)
    except InputError as error:
        raise InputError(f"{path} is unchanged. {error}") from None
    if path.read_bytes() != before:
        raise InputError(f"{path} was saved while it ran, so it is unchanged. Try again.")
    write_notebook(lesson, path)
    trust([path])


def _run(lesson: NotebookNode, path: Path) -> None:
    client = NotebookClient(lesson, store_widget_state=False, record_timing=False)
    client.force_raise_errors = True  # also in an exercise, which a student should see run
    try:
        client.execute(cwd=path.parent, stderr=subprocess.DEVNULL)  # the kernel's own log
    except CellExecutionError as error:
        failed = next(cell for cell in lesson.cells if _has_error(cell))
        first_line = failed.source.strip().partition("\n")[0]
        raise InputError(
            f"{path} is unchanged. Its cell that begins {first_line!r:.60} raised "
            f"{error.ename}: {error.evalue}"
        ) from None
    except (RuntimeError, NoSuchKernel) as error:
        raise InputError(f"{path} is unchanged. It could not be run to its end: {error}") from None


def _has_error(cell: NotebookNode) -> bool:
    return any(output.output_type == "error" for output in cell.get("outputs", []))
