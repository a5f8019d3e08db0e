"""Scoring answers against a master exactly as `fjsp-teach grade` does, without a gradebook."""

from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.masters import read_master
from fjsp_teach.grading.authoring.release import student_version
from fjsp_teach.grading.authoring.tasks import used_by
from fjsp_teach.grading.intake.assembly import assemble
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.intake.reading import pieces_of
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.running.launcher import Launcher


def score(master_path, answers=None, *, untouched=False, tasks=None, student="master"):
    """{test id: (points earned, its points, what it said)}, from a fresh kernel.

    `answers` maps cell ids to sources. The other answers are the master's own, or the released
    stubs if `untouched`. Only the tests of `tasks` are run, if any are named.
    """
    master = read_master(master_path)
    template = Template(student_version(master))
    work = student_version(master) if untouched else read_master(master_path)
    by_id = {cell.id: cell for cell in work.cells}
    for cell_id, source in (answers or {}).items():
        by_id[cell_id].source = source
    notebook, _ = assemble(pieces_of(work), template, master)
    notebook.cells = [
        cell
        for cell in notebook.cells
        if tasks is None or cells.kind(cell) != "test" or cells.task(cell.id) in tasks
    ]
    with Launcher(tasks=used_by(master, master_path.parent)) as launcher:
        execution.run(notebook, student, execution.Bench(launcher, execution.limits_for(master)))
    return {
        cell.id: (execution.earned(cell), cells.points(cell), execution.said(cell))
        for cell in notebook.cells
        if cells.kind(cell) == "test"
    }
