"""OR-Tools cannot be had on every computer. The tests that need it say so."""

from importlib.util import find_spec

import pytest

from fjsp_teach.solvers.methods import METHODS

HAS_OR_TOOLS = find_spec("ortools") is not None
needs_or_tools = pytest.mark.skipif(not HAS_OR_TOOLS, reason="OR-Tools is not installed")
METHODS_HERE = [name for name in METHODS if HAS_OR_TOOLS or name != "cp-sat"]


def hiding(folder, *packages, error="ModuleNotFoundError(f'No module named {name!r}', name=name)"):
    """A folder for PYTHONPATH, with which importing any of these packages raises the error."""
    folder.mkdir(exist_ok=True)
    for package in packages:
        (folder / f"{package}.py").write_text(f"name = __name__\nraise {error}\n")
    return folder
