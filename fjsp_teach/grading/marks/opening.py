"""Opening a marks folder: it is claimed, its gradebook made whole, and its format made today's."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from nbgrader.api import Gradebook

from fjsp_teach import paths
from fjsp_teach.errors import InputError
from fjsp_teach.grading.marks import migration, recovery
from fjsp_teach.grading.marks.folder import Folder, database_fault, write
from fjsp_teach.grading.marks.migration import old_records

_FOLDERS = ("solutions", "submitted", "autograded", "feedback", "records", "upload")
_FILES = ("gradebook.db", "hand-marks.json", "nbgrader_config.py")
_REPORTS = ("grades.csv", "totals.csv", "summary.html")
_SETTINGS = '''"""Lets nbgrader and its formgrader work on this folder."""

from pathlib import Path

from fjsp_teach.grading import configure

c = get_config()
configure(c, Path(__file__).parent)
'''


def folder_for(out: Path, submissions: Path) -> Folder:
    """The folder `out`, unless grading into it could overwrite anything of the lecturer's."""
    root, originals = out.resolve(), submissions.resolve()
    is_among_ours = any(originals.is_relative_to(root / name) for name in _FOLDERS)
    if is_among_ours or root.is_relative_to(originals):
        raise InputError(f"--out {out} overlaps the submissions. Choose a folder elsewhere.")
    if "?" in str(root):  # it would end the gradebook's URL
        raise InputError(f"nbgrader cannot work in {root}. Choose a path without a question mark.")
    folder = Folder(root)
    taken = [name for name in (*_FOLDERS, *_FILES, *_REPORTS) if (root / name).exists()]
    if taken and not folder.is_in_use:
        raise InputError(
            f"--out {out} holds {taken[0]}, which fjsp-teach grade did not write. "
            "Choose a new folder."
        )
    return folder


@contextmanager
def opened(folder: Folder, tell: Callable[[str], None]) -> Iterator[Gradebook]:
    """Yield the gradebook of a folder that the caller has claimed."""
    records = old_records.read_all(folder)
    with recovery.whole_book(folder, records, tell) as book:
        if not folder.settings.exists():
            write(folder.settings, _SETTINGS)
        migration.migrate(folder, records, book)
        yield book


def mend(folder: Folder, tell: Callable[[str], None]) -> None:
    """Do all that opening does, for a caller that has no use for the gradebook yet."""
    with opened(folder, tell):
        pass


@contextmanager
def claimed(folder: Folder, patience: float = 0) -> Iterator[None]:
    """One command at a time writes records and reports. `patience` is in seconds."""
    try:
        folder.lock.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"Cannot use --out {folder.root}: {paths.cause_of(error)}.") from error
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
        yield
