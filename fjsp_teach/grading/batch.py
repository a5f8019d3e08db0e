"""Grading a class. Worker threads each watch one kernel; only the main thread stores marks."""

import copy
import threading
import zipfile
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, closing, suppress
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
from fjsp_teach.grading.authoring.editions import masters_of, templates_of
from fjsp_teach.grading.authoring.release import student_version, write_notebook
from fjsp_teach.grading.intake import archives
from fjsp_teach.grading.intake.assembly import assemble
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.intake.reading import read_pieces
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
from fjsp_teach.grading.marks.folder import Folder, Record, open_folder, read_stored, write
from fjsp_teach.grading.marks.shelves import Shelves
from fjsp_teach.grading.returning import reports
from fjsp_teach.grading.returning.rows import Row
from fjsp_teach.grading.rules import Rules
from fjsp_teach.grading.running import execution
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
class _Edition:
    master: NotebookNode
    template: Template
    bench: execution.Bench
    rules: str  # a digest of all that decides a mark, besides the submission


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
    try:
        with ExitStack() as stack:
            folder, is_new = Folder(out.resolve()), not Folder(out).is_in_use
            if not is_new:
                stack.enter_context(open_folder(out, source))
            before, shelves = terms.load(folder, name), Shelves(folder, name)
            cpu_seconds = before.cpu_seconds if cpu_seconds is None else cpu_seconds
            megabytes = before.megabytes if megabytes is None else megabytes
            masters = shelves.masters(masters_of(course, name), tell)
            current = next(iter(masters.values()))
            task_folders = tasks.used_by(current, course / "solutions" / name)
            task_files = tasks.files_of(task_folders)
            digests.note_tasks(current, task_files)
            own = {n: Template(student_version(master), name) for n, master in masters.items()}
            limits = {n: execution.limits_for(masters[n], cpu_seconds, megabytes) for n in masters}
            others = [template for template in templates_of(course) if template.name != name]

            skipped: list[str] = []
            files = stack.enter_context(archives.files_in(source, skipped))
            admission = Admission(course, name, folder, rules or Rules(), skipped, state)
            admitted = admission.admit(source, files, [*others, *own.values()])
            admitted.terms.show_hidden = show_hidden
            admitted.terms.cpu_seconds, admitted.terms.megabytes = cpu_seconds, megabytes
            launcher = Launcher([course, source, out], tasks=task_folders, isolate=isolate)
            stack.enter_context(launcher)
            if isolate:
                execution.require_isolation(launcher, "give --no-isolation")
            else:
                tell(execution.not_isolated(launcher))

            # Until here, nothing has been written.
            if is_new:
                stack.enter_context(open_folder(out, source))
            book = stack.enter_context(recovery.whole_book(folder, tell))
            migration.migrate(folder, book)
            batch = _Batch(name, shelves, folder, book, tell)
            for number, master in masters.items():
                bench = execution.Bench(launcher, limits[number], batch.cancelled)
                batch.add_edition(master, own[number], bench)
            run = batch.grade(admitted, jobs)
            for file, content in task_files.items():  # for nbgrader's own commands in the folder
                write(folder.master(name).parent / file, content)
            written = reports.write_reports(folder, book)
            report = written.by_name[name]
            remarks = report.remarks + written.remarks
            waits = any(row.waiting for row in report.rows) or bool(report.register.undecided())
            return Result(report.rows, run, skipped, written.changes, remarks, waits)
    except KernelError as error:
        raise InputError(f"Nothing was graded, as Python would not start: {error}.") from error
    except OSError as error:
        where = f" at {error.filename}" if error.filename else ""
        cause = paths.cause_of(error)
        raise InputError(f"Grading stopped{where}: {cause}. Finished work is kept.") from error


class _Batch:
    def __init__(
        self,
        name: str,
        shelves: Shelves,
        folder: Folder,
        book: Gradebook,
        tell: Callable[[str], None],
    ) -> None:
        self.name, self.folder, self.book, self.tell = name, folder, book, tell
        self.editions: dict[int, _Edition] = {}  # the current one first
        self.shelves = shelves
        self.stored = gradebook.submissions_in(book.db)
        self.cancelled = threading.Event()

    def add_edition(self, master: NotebookNode, template: Template, bench: execution.Bench) -> None:
        rules = digests.digest(digests.of_master(master), bench.limits, bench.launcher.obstacle)
        self.editions[template.edition] = _Edition(master, template, bench, rules)

    def grade(self, admitted: Admitted, jobs: int) -> int:
        work = list(filter(None, map(self._prepare, admitted.to_grade)))
        outdated = [record for record in admitted.standing if self._is_outdated(record)]
        work += map(self._prepare_again, outdated)
        self._shelve([job.record for job in work])
        terms.save(self.folder, self.name, admitted.terms)
        for record in admitted.standing:
            self.folder.save(record)
        for record in admitted.replaced:
            self.folder.set_aside(record)
            self.tell(
                f"The old row {record.student} is replaced. Its marks stay in the formgrader."
            )

        pool = ThreadPoolExecutor(jobs)
        try:
            finished = as_completed([pool.submit(self._run, job) for job in work])
            total = len(admitted.to_grade) + len(outdated)
            done = total - len(work)
            with closing(Progress("Grading", total, done, unit="notebooks", at_once=True)) as bar:
                for count, future in enumerate(finished, done + 1):
                    self._store(future.result())
                    bar.update(count)
        finally:
            self.cancelled.set()
            pool.shutdown(cancel_futures=True)
        return len(work)

    def _prepare(self, arrival: Arrival) -> _Job | None:
        """The work to do for one student, or None if an earlier run has done it."""
        record, earlier, choice = arrival.record, arrival.earlier, arrival.choice
        record.status, record.notes, record.doubts = choice.status, choice.notes, choice.doubts
        if earlier:
            record.answers, record.changed = self._answers_of(earlier), earlier.changed
            record.edition = earlier.edition
        edition = self.editions.get(choice.edition)
        work = choice.content, choice.companions.digest, choice.companions.left_out
        rules = edition and edition.rules
        record.fingerprint = digests.digest(rules, work, record.notes, record.doubts)
        same = earlier and earlier.fingerprint == record.fingerprint
        if earlier and same and (record.status or self._is_stored(earlier)):
            self._rename(earlier, record)
            return None
        if not edition:
            return _Job(record)
        if record.edition != choice.edition:
            record.edition, record.answers, record.changed = choice.edition, {}, []
        return self._assembled(record, choice)

    def _is_outdated(self, record: Record) -> bool:
        return not record.status and record.edition in self.editions and not self._is_stored(record)

    def _prepare_again(self, earlier: Record) -> _Job:
        """A corrected master holds for everybody, also for work that is not in this download."""
        record = copy.deepcopy(earlier)
        record.answers, record.brief_digests = self._answers_of(earlier), False
        record.fingerprint = ""
        try:
            return self._assembled(record, kept_work.load(self.folder, record))
        except (OSError, InputError, zipfile.BadZipFile):
            notes = ["its stored copy is lost; grade its download again"]
            return _Job(replace(record, status="error", notes=notes, doubts=[]))

    def _assembled(self, record: Record, choice: Choice) -> _Job:
        edition = self.editions[record.edition]
        template, master = edition.template, edition.master
        try:
            notebook, damage = assemble(choice.pieces, template, master, choice.companions)
        except Exception as error:  # one submission never stops the batch
            return _failed(record, error)
        record.notes += damage
        return _Job(record, choice, notebook)

    def _rename(self, earlier: Record, record: Record) -> None:
        """The same work may come under another name, or as another attempt."""
        now = replace(earlier, student=record.student, sender=record.sender)
        now.attempt, now.unusable, now.failed = record.attempt, record.unusable, record.failed
        if now != earlier:
            self.folder.save(now)

    def _answers_of(self, earlier: Record) -> dict[str, str]:
        """Format 1 digested only a written answer's own cell, so digest its notebook again."""
        if earlier.brief_digests and earlier.answers:
            with suppress(OSError, InputError, KeyError):
                pieces, _ = read_pieces(self.folder.file("submitted", earlier).read_bytes())
                edition = self.editions[earlier.edition]
                return digests.of_answers(assemble(pieces, edition.template, edition.master)[0])
        return earlier.answers

    def _is_stored(self, record: Record) -> bool:
        in_book = (record.book, record.student_id) in self.stored
        master = self.editions[record.edition].master
        return in_book and kept_work.was_run_with(master, self.folder, record)

    def _shelve(self, records: list[Record]) -> None:
        """Try the master of each edition that was handed in, and enter it in the gradebook."""
        counts = Counter(record.edition for record in records if not record.status)
        current = next(iter(self.editions))
        for number, count in counts.most_common():
            self._try_master(self.editions[number])
            self.shelves.book_for(number)
            if number != current:
                self.tell(f"Notebooks of edition {number} (the current is {current}): {count}.")
        usual = next(iter(self.shelves.books), current)
        for record in records:
            if record.status and not record.answers:
                record.edition = usual
            record.book = self.shelves.book_for(record.edition)
        for number, book in self.shelves.books.items():
            gradebook.register(self.book, book, self.editions[number].master)
            write_notebook(self.editions[number].master, self.folder.master(book))

    def _try_master(self, edition: _Edition) -> None:
        master, template, bench = edition.master, edition.template, edition.bench
        if fault := shortfall(master, template, replace(bench, trusted=True)):
            raise InputError(
                f"Nothing was graded. Mend the installation or the master of {self.name}: {fault}"
            )
        if not bench.launcher.obstacle and (fault := shortfall(master, template, bench)):
            raise InputError(
                f"Nothing was graded. The master of {self.name} fails only when it is isolated, "
                f"so it needs something outside its folder; see --no-isolation. Isolated, {fault}"
            )

    def _run(self, job: _Job) -> _Job:
        record = job.record
        if not record.status:
            bench = self.editions[record.edition].bench
            try:
                found = execution.run(job.notebook, record.graded_as, bench, job.choice.companions)
            except Exception as error:
                return _failed(record, error)
            record.notes = list(dict.fromkeys(record.notes + found.notes))
            record.doubts = list(dict.fromkeys(record.doubts + found.doubts))
            record.exposed = bench.launcher.obstacle
        return job

    def _store(self, job: _Job) -> None:
        """The record goes last, so that an interruption can only cause work to be done again."""
        record = job.record
        if not record.status:
            graded, before = self.folder.file("autograded", record), record.answers
            if not before:  # the record may have been deleted, and the marks not
                with suppress(InputError):
                    before = digests.of_answers(read_stored(graded))
            record.answers = digests.of_answers(job.notebook)
            changed = [i for i, work in record.answers.items() if before.get(i, work) != work]
            record.changed = sorted({*record.changed, *changed})
            kept_work.save(self.folder, record, job.choice)
            write_notebook(job.notebook, graded)
            if (record.book, record.student_id) not in self.stored:
                recovery.enter_again(self.book, self.folder, record, job.notebook)
            gradebook.save_scores(self.book, record.book, record.student_id, job.notebook, changed)
            hand_marks.commit(self.book, self.folder, always=True)
        self.folder.save(record)
        job.choice, job.notebook = Choice(), NotebookNode()


def _failed(record: Record, error: Exception) -> _Job:
    cause = str(error) if isinstance(error, KernelError) else repr(error)
    if isinstance(error, OSError):
        cause = paths.cause_of(error)
    notes = [f"{cause[:200]}; run the command again"]
    return _Job(replace(record, fingerprint="", status="error", notes=notes, doubts=[]))
