"""OR-Tools' CP-SAT: model.py states the problem, and solving.py runs the solver.

Not every computer can have OR-Tools, so nothing imports it until it is asked for.
"""

import sys
from typing import Any

from fjsp_teach.errors import NotInstalledError


def import_cp_model() -> Any:
    try:
        from ortools.sat.python import cp_model
    except ImportError as error:
        raise NotInstalledError(f"cp-sat needs OR-Tools, which {_why_not(error)}") from None
    return cp_model


def _why_not(error: ImportError) -> str:
    if isinstance(error, ModuleNotFoundError) and "ortools" in str(error.name):
        return "is not installed here. Use tabu, or see `fjsp-teach doctor`."
    if "highspy" in sys.modules and not isinstance(error, ModuleNotFoundError):
        return (
            "will not load after highspy: each brings its own version of the HiGHS library."
            " Restart Python, and do not import highspy or a package that imports it."
            " Or upgrade highspy and restart, or use tabu."
        )
    return f"will not load here ({error!s:.200}). Use tabu, or see `fjsp-teach doctor`."
