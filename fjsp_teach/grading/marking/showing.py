"""One entry, as page.js draws it. All HTML in it is harmless."""

import re
from functools import lru_cache
from typing import Any

from markupsafe import Markup
from nbformat import NotebookNode

from fjsp_teach.grading import cells
from fjsp_teach.grading.marking.desk import Desk
from fjsp_teach.grading.marking.entries import Answer, Entry, Rivalry, earlier_comments, exactly
from fjsp_teach.grading.returning import feedback
from fjsp_teach.grading.returning.prose import render
from fjsp_teach.grading.returning.reports import PAGES
from fjsp_teach.grading.returning.rows import number
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.written import answer_cells

Shown = dict[str, Any]
_EMPTY: Shown = {
    **dict.fromkeys(("version", "student", "rubric", "question", "model", "asks"), ""),
    **dict.fromkeys(("points", "most", "comment"), ""),
    "confirms": False,  # whether Enter alone confirms the old mark
    "boxes": [],
    "choices": [],
    "earlier": [],
}


def shown(desk: Desk, entry: Entry, entries: list[Entry], names: bool) -> Shown:
    if isinstance(entry, Rivalry):
        return _EMPTY | _rivalry(desk, entry)
    record, master = entry.record, desk.master(entry.record)
    task = cells.task(entry.place.cell)
    about = {
        "version": desk.version(entry),
        "title": f"{record.book}: {cells.titles(master).get(task, task)}",
        "student": record.from_whom.student if names else "",
        "points": exactly(entry.mark.manual),
        "most": number(entry.mark.most),
        "unsettled": entry.mark.by_hand and entry.waits,
    }
    rest = _test(desk, entry) if entry.is_test else _written(desk, entry, entries)
    if entry.mark.is_too_high:
        rest |= {"asks": "Your mark is more than this is now worth. Type another.", "choices": []}
    return _EMPTY | about | _guide(master, task) | rest


def _written(desk: Desk, entry: Answer, entries: list[Entry]) -> Shown:
    notebook = desk.notebook(entry.record)
    own = [feedback.shown(cell, True) for cell in answer_cells(notebook, entry.place.cell)]
    plots = [cell for cell in feedback.other_cells(notebook) if cell.plots]  # it may refer to them
    changed = "This answer changed after you marked it. Enter confirms the mark."
    return {
        "answer": _cells(own, plots),
        "boxes": ["points", "comment"],
        "comment": entry.comment,
        "earlier": earlier_comments(entries, entry),
        "asks": changed if entry.mark.changed else "",
        "confirms": entry.mark.changed,
    }


def _test(desk: Desk, entry: Answer) -> Shown:
    """Enter decides nothing here: a marker who is going fast would keep the old override."""
    by_id = {cell.id: cell for cell in desk.notebook(entry.record).cells}
    code, test = by_id.get(cells.task(entry.place.cell)), by_id.get(entry.place.cell)
    work = feedback.Shown(
        code=code.source if code else "", said=execution.said(test) if test else ""
    )
    yours, now, most = map(number, (entry.mark.manual, entry.mark.auto, entry.mark.most))
    asks = f"You gave {yours} of {most} in place of the test's {now}."
    if entry.mark.changed:
        asks = (
            f"You gave {yours} of {most} by hand. Since then the work or its test has changed, and "
            f"the test now gives {now}. Which counts?"
        )
    choices = [
        {"label": f"Use the test's {now}", "points": ""},
        {"label": f"Keep {yours}", "points": exactly(entry.mark.manual)},
    ]
    return {"answer": _cells([work], []), "boxes": ["points"], "asks": asks, "choices": choices}


def _rivalry(desk: Desk, entry: Rivalry) -> Shown:
    chosen, parts, choices = entry.register.chosen(entry.person), [], []
    asks = f"{entry.person.label} has several hand-ins. Which one counts?"
    for record in entry.records:
        notebook = desk.notebook(record)
        earned = sum(execution.earned(c) for c in notebook.cells if cells.kind(c) == "test")
        work = [c for c in notebook.cells if cells.kind(c) in ("answer", "written")]
        label = f"{record.student} ({number(earned)} from the tests)"
        date = f", in a file dated {record.attempt.saved}" if record.attempt.saved else ""
        heading = Markup("<h4>{}{}</h4>").format(label, date)
        parts.append(str(heading) + _cells(list(map(feedback.shown, work)), []))
        choices.append({"label": label, "counts": record.student_id})
        if record.student_id == chosen:
            asks = f"{entry.person.label} has several hand-ins. You chose {record.student}."
    title = f"{entry.records[0].assignment}: several hand-ins"
    return {"title": title, "answer": "".join(parts), "asks": asks, "choices": choices}


def _cells(own: list[feedback.Shown], plots: list[feedback.Shown]) -> str:
    return PAGES.get_template("answer.html").render(cells=own, plots=plots)


def _guide(master: NotebookNode, task: str) -> Shown:
    ids = [cell.id for cell in master.cells]
    if task not in ids:
        return {}
    at = ids.index(task)
    asked, model = master.cells[at - 1].source if at else "", master.cells[at]
    return _rendered(asked, model.source, model.cell_type == "code")


@lru_cache(64)
def _rendered(asked: str, model: str, is_code: bool) -> Shown:
    rubric = re.sub(r".*(BEGIN|END) MARK SCHEME.*", "", "\n".join(cells.RUBRIC.findall(asked)))
    return {
        "question": str(render(cells.RUBRIC.sub("", asked))),
        "rubric": str(render(rubric or "This question has no rubric.")),
        "model": str(Markup("<pre>{}</pre>").format(model) if is_code else render(model)),
    }
