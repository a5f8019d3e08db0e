"""Trying a master's own answers. If they lost points, every student's mark would be wrong."""

from dataclasses import replace

from nbformat import NotebookNode

from fjsp_teach.grading import cells
from fjsp_teach.grading.intake.assembly import assemble
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.intake.reading import pieces_of
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.running.launcher import KernelError


def shortfall(master: NotebookNode, template: Template, bench: execution.Bench) -> str:
    """Why the master does not earn all its automatic points here, or "" if it does."""
    notebook, _ = assemble(pieces_of(master), template, master)
    # A trusted run also fills Numba's cache, so that no student's time goes on compiling the kit.
    patient = replace(bench.limits, cpu_seconds=max(bench.limits.cpu_seconds, 300))
    try:
        execution.run(notebook, "master", replace(bench, limits=patient))
    except KernelError as error:
        return f"it cannot be run ({error})."
    for cell in notebook.cells:
        if cells.kind(cell) == "test" and execution.earned(cell) != cells.points(cell):
            cause = next(filter(execution.failed, notebook.cells), cell)
            return (
                f"its own answers earn {execution.earned(cell):g} of {cells.points(cell):g} points "
                f"in {cell.id}.\n{execution.said(cause)}"
            ).rstrip()
    return ""
