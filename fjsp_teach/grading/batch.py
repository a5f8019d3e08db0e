"""Grading a class. Worker threads each watch one kernel; only the main thread stores marks."""

import hashlib
import threading
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from nbformat import NotebookNode
from nbgrader.api import Gradebook
from sqlalchemy.exc import DatabaseError

from fjsp_teach import paths
from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.dry_run import shortfall
from fjsp_teach.grading.authoring.masters import master_path, read_master
from fjsp_teach.grading.authoring.release import templates_of, write_notebook
from fjsp_teach.grading.intake import archives, submissions
from fjsp_teach.grading.intake.assembly import assemble
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.marks import gradebook
from fjsp_teach.grading.marks.folder import Folder, Record, open_folder, write
from fjsp_teach.grading.returning import reports
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.running.kernel import KernelError, Limits
from fjsp_teach.progress import Progress


@dataclass
class Result:
    rows: list[reports.Row]
    run: int  # submissions that were run now, and not taken from an earlier run
    skipped: list[str]  # files that belong to no submission, and why


@dataclass
class _Job:
    record: Record
    content: bytes = b""
    notebook: NotebookNode = field(default_factory=NotebookNode)


def grade(
    course: Path,
    name: str,
    source: Path,
    out: Path,
    *,
    jobs: int = 1,
    show_hidden: bool = False,
    cpu_seconds: float | None = None,
    megabytes: float | None = None,
) -> Result:
    """Grade what is new or changed in `source`, then rewrite the reports in `out`."""
    master = read_master(master_path(course, name))
    limits = execution.limits_for(master, cpu_seconds, megabytes)
    templates = templates_of(course, must_have=name)

    skipped: list[str] = []
    with archives.files_in(source, skipped) as files:
        if source.is_file():
            files = submissions.without_wrapper(files, source.stem, name)
        uploads = submissions.by_student(files, skipped)
        if not uploads:
            raise InputError(
                f"There are no submissions in {source}. Expected STUDENT.ipynb, "
                "STUDENT/ANY.ipynb, or a download from Canvas or Moodle."
                + "".join(f"\n  Skipped {line}" for line in skipped[:10])
            )
        try:
            with open_folder(out, source) as folder, gradebook.open_book(folder.gradebook) as book:
                batch = _Batch(name, master, templates, limits, folder, book)
                run = batch.grade(uploads, jobs)
                skipped += batch.absent(uploads)
                return Result(reports.write_reports(folder, book, name, show_hidden), run, skipped)
        except DatabaseError as error:
            raise InputError(
                f"Cannot use {out / 'gradebook.db'}: {error.orig}. Close whatever else has it "
                "open and run this command again; finished work is kept."
            ) from error


class _Batch:
    def __init__(
        self,
        name: str,
        master: NotebookNode,
        templates: dict[str, Template],
        limits: Limits,
        folder: Folder,
        book: Gradebook,
    ) -> None:
        self.name, self.master, self.templates, self.limits = name, master, templates, limits
        self.folder, self.book = folder, book
        records = folder.records()
        self.earlier = {r.student: r for r in records if r.assignment == name}
        self.ids = {r.student: r.student_id for r in records}
        self.rules = _digest(
            [(cell.id, cell.source, cells.points(cell)) for cell in master.cells],
            (limits, _library()),
        )
        self.cancelled = threading.Event()

    def grade(self, uploads: dict[str, list[submissions.Upload]], jobs: int) -> int:
        taken = {student_id.casefold(): student for student, student_id in self.ids.items()}
        work = []
        for student, files in uploads.items():
            student_id = self.ids.get(student) or submissions.folder_name(student, taken)
            if job := self._prepare(Record(student, student_id, self.name), files):
                work.append(job)
        if any(not job.record.status for job in work):
            self._try_master()
        gradebook.register(self.book, self.name, self.master)
        write_notebook(self.master, self.folder.master(self.name))

        pool = ThreadPoolExecutor(jobs)
        try:
            finished = as_completed([pool.submit(self._run, job) for job in work])
            done = len(uploads) - len(work)
            bar = Progress("Grading", len(uploads), done, unit="notebooks", at_once=True)
            with closing(bar):
                for count, future in enumerate(finished, done + 1):
                    self._store(future.result())
                    bar.update(count)
        finally:
            self.cancelled.set()
            pool.shutdown(cancel_futures=True)
        return len(work)

    def absent(self, uploads: dict[str, list[submissions.Upload]]) -> list[str]:
        return [
            f"{student}: not among these submissions, so the earlier result stands"
            for student in self.earlier
            if student not in uploads
        ]

    def _prepare(self, record: Record, files: list[submissions.Upload]) -> _Job | None:
        """The work to do for one student, or None if an earlier run has done it."""
        earlier = self.earlier.get(record.student)
        if earlier:
            record.answers, record.changed = earlier.answers, earlier.changed
        try:
            choice = submissions.choose(files, self.name, self.templates)
            record.status, record.notes, record.doubts = choice.status, choice.notes, choice.doubts
            record.fingerprint = _digest(self.rules, choice.content, record.notes, record.doubts)
            same = earlier and earlier.fingerprint == record.fingerprint
            if same and (record.status or self._is_stored(record)):
                return None
            if record.status:
                return _Job(record)
            notebook, damage = assemble(choice.pieces, self.templates[self.name], self.master)
            record.notes += damage
            return _Job(record, choice.content, notebook)
        except Exception as error:  # one submission never stops the batch
            return _failed(record, error)

    def _is_stored(self, record: Record) -> bool:
        marks = gradebook.marks_of(self.book, self.name, record.student_id)
        return marks is not None and self.folder.file("autograded", record).exists()

    def _try_master(self) -> None:
        if fault := shortfall(self.master, self.templates[self.name], self.limits):
            raise InputError(
                f"Nothing was graded. Mend the installation or the master of {self.name}: {fault}"
            )

    def _run(self, job: _Job) -> _Job:
        if not job.record.status:
            try:
                found = execution.run(job.notebook, job.record.student, self.limits, self.cancelled)
            except Exception as error:
                return _failed(job.record, error)
            job.record.notes += found.notes
            job.record.doubts += found.doubts
        return job

    def _store(self, job: _Job) -> None:
        """The record goes last, so that an interruption can only cause work to be done again."""
        record = job.record
        if not record.status:
            answers = _answers(job.notebook)
            changed = [i for i in answers if record.answers.get(i, answers[i]) != answers[i]]
            record.answers, record.changed = answers, sorted({*record.changed, *changed})
            write(self.folder.file("submitted", record), job.content)
            write_notebook(job.notebook, self.folder.file("autograded", record))
            gradebook.save_scores(self.book, self.name, record.student_id, job.notebook, changed)
        self.folder.save(record)
        job.content, job.notebook = b"", NotebookNode()


def _answers(notebook: NotebookNode) -> dict[str, str]:
    """For each cell with points, a digest of the work that a mark given by hand would be for."""
    sources = {cell.id: cell.source for cell in notebook.cells}
    graded = [cell.id for cell in notebook.cells if cells.kind(cell) in ("test", "written")]
    return {cell_id: _digest(sources.get(cells.task(cell_id))) for cell_id in graded}


def _failed(record: Record, error: Exception) -> _Job:
    cause = str(error) if isinstance(error, KernelError) else repr(error)
    notes = [f"{cause[:200]}; run the command again"]
    return _Job(replace(record, fingerprint="", status="error", notes=notes, doubts=[]))


@cache
def _library() -> str:
    """Tests call the library, so a change to it can change a mark."""
    files = sorted(paths.PACKAGE.rglob("*.py"))
    return _digest([path.read_bytes() for path in files])


def _digest(*values: object) -> str:
    return hashlib.sha256(repr(values).encode()).hexdigest()[:32]
