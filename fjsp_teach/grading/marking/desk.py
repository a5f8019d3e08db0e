"""A marks folder as a marker sees it. Other markers, the formgrader and `grade` may be at work."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Literal

from nbformat import NotebookNode
from nbgrader.api import Gradebook

from fjsp_teach.errors import InputError
from fjsp_teach.grading.marking.entries import Answer, Entry, Rivalry, exactly
from fjsp_teach.grading.marks import digests, gradebook, hand_marks, migration, recovery, terms
from fjsp_teach.grading.marks.folder import Folder, Record, read_stored
from fjsp_teach.grading.marks.opening import claimed, mend, opened
from fjsp_teach.grading.marks.register import registers_of
from fjsp_teach.grading.returning import reports
from fjsp_teach.grading.safe_text import printable

_PATIENCE = 20  # seconds to wait while another marker's page rewrites the reports

Stamp = tuple[int, int, int] | None


@dataclass
class Edit:
    """A marker saw `was` in one box, and typed `now`."""

    field: Literal["points", "comment"]
    was: str
    now: str


@dataclass
class Conflict:
    """Somebody else has changed that field meanwhile, so it was not saved."""

    field: str
    theirs: str
    mine: str


class AnswerChanged(InputError):
    pass


class Desk:
    def __init__(self, root: Path, tell: Callable[[str], None] = lambda _: None) -> None:
        self.folder, self._tell = Folder(root.resolve()), tell
        if not self.folder.record_files():
            raise InputError(f"{root} holds no marks. Give the folder that grade's --out wrote.")
        self._open: Gradebook | None = None  # opening it is too slow for every step
        self._book_stamps: list[Stamp] = []
        self._record_stamps: list[Stamp] = []
        self._graded: list[Record] = []
        self._rivalries: list[Rivalry] = []
        if migration.is_due(self.folder):  # otherwise the page opens even while `grade` runs
            self._mend()
        self.entries()

    def entries(self) -> list[Entry]:
        """As they are now, in the order of their keys."""
        self._follow_records()
        with self._book() as book:
            marks = gradebook.marks_of(book.db, self._graded, by_people=True)
            comments = gradebook.comments_in(book.db)
        records = {(record.book, record.student_id): record for record in self._graded}
        answers = [
            Answer(records[place.book, place.student_id], place, mark, comments.get(place, ""))
            for place, mark in marks.items()
        ]
        # A test with no score is for `grade` to run, and not for a person to mark.
        entries: list[Entry] = [each for each in answers if each.mark.by_hand or not each.is_test]
        return sorted([*entries, *self._rivalries], key=lambda entry: entry.key)

    def notebook(self, record: Record) -> NotebookNode:
        path = self.folder.file("autograded", record)
        return _read(path, stamp_of(path))

    def master(self, record: Record) -> NotebookNode:
        path = self.folder.master(record.book)
        return _read(path, stamp_of(path))

    def version(self, answer: Answer) -> str:
        """It changes with the work that a mark would be for."""
        work = digests.of_answers(self.notebook(answer.record)).get(answer.place.cell)
        return digests.digest(work, answer.mark.auto)

    def save(self, answer: Answer, version: str, edit: Edit) -> Conflict | None:
        """Write one field, unless somebody else has changed it. Empty points take the mark away."""
        with self._book() as book:
            gradebook.lock(book.db)
            if edit.field == "comment":
                comment = gradebook.comment_at(book, answer.place)
                text = printable(edit.now).strip()
                theirs = comment.manual_comment or ""
                if theirs not in (edit.was, text):
                    return Conflict("comment", theirs, edit.now)
                comment.manual_comment = text or None
            else:
                if version != self.version(answer):
                    raise AnswerChanged(
                        "This answer has changed since it was shown, so your points were not "
                        "saved. Read it again."
                    )
                grade, points = gradebook.grade_at(book, answer.place), _points(edit.now, answer)
                theirs = exactly(grade.manual_score)
                if theirs not in (edit.was, exactly(points)):
                    return Conflict("points", theirs, exactly(points))
                gradebook.set_points(grade, points)
            hand_marks.commit(book, self.folder)
        self._book_stamps = self._stamps_of_book()
        return None

    def choose(self, rivalry: Rivalry, record: Record) -> None:
        with claimed(self.folder, _PATIENCE):
            stored = terms.load(self.folder, record.assignment)
            stored.chosen[rivalry.register.rivalry(rivalry.person)] = record.student_id
            terms.save(self.folder, record.assignment, stored)

    def finish(self, patience: float = _PATIENCE) -> list[str]:
        """Rewrite the reports. Returns what to know about the uploads, and whose marks changed."""
        with claimed(self.folder, patience), opened(self.folder, self._tell) as book:
            written = reports.write_reports(self.folder, book)
        remarks = [remark for report in written.by_name.values() for remark in report.remarks]
        return [*remarks, *written.remarks, *written.changes]

    def _follow_records(self) -> None:
        folder = self.folder
        files = [*folder.record_files(), *sorted(folder.root.glob("records/*.json"))]
        stamps = list(map(stamp_of, files))
        if stamps == self._record_stamps:
            return
        records = folder.records()
        self._graded, self._rivalries = [record for record in records if not record.status], []
        for register in registers_of(folder, records).values():
            for person in filter(register.rivals, register.hand_ins):
                self._rivalries.append(Rivalry(register, person))
        self._record_stamps = stamps

    def _mend(self) -> None:
        with claimed(self.folder, _PATIENCE):
            mend(self.folder, self._tell)

    @contextmanager
    def _book(self) -> Iterator[Gradebook]:
        """Nothing is locked or remembered between two uses, and the file itself may be replaced."""
        with gradebook.explained(self.folder.gradebook):
            try:
                if self._stamps_of_book() != self._book_stamps:
                    self._look_at_book()
                assert self._open
                yield self._open
            finally:
                if self._open:
                    self._open.close()

    def _look_at_book(self) -> None:
        """Somebody else has written to it, or it is lost."""
        folder, path = self.folder, self.folder.gradebook
        is_whole = recovery.is_sound(path) and hand_marks.load(folder) is not None
        if is_whole:
            self._open = self._open or gradebook.open_book(path)
            is_whole = not recovery.lacks_marks(self._open, folder, self._graded)
            self._open.close()
        if not is_whole:
            self._mend()
        self._open = self._open or gradebook.open_book(path)
        hand_marks.commit(self._open, folder)
        self._book_stamps = self._stamps_of_book()

    def _stamps_of_book(self) -> list[Stamp]:
        return [stamp_of(self.folder.gradebook), stamp_of(self.folder.root / hand_marks.FILE)]


def stamp_of(path: Path) -> Stamp:
    try:
        status = path.stat()
    except FileNotFoundError:
        return None
    return status.st_ino, status.st_mtime_ns, status.st_size


@lru_cache(16)
def _read(path: Path, stamp: Stamp) -> NotebookNode:
    return read_stored(path)


def _points(typed: str, answer: Answer) -> float | None:
    text, most = typed.strip().replace(",", "."), answer.mark.most
    if not text:
        return None
    if not re.fullmatch(r"\d+\.?\d{0,6}|\.\d{1,6}", text) or float(text) > most:
        raise InputError(f"The points must be a number from 0 to {most:g}. They were not saved.")
    return float(text)
