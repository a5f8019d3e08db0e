"""The --out folder: an nbgrader course, plus a record of each submission."""

import json
import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import nbformat

from fjsp_teach import paths
from fjsp_teach.errors import InputError
from fjsp_teach.grading.intake.layouts.uploads import Sender
from fjsp_teach.grading.marks.attempts import Attempt

FORMAT = 3
_FILES = (
    *("gradebook.db", "hand-marks.json", "nbgrader_config.py"),
    *("grades.csv", "totals.csv", "summary.html"),
)
_CONFIG = '''"""Lets nbgrader and its formgrader work on this folder."""

from pathlib import Path

from fjsp_teach.grading import configure

c = get_config()
configure(c, Path(__file__).parent)
'''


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
    exposed: str = "release 0.1.0 had none"  # why the notebook was not isolated; empty if it was
    sender: Sender | None = None  # as the latest download called them
    attempt: Attempt = field(default_factory=Attempt)  # the one that was graded
    unusable: str = ""  # what was wrong with a later hand-in, which therefore did not replace it
    failed: Attempt | None = None  # that hand-in, if it is known to be later
    graded_as: str = ""  # the id that the tests see, which never changes
    brief_digests: bool = False  # format 1 digested only a written answer's own cell
    format: int = FORMAT

    def __post_init__(self) -> None:
        self.book = self.book or self.assignment
        self.graded_as = self.graded_as or self.student
        if isinstance(self.sender, dict):
            self.sender = Sender(**self.sender)
        if isinstance(self.attempt, dict):
            self.attempt = Attempt(**self.attempt)
        if isinstance(self.failed, dict):
            self.failed = Attempt(**self.failed)

    @property
    def from_whom(self) -> Sender:
        return self.sender or Sender(self.student, id=self.student, name=self.student)


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.gradebook = root / "gradebook.db"
        self.lock = root / "records" / "lock"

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
        records = map(read_record, self.record_files())
        return sorted(records, key=lambda record: (record.assignment, record.student))

    def record_files(self) -> list[Path]:
        return sorted(self.root.glob("records/*/[!.]*.json"))

    def save(self, record: Record) -> None:
        text = json.dumps(asdict(record), indent=1, ensure_ascii=False)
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


def read_record(path: Path) -> Record:
    try:
        stored = read_versioned(path, FORMAT)
        return Record(**(stored if stored["format"] == FORMAT else _upgraded(stored)))
    except (OSError, ValueError, TypeError, KeyError, AttributeError) as error:
        raise InputError(
            f"Cannot read {path}: {error}. Delete it to grade that submission again."
        ) from error


def _upgraded(stored: dict[str, Any]) -> dict[str, Any]:
    """A record of format 1 or 2. `migration.py` adds what only the rest of the folder knows."""
    time, overridden = stored.pop("handed_in", ""), stored.pop("overrides", "")
    attempt = Attempt(
        attachment=stored.pop("attachment", 0),
        time=time,
        latest=time,
        late="late" in stored["notes"],
        emailed=bool(overridden),
        superseded=[overridden] if overridden else [],
    )
    notes = [note for note in stored["notes"] if note != "late"]
    brief = stored["format"] == 1
    return stored | {"attempt": attempt, "notes": notes, "brief_digests": brief, "format": FORMAT}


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


@contextmanager
def open_folder(out: Path, submissions: Path) -> Iterator[Folder]:
    """Claim `out` for this run, unless that could overwrite anything of the lecturer's."""
    root, originals = out.resolve(), submissions.resolve()
    ours = ("solutions", "submitted", "autograded", "feedback", "records", "upload")
    if root.is_relative_to(originals) or any(originals.is_relative_to(root / n) for n in ours):
        raise InputError(f"--out {out} overlaps the submissions. Choose a folder elsewhere.")
    if "?" in str(root):  # it would end the gradebook's URL
        raise InputError(f"nbgrader cannot work in {root}. Choose a path without a question mark.")
    lock = Folder(root).lock
    if not Folder(root).is_in_use:
        for name in (*ours, *_FILES):
            if (root / name).exists():
                raise InputError(
                    f"--out {out} holds {name}, which fjsp-teach grade did not write. "
                    "Choose a new folder."
                )
    try:
        lock.parent.mkdir(parents=True, exist_ok=True)
        lock.touch()
    except OSError as error:
        raise InputError(f"Cannot use --out {out}: {paths.cause_of(error)}.") from error
    with claimed(Folder(root)) as folder:
        if not (root / "nbgrader_config.py").exists():
            write(root / "nbgrader_config.py", _CONFIG)
        yield folder


@contextmanager
def claimed(folder: Folder, patience: float = 0) -> Iterator[Folder]:
    """One command at a time writes records and reports. `patience` is in seconds."""
    # SQLite's lock works on every system, and is released however the process ends.
    with ExitStack() as stack:
        try:
            claim = stack.enter_context(closing(sqlite3.connect(folder.lock, timeout=patience)))
            claim.execute("BEGIN EXCLUSIVE")
        except sqlite3.Error as error:
            if error.sqlite_errorcode == sqlite3.SQLITE_BUSY:
                raise InputError(
                    f"Another fjsp-teach grade or mark is writing to {folder.root}. "
                    "Try again when it has finished."
                ) from error
            raise database_fault(folder.lock, error) from error
        yield folder


def database_fault(path: Path, error: BaseException | None) -> InputError:
    code = getattr(error, "sqlite_errorcode", None)
    if code == sqlite3.SQLITE_BUSY:
        cause = "it is locked. Close whatever else has it open"
    elif code == sqlite3.SQLITE_FULL or not shutil.disk_usage(path.parent).free:
        cause = "the disk is full. Make room"
    else:
        cause = f"{error}. Check that its disk has room and can be written to"
    return InputError(f"Cannot use {path}: {cause}, and try again. Finished work is kept.")
