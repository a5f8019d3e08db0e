"""Each student's score and status, from the records and the gradebook's present marks."""

from dataclasses import dataclass, field

from nbgrader.api import Gradebook

from fjsp_teach.grading import cells
from fjsp_teach.grading.marks.folder import Folder, Record
from fjsp_teach.grading.marks.gradebook import Mark, marks_of
from fjsp_teach.grading.marks.register import Register
from fjsp_teach.grading.roster.matching import student_for
from fjsp_teach.grading.roster.people import Person
from fjsp_teach.grading.safe_text import printable


@dataclass
class Row:
    record: Record
    max_score: float
    status: str
    notes: list[str]
    page: str = ""  # the feedback page, relative to the folder; empty if nothing was handed in
    raw_score: float | None = None
    penalty: float = 0
    time_unknown: bool = False
    waiting: bool = False  # for a mark by hand
    is_blank: bool = False  # every answer is still as it was handed out
    marks: dict[str, Mark] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)
    people: list[Person] = field(default_factory=list)  # on the roster
    is_stray: bool = False  # there is a roster, and they are not on it

    @property
    def student(self) -> str:
        return self.record.student

    @property
    def assignment(self) -> str:
        return self.record.assignment

    @property
    def name(self) -> str:
        """What the LMS calls them now."""
        return self.record.from_whom.student

    @property
    def score(self) -> float | None:
        return None if self.raw_score is None else self.raw_score - self.penalty

    def scaled(self, out_of: float | None) -> float:
        """The score in a column that is out of so many points."""
        return (self.score or 0) * (out_of / self.max_score if out_of and self.max_score else 1)

    @property
    def needs_a_look(self) -> bool:
        return self.is_stray or self.is_blank or self.status not in ("graded", "pending")

    @property
    def note(self) -> str:
        return printable("; ".join(dict.fromkeys(self.notes)))


def number(value: float | None) -> str:
    return "" if value is None else f"{round(value, 2):g}"


def rows_of(
    folder: Folder,
    book: Gradebook,
    records: list[Record],
    titles: dict[str, dict[str, str]],
    register: Register,
) -> list[Row]:
    """Of one assignment. `titles` has the tasks' titles for each of its names in the gradebook."""
    newest = max(record.edition for record in records)
    rows = [_row(folder, book, record, titles[record.book]) for record in records]
    for row in rows:
        _charge(row, register)
        if row.marks and row.record.edition < newest:
            row.notes.append(f"edition {row.record.edition}")
        if row.name != row.student:
            row.notes.append(f"now called {row.name}")
        sender = row.record.from_whom
        row.people = register.matches.people[sender]
        if sender in register.matches.groups:
            row.notes.append(f"for {' & '.join(person.label for person in row.people)}")
        elif register.roster and not row.people and not sender.is_anonymous:
            row.is_stray = True
            row.notes.append("not on the roster")
    usual = max(rows, key=lambda row: row.record.edition)
    for person in register.matches.absent:
        student = student_for(person, register.terms.layout)
        record = Record(student, "", usual.assignment, edition=newest, book=usual.record.book)
        rows.append(Row(record, usual.max_score, "missing", ["nothing handed in"], people=[person]))
    return sorted(rows, key=lambda row: row.student)


def _row(folder: Folder, book: Gradebook, record: Record, titles: dict[str, str]) -> Row:
    most = book.find_assignment(record.book).max_score
    page = folder.file("feedback", record, ".html").relative_to(folder.root).as_posix()
    if record.status:
        return Row(record, most, record.status, record.doubts + record.notes, page)
    marks, comments = marks_of(book, record.book, record.student_id) or ({}, {})
    tests_missing = any(m.score is None and cells.task(i) != i for i, m in marks.items())
    if tests_missing or not marks or not folder.file("autograded", record).exists():
        return Row(record, most, "error", ["its results are incomplete; grade it again"], page)
    waiting = [
        f"written answer ({titles.get(i, i)}) awaits marking"
        if mark.score is None
        else f"the answer to '{titles.get(cells.task(i), i)}' changed after it was marked"
        for i, mark in sorted(marks.items())
        if mark.score is None or (mark.by_hand and mark.flagged and i in record.changed)
    ]
    status = "review" if record.doubts else "pending" if waiting else "graded"
    row = Row(record, most, status, record.doubts + waiting + record.notes, page)
    row.raw_score = sum(mark.score or 0 for mark in marks.values())
    row.waiting, row.marks, row.comments = bool(waiting), marks, comments
    return row


def _charge(row: Row, register: Register) -> None:
    if row.raw_score is None:
        return
    record = row.record
    verdict = register.verdict(record.from_whom, record.time, "late" in row.notes, row.max_score)
    row.penalty, row.time_unknown = min(verdict.cost, row.raw_score), verdict.unknown
    cost = f": {number(row.penalty)} deducted from {number(row.raw_score)}" if row.penalty else ""
    row.notes = [note for note in row.notes if note != "late"]
    row.notes += [verdict.note + cost] if verdict.note else []
    if verdict.doubtful:
        row.status = "review"
