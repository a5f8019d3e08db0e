"""A student's check before handing in: the grader's own steps, with the visible tests only."""

import textwrap
from pathlib import Path

from nbformat import NotebookNode

from fjsp_teach import layout, paths
from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring import tasks
from fjsp_teach.grading.authoring.masters import notebooks_in, read_whole
from fjsp_teach.grading.authoring.templates import templates_of
from fjsp_teach.grading.intake.assembly import assemble
from fjsp_teach.grading.intake.companions import named_in
from fjsp_teach.grading.intake.editions import recognise
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.intake.reading import LARGEST_FILE, read_pieces
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.running.launcher import KernelError, Launcher
from fjsp_teach.grading.written import answer_cells, is_prose


def check(path: Path, course: Path | None = None) -> tuple[bool, str]:
    """Whether the notebook is undamaged and passes every visible test, and the report."""
    try:
        with path.open("rb") as file:
            content = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    return check_content(content, path, course)


def check_content(content: bytes, path: Path, course: Path | None = None) -> tuple[bool, str]:
    """The same, for a notebook that need not have been saved at `path`."""
    try:
        pieces, stated = read_pieces(content)
        companions = named_in("\n".join(piece.source for piece in pieces), path)
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    except InputError as error:
        raise InputError(f"Cannot check {path}: {error}.") from error
    course = course or _course_around(path)
    stands_alone = course is None and path.is_file() and layout.task_folders_in(path.parent)
    was_moved = path.is_file() and path.absolute().parent.name != path.stem
    may_miss_its_tasks = was_moved and course is None and not stands_alone
    course = course or paths.COURSE
    templates = [Template(read_whole(path), path.stem)] if stands_alone else templates_of(course)
    template, edition = recognise(pieces, stated, templates)
    if template is None:
        names = dict.fromkeys(each.name for each in templates)
        known = ", ".join(names) or f"there are none in {course / 'assignments'}"
        raise InputError(f"{path} is not one of the assignments ({known}).")
    if edition != template.edition:
        raise InputError(
            f"{path} is edition {edition} of {template.name}, and this course has edition "
            f"{template.edition}. Ask your lecturer which edition to hand in."
        )

    notebook, damage = assemble(pieces, template, template.notebook, companions)
    notebook.cells = [cell for cell in notebook.cells if not cells.is_hidden(cell)]
    home = path.parent if stands_alone else course / "solutions" / template.name
    try:
        with Launcher([course, path.parent], tasks=tasks.used_by(notebook, home)) as launcher:
            bench = execution.Bench(launcher, execution.limits_for(notebook))
            findings = execution.run(notebook, "", bench, companions)
    except KernelError as error:
        raise InputError(f"Cannot check {path}: {error}.") from error

    tests = [cell for cell in notebook.cells if cells.kind(cell) == "test"]
    passed = sum(execution.earned(test) == cells.points(test) for test in tests)
    report = [f"Checking {path.name} as {template.name}, edition {template.edition}.", ""]
    report += [line for cell in notebook.cells if (line := _verdict(cell, notebook))]
    report += [f"damaged  {problem}" for problem in damage]
    report += [f"problem  {problem}" for problem in findings.doubts]
    report += ["", f"{passed} of {len(tests)} visible tests passed. Hidden tests count as well."]
    if may_miss_its_tasks:
        report.append(
            "These were the installed kit's tests. If your lecturer gave you others, check the "
            "notebook in the folder that it came in."
        )
    if needed := sorted({file.parts[0] for file in companions.files}):
        report.append(f"Hand in these with the notebook, in one zip: {', '.join(needed)}.")
    if damage:
        report.append(
            "The grader mends such damage as this check did. To be safe, copy your answers into "
            "a fresh copy of the assignment."
        )
    return passed == len(tests) and not damage and not findings.doubts, "\n".join(report)


def _course_around(path: Path) -> Path | None:
    """The bundle, or the lecturer's course, in which a notebook lies."""
    course = layout.course_of(path.absolute().parent)
    return course if layout.is_bundle(course) or notebooks_in(course / "solutions") else None


def _verdict(cell: NotebookNode, notebook: NotebookNode) -> str | None:
    kind, details = cells.kind(cell), textwrap.indent(execution.said(cell), " " * 9)
    title = cells.titles(notebook).get(cells.task(cell.id))
    if kind == "test":
        earned, most = execution.earned(cell), cells.points(cell)
        line = f"{title}: {round(earned, 2):g} of {most:g} points"
        if earned == most:
            return f"passed   {line}"
        return f"{'PARTLY' if earned else 'FAILED'}   {line}\n{details}".rstrip()
    if kind == "written" and not any(map(is_prose, answer_cells(notebook, cell.id))):
        return f"to do    {title}: the written question has no answer yet"
    if execution.failed(cell):
        first_line = cell.source.strip().partition("\n")[0][:50]
        where = cells.labels(notebook).get(cell.id, f"your cell that begins {first_line!r}")
        return f"error    {where}\n{details}"
    return None
