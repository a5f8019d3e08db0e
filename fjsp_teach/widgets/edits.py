"""Telling a student that a widget still has an older version of their function."""

import inspect
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import partial
from types import FunctionType
from typing import Any

import ipywidgets as w
from IPython import get_ipython

from fjsp_teach.paths import is_own
from fjsp_teach.widgets.parts import warning


class EditNotice(w.HTML):
    """Unseen, until a cell gives a new meaning to the name of a function or of its helper."""

    def __init__(self, functions: Iterable[Any]) -> None:
        super().__init__(layout=w.Layout(display="none"))
        if shell := get_ipython():
            used = _all_used(functions)
            self._variables = shell.user_ns
            self._as_given = {
                name: value
                for name, value in self._variables.items()
                if id(value) in used and callable(value) and not name.startswith("_")
            }
            shell.events.register("post_run_cell", self._look)

    def _look(self, _: Any) -> None:
        changed = [
            name
            for name, old in self._as_given.items()
            if not _same(old, self._variables.get(name, old))
        ]
        text = f"You have changed {' and '.join(changed)}, and this picture shows the old version."
        self.value = warning(f"{text} Run this cell again to use the new one.") if changed else ""
        self.layout.display = None if changed else "none"


def _all_used(functions: Iterable[Any]) -> dict[int, Any]:
    """These functions and the helpers that they call, by their ids."""
    found, waiting = {}, list(functions)
    while waiting:
        value = waiting.pop()
        if id(value) not in found:
            found[id(value)] = value
            waiting += _parts(value)
    return found


def _parts(value: Any) -> list[Any]:
    if isinstance(value, partial):
        return [value.func, *value.args, *value.keywords.values()]
    if isinstance(value, Mapping):
        return [each for each in value.values() if callable(each)]
    if isinstance(value, list | tuple):
        return [each for each in value if callable(each)]
    if isinstance(value, FunctionType) and is_own(value.__code__.co_filename):
        with suppress(ValueError):  # a variable around it has no value yet
            names = inspect.getclosurevars(value)
            return [*names.nonlocals.values(), *names.globals.values()]
    return []


def _same(old: Any, new: Any) -> bool:
    """Running a cell again makes a new function, even if nothing in it was edited."""
    if old is new:
        return True
    from fjsp_teach.experiments.identity import digest  # slow to load, and seldom needed

    return digest("", old) == digest("", new)
