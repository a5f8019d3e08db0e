"""The answer to nbgrader's Validate button.

nbgrader looks only for its own test cells. A lesson has none, so it would always pass. And it
knows nothing of the repairs and limits with which `fjsp-teach check` runs an assignment.
"""

import asyncio
import json
import subprocess
import sys
from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Any

import nbformat
from jupyter_client.kernelspec import NoSuchKernel
from nbclient import NotebookClient
from nbgrader.server_extensions.validate_assignment.handlers import ValidateAssignmentHandler
from tornado import web

from fjsp_teach.server.outputs import uses_kit

CELL_SECONDS = 300  # after which a cell of a lesson is interrupted
PASSES = ("✓ Right.", "Skipped.")
Failures = list[tuple[str, str]]  # what failed, and why


class ValidateHandler(ValidateAssignmentHandler):
    @property
    def root_dir(self) -> str:
        return str(self.contents_manager.root_dir)

    @web.authenticated
    async def post(self) -> None:
        name = self.get_argument("path", None) or self.get_json_body()["path"]
        root = Path(self.root_dir).resolve()
        path = (root / name).resolve()
        judge = _judge_of(path) if path.is_relative_to(root) else None
        if judge is None:
            self.finish(json.dumps(self.validate_notebook(name)))  # nbgrader's own answer
            return
        failures = await asyncio.to_thread(judge, path)
        failed = [{"source": what, "error": escape(why)} for what, why in failures]
        self.finish(json.dumps({"success": True, "value": {"failed": failed} if failed else {}}))


def _judge_of(path: Path) -> Callable[[Path], Failures] | None:
    """None for a notebook of another course, and for a master, whose hidden tests nbgrader runs."""
    try:
        notebook = nbformat.read(path, as_version=4)
    except (OSError, ValueError, nbformat.ValidationError):
        return None
    if not uses_kit(notebook) or _is_master(notebook, path):
        return None
    is_lesson = any(map(is_exercise, notebook.cells))
    return _check_lesson if is_lesson else _check_assignment


def _is_master(notebook: Any, path: Path) -> bool:
    has_solutions = any("### BEGIN SOLUTION" in cell.source for cell in notebook.cells)
    return has_solutions and path.parent.parent.name != "assignments"


def is_exercise(cell: Any) -> bool:
    return cell.cell_type == "code" and "exercise" in cell.metadata.get("tags", [])


def _check_assignment(path: Path) -> Failures:
    command = [sys.executable, "-X", "utf8", "-m", "fjsp_teach", "check", str(path)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace")
    if done.returncode == 0:
        return []
    return [(f"{path.name}, as fjsp-teach check sees it", done.stdout or done.stderr)]


def _check_lesson(path: Path) -> Failures:
    """Run it in a fresh kernel, and see what each exercise's check says."""
    notebook = nbformat.read(path, as_version=4)
    client = NotebookClient(notebook, allow_errors=True, interrupt_on_timeout=True)
    client.timeout = CELL_SECONDS
    try:
        client.execute(cwd=path.parent)
    except (RuntimeError, NoSuchKernel) as error:  # the kernel died, or never started
        return [(path.name, f"The lesson could not be run to its end. {error}")]
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    return [(last_line(cell.source), fault) for cell in code if (fault := _fault(cell))]


def _fault(cell: Any) -> str:
    said = "This cell no longer ends with check(...)."
    for output in cell.outputs:
        if output.output_type == "error":
            return f"{output.ename}: {output.evalue}"
        if output.output_type == "execute_result":
            said = output.data.get("text/plain", "")
    if not is_exercise(cell) or said.startswith(PASSES):
        return ""
    return "You have not answered this exercise yet." if said.startswith("Your turn.") else said


def last_line(code: str) -> str:
    return code.strip().rpartition("\n")[2]
