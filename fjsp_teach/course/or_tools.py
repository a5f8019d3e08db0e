"""Letting a lesson go on where OR-Tools cannot be installed."""

from fjsp_teach.errors import NotInstalledError
from fjsp_teach.solvers.methods.cp_sat import import_cp_model


def has_cp_sat(what: str = "this part") -> bool:
    """Whether CP-SAT can be used. If not, it says that `what` is skipped."""
    try:
        import_cp_model()
    except NotInstalledError as error:
        print(f"Skipped: {what}. {error}")
        return False
    return True
