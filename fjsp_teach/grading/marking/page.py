"""The marking page's Python side. page.js sends a request, and draws the `view` that results."""

from pathlib import Path
from typing import Any

import anywidget
import traitlets

from fjsp_teach.errors import InputError
from fjsp_teach.grading.marking.desk import Desk, Entry, earlier_comments
from fjsp_teach.grading.returning.reports import PAGES
from fjsp_teach.grading.returning.rows import number

#: The stored output of marking.ipynb names this widget, so the page shows with no cell run.
MODEL_ID = "fjsp-teach-marking"


class MarkingPage(anywidget.AnyWidget):
    _esm = Path(__file__).with_name("page.js").read_text(encoding="utf-8")
    _css = Path(__file__).with_name("page.css").read_text(encoding="utf-8")
    view = traitlets.Dict().tag(sync=True)

    def __init__(self, root: str = ".", **options: Any) -> None:
        super().__init__(**options)
        self._desk = Desk(Path(root))
        self._at, self._turn, self._names = -1, 0, False
        self._remarks: list[str] = []  # empty while the reports may be out of date
        self.on_msg(lambda _, request, __: self.handle(request))
        self.handle({"go": "unmarked"})

    def handle(self, request: dict[str, Any]) -> None:
        """Save the entry, if the request has one, and then go where it says."""
        go, error = request.get("go"), ""
        try:
            if "key" in request:
                self._desk.save(
                    *(str(request.get(name, "")) for name in ("key", "points", "comment"))
                )
                self._remarks = []
            if go == "load":
                self._desk.reload()
                self._names = False
            elif go == "names":
                self._names = not self._names
            elif go == "finish":
                self._remarks = self._desk.finish()
                self._desk.reload()
        except InputError as refusal:
            go, error = "stay", str(refusal)
        try:
            view = self._move(self._desk.entries(), go)
        except (InputError, OSError, ValueError) as fault:
            view, error = {"key": "", "total": 0, "left": 0, **self.view}, error or str(fault)
        self._turn += 1
        self.view = view | {"error": error, "turn": self._turn, "remarks": self._remarks}

    def _move(self, entries: list[Entry], go: object) -> dict[str, Any]:
        waiting = [at for at, entry in enumerate(entries) if entry.waits]
        if go == "unmarked":
            self._at = next((at for at in waiting if at > self._at), [*waiting, self._at][0])
        self._at += (go == "next") - (go == "previous")
        self._at = max(min(self._at, len(entries) - 1), 0)
        view = {"key": "", "total": len(entries), "left": len(waiting)}
        return view | self._show(entries, entries[self._at]) if entries else view

    def _show(self, entries: list[Entry], entry: Entry) -> dict[str, Any]:
        question, (cells, plots) = self._desk.question(entry), self._desk.answer(entry)
        return {
            "key": entry.key,
            "place": self._at + 1,
            "title": f"{entry.record.book}: {question.title}",
            "student": entry.record.from_whom.student if self._names else "",
            "question": str(question.text),
            "rubric": str(question.rubric),
            "model": str(question.model_answer),
            "answer": PAGES.get_template("answer.html").render(cells=cells, plots=plots),
            "changed": entry.changed,
            "points": number(entry.mark.points),
            "most": number(entry.mark.most),
            "comment": entry.mark.comment,
            "earlier": earlier_comments(entries, entry),
        }
