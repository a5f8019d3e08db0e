"""Marks live in nbgrader's gradebook, so the formgrader and `fjsp-teach grade` always agree."""

import json
import sqlite3
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from alembic.script import ScriptDirectory
from nbformat import NotebookNode
from nbgrader import api, utils
from nbgrader.api import Comment, Grade, Gradebook
from nbgrader.dbutil import ALEMBIC_DIR
from sqlalchemy import text
from sqlalchemy.exc import DatabaseError, SAWarning
from sqlalchemy.orm import Query, Session

from fjsp_teach import paths
from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.marks.folder import Record, database_fault
from fjsp_teach.grading.names import first_and_last
from fjsp_teach.grading.plain_nbgrader.config import COURSE_ID


@dataclass(frozen=True)
class Mark:
    """The gradebook's entry for one cell of one student's notebook."""

    auto: float | None  # None for a written answer that a person must read
    manual: float | None
    extra: float | None  # the formgrader's extra credit
    most: float
    changed: bool  # the work, since it was marked by hand

    @property
    def by_hand(self) -> bool:
        return self.manual is not None

    @property
    def score(self) -> float | None:
        """None while a written answer waits to be marked."""
        points = self.auto if self.manual is None else self.manual
        return None if points is None else points + (self.extra or 0)

    @property
    def is_too_high(self) -> bool:
        """The master may have been given fewer points since."""
        return self.manual is not None and self.manual > self.most

    @property
    def waits(self) -> bool:
        return self.score is None or self.changed or self.is_too_high


class Place(NamedTuple):
    """Where a mark or a comment belongs. Unlike nbgrader's ids, this outlives a gradebook."""

    book: str
    student_id: str
    cell: str


@contextmanager
def explained(path: Path) -> Iterator[None]:
    """Turn a locked gradebook, or a full disk, into a message."""
    try:
        yield
    except DatabaseError as error:
        raise database_fault(path, error.orig) from error
    except sqlite3.Error as error:
        raise database_fault(path, error) from error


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
    _drop_other_cells(book, notebook, known)
    for cell in known.values():
        _enter_cell(book, name, cell)
    for submission in notebook.submissions:  # each needs a place for the marks of a new cell
        for cell in set(notebook.grade_cells) - {grade.cell for grade in submission.grades}:
            book.db.add(Grade(cell_id=cell.id, notebook=submission))
        for cell in set(notebook.solution_cells) - {each.cell for each in submission.comments}:
            book.db.add(Comment(cell_id=cell.id, notebook=submission))
    book.db.commit()


def _drop_other_cells(
    book: Gradebook, notebook: api.Notebook, known: dict[str, NotebookNode]
) -> None:
    graded = [cell.id for cell in known.values() if utils.is_grade(cell)]
    answered = [cell.id for cell in known.values() if utils.is_solution(cell)]
    gone = [cell for cell in notebook.grade_cells if cell.name not in graded]
    gone += [cell for cell in notebook.solution_cells if cell.name not in answered]
    for cell in gone:
        marked = any(each.manual_score is not None or each.extra_credit for each in cell.grades)
        if marked or any(comment.manual_comment for comment in cell.comments):
            raise InputError(
                f"The master of {notebook.name} no longer has the cell {cell.name}, which has "
                "marks or comments from you. Restore that id, or grade into a new folder."
            )
    for cell in gone:
        for row in [*cell.grades, *cell.comments, cell]:
            book.db.delete(row)
    for cell in notebook.source_cells:
        if cell.name not in known:
            book.db.delete(cell)
    book.db.commit()


def _enter_cell(book: Gradebook, name: str, cell: NotebookNode) -> None:
    where = cell.id, name, name
    book.update_or_create_source_cell(
        *where,
        cell_type=cell.cell_type,
        locked=utils.is_locked(cell),
        source=cell.source,
        checksum=utils.compute_checksum(cell),
    )
    if utils.is_grade(cell):
        points = cells.points(cell)
        book.update_or_create_grade_cell(*where, cell_type=cell.cell_type, max_score=points)
    if utils.is_solution(cell):
        book.update_or_create_solution_cell(*where)


def save_scores(
    book: Gradebook, name: str, student_id: str, notebook: NotebookNode, changed: list[str]
) -> None:
    """Store the automatic scores.

    A mark given by hand stays. It is flagged if its answer has `changed`, or its automatic score.
    """
    book.update_or_create_student(student_id)
    with warnings.catch_warnings(action="ignore", category=SAWarning):  # from nbgrader's own code
        (submission,) = book.update_or_create_submission(name, student_id).notebooks
    by_id = {cell.id: cell for cell in notebook.cells}
    lock(book.db)
    for grade in submission.grades:
        before, cell = grade.auto_score, by_id.get(grade.name)
        grade.auto_score = utils.determine_grade(cell)[0] if cell else None
        if grade.manual_score is None:
            grade.needs_manual_grade = grade.auto_score is None
        elif grade.name in changed or before not in (None, grade.auto_score):
            grade.needs_manual_grade = True
    book.db.commit()


def name_students(book: Gradebook, names: dict[str, str]) -> None:
    """For the formgrader, which shows a name as HTML. `names` go by `student_id`."""
    for student in book.students:
        if name := names.get(student.id):
            harmless = name.replace("<", "‹").replace(">", "›")
            student.first_name, student.last_name = first_and_last(harmless)
    book.db.commit()


def lock(session: Session) -> None:
    """Keep all other writers out until this session commits, and forget what it has read."""
    session.execute(text("UPDATE alembic_version SET version_num = version_num WHERE 0"))
    session.expire_all()


def rows_of(session: Session, table: Any, *columns: Any) -> Query[Any]:
    """Each grade or comment as its book, student and cell, followed by `columns`."""
    work, student = api.SubmittedNotebook, api.SubmittedAssignment
    return (
        session.query(api.Notebook.name, student.student_id, api.BaseCell.name, *columns)
        .select_from(table)
        .join(api.BaseCell, table.cell_id == api.BaseCell.id)
        .join(work, table.notebook_id == work.id)
        .join(api.Notebook, work.notebook_id == api.Notebook.id)
        .join(student, work.assignment_id == student.id)
    )


def marks_in(session: Session, *, by_people: bool = False) -> dict[Place, Mark]:
    """All of them, or only those that a person has given or must give."""
    points = api.GradeCell.__table__
    scores = Grade.auto_score, Grade.manual_score, Grade.extra_credit, points.c.max_score
    rows = rows_of(session, Grade, *scores, Grade.needs_manual_grade)
    rows = rows.join(points, points.c.id == Grade.cell_id)
    if by_people:
        by_hand = Grade.manual_score.is_not(None) | Grade.extra_credit.is_not(None)
        rows = rows.filter(Grade.auto_score.is_(None) | by_hand)
    return {
        Place(book, student, cell): Mark(auto, manual, extra, most, flagged and manual is not None)
        for book, student, cell, auto, manual, extra, most, flagged in rows
    }


def marks_of(
    session: Session, records: list[Record], *, by_people: bool = False
) -> dict[Place, Mark]:
    """Only those of these records."""
    changed = {(record.book, record.student_id): record.changed for record in records}
    found = {}
    for place, mark in marks_in(session, by_people=by_people).items():
        if (place.book, place.student_id) in changed:
            # nbgrader flags every new written answer, and a script may mark one and leave the flag.
            is_news = place.cell in changed[place.book, place.student_id]
            may_ask = is_news or cells.TEST_ID.fullmatch(place.cell)
            found[place] = mark if may_ask else replace(mark, changed=False)
    return found


def comments_in(session: Session) -> dict[Place, str]:
    rows = rows_of(session, Comment, Comment.manual_comment).filter(Comment.manual_comment != "")
    return {Place(book, student, cell): comment for book, student, cell, comment in rows}


def submissions_in(session: Session) -> set[tuple[str, str]]:
    """Each one's book and `student_id`."""
    student = api.SubmittedAssignment
    rows = session.query(api.Assignment.name, student.student_id)
    return set(map(tuple, rows.join(student, student.assignment_id == api.Assignment.id)))


def grade_at(book: Gradebook, place: Place) -> Grade:
    return book.find_grade(place.cell, place.book, place.book, place.student_id)


def comment_at(book: Gradebook, place: Place) -> Comment:
    return book.find_comment(place.cell, place.book, place.book, place.student_id)


def set_points(grade: Grade, points: float | None) -> None:
    """As the formgrader does."""
    grade.manual_score = points
    grade.needs_manual_grade = points is None and grade.auto_score is None
