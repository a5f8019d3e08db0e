"""What happened in a run besides the marks, and whether the lecturer should look."""

import re

from nbformat import NotebookNode

from fjsp_teach.grading import cells
from fjsp_teach.grading.running.kernel import CRASHED, KILLED, Outcome
from fjsp_teach.grading.safe_text import printable

_REFUSED = "was refused a file outside its folder, or the network"
#: What an error may mean. A test catches its answer's errors, and then only their names are known.
_MEANINGS = {
    "PermissionError": _REFUSED,
    **dict.fromkeys(("gaierror", "URLError", "ConnectionError"), "could not reach the network"),
    "FileNotFoundError": "needs a file that was not handed in",
    "EOFError": "asks for input, which nobody can give",
    "ModuleNotFoundError": "imports a module that is not installed",
    "NotInstalledError": "needs a package that is not installed",
    "ImportError": "could not import something",
    "MemoryError": "ran out of memory",
    "OSError": "was refused something by the system",
}
_NAMED = re.compile(rf"\b({'|'.join(_MEANINGS)})\b")


class Findings:
    """`doubts` make the status `review`, and `notes` do not."""

    def __init__(self, notebook: NotebookNode) -> None:
        self.notes: list[str] = []
        self.doubts: list[str] = []
        self._labels = cells.labels(notebook)
        self._suspects: list[str] = []
        self._skipped = ""

    def suspect(self, cause: str) -> None:
        """Something of the grader's doing, which is a doubt if any mark is lost."""
        self._suspects.append(cause)

    def look_at(self, cell: NotebookNode, outcome: Outcome) -> None:
        where = self._labels.get(cell.id, "an added cell")
        error = outcome.error or {"name": "", "message": ""}
        is_test = cells.kind(cell) == "test"
        said = f"{outcome.text} {error['name']}" if is_test else error["name"]
        self._skipped = self._skipped or outcome.skipped

        if outcome.stopped:
            self._stopped(where, error["message"], outcome.endless)
        if outcome.not_here:
            self._not_here(cell, where, outcome.not_here["name"], outcome.not_here["message"])
        elif named := _NAMED.search(said):
            self.suspect(f"{where} {_MEANINGS[named[1]]}")
        if is_test and self._skipped and "NameError" in said:
            self.suspect(f"{self._skipped} was skipped, and {where} then lacked a name")
        if is_test and (review := re.search(r"^Review: (.+)", outcome.text, re.MULTILINE)):
            self.suspect(f"{where}: {printable(review[1])[:200]}")
        if outcome.replaced:
            self.doubts.append(f"the notebook replaces {outcome.replaced[0]}")

    def settle(self, lost: bool) -> None:
        if lost:
            self.doubts += self._suspects
        else:
            self.notes += self._suspects
        self.notes, self.doubts = list(dict.fromkeys(self.notes)), list(dict.fromkeys(self.doubts))

    def _stopped(self, where: str, why: str, endless: bool) -> None:
        remark = f"{where} was stopped: {why.partition(';')[0]}"
        if why == KILLED:
            self.doubts.append(remark)
        elif endless or why == CRASHED:
            self.notes.append(remark)
        else:  # it may be right, and only slower or larger than the limit allows
            self.suspect(remark)

    def _not_here(self, cell: NotebookNode, where: str, name: str, message: str) -> None:
        quoted = [] if cells.is_hidden(cell) else re.findall(r"'[^']+'", printable(message))
        thing = quoted[-1][:80] if quoted else ""
        if name == "ModuleNotFoundError":
            self.doubts.append(f"{where} imports {thing or 'a module'}, which is not installed")
        else:
            meaning = _MEANINGS.get(name, _MEANINGS["OSError"])
            self.suspect(f"{where} {meaning} ({thing})" if thing else f"{where} {meaning}")
