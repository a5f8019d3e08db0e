"""Opening a folder's gradebook. One that is lost, damaged or replaced is built again."""

import shutil
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from itertools import count
from pathlib import Path

from nbformat import NotebookNode
from nbgrader.api import Gradebook

from fjsp_teach.errors import InputError
from fjsp_teach.grading.authoring.masters import notebooks_in
from fjsp_teach.grading.marks import gradebook, hand_marks
from fjsp_teach.grading.marks.folder import Folder, Record, read_stored

_DAMAGED = (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


@contextmanager
def whole_book(
    folder: Folder, records: list[Record], tell: Callable[[str], None]
) -> Iterator[Gradebook]:
    """The caller has claimed the folder."""
    graded = [record for record in records if record.answers]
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
                _keep_both(book, folder, tell)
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
    """Whether it does not belong to the copy, or a student's notebook is missing from it."""
    gradebook.lock(book.db)
    is_stale, present = _is_stale(book, folder), gradebook.submissions_in(book.db)
    book.db.rollback()
    absent = [each for each in records if (each.book, each.student_id) not in present]
    return is_stale or any(folder.file("autograded", each).exists() for each in absent)


def _is_stale(book: Gradebook, folder: Folder) -> bool:
    copy = hand_marks.load(folder)
    return copy is not None and copy.revision != hand_marks.revision_of(book.db)


def enter_again(book: Gradebook, folder: Folder, record: Record, notebook: NotebookNode) -> None:
    """For a notebook that the gradebook lacks: the copy may still have its marks."""
    copy, whose = hand_marks.load(folder), (record.book, record.student_id)
    if copy and any((place.book, place.student_id) == whose for place in copy.marks):
        _mark_as_unfinished(book)
        gradebook.save_scores(book, *whose, notebook, [])
        hand_marks.restore(book, copy, {whose})


def _rebuild(book: Gradebook, folder: Folder) -> None:
    """The automatic scores are in the notebooks that were run, so none is run again."""
    copy = hand_marks.load(folder) or hand_marks.Copy()
    intact: set[tuple[str, str]] = set()
    if not _is_stale(book, folder):
        intact = gradebook.submissions_in(book.db)
        _mark_as_unfinished(book)
    for name, master in notebooks_in(folder.root / "solutions").items():
        gradebook.register(book, name, read_stored(master))
        for student in sorted((folder.root / "autograded").glob("*")):
            if (name, student.name) not in intact:
                with suppress(InputError):  # one that is lost is run again by `grade`
                    notebook = read_stored(student / name / master.name)
                    gradebook.save_scores(book, name, student.name, notebook, [])
    hand_marks.restore(book, copy, gradebook.submissions_in(book.db) - intact)


def _mark_as_unfinished(book: Gradebook) -> None:
    """Until the marks are back, nothing may take their absence for a marker's wish."""
    gradebook.lock(book.db)
    hand_marks.set_revision(book.db, hand_marks.Revision())
    book.db.commit()


def _keep_both(book: Gradebook, folder: Folder, tell: Callable[[str], None]) -> None:
    """A backup, or a colleague's gradebook, may have other marks for the same answers."""
    if hand_marks.revision_of(book.db).saves and _is_stale(book, folder):
        files = folder.gradebook, folder.root / hand_marks.FILE
        kept = [Path(shutil.copy(path, _free_name(path, "before"))).name for path in files]
        tell(
            f"gradebook.db and {hand_marks.FILE} do not belong together, so their marks are "
            "merged. Where both have a mark, the file with more saves counts. Both are kept, as "
            f"{' and '.join(kept)}."
        )


def _put_aside(path: Path, tell: Callable[[str], None]) -> None:
    """A damaged file is never overwritten, as somebody may still get something out of it."""
    if path.exists():
        aside = path.rename(_free_name(path, "damaged"))
        tell(f"{path.name} is damaged, and was moved to {aside.name}.")


def _free_name(path: Path, word: str) -> Path:
    names = (path.with_name(f"{path.name}.{word}-{number}") for number in count(1))
    return next(name for name in names if not name.exists())


def _nothing_to_restore(folder: Folder) -> InputError:
    return InputError(
        f"{folder.gradebook} is lost or damaged, and there is no {hand_marks.FILE} to restore your "
        "marks from. Nothing was changed. Put back a copy of either file. If you have none, grade "
        "into a new folder, and copy your marks and comments from the pages in feedback/."
    )
