"""hand-marks.json: the second copy of every mark and comment that a person has given.

Each save gives the copy and the gradebook the same new revision, under one lock. So if their
revisions differ, one of the two files has been replaced.
"""

import json
import secrets
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import NamedTuple

from nbgrader.api import Comment, Grade, Gradebook, MissingEntry
from sqlalchemy import event, text
from sqlalchemy.orm import Session

from fjsp_teach.errors import InputError
from fjsp_teach.grading.marks import gradebook
from fjsp_teach.grading.marks.folder import Folder, write
from fjsp_teach.grading.marks.gradebook import Place

FORMAT = 1
FILE = "hand-marks.json"
_PRAGMAS = ("user_version", "application_id")  # two numbers that SQLite keeps for its users


@dataclass
class Given:
    """It stays in the copy, empty, after a marker has taken it back."""

    points: float | None = None
    extra_credit: float | None = None
    changed: bool = False
    comment: str = ""


class Revision(NamedTuple):
    saves: int = 0
    token: int = 0  # random, as two copies of a folder may have had as many saves


@dataclass
class Copy:
    revision: Revision = Revision()
    marks: dict[Place, Given] = field(default_factory=dict)


def load(folder: Folder) -> Copy | None:
    """None if it is missing or damaged."""
    try:
        stored = json.loads((folder.root / FILE).read_bytes())
        is_newer = stored["format"] > FORMAT
        if not is_newer:
            marks = {Place(*each.pop("place")): Given(**each) for each in stored["marks"]}
            return Copy(Revision(*map(int, stored["revision"])), marks)
    except (FileNotFoundError, ValueError, TypeError, KeyError, AttributeError):
        return None
    raise InputError(f"{folder.root / FILE} needs a newer fjsp-teach.")


def revision_of(session: Session) -> Revision:
    return Revision(*(session.execute(text(f"PRAGMA {name}")).scalar_one() for name in _PRAGMAS))


def commit(book: Gradebook, folder: Folder, *, always: bool = False) -> None:
    """Commit, and bring the copy up to date. With `always`, raise the revision in any case."""
    book.db.flush()
    gradebook.lock(book.db)
    _keep(book.db, folder, always)
    book.db.commit()


def restore(book: Gradebook, copy: Copy, submissions: set[tuple[str, str]]) -> None:
    """Put the copy's marks back on these submissions, and commit.

    A gradebook that has had more saves than the copy keeps its own marks, and gets what it lacks.
    """
    gradebook.lock(book.db)
    copy_wins = copy.revision.saves >= revision_of(book.db).saves
    for place, given in copy.marks.items():
        if (place.book, place.student_id) not in submissions:
            continue
        with suppress(MissingEntry):  # a code cell has a comment, and no points
            grade = gradebook.grade_at(book, place)
            if copy_wins or (grade.manual_score is None and not grade.extra_credit):
                gradebook.set_points(grade, given.points)
                grade.extra_credit = given.extra_credit
                grade.needs_manual_grade |= given.changed
        with suppress(MissingEntry):  # a test has points, and no comment
            comment = gradebook.comment_at(book, place)
            if copy_wins or not comment.manual_comment:
                comment.manual_comment = given.comment or None
    set_revision(book.db, copy.revision)
    book.db.commit()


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
    if copy and copy.revision != revision:
        return  # recovery.py must bring the two together first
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
        revision = Revision(revision.saves + 1, secrets.randbits(31))
        set_revision(session, revision)
        rows = [{"place": place, **vars(given)} for place, given in sorted(marks.items())]
        stored = {"format": FORMAT, "revision": revision, "marks": rows}
        write(folder.root / FILE, json.dumps(stored, ensure_ascii=False, indent=1))


def set_revision(session: Session, revision: Revision) -> None:
    for name, number in zip(_PRAGMAS, revision, strict=True):
        session.execute(text(f"PRAGMA {name} = {number:d}"))
