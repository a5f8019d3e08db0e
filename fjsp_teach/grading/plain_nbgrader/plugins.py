"""The kit's mending, running and withholding, as steps that plain nbgrader calls."""

from pathlib import Path
from typing import Any

from nbconvert.exporters import NotebookExporter
from nbformat import NotebookNode
from nbgrader.api import Assignment, Gradebook, Student, SubmittedAssignment
from nbgrader.converters import NbGraderException
from nbgrader.plugins import ExportPlugin
from nbgrader.preprocessors import NbGraderPreprocessor
from traitlets import Bool

from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring import tasks
from fjsp_teach.grading.authoring.masters import master_path, notebooks_in, read_master
from fjsp_teach.grading.authoring.release import protect, release_tasks, student_version
from fjsp_teach.grading.intake.assembly import assemble
from fjsp_teach.grading.intake.companions import Companions, in_folder
from fjsp_teach.grading.intake.editions import recognise
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.intake.reading import pieces_of
from fjsp_teach.grading.marks.folder import write
from fjsp_teach.grading.returning import feedback
from fjsp_teach.grading.returning.rows import number
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.running.launcher import Launcher
from fjsp_teach.spreadsheets import csv_bytes

Resources = dict[str, Any]
_COLUMNS = [
    *("assignment", "duedate", "timestamp", "student_id", "last_name", "first_name", "email"),
    *("raw_score", "late_submission_penalty", "score", "max_score"),
]


def _companions(resources: Resources) -> Companions:
    """nbgrader has put the student's other files beside the notebook that it is working on."""
    return in_folder(
        Path(resources["metadata"]["path"], f"{resources['nbgrader']['notebook']}.ipynb")
    )


class CarefulExporter(NotebookExporter):
    """Keeps `generate_assignment` from deleting work.

    That command empties assignments/NAME before it calls any hook, but makes its exporter first.
    """

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        converter: Any = self.parent
        try:
            for source in map(Path, converter.assignments):
                self._look_at(Path(converter.coursedir.root), source.resolve())
        except InputError as error:
            self.log.error("%s", error)
            raise NbGraderException(str(error)) from None

    def from_filename(self, filename: str, *more: Any, **options: Any) -> Any:
        """By now the folder has been emptied, so the tasks go in again."""
        master = Path(filename).resolve()
        if master.stem == master.parent.name:
            release_tasks(master.parents[2], master.stem, self.log.warning)
        return super().from_filename(filename, *more, **options)

    def _look_at(self, course: Path, source: Path) -> None:
        released = course / "assignments" / source.name
        if source.name in notebooks_in(course / "solutions"):
            release_tasks(course, source.name, self.log.warning)
        for path in sorted(released.rglob("*")):
            inside = path.relative_to(released)
            if path.is_dir() or {".ipynb_checkpoints", "__pycache__"} & set(inside.parts):
                continue
            original = source / inside
            if path.suffix == ".ipynb" and original.is_file():
                protect(path, read_master(original), course, self.log.warning)
            elif not original.is_file() or original.read_bytes() != path.read_bytes():
                raise InputError(f"{path} would be deleted. Move it away, then try again.")


class Assemble(NbGraderPreprocessor):
    """Put a student's work into the master's cells."""

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        name = resources["nbgrader"]["assignment"]
        master = read_master(master_path(Path(self.config.CourseDirectory.root), name))
        pieces, template = pieces_of(nb), Template(student_version(master), name)
        _, edition = recognise(pieces, cells.stated_edition(nb), [template])
        if edition != template.edition:
            raise InputError(f"This notebook is not edition {template.edition} of {name}.")
        with Gradebook(resources["nbgrader"]["db_url"]) as book:
            entered = {cell.name for cell in book.find_notebook(name, name).grade_cells}
        if {cell.id for cell in master.cells if cells.points(cell)} - entered:
            raise InputError(
                f"The gradebook holds other tasks for {name} than its master has now. "
                "Use `fjsp-teach grade`."
            )
        notebook, damage = assemble(pieces, template, master, _companions(resources))
        for problem in damage:
            self.log.warning("Mended %s", problem)
        return notebook, resources


class Run(NbGraderPreprocessor):
    """Run an assembled notebook under the kit's limits."""

    no_isolation = Bool(False, help="Let notebooks reach your files.").tag(config=True)

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        student = resources["nbgrader"]["student"]
        private = [self.config.CourseDirectory.root, self.config.Exchange.root]
        home = Path(private[0], "solutions", resources["nbgrader"]["assignment"])
        folders = tasks.used_by(nb, home)
        with Launcher(map(Path, private), tasks=folders, isolate=not self.no_isolation) as launcher:
            if self.no_isolation:
                self.log.warning("%s", execution.not_isolated(launcher))
            else:
                execution.require_isolation(launcher, "set c.Run.no_isolation = True")
            bench = execution.Bench(launcher, execution.limits_for(nb))
            findings = execution.run(nb, student, bench, _companions(resources))
        for line in findings.doubts + findings.notes:
            self.log.warning("%s", line)
        return nb, resources


class Withhold(NbGraderPreprocessor):
    """Keep the rubric and the hidden tests out of feedback."""

    show_hidden = Bool(False, help="Show hidden tests in feedback.").tag(config=True)

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        feedback.withhold(nb, self.show_hidden)
        return nb, resources


class Export(ExportPlugin):
    """nbgrader's own columns, but with names quoted and no score for work that was not graded."""

    def export(self, gradebook: Gradebook) -> None:
        table = [_COLUMNS]
        for assignment in gradebook.assignments:
            handed_in = {work.student_id: work for work in assignment.submissions}
            for student in gradebook.students:
                if _is_among(assignment.name, self.assignment) and _is_among(
                    student.id, self.student
                ):
                    table.append(_exported(assignment, student, handed_in.get(student.id)))
        write(Path(self.to or "grades.csv"), csv_bytes(table))


def _is_among(name: str, wanted: list[Any]) -> bool:
    """Without --assignment or --student, all are wanted."""
    return not wanted or name in map(str, wanted)


def _exported(
    assignment: Assignment, student: Student, work: SubmittedAssignment | None
) -> list[str]:
    facts = [assignment.name, assignment.duedate, work and work.timestamp, student.id]
    facts += [student.last_name, student.first_name, student.email]
    scores: list[float | None] = [None, None, None]
    if work and _is_graded(work):
        penalty = work.late_submission_penalty
        scores = [work.score, penalty, max(work.score - penalty, 0)]
    return [*(str(fact or "") for fact in facts), *map(number, [*scores, assignment.max_score])]


def _is_graded(work: SubmittedAssignment) -> bool:
    grades = [grade for notebook in work.notebooks for grade in notebook.grades]
    return any(grade.auto_score is not None or grade.manual_score for grade in grades)
