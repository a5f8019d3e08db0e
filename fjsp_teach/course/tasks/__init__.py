"""Running the tests of an assignment's tasks, which lie in a folder beside the assignment.

A task is named as in "a2/oven": the folder a2_tasks, then the key in its `TASKS`. Students have
that folder, so it holds no solution and no hidden seed.
"""

import importlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from fjsp_teach import layout
from fjsp_teach.course import loading
from fjsp_teach.course.marking import testing
from fjsp_teach.course.marking.task import Task
from fjsp_teach.course.tasks import expected
from fjsp_teach.errors import InputError, one_of

__all__ = ["hidden_test", "test"]


def test(name: str, function: Callable[..., Any]) -> float:
    """Run a task's visible test on `function`, print what it finds, and return the points."""
    task = find(name)
    if isinstance(task, Task):
        return testing.visible(task, function, expected.stored_key(folder_of(name), name))
    return float(task.visible(function))


def hidden_test(
    name: str, function: Callable[..., Any], reference: Callable[..., Any] | None, seed: int
) -> float:
    """The same on cases made from `seed`. A task whose parts all have judges needs no reference."""
    return testing.hidden(find(name), function, reference or function, seed)


def find(name: str) -> Any:
    folder_of(name)  # or it says that the folder is missing
    module, _, key = name.partition("/")
    tasks = importlib.import_module(f"{__name__}.{module}").TASKS
    return tasks[one_of("task", key, tasks)]


def folder_of(name: str) -> Path:
    module = name.partition("/")[0]
    folder = layout.tasks_for(loading.HERE).get(module)
    if folder is None:
        raise InputError(
            f"The test of {name} needs the folder {module}{layout.TASKS}, which came with the "
            "assignment. Put it beside this notebook."
        )
    return folder
