"""Finished runs on disk, one small file each, so that an experiment can carry on after a kill."""

import json
import os
from contextlib import suppress
from typing import Any

from fjsp_teach.errors import InputError
from fjsp_teach.paths import atomically, make_writable_folder, user_path

Record = dict[str, Any]
STAMP = {"format": "fjsp-teach run", "version": 1}
CURVE = ("evaluations", "seconds", "best")


class Store:
    """Runs by their digest."""

    def __init__(self, folder: str | os.PathLike[str]) -> None:
        if not isinstance(folder, str | os.PathLike):
            raise InputError(f"folder must be a path, not {folder!r:.60}.")
        self.folder = user_path(folder)
        try:
            make_writable_folder(self.folder)
        except OSError as error:
            raise InputError(
                f"Cannot save runs in {self.folder}: {error.strerror}. Choose another folder."
            ) from error

    def get(self, key: str) -> Record | None:
        """The saved run. One that is missing or damaged is simply run again."""
        with suppress(OSError, ValueError, KeyError, TypeError, RecursionError):
            saved = json.loads((self.folder / f"{key}.json").read_bytes())
            if all(saved[field] == value for field, value in (STAMP | {"key": key}).items()):
                return checked_record(saved["run"])
        return None

    def put(self, key: str, record: Record) -> None:
        with atomically(self.folder / f"{key}.json") as scratch:
            scratch.write_text(json.dumps(STAMP | {"key": key, "run": record}), "utf-8")


def measure_of(record: Record) -> str:
    """A run on a shop has a makespan. A run on a landscape has a cost, which may be negative."""
    return "cost" if "cost" in record else "makespan"


def checked_record(record: Any) -> Record:
    """A run from a file. Raises ValueError, KeyError or TypeError if it is not one."""
    curve = record["curve"]
    columns = [curve["evaluations"], curve["best"], curve.get("seconds", curve["best"])]
    figures = [record[measure_of(record)], record["evaluations"], record.get("seconds", 0)]
    figures += [figure for row in zip(*columns, strict=True) for figure in row]
    least = -1e300 if measure_of(record) == "cost" else 0
    if not (
        curve["best"]
        and all(type(figure) in (int, float) and least <= figure < 1e300 for figure in figures)
        and all(isinstance(record[field], str) for field in ("shop", "method", "stopped"))
        and isinstance(record["seed"], int)
    ):
        raise ValueError("a run's figures are damaged")
    return record
