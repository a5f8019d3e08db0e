"""A teaching kit for the flexible job-shop scheduling problem.

>>> import fjsp_teach as ft
>>> run = ft.solve(ft.load("tiny"), "dbo-sa", seed=0)
>>> ft.violations(run.schedule)
[]

The library to read is `shop`, `coding` and `solvers`. Around it are `files`, `experiments`,
`plots`, `widgets`, `course` and `grading`. What the manual shows keeps working in later releases.
"""

import importlib
from typing import TYPE_CHECKING, Any

from fjsp_teach.errors import InputError

if TYPE_CHECKING:
    from fjsp_teach.coding import decode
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

# A part is imported when it is first used. So commands start quickly, and `fjsp-teach doctor`
# starts even where NumPy does not.
_PARTS = ("shop", "files", "coding", "solvers")
_OTHER_PARTS = ("experiments", "plots", "widgets", "course", "grading")


def __getattr__(name: str) -> Any:
    if name in _PARTS + _OTHER_PARTS:
        return importlib.import_module(f"fjsp_teach.{name}")
    if name in __all__:
        for part in map(__getattr__, _PARTS):
            if name in part.__all__:
                globals()[name] = getattr(part, name)
                return globals()[name]
    raise AttributeError(f"fjsp_teach has no {name!r}. It has: {', '.join(__dir__())}.")


def __dir__() -> list[str]:
    return sorted([*__all__, *_PARTS, *_OTHER_PARTS])
