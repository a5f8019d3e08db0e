"""The visible tests' right results, and those of known errors, in a task folder's results.json.

They are stored because the code that gives them would be a solution. `storing.py` writes them.
"""

import json
from functools import cache
from pathlib import Path
from typing import Any

from fjsp_teach.course.marking.cases import Case
from fjsp_teach.course.marking.sitting import Key
from fjsp_teach.course.marking.task import Part
from fjsp_teach.errors import InputError

RESULTS = "results.json"
Table = dict[str, dict[str, Any]]  # by case, the right result under "", and known errors' results


def stored_key(folder: Path, name: str) -> Key:
    def key(part: Part, number: int, _: Case, error: str) -> Any:
        results = read(folder).get(f"{name}/{part.title}/{number}")
        if results is None:
            raise InputError(f"{folder / RESULTS} is out of date. Run: fjsp-teach release")
        return results.get(error, results[""])

    return key


@cache
def read(folder: Path) -> Table:
    if not (folder / RESULTS).exists():
        return {}
    return json.loads((folder / RESULTS).read_bytes(), object_hook=_restored)


def as_text(table: Table) -> str:
    """A case to a line."""
    lines = []
    for case, results in table.items():
        row = {error: _storable(result) for error, result in results.items()}
        lines.append(f"{json.dumps(case)}:{json.dumps(row, separators=(',', ':'))}")
    return "{\n" + ",\n".join(lines) + "\n}\n"


def _storable(value: Any) -> Any:
    """A JSON object's keys are strings, so a dict is stored as its items."""
    if isinstance(value, dict):
        return {"items": [[key, _storable(item)] for key, item in value.items()]}
    return [_storable(item) for item in value] if isinstance(value, list) else value


def _restored(stored: dict[str, Any]) -> dict[Any, Any]:
    return dict(stored["items"]) if stored.keys() == {"items"} else stored
