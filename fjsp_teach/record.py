"""The learner's record: what they have passed, and their work in the pictures.

It is a small file beside the notebooks. Nothing here raises an error over that file, so no lesson
stops because of it.
"""

import hashlib
import itertools
import json
import os
from pathlib import Path
from typing import Any

from fjsp_teach.errors import InputError
from fjsp_teach.paths import RECORD, atomically, user_path

FORMAT, VERSION = "fjsp-teach progress", 1
_FOLDER = Path.cwd()  # a kernel starts beside its notebook, and may be moved later
_unsaved_passes: set[str] = set()
_unsaved_work: dict[str, Any] = {}


class _Damaged(InputError):
    pass


def record_path() -> Path:
    return user_path(os.environ.get("FJSP_TEACH_PROGRESS") or _FOLDER / RECORD)


def passed() -> tuple[set[str], str]:
    """The names of all that is passed, and a remark if the file could not be read."""
    record, remark = _current()
    return set(record["passed"]), remark


def note_pass(name: str) -> str:
    """Add a name to the record. Returns a remark if something was amiss."""
    _unsaved_passes.add(name)
    return _save()


def work_name(kind: str, *facts: Any) -> str:
    """What a piece of work is kept under. The `facts` tell it from others of its kind."""
    return f"{kind} {hashlib.sha256(ascii(facts).encode()).hexdigest()[:12]}"


def recall(name: str) -> Any:
    """The work that was kept under this name, or None. The file may have been edited."""
    return _current()[0]["work"].get(name)


def keep_work(name: str, work: Any) -> str:
    """Keep plain data, or forget it if it is None. Returns a remark if something was amiss."""
    _unsaved_work[name] = work
    return _save()


def forget_work() -> str:
    _unsaved_work.update(dict.fromkeys(_current()[0]["work"]))
    return _save()


def _current() -> tuple[dict[str, Any], str]:
    try:
        record, remark = _read_record(record_path()), ""
    except _Damaged as error:
        record, remark = _empty(), f"{error} Your next pass sets it aside, and starts a new record."
    except InputError as error:
        record, remark = _empty(), str(error)
    return _with_unsaved(record), remark


def _with_unsaved(record: dict[str, Any]) -> dict[str, Any]:
    work = record["work"] | _unsaved_work
    return record | {
        "passed": sorted(_unsaved_passes.union(record["passed"])),
        "work": {name: each for name, each in work.items() if each is not None},
    }


def _save() -> str:
    path, remark = record_path(), ""
    try:
        try:
            old = _read_record(path)  # each time, as another notebook may have added to it
        except _Damaged as error:
            remark = f"{error} It is now {_set_aside(path).name}, and a new record is begun."
            old = _empty()
        if (new := _with_unsaved(old)) != old:
            with atomically(path) as scratch:
                scratch.write_text(json.dumps(new, indent=1) + "\n", encoding="utf-8")
    except InputError as error:
        return f"{error} What you did is remembered only until the kernel stops."
    _unsaved_passes.clear()
    _unsaved_work.clear()
    return remark


def _empty() -> dict[str, Any]:
    return {"format": FORMAT, "version": VERSION, "passed": [], "work": {}}


def _read_record(path: Path) -> dict[str, Any]:
    damaged = _Damaged(f"Your record of progress, {path.name}, is damaged.")
    if not os.path.lexists(path):
        return _empty()
    if not os.path.isfile(path):
        raise InputError(f"Your progress is kept in {path}, but that is not a file.")
    try:
        record = json.loads(path.read_bytes())
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None
    except (ValueError, RecursionError):
        raise damaged from None
    if not isinstance(record, dict) or record.get("format") != FORMAT:
        raise damaged
    version, names = record.get("version"), record.get("passed")
    if isinstance(version, int) and version > VERSION:
        raise InputError(f"{path.name} is from a newer fjsp-teach. Upgrade the kit to use it.")
    if version != VERSION or not isinstance(names, list):
        raise damaged
    if not all(isinstance(name, str) for name in names):
        raise damaged
    if not isinstance(record.setdefault("work", {}), dict):
        raise damaged
    return record


def _set_aside(path: Path) -> Path:
    names = (path.with_name(f"{path.stem}-damaged-{n}{path.suffix}") for n in itertools.count(1))
    free = next(name for name in names if not os.path.lexists(name))
    try:
        return path.rename(free)
    except OSError as error:
        raise InputError(f"{path} is damaged, and cannot be moved: {error.strerror}.") from None
