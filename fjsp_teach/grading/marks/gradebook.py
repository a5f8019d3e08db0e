"""Marks live in nbgrader's gradebook, so the formgrader and `fjsp-teach grade` always agree."""

import json
import sqlite3
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

from alembic.script import ScriptDirectory
from nbformat import NotebookNode
from nbgrader import api, utils
from nbgrader.api import Comment, Grade, Gradebook, MissingEntry
from nbgrader.dbutil import ALEMBIC_DIR
from sqlalchemy.exc import DatabaseError, SAWarning

from fjsp_teach import paths
from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.plain_nbgrader.config import COURSE_ID


@dataclass(frozen=True)
class Mark:
    score: float | None  # None while a written answer waits to be marked
    most: float
    by_hand: bool
    flagged: bool


@dataclass(frozen=True)
class Written:
    """The mark for a written answer that a person must read, or has read."""

    id: str
    book: str
    student_id: str
    cell: str
    points: float | None
    most: float
    flagged: bool
    comment: str


@contextmanager
def using(path: Path) -> Iterator[Gradebook]:
    with explained(path), open_book(path) as book:
        yield book


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn a locked or damaged gradebook into a message."""
    try:
        yield
    except DatabaseError as error:
        raise InputError(
            f"Cannot use {path}: {error.orig}. Close whatever else has it open and try again; "
            "finished work is kept."
        ) from error


def open_book(path: Path) -> Gradebook:
    # nbgrader would stamp a new gradebook by running `alembic`, which takes seconds and is on PATH
    # only in an activated environment.
    if not path.exists():
        with paths.atomically(path) as scratch, closing(sqlite3.connect(scratch)) as new, new:
            version = ScriptDirectory(ALEMBIC_DIR).get_current_head()
            new.execute("CREATE TABLE alembic_version (version_num VARCHAR(32) NOT NULL)")
            new.execute("INSERT INTO alembic_version VALUES (?)", [version])
    return Gradebook(f"sqlite:///{path}", COURSE_ID)


def register(book: Gradebook, name: str, master: NotebookNode) -> None:
    """Enter a master's cells. Unlike nbgrader's own step, this allows changes after marking."""
    book.update_or_create_assignment(name)
    kernelspec = json.dumps(master.metadata.get("kernelspec", {}))
    notebook = book.update_or_create_notebook(name, name, kernelspec=kernelspec)
    known = {cell.id: cell for cell in master.cells if cells.kind(cell) != "free"}
    graded = [i for i, cell in known.items() if utils.is_grade(cell)]
    answered = [i for i, cell in known.items() if utils.is_solution(cell)]

    gone = [cell for cell in notebook.grade_cells if cell.name not in graded]
    for cell in gone:
        if any(grade.manual_score is not None for grade in cell.grades):
            raise InputError(
                f"The master of {name} no longer has the cell {cell.name}, whose marks were given "
                "by hand. Restore that id, or grade into a new folder."
            )
    gone += [cell for cell in notebook.solution_cells if cell.name not in answered]
    for cell in gone:
        for row in [*cell.grades, *cell.comments, cell]:
            book.db.delete(row)
    for cell in notebook.source_cells:
        if cell.name not in known:
            book.db.delete(cell)
    book.db.commit()

    for cell_id, cell in known.items():
        where, kind = (cell_id, name, name), {"cell_type": cell.cell_type}
        book.update_or_create_source_cell(
            *where,
            **kind,
            locked=utils.is_locked(cell),
            source=cell.source,
            checksum=utils.compute_checksum(cell),
        )
        if cell_id in graded:
            book.update_or_create_grade_cell(*where, **kind, max_score=cells.points(cell))
        if cell_id in answered:
            book.update_or_create_solution_cell(*where)
    for submission in notebook.submissions:
        for cell in set(notebook.grade_cells) - {grade.cell for grade in submission.grades}:
            book.db.add(Grade(cell_id=cell.id, notebook=submission))
        for cell in set(notebook.solution_cells) - {c.cell for c in submission.comments}:
            book.db.add(Comment(cell_id=cell.id, notebook=submission))
    book.db.commit()


def save_scores(
    book: Gradebook, name: str, student_id: str, notebook: NotebookNode, changed: list[str]
) -> None:
    """Store the automatic scores. A mark given by hand stays, flagged if its answer `changed`."""
    book.update_or_create_student(student_id)
    with warnings.catch_warnings(action="ignore", category=SAWarning):  # from nbgrader's own code
        (submission,) = book.update_or_create_submission(name, student_id).notebooks
    by_id = {cell.id: cell for cell in notebook.cells}
    for grade in submission.grades:
        grade.auto_score, _ = utils.determine_grade(by_id[grade.name])
        if grade.manual_score is None:
            grade.needs_manual_grade = grade.auto_score is None
        elif grade.name in changed:
            grade.needs_manual_grade = True
    book.db.commit()


def marks_of(
    book: Gradebook, name: str, student_id: str
) -> tuple[dict[str, Mark], dict[str, str]] | None:
    """A student's marks and the marker's comments, by cell."""
    try:
        submission = book.find_submission_notebook(name, name, student_id)
    except MissingEntry:
        return None
    marks = {}
    for grade in submission.grades:
        by_hand = grade.manual_score is not None
        score = grade.score if by_hand or grade.auto_score is not None else None
        marks[grade.name] = Mark(score, grade.cell.max_score, by_hand, grade.needs_manual_grade)
    comments = {c.name: c.manual_comment for c in submission.comments if c.manual_comment}
    return marks, comments


def written_marks(book: Gradebook) -> list[Written]:
    """In two queries, as the marking page asks at every step."""
    solutions = book.db.query(Comment.notebook_id, api.BaseCell.name, Comment.manual_comment)
    solutions = solutions.join(api.BaseCell, Comment.cell_id == api.BaseCell.id)
    comments = {(notebook, cell): text or "" for notebook, cell, text in solutions}
    work, cell = api.SubmittedNotebook, api.GradeCell
    grades = (
        book.db.query(Grade.notebook_id, Grade.id, api.Notebook.name)
        .add_columns(api.SubmittedAssignment.student_id, cell.name, Grade.manual_score)
        .add_columns(cell.max_score, Grade.needs_manual_grade)
        .select_from(Grade)
        .join(cell, Grade.cell_id == cell.id)
        .join(work, Grade.notebook_id == work.id)
        .join(api.Notebook, work.notebook_id == api.Notebook.id)
        .join(api.SubmittedAssignment, work.assignment_id == api.SubmittedAssignment.id)
        .filter(Grade.auto_score.is_(None) | Grade.manual_score.is_not(None))
    )
    return [
        Written(grade, name, student, cell_id, points, most, flagged, comments[notebook, cell_id])
        for notebook, grade, name, student, cell_id, points, most, flagged in grades
        if (notebook, cell_id) in comments  # a test has no comment
    ]


def save_written(book: Gradebook, mark: Written, points: float | None, comment: str) -> None:
    """As the formgrader does."""
    grade = book.find_grade_by_id(mark.id)
    grade.manual_score = points
    grade.needs_manual_grade = points is None and grade.auto_score is None
    book.find_comment(mark.cell, mark.book, mark.book, mark.student_id).manual_comment = (
        comment or None
    )
    book.db.commit()
