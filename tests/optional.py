"""OR-Tools cannot be had on every computer. The tests that need it say so."""

from importlib.util import find_spec

import pytest

from fjsp_teach.solvers.methods import METHODS

HAS_OR_TOOLS = find_spec("ortools") is not None
needs_or_tools = pytest.mark.skipif(not HAS_OR_TOOLS, reason="OR-Tools is not installed")
METHODS_HERE = [name for name in METHODS if HAS_OR_TOOLS or name != "cp-sat"]


def with_old_highspy(folder):
    """A folder for PYTHONPATH. As with highspy 1.15, OR-Tools will not load once it is imported."""
    folder.mkdir()
    (folder / "highspy.py").write_text(
        "import sys\n"
        "class Clash:\n"
        "    def find_spec(self, name, *_):\n"
        "        if name == 'ortools.sat.python.cp_model_helper':\n"
        "            raise ImportError('libortools.so.9: undefined symbol')\n"
        "sys.meta_path.insert(0, Clash())\n"
    )
    return folder


def hiding(folder, *packages, error="ModuleNotFoundError(f'No module named {name!r}', name=name)"):
    """A folder for PYTHONPATH, with which importing any of these packages raises the error."""
    folder.mkdir(exist_ok=True)
    for package in packages:
        (folder / f"{package}.py").write_text(f"name = __name__\nraise {error}\n")
    return folder
