"""hand-marks.json: the second copy of every mark and comment that a person has given.

The copy and the gradebook each hold a revision number, and are written under one lock. So a
gradebook with a lower number than the copy is not the one that the marks were saved in.
"""

import json
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from nbgrader.api import Comment, Grade, Gradebook, MissingEntry
from sqlalchemy import event, text
from sqlalchemy.orm import Session

from fjsp_teach.errors import InputError
from fjsp_teach.grading.marks import gradebook
from fjsp_teach.grading.marks.folder import Folder, write
from fjsp_teach.grading.marks.gradebook import Place

FORMAT = 1
FILE = "hand-marks.json"


@dataclass
class Given:
    """It stays in the copy, empty, after a marker has taken it back."""

    points: float | None = None
    extra_credit: float | None = None
    changed: bool = False
    comment: str = ""


@dataclass
class Copy:
    revision: int = 0
    marks: dict[Place, Given] = field(default_factory=dict)


def load(folder: Folder) -> Copy | None:
    """None if it is missing or damaged."""
    try:
        stored = json.loads((folder.root / FILE).read_bytes())
        is_newer = stored["format"] > FORMAT
        if not is_newer:
            marks = {Place(*each.pop("place")): Given(**each) for each in stored["marks"]}
            return Copy(int(stored["revision"]), marks)
    except (FileNotFoundError, ValueError, TypeError, KeyError, AttributeError):
        return None
    raise InputError(f"{folder.root / FILE} needs a newer fjsp-teach.")


def revision_of(session: Session) -> int:
    return int(session.execute(text("PRAGMA user_version")).scalar_one())


def commit(book: Gradebook, folder: Folder, *, always: bool = False) -> None:
    """Commit, and bring the copy up to date. With `always`, raise the revision in any case."""
    book.db.flush()
    gradebook.lock(book.db)
    _keep(book.db, folder, always)
    book.db.commit()


def restore(book: Gradebook, copy: Copy, submissions: set[tuple[str, str]]) -> None:
    """Put the copy's marks back on these submissions. The caller commits."""
    for place, given in copy.marks.items():
        if (place.book, place.student_id) in submissions:
            with suppress(MissingEntry):  # a code cell has a comment, and no points
                grade = gradebook.grade_at(book, place)
                gradebook.set_points(grade, given.points)
                grade.extra_credit = given.extra_credit
                grade.needs_manual_grade |= given.changed
            with suppress(MissingEntry):  # a test has points, and no comment
                gradebook.comment_at(book, place).manual_comment = given.comment or None
    book.db.flush()
    set_revision(book.db, copy.revision)


@cache
def follow_formgrader(root: Path) -> None:
    """From now on, copy each mark that nbgrader saves for this folder in this process."""
    folder = Folder(root)

    @event.listens_for(Session, "after_flush")
    def copy_marks(session: Session, _: object) -> None:
        database = session.get_bind().engine.url.database
        is_ours = database is not None and Path(database).resolve() == folder.gradebook.resolve()
        if is_ours and any(isinstance(row, Grade | Comment) for row in session.dirty):
            _keep(session, folder)


def _keep(session: Session, folder: Folder, always: bool = False) -> None:
    copy, revision = load(folder), revision_of(session)
    if copy and copy.revision > revision:
        return  # the gradebook is the one that needs mending
    present, earlier = gradebook.submissions_in(session), copy.marks if copy else {}
    marks = {
        place: Given() if (place.book, place.student_id) in present else given
        for place, given in earlier.items()
    }
    for place, mark in gradebook.marks_in(session, by_people=True).items():
        if mark.by_hand or mark.extra:
            marks[place] = Given(mark.manual, mark.extra, mark.changed)
    for place, comment in gradebook.comments_in(session).items():
        marks.setdefault(place, Given()).comment = comment
    if always or copy != Copy(revision, marks):
        set_revision(session, revision + 1)
        rows = [{"place": place, **vars(given)} for place, given in sorted(marks.items())]
        stored = {"format": FORMAT, "revision": revision + 1, "marks": rows}
        write(folder.root / FILE, json.dumps(stored, ensure_ascii=False, indent=1))


def set_revision(session: Session, revision: int) -> None:
    session.execute(text(f"PRAGMA user_version = {revision:d}"))
