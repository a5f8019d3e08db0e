"""The --out folder: an nbgrader course, plus a record of each submission for resuming."""

import json
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass, field
from datetime import datetime
from pathlib import Path

import nbformat

from fjsp_teach import paths
from fjsp_teach.errors import InputError
from fjsp_teach.grading.intake.layouts.uploads import Sender

FORMAT = 2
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
    # Format 1 has none of the rest.
    edition: int = 1
    book: str = ""  # the assignment's name in the gradebook, which holds one edition under a name
    exposed: str = "release 0.1.0 had none"  # why the notebook was not isolated; empty if it was
    sender: Sender | None = None  # as the latest download called them
    attachment: int = 0  # Canvas's number for the graded file
    handed_in: str = ""  # when, if the download says
    overrides: str = ""  # a digest of the LMS's notebook, if one from elsewhere has replaced it
    graded_as: str = ""  # the id that the tests see, which never changes
    format: int = FORMAT  # as it was read

    def __post_init__(self) -> None:
        self.book = self.book or self.assignment
        self.graded_as = self.graded_as or self.student
        if isinstance(self.sender, dict):
            self.sender = Sender(**self.sender)

    @property
    def from_whom(self) -> Sender:
        return self.sender or Sender(self.student, id=self.student, name=self.student)

    @property
    def time(self) -> datetime | None:
        return datetime.fromisoformat(self.handed_in) if self.handed_in else None


class Folder:
    def __init__(self, root: Path) -> None:
        self.root = root
        self.gradebook = root / "gradebook.db"

    def master(self, name: str) -> Path:
        return self.root / "solutions" / name / f"{name}.ipynb"

    def file(self, step: str, record: Record, suffix: str = ".ipynb") -> Path:
        """Where nbgrader keeps the "submitted", "autograded" or "feedback" file."""
        name = record.assignment if step == "feedback" else record.book
        return self.root / step / record.student_id / name / f"{name}{suffix}"

    def records(self) -> list[Record]:
        records = map(read_record, sorted(self.root.glob("records/*/[!.]*.json")))
        return sorted(records, key=lambda record: (record.assignment, record.student))

    def save(self, record: Record) -> None:
        text = json.dumps(asdict(record), indent=1, ensure_ascii=False)
        write(self.record_file(record), text)

    def record_file(self, record: Record) -> Path:
        return self.root / "records" / record.assignment / f"{record.student_id}.json"

    def set_aside(self, record: Record) -> None:
        """Take a row out of the reports. Its files and marks stay."""
        path = self.record_file(record)
        path.replace(path.with_suffix(".replaced"))


def read_record(path: Path) -> Record:
    try:
        stored = json.loads(path.read_bytes())
        if (version := stored["format"]) > FORMAT:
            raise ValueError(f"its format {version} needs a newer fjsp-teach")
        return Record(**stored)
    except (OSError, ValueError, TypeError, KeyError, AttributeError) as error:
        raise InputError(
            f"Cannot read {path}: {error}. Delete it to grade that submission again."
        ) from error


def read_stored(path: Path) -> nbformat.NotebookNode:
    """A notebook that the grader wrote."""
    return nbformat.v4.reads(path.read_text(encoding="utf-8"))


def write(path: Path, content: str | bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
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
    lock = root / "records" / "lock"
    if not lock.exists():
        for name in (*ours, "gradebook.db", "grades.csv", "summary.html", "nbgrader_config.py"):
            if (root / name).exists():
                raise InputError(
                    f"--out {out} holds {name}, which fjsp-teach grade did not write. "
                    "Choose a new folder."
                )
    try:
        lock.parent.mkdir(parents=True, exist_ok=True)
        lock.touch()
    except OSError as error:
        raise InputError(f"Cannot use --out {out}: {error.strerror}.") from error
    with claimed(Folder(root)) as folder:
        if not (root / "nbgrader_config.py").exists():
            write(root / "nbgrader_config.py", _CONFIG)
        yield folder


@contextmanager
def claimed(folder: Folder) -> Iterator[Folder]:
    # SQLite's lock works on every system, and is released however the process ends.
    with closing(sqlite3.connect(folder.root / "records" / "lock", timeout=0)) as claim:
        try:
            claim.execute("BEGIN EXCLUSIVE")
        except sqlite3.OperationalError as error:
            raise InputError(f"Another fjsp-teach grade is writing to {folder.root}.") from error
        yield folder
