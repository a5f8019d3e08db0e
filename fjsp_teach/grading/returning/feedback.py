"""What a student may see of a graded notebook."""

import re
from dataclasses import dataclass, field

from nbformat import NotebookNode
from nbformat.v4 import new_output

from fjsp_teach.grading import cells
from fjsp_teach.grading.marks.gradebook import Mark
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.running.kernel import STOPPED


@dataclass
class Part:
    """An answer or a test, as the page shows it."""

    id: str
    label: str
    source: str
    said: str
    mark: Mark | None


@dataclass
class Task:
    title: str
    parts: list[Part] = field(default_factory=list)

    @property
    def score(self) -> float | None:
        scores = [part.mark.score for part in self.parts if part.mark]
        return None if None in scores else sum(score or 0 for score in scores)

    @property
    def most(self) -> float:
        return sum(part.mark.most for part in self.parts if part.mark)


def withhold(notebook: NotebookNode, show_hidden: bool = False) -> None:
    """Remove the rubric, and all that could give a hidden case away."""
    for cell in notebook.cells:
        if cells.kind(cell) == "given":
            cell.source = cells.RUBRIC.sub("", cell.source)
        if cells.is_hidden(cell) and not show_hidden:
            cell.source = cells.HIDDEN_TESTS.sub("", cell.source)
            cell.outputs = [kept for output in cell.outputs if (kept := _harmless(output))]


def _harmless(output: NotebookNode) -> NotebookNode | None:
    if output.output_type == "stream":
        advice = dict.fromkeys(re.findall(r"Feedback: (.*\n?)", output.text))
        return new_output("stream", text="".join(advice)) if advice else None
    if output.output_type == "error" and output.ename != STOPPED:
        # The student's own lines teach, but an error's message may quote the case.
        own = [line for line in output.traceback[:-1] if re.match(r"line \d+, in ", line)]
        last = f"{output.ename} on a hidden case" if own else "A hidden case failed."
        return new_output("error", ename=output.ename, evalue="", traceback=[*own, last])
    return output if output.output_type != "display_data" else None


def tasks(notebook: NotebookNode, marks: dict[str, Mark]) -> list[Task]:
    found: dict[str, Task] = {}
    heading = ""
    for cell in notebook.cells:
        kind, name = cells.kind(cell), cells.task(cell.id)
        if kind == "given" and cell.cell_type == "markdown":
            heading = [heading, *re.findall(r"^#+ +(.+)", cell.source, re.MULTILINE)][-1]
        elif kind in ("answer", "written", "test"):
            if name not in found:
                found[name], heading = Task(heading.replace("`", "") or name), ""
            label, source = "Your answer", cell.source
            if kind == "test":
                label = "Hidden tests" if cells.is_hidden(cell) else "Visible tests"
                source = source if cells.HIDDEN_TESTS.search(source) else ""
            said = execution.said(cell) if kind == "test" or execution.failed(cell) else ""
            found[name].parts.append(Part(cell.id, label, source, said, marks.get(cell.id)))
    return list(found.values())


def errors(notebook: NotebookNode) -> list[Part]:
    """The student's other cells that failed, since an answer may have needed one."""
    return [
        Part(cell.id, "Your cell", cell.source, execution.said(cell), None)
        for cell in notebook.cells
        if cells.kind(cell) == "free" and execution.failed(cell)
    ]
