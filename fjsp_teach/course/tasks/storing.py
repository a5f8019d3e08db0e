"""Working out the results that visible tests expect, from the references in a master.

`fjsp-teach release` runs this file in the master's folder, so that it imports that master's tasks.
"""

import ast
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from fjsp_teach import layout
from fjsp_teach.course import tasks
from fjsp_teach.course.marking.judges import same
from fjsp_teach.course.marking.task import Task
from fjsp_teach.course.marking.testing import result_of
from fjsp_teach.course.tasks import expected
from fjsp_teach.course.trial import run_beside
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.masters import read_master
from fjsp_teach.paths import atomically


def store_results(master: Path) -> None:
    """Bring results.json up to date in the task folders beside a master."""
    if layout.task_folders_in(master.parent):
        run_beside(__name__, [master], f"The tasks of {master} cannot be run:")


def references(master: Path) -> dict[str, Callable[..., Any]]:
    """For each task, such as "a2/oven", the reference that its cell gives to `hidden_test`."""
    found: dict[str, Callable[..., Any]] = {}
    for cell in filter(cells.is_hidden, read_master(master).cells):
        code = ast.parse(cell.source)
        match code.body.pop():
            case ast.Expr(ast.Call(ast.Name("hidden_test"), [name, _, reference, *_])):
                names: dict[str, Any] = {}
                exec(compile(code, cell.id, "exec"), names)
                found[ast.literal_eval(name)] = eval(ast.unparse(reference), names)
    return found


def results(master: Path, module: str) -> expected.Table:
    """For each visible case: its right result under "", and each known error's if it differs."""
    table = {}
    for name, reference in references(master).items():
        task = tasks.find(name)
        if name.startswith(f"{module}/") and isinstance(task, Task):
            table.update(_results_of(name, task, reference))
    return table


def _results_of(name: str, task: Task, reference: Callable[..., Any]) -> expected.Table:
    table = {}
    for part in task.parts:
        cases = [] if part.judge else part.visible_cases()
        for number, case in enumerate(cases):
            row = {"": result_of(task, reference, part, number, case, "")}
            for error in task.known_errors:
                result = result_of(task, reference, part, number, case, error)
                if not same(result, row[""]):
                    row[error] = result
            table[f"{name}/{part.title}/{number}"] = row
    return table


def _store(master: Path) -> None:
    for folder in layout.task_folders_in(master.parent):
        table = results(master, folder.name.removesuffix(layout.TASKS))
        if not same(table, expected.read(folder)):  # a last digit may differ between computers
            with atomically(folder / expected.RESULTS) as scratch:
                scratch.write_bytes(expected.as_text(table).encode())


if __name__ == "__main__":
    _store(Path(sys.argv[1]))
