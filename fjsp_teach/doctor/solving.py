"""The compile cache, and a tiny solve."""

import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fjsp_teach.doctor.findings import Finding, one_word, set_variable
from fjsp_teach.doctor.installation import install
from fjsp_teach.doctor.probes import ProbeError, ask


def cache_and_solve() -> Iterator[Finding]:
    from fjsp_teach.caching import compiled_folder

    folder = compiled_folder()
    reinstall = install("numba", again=True)
    try:
        run = _solve()
        yield _cache(folder, run)
    except ProbeError as error:
        try:
            with tempfile.TemporaryDirectory() as empty:
                run = _solve(NUMBA_CACHE_DIR=empty)
        except ProbeError:
            yield Finding("FAULT", "Tiny solve", f"fails: {error}", reinstall)
            return
        yield Finding("FAULT", "Compile cache", f"is damaged: {error}", f"rm -r {one_word(folder)}")
    if run["right"]:
        yield Finding("ok", "Tiny solve", f"dbo-sa finds the optimum, {run['makespan']:g}")
    else:
        yield Finding("FAULT", "Tiny solve", f"gives a wrong {run['makespan']:g}", reinstall)


def _solve(**variables: str) -> Any:
    return ask("solve", "dbo-sa", **variables)


def _cache(folder: Path | None, first: dict[str, Any]) -> Finding:
    if not first["jit"]:
        said = "compiling is turned off, so every search is very slow"
        return Finding("FAULT", "Compile cache", said, set_variable("NUMBA_DISABLE_JIT", 0))
    if folder is None or (first["compiled"] and _solve()["compiled"]):
        mend = set_variable("NUMBA_CACHE_DIR", Path(tempfile.gettempdir(), "fjsp-teach-compiled"))
        return Finding("FAULT", "Compile cache", "keeps nothing, so each notebook compiles", mend)
    return Finding("ok", "Compile cache", f"works, in {folder}")
