"""A teaching kit for the flexible job-shop scheduling problem.

>>> import fjsp_teach as ft
>>> run = ft.solve(ft.load("tiny"), "dbo-sa", seed=0)
>>> ft.violations(run.schedule)
[]

The library to read is `shop`, `coding` and `solvers`. Around it are `files`, `experiments`,
`plots`, `widgets`, `course` and `grading`. What each lists in its `__all__` is public, and keeps
working in later releases.
"""

import importlib
from typing import TYPE_CHECKING, Any

from fjsp_teach.errors import InputError
from fjsp_teach.files import available, known_bounds, load, load_schedule, save, shop_names
from fjsp_teach.shop import (
    Entry,
    Instance,
    Schedule,
    critical_path,
    generate,
    lower_bound,
    machine_loads,
    violations,
)

if TYPE_CHECKING:
    from fjsp_teach.coding import decode
    from fjsp_teach.solvers import solve, start

__all__ = [
    "Entry",
    "InputError",
    "Instance",
    "Schedule",
    "available",
    "critical_path",
    "decode",
    "generate",
    "known_bounds",
    "load",
    "load_schedule",
    "lower_bound",
    "machine_loads",
    "save",
    "shop_names",
    "solve",
    "start",
    "violations",
]

# Numba, matplotlib and pandas are slow to import, so what needs them waits until it is first used.
_HOMES = {"decode": "coding", "solve": "solvers", "start": "solvers"}
_PARTS = ("coding", "solvers", "experiments", "plots", "widgets", "course", "grading")


def __getattr__(name: str) -> Any:
    if name in _HOMES:
        return getattr(__getattr__(_HOMES[name]), name)
    if name in _PARTS:
        return importlib.import_module(f"fjsp_teach.{name}")
    raise AttributeError(f"fjsp_teach has no {name!r}. It has: {', '.join(__dir__())}.")


def __dir__() -> list[str]:
    return sorted([*__all__, *_PARTS, "files", "shop"])
