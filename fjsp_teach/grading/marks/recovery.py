"""Opening a folder's gradebook. One that is lost, damaged or out of date is built again."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from itertools import count
from pathlib import Path

from nbgrader.api import Gradebook

from fjsp_teach.errors import InputError
from fjsp_teach.grading.authoring.masters import notebooks_in
from fjsp_teach.grading.marks import gradebook, hand_marks
from fjsp_teach.grading.marks.folder import Folder, Record, read_stored

_DAMAGED = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


@contextmanager
def whole_book(folder: Folder, tell: Callable[[str], None]) -> Iterator[Gradebook]:
    """The caller has claimed the folder."""
    graded = [record for record in folder.records() if record.answers]
    with gradebook.explained(folder.gradebook):
        has_copy = hand_marks.load(folder) is not None
        if not is_sound(folder.gradebook):
            if graded and not has_copy:
                raise _nothing_to_restore(folder)
            _put_aside(folder.gradebook, tell)
        with gradebook.open_book(folder.gradebook) as book:
            if graded and not has_copy and not gradebook.submissions_in(book.db):
                raise _nothing_to_restore(folder)
            if not has_copy:
                _put_aside(folder.root / hand_marks.FILE, tell)
            if lacks_marks(book, folder, graded):
                _rebuild(book, folder)
                tell(f"The gradebook was built again, with your marks from {hand_marks.FILE}.")
            hand_marks.commit(book, folder)
            yield book


def is_sound(path: Path) -> bool:
    if not path.is_file():
        return False
    try:
        with closing(sqlite3.connect(path)) as database:
            database.execute("SELECT * FROM alembic_version")
            return bool(database.execute("PRAGMA integrity_check(1)").fetchone() == ("ok",))
    except UnicodeError:
        return False
    except sqlite3.DatabaseError as error:
        if error.sqlite_errorcode & 0xFF in _DAMAGED:
            return False
        raise


def lacks_marks(book: Gradebook, folder: Folder, records: list[Record]) -> bool:
    """Whether it is older than the copy, or a student's notebook is missing from it."""
    gradebook.lock(book.db)
    is_stale, present = _is_stale(book, folder), gradebook.submissions_in(book.db)
    book.db.rollback()
    absent = [each for each in records if (each.book, each.student_id) not in present]
    return is_stale or any(folder.file("autograded", each).exists() for each in absent)


def _is_stale(book: Gradebook, folder: Folder) -> bool:
    copy = hand_marks.load(folder)
    return copy is not None and copy.revision > hand_marks.revision_of(book.db)


def _rebuild(book: Gradebook, folder: Folder) -> None:
    """The automatic scores are in the notebooks that were run, so none is run again."""
    copy = hand_marks.load(folder) or hand_marks.Copy()
    intact = set() if _is_stale(book, folder) else gradebook.submissions_in(book.db)
    # Should this be interrupted, the gradebook must still be seen to need it.
    hand_marks.set_revision(book.db, 0)
    book.db.commit()
    rebuilt = set()
    for name, master in notebooks_in(folder.root / "solutions").items():
        gradebook.register(book, name, read_stored(master))
        for student in sorted((folder.root / "autograded").glob("*")):
            path = student / name / master.name
            if path.is_file() and (name, student.name) not in intact:
                gradebook.save_scores(book, name, student.name, read_stored(path), [])
                rebuilt.add((name, student.name))
    gradebook.lock(book.db)
    hand_marks.restore(book, copy, rebuilt)
    book.db.commit()


def _put_aside(path: Path, tell: Callable[[str], None]) -> None:
    """A damaged file is never overwritten, as somebody may still get something out of it."""
    if path.exists():
        names = (path.with_name(f"{path.name}.damaged-{number}") for number in count(1))
        aside = next(name for name in names if not name.exists())
        path.rename(aside)
        tell(f"{path.name} is damaged, and was moved to {aside.name}.")


def _nothing_to_restore(folder: Folder) -> InputError:
    return InputError(
        f"{folder.gradebook} is lost or damaged, and there is no {hand_marks.FILE} to restore your "
        "marks from. Nothing was changed. Put back a copy of either file. If you have none, grade "
        "into a new folder, and copy your marks and comments from the pages in feedback/."
    )
