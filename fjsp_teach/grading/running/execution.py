"""Running an assembled notebook, so that a cell that fails costs only what depends on it."""

import sys
import threading
from contextlib import closing
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from nbformat import NotebookNode
from nbformat.v4 import new_output

from fjsp_teach.errors import InputError, real_number
from fjsp_teach.grading import cells
from fjsp_teach.grading.intake.companions import Companions
from fjsp_teach.grading.running.findings import Findings
from fjsp_teach.grading.running.kernel import Kernel, Limits, Outcome
from fjsp_teach.grading.running.launcher import Launcher
from fjsp_teach.grading.safe_text import is_base64, printable

#: A student's own cells share this many times one cell's CPU limit.
_OWN_CELLS_BUDGET = 4
_SAFE_PLACES = {
    "win32": "WSL 2 (run `wsl --install`) or another Linux virtual machine",
    "linux": "a virtual machine with Linux 5.13 or newer, outside any container",
}


@dataclass(frozen=True)
class Bench:
    """Where notebooks are run. A `trusted` run is not isolated, and speeds up those after it."""

    launcher: Launcher
    limits: Limits
    cancelled: threading.Event = field(default_factory=threading.Event)
    trusted: bool = False


def require_isolation(launcher: Launcher, way_round: str) -> None:
    """Refuse to run a class's notebooks with the lecturer's rights."""
    if not launcher.obstacle:
        return
    safe_place = _SAFE_PLACES.get(sys.platform, "a Linux virtual machine")
    raise InputError(
        f"Nothing was graded. Notebooks cannot be isolated here: {launcher.obstacle}. A student's "
        "code could read and change your files and other students' work.\n"
        f"To grade safely, install the kit in {safe_place}, and grade there.\n"
        f"On a computer that has no network and none of your own files, you can {way_round}."
    )


def not_isolated(launcher: Launcher) -> str:
    return (
        f"Notebooks are not isolated here: {launcher.obstacle}. A student's code can read and "
        "change your files and other students' work. See Isolation in docs/grader.md."
    )


def limits_for(
    notebook: NotebookNode, cpu_seconds: float | None = None, megabytes: float | None = None
) -> Limits:
    """The limits given, else the assignment's own, else the usual ones."""
    own = notebook.metadata.get("fjsp_teach", {})
    if cpu_seconds is None:
        cpu_seconds = own.get("cpu_seconds", Limits.cpu_seconds)
    if megabytes is None:
        megabytes = own.get("megabytes", Limits.megabytes)
    return Limits(
        real_number("The CPU limit", cpu_seconds, 0.1, 86_400),
        real_number("The memory limit", megabytes, 100),
    )


class _Step(NamedTuple):
    source: str
    mode: str
    limits: Limits

    def again(self, outcome: Outcome) -> "_Step":
        """What brings another kernel to the same point, without repeating a test or a stop."""
        if self.mode == "visible":
            return self._replace(mode="test definitions")
        return self._replace(mode="definitions") if outcome.stopped else self


class _Session:
    """A kernel that, after dying, is started again and brought back to where it was."""

    def __init__(self, bench: Bench, companions: Companions) -> None:
        self.bench, self.companions = bench, companions
        self.kernel: Kernel | None = None
        self.history: list[_Step] = []

    def run(self, step: _Step) -> Outcome:
        while self.kernel is None or not self.kernel.alive:
            self._start()
        return self._take(step)

    def _start(self) -> None:
        bench, lay_out = self.bench, self.companions.lay_out
        self.kernel = Kernel(bench.launcher, lay_out, bench.cancelled, trusted=bench.trusted)
        waiting, self.history = self.history, []
        while waiting and self.kernel.alive:
            self._take(waiting.pop(0))
        self.history += waiting  # for the next kernel, if this one has died too

    def _take(self, step: _Step) -> Outcome:
        assert self.kernel
        outcome = self.kernel.run(*step)
        # Even its definitions were stopped, so they would stop the next kernel too.
        hopeless = outcome.stopped and step.mode == "definitions"
        if step.mode != "hidden" and not hopeless:
            self.history.append(step.again(outcome))
        return outcome

    def share_what_was_loaded(self) -> None:
        if self.bench.trusted:
            self.bench.launcher.preload(self.run(_Step("", "loaded", self.bench.limits)).loaded)

    def close(self) -> None:
        if self.kernel:
            self.kernel.close()


class _Run:
    def __init__(self, student: str, limits: Limits, findings: Findings) -> None:
        self._student, self._limits, self._findings = student, limits, findings
        self._budget = _OWN_CELLS_BUDGET * limits.cpu_seconds
        self._looping: set[str] = set()  # tasks whose answer has been seen in an endless loop
        self.outcomes: dict[str, Outcome] = {}
        self.repeats: dict[str, _Step] = {}

    def take(self, cell: NotebookNode, session: _Session) -> None:
        kind, step = cells.kind(cell), self._step(cell)
        if kind == "test" and cells.task(cell.id) in self._looping:
            outcome = _run_warily(session, step)
        else:
            outcome = session.run(step)
        if kind == "test" and outcome.endless:
            self._looping.add(cells.task(cell.id))
        if kind == "free":
            self._budget -= self._limits.cpu_seconds if outcome.stopped else outcome.cpu_seconds
        self.outcomes[cell.id] = outcome
        self.repeats[cell.id] = step.again(outcome)

    def _step(self, cell: NotebookNode) -> _Step:
        kind, limits = cells.kind(cell), self._limits
        if kind == "test":
            line = f"GRADED_STUDENT = {self._student!r}"
            source = cells.STUDENT_LINE.sub(lambda _: line, cell.source)
            return _Step(source, "hidden" if cells.is_hidden(cell) else "visible", limits)
        if kind == "given":  # the lecturer's own code, which loads and compiles the library
            patient = replace(limits, cpu_seconds=max(limits.cpu_seconds, 120))
            return _Step(cell.source, "given", patient)
        if kind == "free" and self._budget <= 0:
            self._findings.suspect("own cells ran out of time, so later ones only defined names")
            return _Step(cell.source, "definitions", limits)
        return _Step(cell.source, "cell", limits)


def run(
    notebook: NotebookNode, student: str, bench: Bench, companions: Companions | None = None
) -> Findings:
    """Fill in the notebook's outputs, in a form that nbgrader scores rightly.

    The hidden tests have a second kernel, in a folder of its own. So no cell whose output the
    student sees can have met a hidden case.
    """
    companions, findings = companions or Companions(), Findings(notebook)
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    last_hidden = max((at for at, cell in enumerate(code) if cells.is_hidden(cell)), default=-1)
    this_run = _Run(student, bench.limits, findings)
    with closing(_Session(bench, companions)) as session:
        for cell in code:
            if not cells.is_hidden(cell):
                this_run.take(cell, session)
        session.share_what_was_loaded()
    with closing(_Session(bench, companions)) as session:
        for cell in code[: last_hidden + 1]:
            if cells.is_hidden(cell):
                this_run.take(cell, session)
            else:
                session.run(this_run.repeats[cell.id])
        session.share_what_was_loaded()

    for count, cell in enumerate(code, 1):
        outcome = this_run.outcomes[cell.id]
        findings.look_at(cell, outcome)
        if outcome.replaced:
            what = "a library function" if cells.is_hidden(cell) else outcome.replaced[0]
            outcome.stop(f"tests earn nothing while the notebook replaces {what}")
        cell.execution_count = count
        cell.outputs = _outputs(cell, outcome)
    for cause in companions.left_out:
        findings.suspect(cause)
    findings.settle(lost=_lost_points(notebook))
    return findings


def _run_warily(session: _Session, step: _Step) -> Outcome:
    """Give a test a tenth of its time. It gets the whole if it then seems slow, but not endless."""
    brief = replace(step.limits, cpu_seconds=step.limits.cpu_seconds / 10)
    outcome = session.run(step._replace(limits=brief))
    return session.run(step) if outcome.stopped and not outcome.endless else outcome


def _lost_points(notebook: NotebookNode) -> bool:
    """Whether a test fell short, in a task that was attempted."""
    untouched = [cell.id for cell in notebook.cells if cells.is_untouched(cell)]
    tests = [cell for cell in notebook.cells if cells.kind(cell) == "test"]
    attempted = [test for test in tests if cells.task(test.id) not in untouched]
    return any(earned(test) < cells.points(test) for test in attempted)


def _outputs(cell: NotebookNode, outcome: Outcome) -> list[NotebookNode]:
    """Plain text and PNG only, and nothing on stderr, which nbgrader would score as 0."""
    is_test, most = cells.kind(cell) == "test", cells.points(cell)
    value = None if outcome.value is None else round(outcome.value, 6)
    is_mark = value is not None and 0 <= value <= most
    if is_test and not outcome.error and not is_mark:
        outcome.stop(f"the test did not end in a plain number from 0 to {most:g}")
    outputs = [new_output("stream", text=printable(outcome.text))] if outcome.text else []
    for picture in filter(is_base64, outcome.pictures):
        outputs.append(new_output("display_data", {"image/png": picture}))
    if outcome.error:
        name, message = printable(outcome.error["name"]), printable(outcome.error["message"])
        lines = [*map(printable, outcome.error["lines"]), f"{name}: {message}".removesuffix(": ")]
        outputs.append(new_output("error", ename=name, evalue=message, traceback=lines))
    elif is_test:
        result = {"text/plain": repr(value)}
        outputs.append(new_output("execute_result", result, execution_count=cell.execution_count))
    return outputs


def earned(test: NotebookNode) -> float:
    """The points of a test cell that `run` has filled in."""
    last = test.outputs[-1]
    return float(last.data["text/plain"]) if last.output_type == "execute_result" else 0.0


def said(cell: NotebookNode) -> str:
    """What a cell printed and raised."""
    parts = [o.get("text") or "\n".join(o.get("traceback", [])) for o in cell.get("outputs", [])]
    return "\n".join(part.strip("\n") for part in parts if part.strip())


def failed(cell: NotebookNode) -> bool:
    return any(output.output_type == "error" for output in cell.get("outputs", []))
