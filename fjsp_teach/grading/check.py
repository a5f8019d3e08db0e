"""A student's check before handing in: the grader's own steps, with the visible tests only."""

import textwrap
from pathlib import Path

from nbformat import NotebookNode

from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.release import templates_of
from fjsp_teach.grading.intake.assembly import MAYBE_ELSEWHERE, assemble
from fjsp_teach.grading.intake.matching import Template, identify
from fjsp_teach.grading.intake.reading import LARGEST_FILE, read_pieces
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.running.kernel import KernelError


def check(path: Path, course: Path) -> tuple[bool, str]:
    """Whether the notebook is undamaged and passes every visible test, and the report."""
    try:
        with path.open("rb") as file:
            pieces = read_pieces(file.read(LARGEST_FILE + 1))
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    except InputError as error:
        raise InputError(f"Cannot check {path}: {error}.") from error
    templates = templates_of(course)
    name = identify(pieces, templates)
    if name is None:
        known = ", ".join(templates) or f"there are none in {course / 'assignments'}"
        raise InputError(f"{path} is not one of the assignments ({known}).")

    template = templates[name]
    notebook, damage = assemble(pieces, template, template.notebook)
    notebook.cells = [cell for cell in notebook.cells if not cells.is_hidden(cell)]
    try:
        findings = execution.run(notebook, "", execution.limits_for(notebook))
    except KernelError as error:
        raise InputError(f"Cannot check {path}: {error}.") from error

    tests = [cell for cell in notebook.cells if cells.kind(cell) == "test"]
    passed = sum(execution.earned(test) == cells.points(test) for test in tests)
    report = [f"Checking {path.name} as {name}.", ""]
    report += [line for cell in notebook.cells if (line := _verdict(cell, template))]
    report += [f"damaged  {problem}" for problem in damage]
    report += [f"problem  {problem}" for problem in findings.doubts]
    report += ["", f"{passed} of {len(tests)} visible tests passed. Hidden tests count as well."]
    if damage:
        report.append(
            "The grader mends such damage as this check did. To be safe, copy your answers into "
            "a fresh copy of the assignment."
        )
    return passed == len(tests) and not damage and not findings.doubts, "\n".join(report)


def _verdict(cell: NotebookNode, template: Template) -> str | None:
    kind, details = cells.kind(cell), textwrap.indent(execution.said(cell), " " * 9)
    if kind == "test":
        earned, most = execution.earned(cell), cells.points(cell)
        line = f"{cells.task(cell.id)}: {earned:g} of {most:g} points"
        return f"passed   {line}" if earned == most else f"FAILED   {line}\n{details}".rstrip()
    if kind == "written" and cell.source in (template.pieces[cell.id].source, MAYBE_ELSEWHERE):
        return f"to do    {cell.id}: the written question has no answer yet"
    if execution.failed(cell):
        first_line = cell.source.strip().partition("\n")[0][:50]
        where = f"your cell that begins {first_line!r}" if kind == "free" else cell.id
        return f"error    {where}\n{details}"
    return None
