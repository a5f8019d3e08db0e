"""Each student's score and status, from the records and the gradebook's present marks."""

from collections import defaultdict
from dataclasses import dataclass, field

from nbgrader.api import Gradebook

from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.marks import gradebook
from fjsp_teach.grading.marks.deadlines import Deadlines
from fjsp_teach.grading.marks.folder import Folder, Record
from fjsp_teach.grading.marks.gradebook import Mark
from fjsp_teach.grading.marks.register import Register
from fjsp_teach.grading.names import spellings, squeezed
from fjsp_teach.grading.roster.matching import student_for
from fjsp_teach.grading.roster.people import Person
from fjsp_teach.grading.safe_text import printable


@dataclass
class Row:
    record: Record
    max_score: float
    status: str
    notes: list[str]  # for the lecturer alone
    page: str = ""  # the feedback page, relative to the folder; empty if nothing was handed in
    raw_score: float | None = None
    penalty: float = 0
    lateness: str = ""  # such as "late by 2 d"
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
    def real_names(self) -> list[str]:
        """Of the student, or a group's members. A Canvas or plain file's name is no real one."""
        sender, listed = self.record.from_whom, [each.name for each in self.people if each.name]
        is_own = len(listed) == 1 and squeezed(sender.name) in spellings(listed[0])
        is_renamed = self.name != self.student and sender.name
        if is_renamed and len(listed) < 2 and not is_own:
            return [sender.name]  # the roster may still have a name that they have given up
        if listed or sender.lms in ("canvas", "plain"):
            return listed
        return [sender.name] if sender.name else []

    @property
    def score(self) -> float | None:
        return None if self.raw_score is None else self.raw_score - self.penalty

    def scaled(self, out_of: float | None) -> float:
        """The score in a column that is out of so many points."""
        scale = out_of / self.max_score if out_of and self.max_score else 1
        return (self.score or 0) * scale

    @property
    def needs_a_look(self) -> bool:
        return self.is_stray or self.is_blank or self.status not in ("graded", "pending")

    @property
    def note(self) -> str:
        return printable("; ".join(dict.fromkeys(self.notes)))


def number(value: float | None) -> str:
    return "" if value is None else f"{round(value, 2):g}"


def rows_of(folder: Folder, book: Gradebook, register: Register) -> list[Row]:
    """Of one assignment."""
    records, deadlines = list(register.records.values()), Deadlines(register)
    books = {record.book for record in records}
    titles = {name: cells.titles(folder.read_master(name)) for name in books}
    most = {each.name: each.max_score for each in book.assignments if each.name in books}
    if lost := books - most.keys():
        raise InputError(f"{folder.master(min(lost))} is lost. Run grade again to write it.")
    marks: dict[tuple[str, str], dict[str, Mark]] = defaultdict(dict)
    for (name, student_id, cell), mark in gradebook.marks_of(book.db, records).items():
        marks[name, student_id][cell] = mark
    comments: dict[tuple[str, str], dict[str, str]] = defaultdict(dict)
    for (name, student_id, cell), comment in sorted(gradebook.comments_in(book.db).items()):
        comments[name, student_id][cell] = comment

    newest, rows = max(record.edition for record in records), []
    for record in records:
        whose = record.book, record.student_id
        row = _row(folder, record, most[record.book], marks[whose], titles[record.book])
        if row.marks:
            row.comments = comments[whose]
            _charge(row, deadlines)
            if record.edition < newest:
                row.notes.append(f"edition {record.edition}")
        _identify(row, register)
        rows.append(row)
    usual = max(rows, key=lambda row: row.record.edition)
    for person in register.matches.absent:
        student = student_for(person, register.terms.layout)
        record = Record(student, "", usual.assignment, edition=newest, book=usual.record.book)
        rows.append(Row(record, usual.max_score, "missing", ["nothing handed in"], people=[person]))
    return sorted(rows, key=lambda row: row.student)


def _row(
    folder: Folder, record: Record, most: float, marks: dict[str, Mark], titles: dict[str, str]
) -> Row:
    page = folder.file("feedback", record, ".html").relative_to(folder.root).as_posix()
    if record.status:
        return Row(record, most, record.status, record.doubts + record.notes, page)
    tests_missing = any(m.score is None and cells.task(i) != i for i, m in marks.items())
    if tests_missing or not marks or not folder.file("autograded", record).exists():
        return Row(record, most, "error", ["its results are incomplete; grade it again"], page)
    waiting = [
        _why_it_waits(mark, titles.get(cells.task(cell), cell))
        for cell, mark in sorted(marks.items())
        if mark.waits
    ]
    doubts = list(record.doubts)
    if record.unusable:
        doubts.append(f"another hand-in could not be graded ({record.unusable})")
    status = "pending" if waiting else "graded"
    row = Row(record, most, "review" if doubts else status, doubts + waiting + record.notes, page)
    row.raw_score = sum(mark.score or 0 for mark in marks.values())
    row.waiting, row.marks = bool(waiting), marks
    return row


def _why_it_waits(mark: Mark, title: str) -> str:
    if mark.score is None:
        return f"written answer ({title}) awaits marking"
    if mark.changed and mark.auto:
        return f"the work on '{title}', or its test, changed after it was marked"
    if mark.changed:
        return f"the answer to '{title}' changed after it was marked"
    return f"your mark for '{title}' is more than its points"


def _charge(row: Row, deadlines: Deadlines) -> None:
    verdict = deadlines.verdict(row.record, row.max_score)
    row.penalty = min(verdict.cost, max(row.raw_score or 0, 0))
    row.lateness, row.time_unknown = verdict.note, verdict.unknown
    cost = f": {number(row.penalty)} deducted from {number(row.raw_score)}" if row.penalty else ""
    if verdict.note:
        row.notes.append(verdict.note + cost)
    if verdict.doubtful:
        row.status = "review"


def _identify(row: Row, register: Register) -> None:
    sender, row.people = row.record.from_whom, register.people(row.record)
    if row.name != row.student:
        row.notes.append(f"now called {row.name}")
    if sender in register.matches.groups:
        row.notes.append(f"for {' & '.join(person.label for person in row.people)}")
    elif register.roster and not row.people and not sender.is_anonymous:
        row.is_stray = True
        row.notes.append("not on the roster")
    for person in row.people:
        if register.chosen(person) not in (None, row.record.student_id):
            row.notes.append(f"another hand-in counts for {person.label}")
