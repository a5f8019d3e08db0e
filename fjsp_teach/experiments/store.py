"""Finished runs on disk, one small file each, so that an experiment can carry on after a kill."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from fjsp_teach.errors import InputError, real_number
from fjsp_teach.experiments.identity import digest
from fjsp_teach.paths import atomically, make_writable_folder, user_path

Record = dict[str, Any]
FORMAT, VERSION = "fjsp-teach run", 2
CURVE = ("evaluations", "seconds", "best")


class Heading(NamedTuple):
    """What a run is a run of. Labels play no part in its key, so renaming repeats nothing."""

    shop: str  # a digest of its content
    recipe: str  # a digest of the method, its settings and the results version
    seed: int
    best_known: float | None
    settings: dict[str, Any]  # for a person to read

    @property
    def key(self) -> str:
        return digest(self.shop, self.recipe, self.seed)


class SavedRun(NamedTuple):
    heading: Heading
    record: Record


class Store:
    """Runs by their heading."""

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

    def path(self, key: str) -> Path:
        return self.folder / f"{key}.json"

    def get(self, heading: Heading) -> Record | None:
        """The saved run. One that is missing or damaged is simply run again."""
        saved = read_run(self.path(heading.key))
        return saved.record if saved else None

    def put(self, heading: Heading, record: Record) -> None:
        stamp = {"format": FORMAT, "version": VERSION, "key": heading.key}
        with atomically(self.path(heading.key)) as scratch:
            text = json.dumps(stamp | {"heading": heading._asdict(), "run": record})
            scratch.write_text(text, "utf-8")


def read_run(path: Path) -> SavedRun | None:
    """None if the file is missing or damaged."""
    with suppress(OSError, ValueError, KeyError, TypeError, RecursionError):
        saved = json.loads(path.read_bytes())
        record = checked_record(saved["run"])
        if saved["format"] != FORMAT or saved["key"] != path.stem:
            return None
        if saved["version"] == 1:  # it has no heading, so its names must stand in for the digests
            heading = Heading(record["shop"], record["method"], record["seed"], None, {})
            return SavedRun(heading, record)
        heading = Heading(**saved["heading"])
        if heading.best_known is not None:
            real_number("best_known", heading.best_known)
        if saved["version"] == VERSION and heading.key == path.stem:
            return SavedRun(heading._replace(settings=dict(heading.settings)), record)
    return None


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
