"""The script that a kernel, or the server that forks kernels, begins as.

It loads this very copy of the kit without putting the folder that holds it on the import path:
in a checkout, that folder holds everything else too. Its arguments are folders to keep off it.
"""

import importlib.util
import sys
from pathlib import Path

if __name__ == "__main__":
    role, *private = sys.argv[1:]
    sys.path[:] = [entry for entry in sys.path if str(Path(entry).resolve()) not in private]
    package = Path(__file__).resolve().parents[2]
    spec = importlib.util.spec_from_file_location("fjsp_teach", package / "__init__.py")
    assert spec and spec.loader
    sys.modules["fjsp_teach"] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(sys.modules["fjsp_teach"])
    sys.argv[1:] = []
    importlib.import_module(f"fjsp_teach.grading.running.{role}").main(private)
