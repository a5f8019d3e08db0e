"""grades.csv, the class summary and the feedback pages, all from the gradebook's present marks."""

import csv
import io
from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import jinja2
import nbformat
from nbgrader.api import Gradebook

from fjsp_teach.grading import cells
from fjsp_teach.grading.marks.folder import Folder, Record, write
from fjsp_teach.grading.marks.gradebook import Mark, marks_of
from fjsp_teach.grading.returning import feedback, prose
from fjsp_teach.grading.safe_text import as_spreadsheet_text, printable

COLUMNS = ("student", "assignment", "score", "max_score", "status", "note")

_PAGES = jinja2.Environment(
    loader=jinja2.PackageLoader("fjsp_teach.grading.returning"),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    undefined=jinja2.StrictUndefined,
)


def number(value: float | None) -> str:
    return "" if value is None else f"{round(value, 2):g}"


_PAGES.filters |= {"number": number, "prose": prose.render}


@dataclass
class Row:
    student: str
    assignment: str
    score: float | None
    max_score: float
    status: str
    note: str
    page: str  # the feedback page, relative to the folder
    record: Record
    marks: dict[str, Mark] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)


def write_reports(folder: Folder, book: Gradebook, name: str, show_hidden: bool) -> list[Row]:
    """Report on every assignment in the folder, and return the rows of the one called `name`."""
    records, rows = folder.records(), []
    titles = {key: _titles(folder.master(key)) for key in {record.book for record in records}}
    for record in records:
        newest = max(r.edition for r in records if r.assignment == record.assignment)
        row = _row(folder, book, record, titles[record.book], outdated=record.edition < newest)
        rows.append(row)
        if record.assignment == name:
            tasks, others = [], []
            if row.marks:
                text = folder.file("autograded", record).read_text(encoding="utf-8")
                notebook = nbformat.v4.reads(text)
                feedback.withhold(notebook, show_hidden)
                tasks, others = feedback.tasks(notebook, row.marks), feedback.other_cells(notebook)
            page = _PAGES.get_template("feedback.html")
            write(folder.root / row.page, page.render(row=row, tasks=tasks, others=others))

    classes = [
        _summary([row for row in rows if row.record.book == key], titles[key])
        for key in sorted(titles)
    ]
    write(folder.root / "summary.html", _PAGES.get_template("summary.html").render(classes=classes))
    table = [
        (
            row.student,
            row.assignment,
            number(row.score),
            number(row.max_score),
            row.status,
            row.note,
        )
        for row in rows
    ]
    write(folder.root / "grades.csv", csv_bytes([COLUMNS, *table]))
    return [row for row in rows if row.assignment == name]


def csv_bytes(table: list[tuple[str, ...]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([as_spreadsheet_text(value) for value in row] for row in table)
    # Excel reads UTF-8 only after a byte-order mark, which a file of plain ASCII can do without.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _titles(master: Path) -> dict[str, str]:
    if not master.exists():
        return {}
    return cells.titles(nbformat.v4.reads(master.read_text(encoding="utf-8")))


def _row(
    folder: Folder, book: Gradebook, record: Record, titles: dict[str, str], outdated: bool
) -> Row:
    status, notes, score = record.status, record.doubts + record.notes, None
    stored = None if status else marks_of(book, record.book, record.student_id)
    marks, comments = stored or ({}, {})
    tests_missing = any(m.score is None and cells.task(i) != i for i, m in marks.items())
    if not status and (
        tests_missing or not folder.file("autograded", record).exists() or not marks
    ):
        status, notes, marks = "error", ["its results are incomplete; grade it again"], {}
    if not status:
        score = sum(mark.score or 0 for mark in marks.values())
        waiting = [
            f"written answer ({titles.get(i, i)}) awaits marking"
            if mark.score is None
            else f"the answer to '{titles.get(cells.task(i), i)}' changed after it was marked"
            for i, mark in sorted(marks.items())
            if mark.score is None or (mark.by_hand and mark.flagged and i in record.changed)
        ]
        notes = list(dict.fromkeys(record.doubts + waiting + record.notes))
        notes += [f"edition {record.edition}"] if outdated else []
        status = "review" if record.doubts else "pending" if waiting else "graded"
    most = book.find_assignment(record.book).max_score
    page = folder.file("feedback", record, ".html").relative_to(folder.root).as_posix()
    note = printable("; ".join(notes))
    return Row(
        record.student, record.assignment, score, most, status, note, page, record, marks, comments
    )


def _summary(rows: list[Row], titles: dict[str, str]) -> dict[str, Any]:
    """The tasks of one assignment, the most often failed first."""
    results: dict[str, list[tuple[float, float]]] = {}
    for row in rows:
        for task in {cells.task(cell_id) for cell_id in row.marks}:
            marks = [mark for i, mark in row.marks.items() if cells.task(i) == task]
            if all(mark.score is not None for mark in marks):
                totals = sum(mark.score or 0 for mark in marks), sum(mark.most for mark in marks)
                results.setdefault(task, []).append(totals)
    tasks = [
        {
            "name": titles.get(task, task),
            "marked": len(scores),
            "failed": sum(score < most - 1e-6 for score, most in scores),
            "zero": sum(score == 0 for score, _ in scores),
            "mean": sum(score for score, _ in scores) / len(scores),
            "most": scores[0][1],
        }
        for task, scores in sorted(results.items())
    ]
    scores = [row.score for row in rows if row.score is not None]
    return {
        "name": rows[0].assignment,
        "edition": rows[0].record.edition,
        "exposed": Counter(r.record.exposed for r in rows if r.marks and r.record.exposed).items(),
        "rows": rows,
        "statuses": Counter(row.status for row in rows).most_common(),
        "mean": sum(scores) / len(scores) if scores else None,
        "tasks": sorted(tasks, key=lambda task: task["failed"], reverse=True),
    }
