"""The visible tests' right results, and those of known errors, as `tools.expected` stored them.

They are stored because the code that gives them would be a solution.
"""

import json
from functools import cache
from pathlib import Path
from typing import Any

from fjsp_teach.course.marking.cases import Case
from fjsp_teach.course.marking.sitting import Key
from fjsp_teach.course.marking.task import Part


def path_of(module: str) -> Path:
    return Path(__file__).with_name("results") / f"{module}.json"


def stored_key(name: str) -> Key:
    def key(part: Part, number: int, _: Case, error: str) -> Any:
        results = _read(name.partition("/")[0])[f"{name}/{part.title}/{number}"]
        return results.get(error, results[""])

    return key


def storable(value: Any) -> Any:
    """A JSON object's keys are strings, so a dict is stored as its items."""
    if isinstance(value, dict):
        return {"items": [[key, storable(item)] for key, item in value.items()]}
    return [storable(item) for item in value] if isinstance(value, list) else value


@cache
def _read(module: str) -> dict[str, dict[str, Any]]:
    def restore(stored: dict[str, Any]) -> dict[Any, Any]:
        return dict(stored["items"]) if stored.keys() == {"items"} else stored

    return json.loads(path_of(module).read_bytes(), object_hook=restore)
