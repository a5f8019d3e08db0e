"""The tests of the assignments' tasks, in edition 2: a module for each assignment.

Students have this package, so it holds no solution and no hidden seed. A task is named as in
"a2/slots": the module, then the key in its `TASKS`.
"""

import importlib
from collections.abc import Callable
from typing import Any

from fjsp_teach.course.marking import testing
from fjsp_teach.course.marking.task import Task
from fjsp_teach.course.tasks import expected

__all__ = ["hidden_test", "test"]


def test(name: str, function: Callable[..., Any]) -> float:
    """Run a task's visible test on `function`, print what it finds, and return the points."""
    task = find(name)
    if isinstance(task, Task):
        return testing.visible(task, function, expected.stored_key(name))
    return float(task.visible(function))


def hidden_test(
    name: str, function: Callable[..., Any], reference: Callable[..., Any] | None, seed: int
) -> float:
    """The same on cases made from `seed`. A task whose parts all have judges needs no reference."""
    return testing.hidden(find(name), function, reference or function, seed)


def find(name: str) -> Any:
    module, _, key = name.partition("/")
    return importlib.import_module(f"{__name__}.{module}").TASKS[key]
