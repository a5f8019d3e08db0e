"""Grading a class. Worker threads each watch one kernel; only the main thread stores marks."""

import threading
import zipfile
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from nbformat import NotebookNode
from nbgrader.api import Gradebook

from fjsp_teach import paths
from fjsp_teach.errors import InputError
from fjsp_teach.grading.admission import Admission, Admitted
from fjsp_teach.grading.arrivals import Arrival
from fjsp_teach.grading.authoring import tasks
from fjsp_teach.grading.authoring.dry_run import shortfall
from fjsp_teach.grading.authoring.masters import master_path, read_master
from fjsp_teach.grading.authoring.release import student_version, write_notebook
from fjsp_teach.grading.authoring.templates import templates_of
from fjsp_teach.grading.intake import archives
from fjsp_teach.grading.intake.assembly import assemble
from fjsp_teach.grading.intake.editions import OTHER_EDITION
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.intake.submissions import Choice
from fjsp_teach.grading.marks import (
    digests,
    gradebook,
    hand_marks,
    kept_work,
    migration,
    recovery,
    terms,
)
from fjsp_teach.grading.marks.books import Books
from fjsp_teach.grading.marks.folder import Folder, Record, read_stored, write
from fjsp_teach.grading.marks.opening import claimed, folder_for, mend, opened
from fjsp_teach.grading.returning import reports
from fjsp_teach.grading.returning.rows import Row
from fjsp_teach.grading.rules import Rules
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.running.kernel import Limits
from fjsp_teach.grading.running.launcher import KernelError, Launcher
from fjsp_teach.progress import Progress


@dataclass
class Result:
    rows: list[Row]
    run: int  # submissions that were run now, and not taken from an earlier run
    skipped: list[str]  # files that belong to no submission, and why
    changes: list[str]  # whose marks went up or down, in any assignment
    remarks: list[str]  # about the upload
    needs_marker: bool


@dataclass
class _Job:
    record: Record
    choice: Choice = field(default_factory=Choice)
    notebook: NotebookNode = field(default_factory=NotebookNode)


def grade(
    course: Path,
    name: str,
    source: Path,
    out: Path,
    *,
    rules: Rules | None = None,
    jobs: int = 1,
    show_hidden: bool = False,
    cpu_seconds: float | None = None,
    megabytes: float | None = None,
    isolate: bool = True,
    state: Callable[[str], None] = lambda _: None,
    tell: Callable[[str], None] = lambda _: None,
) -> Result:
    """Grade what is new or changed in `source`, then rewrite the reports in `out`.

    Before any notebook runs, `state` receives how the input was understood, and `tell` warnings.
    """
    with _explained(), ExitStack() as stack:
        assignment, folder = _Assignment(course, name), folder_for(out, source)
        is_new = not folder.is_in_use
        if not is_new:
            stack.enter_context(claimed(folder))
            if migration.is_due(folder):
                mend(folder, tell)
        books = Books(folder, name, assignment.template.edition)
        others = [template for template in templates_of(course) if template.name != name]

        skipped: list[str] = []
        files = stack.enter_context(archives.files_in(source, skipped))
        admission = Admission(course, name, folder, rules or Rules(), skipped, state)
        admitted = admission.admit(source, files, [assignment.template, *books.closed, *others])
        now = admitted.terms
        now.show_hidden = show_hidden
        now.cpu_seconds = now.cpu_seconds if cpu_seconds is None else cpu_seconds
        now.megabytes = now.megabytes if megabytes is None else megabytes
        limits = execution.limits_for(assignment.master, now.cpu_seconds, now.megabytes)
        launcher = stack.enter_context(
            Launcher([course, source, out], tasks=assignment.task_folders, isolate=isolate)
        )
        if isolate:
            execution.require_isolation(launcher, "give --no-isolation")
        else:
            tell(execution.not_isolated(launcher))

        # Apart from that migration, nothing has been written until here.
        if is_new:
            stack.enter_context(claimed(folder))
        book = stack.enter_context(opened(folder, tell))
        run = _Batch(assignment, launcher, limits, folder, book, books).grade(admitted, jobs, tell)
        written = reports.write_reports(folder, book)
        report = written.by_name[name]
        remarks = report.remarks + written.remarks
        waits = any(row.waiting for row in report.rows) or bool(report.register.undecided())
        return Result(report.rows, run, skipped, written.changes, remarks, waits)


@contextmanager
def _explained() -> Iterator[None]:
    try:
        yield
    except KernelError as error:
        raise InputError(f"Nothing was graded, as Python would not start: {error}.") from error
    except OSError as error:
        where = f" at {error.filename}" if error.filename else ""
        cause = paths.cause_of(error)
        raise InputError(f"Grading stopped{where}: {cause}. Finished work is kept.") from error


class _Assignment:
    """As the course has it now."""

    def __init__(self, course: Path, name: str) -> None:
        self.name, self.master = name, read_master(master_path(course, name))
        self.template = Template(student_version(self.master), name)
        self.task_folders = tasks.used_by(self.master, course / "solutions" / name)
        self.task_files = tasks.files_of(self.task_folders)

    def try_master(self, bench: execution.Bench) -> None:
        if fault := shortfall(self.master, self.template, replace(bench, trusted=True)):
            raise InputError(
                f"Nothing was graded. Mend the installation or the master of {self.name}: {fault}"
            )
        is_isolated = not bench.launcher.obstacle
        if is_isolated and (fault := shortfall(self.master, self.template, bench)):
            raise InputError(
                f"Nothing was graded. The master of {self.name} fails only when it is isolated, "
                f"so it needs something outside its folder; see --no-isolation. Isolated, {fault}"
            )


class _Batch:
    def __init__(
        self,
        assignment: _Assignment,
        launcher: Launcher,
        limits: Limits,
        folder: Folder,
        book: Gradebook,
        books: Books,
    ) -> None:
        self.assignment, self.folder, self.book, self.books = assignment, folder, book, books
        self.edition = assignment.template.edition
        self.cancelled = threading.Event()
        self.bench = execution.Bench(launcher, limits, self.cancelled)
        self.stored = gradebook.submissions_in(book.db)
        self.tasks = digests.digest(assignment.task_files)
        #: A digest of all that decides a mark, besides the submission.
        self.rules = digests.digest(
            digests.of_master(assignment.master), self.tasks, limits, launcher.obstacle
        )

    def grade(self, admitted: Admitted, jobs: int, tell: Callable[[str], None]) -> int:
        """Returns the number of submissions that were new or changed."""
        work, standing = [], list(admitted.standing)
        for arrival in admitted.to_grade:
            if arrival.earlier and self._is_done(arrival.earlier, arrival.choice):
                standing.append(_seen_again(arrival.earlier, arrival.record))
            else:
                work.append(self._job(arrival))
        still_open = [each for each in standing if not each.status and each.edition == self.edition]
        for record in still_open:
            record.tasks = record.tasks or self.tasks  # if unknown, changes count from now
        outdated = [record for record in still_open if not self._is_up_to_date(record)]
        work += map(self._job_from_folder, outdated)

        self._enter([job.record for job in work])
        terms.save(self.folder, self.assignment.name, admitted.terms)
        for record in standing:
            self.folder.save(record)
        for record in admitted.replaced:
            self.folder.set_aside(record)
            tell(f"The old row {record.student} is replaced. Its marks stay in the formgrader.")
        self._run_all(work, jobs, total=len(admitted.to_grade) + len(outdated))
        return len(work)

    def _fingerprint(self, choice: Choice) -> str:
        work = choice.content, choice.companions.digest, choice.companions.left_out
        rules = "" if choice.status else self.rules
        return digests.digest(rules, work, choice.notes, choice.doubts)

    def _is_done(self, earlier: Record, choice: Choice) -> bool:
        """Whether an earlier run has the result for this hand-in."""
        if choice.status == OTHER_EDITION and not earlier.status:
            return True  # it was graded when its edition was the course's
        if earlier.fingerprint != self._fingerprint(choice):
            return False
        return bool(earlier.status) or self._is_up_to_date(earlier)

    def _is_up_to_date(self, record: Record) -> bool:
        """Whether the stored result is whole, and comes from the present master and tasks."""
        if (record.book, record.student_id) not in self.stored or record.tasks != self.tasks:
            return False
        return kept_work.was_run_with(self.assignment.master, self.folder, record)

    def _job(self, arrival: Arrival) -> _Job:
        record, earlier, choice = arrival.record, arrival.earlier, arrival.choice
        record.status, record.notes, record.doubts = choice.status, choice.notes, choice.doubts
        record.fingerprint = self._fingerprint(choice)
        record.edition, record.book = self.edition, self.books.current
        if earlier and (choice.status or earlier.edition == self.edition):
            record.edition, record.book = earlier.edition, earlier.book
            record.answers, record.changed = earlier.answers, earlier.changed
        return _Job(record) if choice.status else self._assembled(record, choice)

    def _job_from_folder(self, earlier: Record) -> _Job:
        """A corrected master holds for everybody, also for work that is not in this download."""
        record = replace(earlier, fingerprint="")
        try:
            return self._assembled(record, kept_work.load(self.folder, record))
        except (OSError, InputError, zipfile.BadZipFile):
            return _failed(record, "its stored copy is lost; grade its download again")

    def _assembled(self, record: Record, choice: Choice) -> _Job:
        template, master = self.assignment.template, self.assignment.master
        try:
            notebook, damage = assemble(choice.pieces, template, master, choice.companions)
        except Exception as error:  # one submission never stops the batch
            return _failed(record, _advice(error))
        record.notes = record.notes + damage
        return _Job(record, choice, notebook)

    def _enter(self, records: list[Record]) -> None:
        """Put the master into the folder, unless all the work there is of a closed edition."""
        books, master = self.books, self.assignment.master
        has_work = any(not record.status for record in records)
        if books.names and self.edition not in books.names and not has_work:
            for record in records:
                if not record.answers:  # a row with no marks is reported with the others
                    record.edition, record.book = max(books.names.items())
            return
        if has_work:
            self.assignment.try_master(self.bench)
        gradebook.register(self.book, books.current, master)
        path = self.folder.master(books.current)
        write_notebook(master, path)
        for name, content in self.assignment.task_files.items():  # for nbgrader's own commands
            write(path.parent / name, content)

    def _run_all(self, work: list[_Job], jobs: int, total: int) -> None:
        pool, done = ThreadPoolExecutor(jobs), total - len(work)
        try:
            finished = as_completed([pool.submit(self._run, job) for job in work])
            with closing(Progress("Grading", total, done, unit="notebooks", at_once=True)) as bar:
                for count, future in enumerate(finished, done + 1):
                    self._store(future.result())
                    bar.update(count)
        finally:
            self.cancelled.set()
            pool.shutdown(cancel_futures=True)

    def _run(self, job: _Job) -> _Job:
        record = job.record
        if record.status:
            return job
        try:
            found = execution.run(job.notebook, record.graded_as, self.bench, job.choice.companions)
        except Exception as error:
            return _failed(record, _advice(error))
        record.notes = list(dict.fromkeys(record.notes + found.notes))
        record.doubts = list(dict.fromkeys(record.doubts + found.doubts))
        record.exposed, record.tasks = self.bench.launcher.obstacle, self.tasks
        return job

    def _store(self, job: _Job) -> None:
        """The record goes last, so that an interruption can only cause work to be done again."""
        record = job.record
        if not record.status:
            changed = self._note_changes(record, job.notebook)
            kept_work.save(self.folder, record, job.choice)
            write_notebook(job.notebook, self.folder.file("autograded", record))
            if (record.book, record.student_id) not in self.stored:
                recovery.enter_again(self.book, self.folder, record, job.notebook)
            gradebook.save_scores(self.book, record.book, record.student_id, job.notebook, changed)
            hand_marks.commit(self.book, self.folder, always=True)
        self.folder.save(record)
        job.choice, job.notebook = Choice(), NotebookNode()  # or a large class fills the memory

    def _note_changes(self, record: Record, notebook: NotebookNode) -> list[str]:
        """Returns the cells whose work differs from the work that was graded before."""
        before = record.answers
        if not before:  # the record may have been deleted, and the marks not
            with suppress(InputError):
                before = digests.of_answers(read_stored(self.folder.file("autograded", record)))
        record.answers = digests.of_answers(notebook)
        changed = [cell for cell, work in record.answers.items() if before.get(cell, work) != work]
        record.changed = sorted({*record.changed, *changed})
        return changed


def _seen_again(earlier: Record, new: Record) -> Record:
    """The same work may come under another name, or as another attempt."""
    record = replace(earlier, student=new.student, sender=new.sender)
    record.attempt, record.unusable, record.failed = new.attempt, new.unusable, new.failed
    return record


def _failed(record: Record, note: str) -> _Job:
    return _Job(replace(record, fingerprint="", status="error", notes=[note], doubts=[]))


def _advice(error: Exception) -> str:
    cause = str(error) if isinstance(error, KernelError) else repr(error)
    if isinstance(error, OSError):
        cause = paths.cause_of(error)
    return f"{cause[:200]}; run the command again"
