"""What a student may see of a graded notebook."""

import builtins
import re
from dataclasses import dataclass, field

from markupsafe import Markup
from nbformat import NotebookNode
from nbformat.v4 import new_output

from fjsp_teach.grading import cells
from fjsp_teach.grading.marks.gradebook import Mark
from fjsp_teach.grading.returning.prose import render
from fjsp_teach.grading.returning.rereading import Lessons, Section, failed_parts
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.running.kernel import STOPPED
from fjsp_teach.grading.written import answer_cells, as_written


@dataclass
class Shown:
    """One cell on the page: prose or code, and what the code said and drew."""

    prose: Markup | None = None
    code: str = ""
    said: str = ""
    plots: list[str] = field(default_factory=list)  # PNG, in base 64


@dataclass
class Part:
    """An answer or a test."""

    id: str
    label: str
    cells: list[Shown]
    mark: Mark | None


@dataclass
class Task:
    title: str
    parts: list[Part] = field(default_factory=list)
    reread: dict[str, Section] = field(default_factory=dict)  # for each part that failed

    @property
    def score(self) -> float | None:
        scores = [part.mark.score for part in self.parts if part.mark]
        return None if None in scores else sum(score or 0 for score in scores)

    @property
    def most(self) -> float:
        return sum(part.mark.most for part in self.parts if part.mark)


def withhold(notebook: NotebookNode, show_hidden: bool = False) -> None:
    """Remove the rubric, and all that could give a hidden case away."""
    known = "\n".join(cell.source for cell in notebook.cells if not cells.is_hidden(cell))
    for cell in notebook.cells:
        if cells.kind(cell) == "given":
            cell.source = cells.RUBRIC.sub("", cell.source)
        if cells.is_hidden(cell) and not show_hidden:
            cell.source = cells.HIDDEN_TESTS.sub("", cell.source)
            cell.outputs = [kept for each in cell.outputs if (kept := _harmless(each, known))]


def _harmless(output: NotebookNode, known: str) -> NotebookNode | None:
    """`known` is the text of the notebook that the student already has."""
    if output.output_type == "stream":
        lines = "".join(re.findall(r"Feedback: (.*\n?)", output.text))
        # Advice that a loop repeats is given once. Indented lines belong to the line above them.
        advice = "".join(dict.fromkeys(re.split(r"(?m)^(?=\S)", lines)))
        return new_output("stream", text=advice) if advice else None
    if output.output_type == "display_data":
        return None
    if output.output_type != "error":
        return output  # the points
    # The student's own lines teach. A message may quote the case, and so may a made-up name.
    own = [line for line in output.traceback[:-1] if _quotes(line, known)]
    name = output.ename if output.ename in vars(builtins) else "An error"
    if output.ename == STOPPED:
        name, last = STOPPED, output.traceback[-1]
    else:
        last = f"{name} on a hidden case" if own else "A hidden case failed."
    return new_output("error", ename=name, evalue="", traceback=[*own, last])


def _quotes(line: str, known: str) -> bool:
    """Whether a line of a traceback holds nothing but the notebook's own text."""
    found = re.fullmatch(r"line \d+, in (?:<[a-z]+>|(\w+)): (.*)", line)
    return found is not None and (found[1] or "") in known and found[2] in known


def tasks(notebook: NotebookNode, marks: dict[str, Mark], lessons: Lessons) -> list[Task]:
    """Of a notebook that has been through `withhold`."""
    found = {name: Task(title) for name, title in cells.titles(notebook).items()}
    for cell in notebook.cells:
        kind, label = cells.kind(cell), "Your answer"
        if kind == "test":
            label = "Hidden tests" if cells.is_hidden(cell) else "Visible tests"
            code = cell.source if cells.HIDDEN_TESTS.search(cell.source) else ""
            said = re.sub(r"(?m)^Review: .*\n?", "", execution.said(cell))  # it is for the lecturer
            parts = [Shown(code=code, said=said)]
        elif kind == "written":
            parts = [shown(each, printed=True) for each in answer_cells(notebook, cell.id)]
        elif kind == "answer":
            parts = [shown(cell)]
        else:
            continue
        found[cells.task(cell.id)].parts.append(Part(cell.id, label, parts, marks.get(cell.id)))
    for name, task in found.items():
        if task.score is not None and task.score < task.most - 1e-6:
            said = "\n".join(each.said for part in task.parts for each in part.cells)
            sections = {part: lessons.section(name, part) for part in failed_parts(said) or [""]}
            task.reread = {part: each for part, each in sections.items() if each.title}
    return list(found.values())


def other_cells(notebook: NotebookNode) -> list[Shown]:
    """The student's other cells that drew, or that failed, since an answer may have needed one."""
    written = [cell.id for cell in notebook.cells if cells.kind(cell) == "written"]
    in_answers = {cell.id for cell_id in written for cell in answer_cells(notebook, cell_id)}
    own = [c for c in notebook.cells if cells.kind(c) == "free" and c.id not in in_answers]
    code = [shown(cell) for cell in own if cell.cell_type == "code"]
    return [cell for cell in code if cell.said or cell.plots]


def shown(cell: NotebookNode, printed: bool = False) -> Shown:
    if cell.cell_type != "code":
        return Shown(prose=render(as_written(cell), cell.get("attachments")))
    plots = [o.data["image/png"] for o in cell.outputs if o.output_type == "display_data"]
    said = execution.said(cell) if printed or execution.failed(cell) else ""
    return Shown(code=cell.source, said=said, plots=plots)
