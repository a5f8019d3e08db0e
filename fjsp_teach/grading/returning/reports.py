"""Writing every report of a marks folder. No notebook is run."""

from dataclasses import dataclass

import jinja2
from nbformat import NotebookNode
from nbgrader.api import Gradebook

from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.marks import gradebook, terms
from fjsp_teach.grading.marks.folder import Folder, read_stored, write
from fjsp_teach.grading.marks.register import Register, registers_of
from fjsp_teach.grading.names import as_spoken
from fjsp_teach.grading.returning import feedback, history, moodle_comments, prose, totals, uploads
from fjsp_teach.grading.returning.recipients import Recipients
from fjsp_teach.grading.returning.rereading import Lessons
from fjsp_teach.grading.returning.rows import Row, number, rows_of
from fjsp_teach.grading.returning.summary import Summary
from fjsp_teach.grading.written import answer_cells
from fjsp_teach.spreadsheets import csv_bytes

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
    register: Register
    rows: list[Row]
    remarks: list[str]  # about its upload
    summaries: list[Summary]  # one for each edition
    changes: list[str]
    history: history.History  # as it now stands


@dataclass
class Reports:
    by_name: dict[str, Report]
    remarks: list[str]  # about totals.csv

    @property
    def changes(self) -> list[str]:
        return [line for report in self.by_name.values() for line in report.changes]


def write_reports(folder: Folder, book: Gradebook) -> Reports:
    registers = registers_of(folder, folder.records())
    reports = [_report(folder, book, name, register) for name, register in registers.items()]
    rows = [row for report in reports for row in report.rows]
    charges = any(report.register.terms.late_penalty for report in reports)
    columns = COLUMNS + LATE_COLUMNS if charges else COLUMNS
    lines = [_line(row)[: len(columns)] for row in rows]
    write(folder.root / "grades.csv", csv_bytes([columns, *lines]))

    shares = {each.name: totals.shares_of(each.rows, each.register) for each in reports}
    table, unsure = totals.table(shares)
    write(folder.root / "totals.csv", csv_bytes(table))
    remarks = [f"In totals.csv, {totals.UNSURE}: {', '.join(unsure)}."] if unsure else []

    summary = PAGES.get_template("summary.html").render(reports=reports, remarks=remarks)
    write(folder.root / "summary.html", summary)
    names = {row.record.student_id: row.real_names[0] for row in rows if len(row.real_names) == 1}
    gradebook.name_students(book, names)
    for report in reports:  # last, so that an interruption hides no change
        history.save(folder, report.name, report.history)
    return Reports({report.name: report for report in reports}, remarks)


def _report(folder: Folder, book: Gradebook, name: str, register: Register) -> Report:
    if not terms.path_of(folder, name).exists():
        raise InputError(
            f"{terms.path_of(folder, name)} is lost, and with it the roster and the late rule. "
            f"The uploads stay as they were. Grade {name} again, with all your options."
        )
    rows, lessons = rows_of(folder, book, register), Lessons(register.terms)
    books = sorted({row.record.book for row in rows})
    summaries = {key: Summary(folder.read_master(key), lessons) for key in books}
    to = Recipients(rows, register)
    for row in rows:
        notebook = read_stored(folder.file("autograded", row.record)) if row.marks else None
        row.is_blank = notebook is not None and not row.raw_score and _is_blank(notebook)
        summaries[row.record.book].add(row, notebook)
        if row.page:
            write(folder.root / row.page, _feedback(row, notebook, lessons, to))

    past = history.load(folder, name)
    if to.lms == "moodle":
        for each in to.all:
            past.note_comments(each.id, moodle_comments.of(each.row))
    history.save(folder, name, past)  # first, so that no upload holds a comment that it lacks
    remarks = uploads.write_uploads(folder, name, rows, to, past)
    out_of = to.out_of or max(row.max_score for row in rows)
    now = history.History(history.standings(rows), out_of, past.comments)
    now.counted = past.counted | history.counted(rows, register)
    changes = history.changes(past, now, rows) + history.lost(past, now, folder, name)
    return Report(name, register, rows, remarks, list(summaries.values()), changes, now)


def _is_blank(notebook: NotebookNode) -> bool:
    code = [cell for cell in notebook.cells if cells.kind(cell) == "answer"]
    prose = [answer_cells(notebook, c.id) for c in notebook.cells if cells.kind(c) == "written"]
    return all(map(cells.is_untouched, code)) and not any(prose)


def _feedback(row: Row, notebook: NotebookNode | None, lessons: Lessons, to: Recipients) -> str:
    tasks, others = [], []
    if notebook:
        feedback.withhold(notebook, to.register.terms.show_hidden)
        tasks, others = feedback.tasks(notebook, row.marks, lessons), feedback.other_cells(notebook)
    names = " and ".join(map(as_spoken, row.real_names))
    page = PAGES.get_template("feedback.html")
    return page.render(row=row, names=names, tasks=tasks, others=others, out_of=to.out_of)


def _line(row: Row) -> list[str]:
    penalty = None if row.raw_score is None else row.penalty
    scores = number(row.score), number(row.max_score)
    late = number(row.raw_score), number(penalty)
    return [row.student, row.assignment, *scores, row.status, row.note, *late]
