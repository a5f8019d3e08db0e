"""Grading a class. Worker threads each watch one kernel; only the main thread stores marks."""

import threading
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from nbformat import NotebookNode
from nbgrader.api import Gradebook

from fjsp_teach.errors import InputError
from fjsp_teach.grading.admission import Admitted, Rules, admit
from fjsp_teach.grading.authoring.dry_run import shortfall
from fjsp_teach.grading.authoring.editions import masters_of, templates_of
from fjsp_teach.grading.authoring.release import student_version, write_notebook
from fjsp_teach.grading.intake import archives, submissions
from fjsp_teach.grading.intake.assembly import assemble
from fjsp_teach.grading.intake.layouts.uploads import Upload
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.intake.reading import read_pieces
from fjsp_teach.grading.intake.submissions import Choice
from fjsp_teach.grading.marks import digests, gradebook, identity, terms
from fjsp_teach.grading.marks.folder import Folder, Record, open_folder, write
from fjsp_teach.grading.marks.shelves import Shelves
from fjsp_teach.grading.returning import reports
from fjsp_teach.grading.returning.rows import Row
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.running.launcher import KernelError, Launcher
from fjsp_teach.progress import Progress


@dataclass
class Result:
    rows: list[Row]
    run: int  # submissions that were run now, and not taken from an earlier run
    skipped: list[str]  # files that belong to no submission, and why
    remarks: list[str]  # about the upload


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
    masters = masters_of(course, name)
    for master in masters.values():  # refuse a bad master or limit before anything is written
        student_version(master), execution.limits_for(master, cpu_seconds, megabytes)
    others = [template for template in templates_of(course) if template.name != name]

    skipped: list[str] = []
    with archives.files_in(source, skipped) as files:
        admitted = admit(course, name, source, files, Folder(out), rules or Rules(), skipped, state)
        admitted.terms.show_hidden = show_hidden
        try:
            with (
                open_folder(out, source) as folder,
                gradebook.using(folder.gradebook) as book,
                Launcher([course, source, out], isolate=isolate) as launcher,
            ):
                if launcher.obstacle:
                    tell(execution.not_isolated(launcher))
                batch = _Batch(name, others, folder, book, tell)
                for master in batch.shelves.masters(masters, tell).values():
                    limits = execution.limits_for(master, cpu_seconds, megabytes)
                    batch.add_edition(master, execution.Bench(launcher, limits, batch.cancelled))
                run = batch.grade(admitted, jobs, skipped)
                report = reports.write_reports(folder, book)[name]
                return Result(report.rows, run, skipped, report.remarks)
        except KernelError as error:
            raise InputError(f"Nothing was graded, as Python would not start: {error}.") from error


class _Batch:
    def __init__(
        self,
        name: str,
        others: list[Template],
        folder: Folder,
        book: Gradebook,
        tell: Callable[[str], None],
    ) -> None:
        self.name, self.folder, self.book, self.tell = name, folder, book, tell
        self.templates = list(others)
        self.editions: dict[int, _Edition] = {}  # the current one first
        self.shelves = Shelves(folder, name)
        self.cancelled = threading.Event()

    def add_edition(self, master: NotebookNode, bench: execution.Bench) -> None:
        template = Template(student_version(master), self.name)
        rules = digests.digest(digests.of_master(master), bench.limits, bench.launcher.obstacle)
        self.templates.append(template)
        self.editions[template.edition] = _Edition(master, template, bench, rules)

    def grade(self, admitted: Admitted, jobs: int, skipped: list[str]) -> int:
        uploads = admitted.uploads
        lineage = identity.trace(uploads, self.folder.records(), self.name, admitted.groups)
        skipped += [
            f"{r.student}: not among these submissions, so the earlier result stands"
            for r in lineage.absent
        ]
        work = []
        for sender, record in lineage.records.items():
            earlier = lineage.continued.get(sender)
            if earlier and self._is_outdated(uploads[sender], earlier):
                skipped.append(f"{record.student}: a later attempt has been graded, and stands")
            elif job := self._prepare(record, earlier, uploads[sender]):
                work.append(job)
        self._shelve([job.record for job in work])
        terms.save(self.folder, self.name, admitted.terms)
        for record in lineage.replaced:
            self.folder.set_aside(record)
            self.tell(
                f"The old row {record.student} is replaced. Its marks stay in the formgrader."
            )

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

    def _is_outdated(self, files: list[Upload], earlier: Record) -> bool:
        """An old download must not undo a later attempt, nor a correction that came by email."""
        if earlier.overrides and all(upload.sender.lms != "plain" for upload in files):
            content = submissions.choose(files, self.name, self.templates).content
            if digests.digest(content) == earlier.overrides:
                return True
        return identity.is_older(files, earlier)

    def _prepare(self, record: Record, earlier: Record | None, files: list[Upload]) -> _Job | None:
        """The work to do for one student, or None if an earlier run has done it."""
        if earlier:
            record.answers, record.changed = self._answers_of(earlier), earlier.changed
            record.edition = earlier.edition
            if files[0].sender.lms == "plain" and earlier.from_whom.lms != "plain":
                path = self.folder.file("submitted", earlier)
                replaced = b"" if earlier.status or not path.exists() else path.read_bytes()
                record.overrides = earlier.overrides or digests.digest(replaced)
        try:
            choice = submissions.choose(files, self.name, self.templates)
            record.status, record.notes, record.doubts = choice.status, choice.notes, choice.doubts
            graded = choice.upload or max(files, key=lambda upload: upload.number)
            record.attachment = graded.number or (earlier.attachment if earlier else 0)
            record.handed_in = str(graded.time or "")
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
            template, master = edition.template, edition.master
            notebook, damage = assemble(choice.pieces, template, master, choice.companions)
            record.notes += damage
            return _Job(record, choice, notebook)
        except Exception as error:  # one submission never stops the batch
            return _failed(record, error)

    def _rename(self, earlier: Record, record: Record) -> None:
        """The same work may come under another name, or as another attempt."""
        now = replace(earlier, student=record.student, sender=record.sender)
        now.attachment, now.handed_in = record.attachment, record.handed_in
        if now != earlier:
            self.folder.save(now)

    def _answers_of(self, earlier: Record) -> dict[str, str]:
        """Format 1 digested only a written answer's own cell, so digest its notebook again."""
        if earlier.format == 1 and earlier.answers:
            with suppress(OSError, InputError, KeyError):
                pieces, _ = read_pieces(self.folder.file("submitted", earlier).read_bytes())
                edition = self.editions[earlier.edition]
                return digests.of_answers(assemble(pieces, edition.template, edition.master)[0])
        return earlier.answers

    def _is_stored(self, record: Record) -> bool:
        marks = gradebook.marks_of(self.book, record.book, record.student_id)
        return marks is not None and self.folder.file("autograded", record).exists()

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
            record.notes += found.notes
            record.doubts += found.doubts
            record.exposed = bench.launcher.obstacle
        return job

    def _store(self, job: _Job) -> None:
        """The record goes last, so that an interruption can only cause work to be done again."""
        record = job.record
        if not record.status:
            answers = digests.of_answers(job.notebook)
            changed = [i for i in answers if record.answers.get(i, answers[i]) != answers[i]]
            record.answers, record.changed = answers, sorted({*record.changed, *changed})
            write(self.folder.file("submitted", record), job.choice.content)
            write_notebook(job.notebook, self.folder.file("autograded", record))
            gradebook.save_scores(self.book, record.book, record.student_id, job.notebook, changed)
        self.folder.save(record)
        job.choice, job.notebook = Choice(), NotebookNode()


def _failed(record: Record, error: Exception) -> _Job:
    cause = str(error) if isinstance(error, KernelError) else repr(error)
    notes = [f"{cause[:200]}; run the command again"]
    return _Job(replace(record, fingerprint="", status="error", notes=notes, doubts=[]))
