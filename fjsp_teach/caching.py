"""Where compiled code is kept, so that it is never used for another source than its own.

Numba notices a change to a kernel's own file, but not to a kernel that it calls in another.
So each version of the library's source has a folder to itself.
"""

import hashlib
import os
import shutil
from functools import cache
from pathlib import Path

import platformdirs

from fjsp_teach import paths

BESIDE_THE_KIT = paths.PACKAGE / "__pycache__"


@cache
def compiled_folder() -> Path | None:
    """A folder in the first place that can be written to. None if there is no such place."""
    places = [BESIDE_THE_KIT, platformdirs.user_cache_path("fjsp-teach", False) / "numba"]
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        places.insert(0, Path(chosen).absolute())
    parts = ("shop", "coding", "solvers")
    files = sorted(file for part in parts for file in (paths.PACKAGE / part).rglob("*.py"))
    source = hashlib.sha256(b"".join(file.read_bytes() for file in files))
    for place in places:
        folder = place / f"kit-{source.hexdigest()[:8]}"
        try:
            paths.make_writable_folder(folder)
        except OSError:
            continue
        if place == BESIDE_THE_KIT:  # elsewhere, another installation may own the others
            for stale in set(place.glob("kit-*")) - {folder}:
                shutil.rmtree(stale, ignore_errors=True)
        return folder
    return None
