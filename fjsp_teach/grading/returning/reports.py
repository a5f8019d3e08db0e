"""Writing every report of a marks folder. No notebook is run."""

from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

import jinja2
from nbformat import NotebookNode
from nbgrader.api import Gradebook

from fjsp_teach.grading import cells
from fjsp_teach.grading.marks import terms
from fjsp_teach.grading.marks.folder import Folder, Record, read_stored, write
from fjsp_teach.grading.marks.register import Register
from fjsp_teach.grading.returning import feedback, prose, uploads
from fjsp_teach.grading.returning.recipients import Recipients
from fjsp_teach.grading.returning.rows import Row, number, rows_of
from fjsp_teach.grading.returning.sheets import csv_bytes
from fjsp_teach.grading.returning.summary import Summary
from fjsp_teach.grading.written import answer_cells

COLUMNS = ("student", "assignment", "score", "max_score", "status", "note")
LATE_COLUMNS = ("raw_score", "late_penalty")

PAGES = jinja2.Environment(
    loader=jinja2.PackageLoader("fjsp_teach.grading.returning"),
    autoescape=True,
    trim_blocks=True,
    lstrip_blocks=True,
    undefined=jinja2.StrictUndefined,
)
PAGES.filters |= {"number": number, "prose": prose.render}


@dataclass
class Report:
    """On one assignment."""

    name: str
    rows: list[Row]
    remarks: list[str]  # about its upload
    summaries: list[Summary]  # one for each edition
    charges: bool  # for lateness


def write_reports(folder: Folder, book: Gradebook) -> dict[str, Report]:
    reports = {
        name: _report(folder, book, name, list(records))
        for name, records in groupby(folder.records(), key=lambda record: record.assignment)
    }
    summary = PAGES.get_template("summary.html").render(reports=reports.values())
    write(folder.root / "summary.html", summary)

    columns = COLUMNS + LATE_COLUMNS * any(report.charges for report in reports.values())
    lines = [_line(row)[: len(columns)] for report in reports.values() for row in report.rows]
    write(folder.root / "grades.csv", csv_bytes([columns, *lines]))
    return reports


def _report(folder: Folder, book: Gradebook, name: str, records: list[Record]) -> Report:
    given = terms.load(folder, name)
    register = Register(given, {record.from_whom: record.student for record in records})
    masters = {key: _master(folder.master(key)) for key in sorted({r.book for r in records})}
    titles = {key: cells.titles(master) for key, master in masters.items()}
    rows = rows_of(folder, book, records, titles, register)
    summaries = {key: Summary(master, given.lessons) for key, master in masters.items()}
    to = Recipients(rows, register)
    for row in rows:
        notebook = read_stored(folder.file("autograded", row.record)) if row.marks else None
        row.is_blank = notebook is not None and not row.raw_score and _is_blank(notebook)
        summaries[row.record.book].add(row, notebook)
        if row.page:
            write(folder.root / row.page, _feedback(row, notebook, given.show_hidden, to.out_of))
    remarks = uploads.write_uploads(folder, name, rows, to)
    return Report(name, rows, remarks, list(summaries.values()), register.rule is not None)


def _master(path: Path) -> NotebookNode:
    return read_stored(path) if path.exists() else NotebookNode(cells=[])


def _is_blank(notebook: NotebookNode) -> bool:
    code = [cell for cell in notebook.cells if cells.kind(cell) == "answer"]
    prose = [answer_cells(notebook, c.id) for c in notebook.cells if cells.kind(c) == "written"]
    return all(map(cells.is_untouched, code)) and not any(prose)


def _feedback(
    row: Row, notebook: NotebookNode | None, show_hidden: bool, out_of: float | None
) -> str:
    tasks, others = [], []
    if notebook:
        feedback.withhold(notebook, show_hidden)
        tasks, others = feedback.tasks(notebook, row.marks), feedback.other_cells(notebook)
    page = PAGES.get_template("feedback.html")
    return page.render(row=row, tasks=tasks, others=others, out_of=out_of)


def _line(row: Row) -> list[str]:
    penalty = None if row.raw_score is None else row.penalty
    scores = number(row.score), number(row.max_score)
    late = number(row.raw_score), number(penalty)
    return [row.student, row.assignment, *scores, row.status, row.note, *late]
