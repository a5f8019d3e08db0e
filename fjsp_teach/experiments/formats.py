"""An experiment's results as a file."""

import json
import math
import os
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fjsp_teach.errors import InputError, real_number
from fjsp_teach.experiments.store import Record, checked_record, measure_of
from fjsp_teach.files.cells import escape
from fjsp_teach.paths import atomically, user_path

if TYPE_CHECKING:
    import pandas as pd

FORMAT = "fjsp-teach results"
VERSIONS = {"makespan": 1, "cost": 2}  # so that a release without landscapes can still read shops
File = str | os.PathLike[str]


def ending(path: File) -> str:
    if isinstance(path, str | os.PathLike) and Path(path).suffix.lower() in (".csv", ".json"):
        return Path(path).suffix.lower()
    raise InputError(f"Results are saved as .csv or .json, not as {str(path)!r:.200}.")


def timeless(run: Record) -> Record:
    """A run without the figures that depend on the computer."""
    kept = {name: value for name, value in run.items() if name != "seconds"}
    return kept | ({"curve": timeless(run["curve"])} if "curve" in run else {})


def write_csv(path: File, table: "pd.DataFrame") -> None:
    names = {column: table[column].map(escape) for column in ("shop", "method")}  # no formulas
    version = VERSIONS["cost" if "cost" in table else "makespan"]
    table = table.assign(**names, format=[f"fjsp-teach {version}", *[""] * (len(table) - 1)])
    with atomically(path) as scratch:
        table.to_csv(scratch, index=False, encoding="utf-8-sig")


def write_json(
    path: File, runs: list[Record], reference: Mapping[str, float], settings: Mapping[str, Any]
) -> None:
    """One run to a line, so that two versions of a file are easy to compare."""
    version = VERSIONS[measure_of(runs[0])]
    about = {"format": FORMAT, "version": version, "reference": reference, "settings": settings}
    head = json.dumps(about, indent=1).removesuffix("\n}")
    lines = ",\n".join(json.dumps(run, separators=(",", ":")) for run in runs)
    with atomically(path) as scratch:
        scratch.write_bytes(f'{head},\n "runs": [\n{lines}\n]}}\n'.encode())


def read_json(path: File) -> tuple[list[Record], dict[str, float], dict[str, Any]]:
    """The runs, reference and settings that `write_json` was given."""
    data = user_path(path).read_bytes()
    try:
        saved = json.loads(data)
        if saved["format"] != FORMAT:
            raise ValueError
        known = VERSIONS[measure_of(saved["runs"][0])] if saved["version"] == 2 else 1
        if saved["version"] <= known:
            runs = [checked_record(run) for run in saved["runs"]]
            (measure,) = {measure_of(run) for run in runs}
            least = 0 if measure == "makespan" else -math.inf
            reference = {s: real_number(s, x, least) for s, x in saved["reference"].items()}
            cells = {(run["shop"], run["method"]) for run in runs}
            if not cells or cells != {(s, m) for s in reference for m in saved["settings"]}:
                raise ValueError
            return runs, reference, dict(saved["settings"])
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise InputError(f"{path} is damaged, or is not a .json file from Results.save.") from None
    raise InputError(f"{path} was saved by a newer fjsp-teach. Upgrade to read it.")
