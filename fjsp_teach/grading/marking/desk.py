"""The written answers of a marks folder, and saving a mark for one. The gradebook is the state."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from markupsafe import Markup
from nbformat import NotebookNode
from nbgrader.api import Gradebook

from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.marks import digests, gradebook
from fjsp_teach.grading.marks.folder import Folder, Record, claimed, read_record, read_stored
from fjsp_teach.grading.returning import feedback, reports
from fjsp_teach.grading.returning.prose import render
from fjsp_teach.grading.returning.rows import number
from fjsp_teach.grading.safe_text import printable
from fjsp_teach.grading.written import answer_cells


@dataclass
class Entry:
    """One student's answer to one question."""

    record: Record
    mark: gradebook.Written

    @property
    def key(self) -> str:
        """Gives no name away, and changes with the answer."""
        work = self.record.answers.get(self.mark.cell)
        return digests.digest(self.mark.id, work)

    @property
    def question(self) -> tuple[str, str]:
        return self.record.book, self.mark.cell

    @property
    def changed(self) -> bool:
        marked = self.mark.points is not None
        return marked and self.mark.flagged and self.mark.cell in self.record.changed

    @property
    def waits(self) -> bool:
        return self.mark.points is None or self.changed


@dataclass
class Question:
    title: str
    text: Markup
    rubric: Markup
    model_answer: Markup


class Desk:
    def __init__(self, root: Path) -> None:
        self.folder = Folder(root.resolve())
        if not self.folder.gradebook.is_file() or not self.folder.records():
            raise InputError(f"{root} holds no marks. Give the folder that grade's --out wrote.")
        self._records: dict[tuple[str, str], Record] = {}
        self._questions: dict[tuple[str, str], Question] = {}
        with gradebook.explained(self.folder.gradebook):
            self._open = gradebook.open_book(self.folder.gradebook)  # too slow for every step
        self.reload()

    def reload(self) -> None:
        """Take in what `grade` has done meanwhile."""
        graded = [record for record in self.folder.records() if not record.status]
        self._records = {(record.book, record.student_id): record for record in graded}
        self._questions = {}

    @contextmanager
    def _book(self) -> Iterator[Gradebook]:
        """Nothing is locked or remembered between two uses, as the formgrader may be open too."""
        with gradebook.explained(self.folder.gradebook):
            try:
                yield self._open
            finally:
                self._open.db.close()

    def entries(self) -> list[Entry]:
        """Question by question. The students' order says nothing about their names."""
        with self._book() as book:
            marks = gradebook.written_marks(book)
        entries = [
            Entry(self._records[mark.book, mark.student_id], mark)
            for mark in marks
            if (mark.book, mark.student_id) in self._records
        ]
        return sorted(entries, key=lambda entry: (entry.question, entry.mark.id))

    def question(self, entry: Entry) -> Question:
        if entry.question not in self._questions:
            master = read_stored(self.folder.master(entry.record.book))
            self._questions[entry.question] = _question(master, entry.mark.cell)
        return self._questions[entry.question]

    def answer(self, entry: Entry) -> tuple[list[feedback.Shown], list[feedback.Shown]]:
        """Its cells, and the student's other plots, which it may refer to."""
        notebook = read_stored(self.folder.file("autograded", entry.record))
        own = [feedback.shown(cell, True) for cell in answer_cells(notebook, entry.mark.cell)]
        return own, [cell for cell in feedback.other_cells(notebook) if cell.plots]

    def save(self, key: str, points: str, comment: str) -> None:
        """Empty `points` take the mark away."""
        entry = next((entry for entry in self.entries() if entry.key == key), None)
        if entry:
            entry.record = read_record(self.folder.record_file(entry.record))
        if entry is None or entry.key != key:
            self.reload()
            raise InputError("This answer has changed since it was shown, so nothing was saved.")
        points, most = points.strip().replace(",", "."), entry.mark.most
        if points and not (re.fullmatch(r"\d*\.?\d{1,6}", points) and float(points) <= most):
            raise InputError(f"The points must be a number from 0 to {most:g}. Nothing was saved.")
        with self._book() as book:
            score = float(points) if points else None
            gradebook.save_written(book, entry.mark, score, printable(comment).strip())

    def finish(self) -> list[str]:
        """Rewrite the reports, and return what to know about the uploads."""
        with claimed(self.folder), self._book() as book:
            written = reports.write_reports(self.folder, book)
        return [remark for report in written.values() for remark in report.remarks]


def _question(master: NotebookNode, cell_id: str) -> Question:
    at = [cell.id for cell in master.cells].index(cell_id)
    asked = master.cells[at - 1].source if at else ""
    rubric = re.sub(r".*(BEGIN|END) MARK SCHEME.*", "", "\n".join(cells.RUBRIC.findall(asked)))
    return Question(
        cells.titles(master)[cell_id],
        render(cells.RUBRIC.sub("", asked)),
        render(rubric or "This question has no rubric."),
        render(master.cells[at].source),
    )


def earlier_comments(entries: list[Entry], current: Entry) -> list[tuple[str, str]]:
    """Those on this question, the most used first, with the points that usually went with each."""
    others = [each for each in entries if each.question == current.question and each is not current]
    marks = [each.mark for each in others if each.mark.comment]
    uses = Counter(mark.comment for mark in marks)
    usual: dict[str, float | None] = {}
    for (comment, points), _ in Counter((m.comment, m.points) for m in marks).most_common():
        usual.setdefault(comment, points)
    return [(comment, number(usual[comment])) for comment, _ in uses.most_common()]
