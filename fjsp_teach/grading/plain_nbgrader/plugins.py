"""The kit's mending, running and withholding, as steps that plain nbgrader calls."""

from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbgrader.api import Gradebook
from nbgrader.plugins import ExportPlugin
from nbgrader.preprocessors import NbGraderPreprocessor
from traitlets import Bool

from fjsp_teach.errors import InputError
from fjsp_teach.grading.authoring.masters import master_path, read_master
from fjsp_teach.grading.authoring.release import student_version
from fjsp_teach.grading.intake.assembly import assemble
from fjsp_teach.grading.intake.matching import Template, identify
from fjsp_teach.grading.intake.reading import pieces_of
from fjsp_teach.grading.marks.folder import write
from fjsp_teach.grading.returning import feedback
from fjsp_teach.grading.returning.reports import csv_bytes, number
from fjsp_teach.grading.running import execution

Resources = dict[str, Any]


class Assemble(NbGraderPreprocessor):
    """Put a student's work into the master's cells."""

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        name = resources["nbgrader"]["assignment"]
        master = read_master(master_path(Path(self.config.CourseDirectory.root), name))
        template, pieces = Template(student_version(master)), pieces_of(nb)
        if not identify(pieces, {name: template}):
            raise InputError(f"This notebook is not {name}.")
        notebook, damage = assemble(pieces, template, master)
        for problem in damage:
            self.log.warning("Mended %s", problem)
        return notebook, resources


class Run(NbGraderPreprocessor):
    """Run an assembled notebook under the kit's limits."""

    def preprocess(self, nb: NotebookNode, resources: Resources) -> tuple[NotebookNode, Resources]:
        findings = execution.run(nb, resources["nbgrader"]["student"], execution.limits_for(nb))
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
        header = "assignment duedate timestamp student_id last_name first_name email"
        scores = "raw_score late_submission_penalty score max_score"
        table = [tuple(f"{header} {scores}".split())]
        for assignment in gradebook.assignments:
            handed_in = {work.student_id: work for work in assignment.submissions}
            for student in gradebook.students:
                wanted = (assignment.name, self.assignment), (student.id, self.student)
                if any(names and name not in map(str, names) for name, names in wanted):
                    continue
                work, marks = handed_in.get(student.id), ["", "", ""]
                grades = [g for notebook in work.notebooks for g in notebook.grades] if work else []
                if work and any(g.auto_score is not None or g.manual_score for g in grades):
                    penalty = work.late_submission_penalty
                    marks = list(map(number, (work.score, penalty, max(work.score - penalty, 0))))
                facts = [assignment.name, assignment.duedate, work and work.timestamp, student.id]
                facts += [student.last_name, student.first_name, student.email]
                texts = [str(fact or "") for fact in facts]
                table.append((*texts, *marks, number(assignment.max_score)))
        write(Path(self.to or "grades.csv"), csv_bytes(table))
