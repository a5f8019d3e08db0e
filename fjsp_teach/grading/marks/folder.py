"""The --out folder: an nbgrader course, plus a record of each submission."""

import json
import shutil
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import nbformat

from fjsp_teach import paths
from fjsp_teach.errors import InputError
from fjsp_teach.grading.intake.layouts.uploads import Sender
from fjsp_teach.grading.marks.attempts import Attempt

FORMAT = 4


@dataclass
class Record:
    """What `grade` found out about one submission. Its marks are in the gradebook."""

    student: str
    student_id: str  # in the gradebook, and in folder names
    assignment: str
    fingerprint: str = ""  # of all that the marks depend on; empty if it should be tried again
    status: str = ""  # empty if the notebook was run
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    answers: dict[str, str] = field(default_factory=dict)  # for each mark, a digest of the work
    changed: list[str] = field(default_factory=list)  # cells whose work a resubmission changed
    edition: int = 1
    book: str = ""  # the assignment's name in the gradebook, which holds one edition under a name
    exposed: str = ""  # why the notebook was not isolated; empty if it was
    sender: Sender | None = None  # as the latest download called them, if that is known
    attempt: Attempt = field(default_factory=Attempt)  # the one that was graded
    unusable: str = ""  # what was wrong with a later hand-in, which therefore did not replace it
    failed: Attempt | None = None  # that hand-in, if it is known to be later
    graded_as: str = ""  # the id that the tests see, which never changes
    tasks: str = ""  # a digest of the task folders that it was run with, if that is known

    def __post_init__(self) -> None:
        self.book = self.book or self.assignment
        self.graded_as = self.graded_as or self.student

    @staticmethod
    def of(stored: dict[str, Any]) -> "Record":
        fields = {key: value for key, value in stored.items() if key != "format"}
        for key, kind in ("sender", Sender), ("attempt", Attempt), ("failed", Attempt):
            if fields.get(key):
                fields[key] = kind(**fields[key])
        return Record(**fields)

    @property
    def from_whom(self) -> Sender:
        return self.sender or Sender(self.student, id=self.student, name=self.student)


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.gradebook = root / "gradebook.db"
        self.lock = root / "records" / "lock"
        self.settings = root / "nbgrader_config.py"

    @property
    def is_in_use(self) -> bool:
        """Whether `grade` has written here."""
        return self.lock.exists() or (self.gradebook.exists() and bool(self.record_files()))

    def master(self, name: str) -> Path:
        return self.root / "solutions" / name / f"{name}.ipynb"

    def read_master(self, name: str) -> nbformat.NotebookNode:
        path = self.master(name)
        return read_stored(path) if path.exists() else nbformat.NotebookNode(cells=[])

    def file(self, step: str, record: Record, suffix: str = ".ipynb") -> Path:
        """Where nbgrader keeps the "submitted", "autograded" or "feedback" file."""
        name = record.assignment if step == "feedback" else record.book
        return self.root / step / record.student_id / name / f"{name}{suffix}"

    def records(self) -> list[Record]:
        return in_order(map(_read_record, self.record_files()))

    def record_files(self) -> list[Path]:
        return sorted(self.root.glob("records/*/[!.]*.json"))

    def save(self, record: Record) -> None:
        text = json.dumps({"format": FORMAT, **asdict(record)}, indent=1, ensure_ascii=False)
        write(self.record_file(record), text)

    def record_file(self, record: Record) -> Path:
        return self.root / "records" / record.assignment / f"{record.student_id}.json"

    def set_aside(self, record: Record) -> None:
        """Take a row out of the reports. Its files and marks stay."""
        path = self.record_file(record)
        path.replace(path.with_suffix(".replaced"))


def read_versioned(path: Path, newest: int) -> dict[str, Any]:
    """A JSON file of the folder. Raises ValueError if its format is after `newest`."""
    stored: dict[str, Any] = json.loads(path.read_bytes())
    if stored["format"] > newest:
        raise ValueError(f"its format {stored['format']} needs a newer fjsp-teach")
    return stored


def in_order(records: Iterable[Record]) -> list[Record]:
    return sorted(records, key=lambda record: (record.assignment, record.student))


@contextmanager
def stored_record(path: Path) -> Iterator[dict[str, Any]]:
    """A record's JSON. Whatever the block finds wrong with it becomes a message."""
    try:
        yield read_versioned(path, FORMAT)
    except (OSError, ValueError, TypeError, KeyError, AttributeError) as error:
        raise InputError(
            f"Cannot read {path}: {error}. Delete it to grade that submission again."
        ) from error


def _read_record(path: Path) -> Record:
    with stored_record(path) as stored:
        return Record.of(stored)


def read_stored(path: Path) -> nbformat.NotebookNode:
    """A notebook that the grader wrote."""
    try:
        return nbformat.v4.reads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError, AttributeError, KeyError, TypeError) as error:
        raise InputError(f"{path} is lost or damaged. Run grade again to write it.") from error


def write(path: Path, content: str | bytes) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {paths.cause_of(error)}.") from error
    with paths.atomically(path) as scratch:
        scratch.write_bytes(content if isinstance(content, bytes) else content.encode("utf-8"))


def database_fault(path: Path, error: BaseException | None) -> InputError:
    code = getattr(error, "sqlite_errorcode", None)
    if code == sqlite3.SQLITE_BUSY:
        cause = "it is locked. Close whatever else has it open"
    elif code == sqlite3.SQLITE_FULL or not shutil.disk_usage(path.parent).free:
        cause = "the disk is full. Make room"
    else:
        cause = f"{error}. Check that its disk has room and can be written to"
    return InputError(f"Cannot use {path}: {cause}, and try again. Finished work is kept.")
