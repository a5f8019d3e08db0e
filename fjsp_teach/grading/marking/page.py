"""The marking page's Python side. It keeps no position: each view says where it is.

A request from page.js has its `view`, the key that it is `at`, where to `go`, and any `edits`.
"""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import anywidget

from fjsp_teach.errors import InputError
from fjsp_teach.grading.marking import showing
from fjsp_teach.grading.marking.desk import AnswerChanged, Desk, Edit
from fjsp_teach.grading.marking.entries import Entry, Rivalry
from fjsp_teach.grading.marking.seats import seats_in

#: The stored output of marking.ipynb names this widget, so the page shows with no cell run.
MODEL_ID = "fjsp-teach-marking"

Message = dict[str, Any]


class MarkingPage(anywidget.AnyWidget):
    _esm = Path(__file__).with_name("page.js").read_text(encoding="utf-8")
    _css = Path(__file__).with_name("page.css").read_text(encoding="utf-8")

    def __init__(self, root: str = ".", **options: Any) -> None:
        super().__init__(**options)
        self._desk = Desk(Path(root))
        self.on_msg(lambda _, request, __: self.send(self.handle(request)))

    def handle(self, request: Message) -> Message:
        """Save what the request has. Go where it says only if all of that was saved."""
        go, turn = request["go"], request.get("turn")
        reply = {"view": request["view"], "turn": turn, "error": "", "saved": [], "conflicts": []}
        try:
            self._save(request, reply)
            if go == "finish" and not reply["conflicts"]:
                reply["remarks"] = self._desk.finish()
        except (InputError, OSError) as refusal:
            reply |= {"error": str(refusal), "reread": isinstance(refusal, AnswerChanged)}
        if reply["error"] or reply["conflicts"]:
            go = "stay"
        try:
            return reply | self._move(request, go)
        except (InputError, OSError, ValueError) as fault:
            return reply | {"error": reply["error"] or str(fault)}

    def _save(self, request: Message, reply: Message) -> None:
        edits = [Edit(**each) for each in request.get("edits", [])]
        if not edits and "counts" not in request:
            return
        entry = next((each for each in self._desk.entries() if each.key == request["at"]), None)
        if entry is None:
            raise InputError("This is no longer among the work to mark, so nothing was saved.")
        if isinstance(entry, Rivalry):
            (record,) = [each for each in entry.records if each.student_id == request["counts"]]
            self._desk.choose(entry, record)
            return
        for edit in sorted(edits, key=lambda edit: edit.field):  # bad points cost no comment
            if conflict := self._desk.save(entry, request["version"], edit):
                reply["conflicts"].append(asdict(conflict))
            else:
                reply["saved"].append(edit.field)

    def _move(self, request: Message, go: str) -> Message:
        view, entries = request["view"], self._desk.entries()
        with seats_in(self._desk.folder) as seats:
            seats.leave(request.get("replaces", ""))  # this tab before it was reloaded
            taken = seats.taken(view)
            entry = _destination(entries, request, go, taken)
            if entry is None:
                seats.leave(view)
            elif go != "look":
                seats.take(view, entry.key)
        left = sum(each.waits for each in entries)
        found: Message = {"total": len(entries), "left": left, "entry": None, "went": go}
        if entry:
            found["entry"] = showing.shown(self._desk, entry, entries, bool(request.get("names")))
            found["entry"] |= {"key": entry.key, "place": entries.index(entry) + 1}
            found["entry"]["shared"] = entry.key in taken
        return found


def _destination(entries: list[Entry], request: Message, go: str, taken: set[str]) -> Entry | None:
    """A view that shows nothing is `at` no key, and may say which it showed `last`."""
    at = request.get("at", "")
    here = next((entry for entry in entries if entry.key == at), None)
    if go == "leave":
        return None
    if go == "next" and not at:  # the way to an answer that a forgotten tab still holds
        waiting = [entry for entry in entries if entry.waits]
        return next(iter(waiting + entries), None)
    if go == "previous" and not at:
        last = [entry for entry in entries if entry.key == request.get("last")]
        return next(iter(last + entries[-1:]), None)

    free = [entry for entry in entries if not (entry.waits and entry.key in taken)]
    before = [entry for entry in free if entry.key < at]
    after = [entry for entry in free if entry.key > at]
    if go == "next":
        return after[0] if after else here
    if go == "previous":
        return before[-1] if before else here
    if go == "unmarked":
        in_turn = [*after, *before, *([here] if here else [])]
        return next((entry for entry in in_turn if entry.waits), None)
    return here
