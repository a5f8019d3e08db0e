"""OR-Tools' CP-SAT: model.py states the problem, and solving.py runs the solver.

Not every computer can have OR-Tools, so nothing imports it until it is asked for.
"""

from typing import Any

from fjsp_teach.errors import NotInstalledError


def import_cp_model() -> Any:
    try:
        from ortools.sat.python import cp_model
    except ImportError as error:
        absent = isinstance(error, ModuleNotFoundError) and "ortools" in str(error.name)
        state = "is not installed" if absent else "will not load"
        raise NotInstalledError(
            f"cp-sat needs OR-Tools, which {state} here. Use tabu, or see `fjsp-teach doctor`."
        ) from None
    return cp_model
