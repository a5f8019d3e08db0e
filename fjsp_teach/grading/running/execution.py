"""Running an assembled notebook, so that a cell that fails costs only what depends on it."""

import threading
from dataclasses import dataclass, field, replace

from nbformat import NotebookNode
from nbformat.v4 import new_output

from fjsp_teach.errors import real_number
from fjsp_teach.grading import cells
from fjsp_teach.grading.intake.companions import Companions
from fjsp_teach.grading.running.findings import Findings
from fjsp_teach.grading.running.kernel import Kernel, Limits, Outcome
from fjsp_teach.grading.running.launcher import Launcher
from fjsp_teach.grading.safe_text import is_base64, printable

#: A student's own cells share this many times one cell's CPU limit.
_OWN_CELLS_BUDGET = 4


@dataclass(frozen=True)
class Bench:
    """Where notebooks are run. A `trusted` run is not isolated, and speeds up those after it."""

    launcher: Launcher
    limits: Limits
    cancelled: threading.Event = field(default_factory=threading.Event)
    trusted: bool = False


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


class _Session:
    """A kernel that, after dying, is started again and brought back to where it was."""

    def __init__(self, bench: Bench, companions: Companions) -> None:
        self.bench, self.companions = bench, companions
        self.kernel: Kernel | None = None
        self.history: list[tuple[str, str, Limits]] = []

    def run(self, source: str, mode: str, limits: Limits) -> Outcome:
        while self.kernel is None or not self.kernel.alive:
            bench, lay_out = self.bench, self.companions.lay_out
            self.kernel = Kernel(bench.launcher, lay_out, bench.cancelled, trusted=bench.trusted)
            history, self.history = self.history, []
            for index, step in enumerate(history):
                self._step(*step)
                if not self.kernel.alive:
                    self.history += history[index + 1 :]
                    break
        return self._step(source, mode, limits)

    def _step(self, source: str, mode: str, limits: Limits) -> Outcome:
        assert self.kernel
        outcome = self.kernel.run(source, mode, limits)
        if outcome.stopped:
            if mode in ("cell", "given"):
                self.history.append((source, "definitions", limits))
        elif mode != "hidden":
            self.history.append((source, mode, limits))
        return outcome

    def close(self) -> None:
        if self.kernel:
            self.kernel.close()


def run(
    notebook: NotebookNode, student: str, bench: Bench, companions: Companions | None = None
) -> Findings:
    """Fill in the notebook's outputs, in a form that nbgrader scores rightly."""
    companions, limits = companions or Companions(), bench.limits
    findings, session = Findings(notebook), _Session(bench, companions)
    budget = _OWN_CELLS_BUDGET * limits.cpu_seconds
    looping: set[str] = set()  # tasks whose answer has been seen in an endless loop
    try:
        for count, cell in enumerate((c for c in notebook.cells if c.cell_type == "code"), 1):
            kind, source, mode, allowed = cells.kind(cell), cell.source, "cell", limits
            if kind == "test":
                mode = "hidden" if cells.is_hidden(cell) else "visible"
                source = cells.STUDENT_LINE.sub(lambda _: f"GRADED_STUDENT = {student!r}", source)
            elif kind == "given":  # the lecturer's own code, which loads and compiles the library
                mode, allowed = "given", replace(limits, cpu_seconds=max(limits.cpu_seconds, 120))
            elif kind == "free" and budget <= 0:
                mode = "definitions"
                findings.suspect("own cells ran out of time, so later ones only defined names")
            outcome = None
            if kind == "test" and cells.task(cell.id) in looping:
                outcome = _loops_again(session, source, mode, limits)
            outcome = outcome or session.run(source, mode, allowed)
            if kind == "test" and outcome.endless:
                looping.add(cells.task(cell.id))
            if kind == "free":
                budget -= limits.cpu_seconds if outcome.stopped else outcome.cpu_seconds
            findings.look_at(cell, outcome)
            if outcome.replaced:
                outcome.stop(
                    f"tests earn nothing while the notebook replaces {outcome.replaced[0]}"
                )
            cell.execution_count = count
            cell.outputs = _outputs(cell, outcome)
        if bench.trusted:
            bench.launcher.preload(session.run("", "loaded", limits).loaded)
    finally:
        session.close()
    for cause in companions.left_out:
        findings.suspect(cause)
    findings.settle(lost=any(_lost_points(notebook)))
    return findings


def _loops_again(session: _Session, source: str, mode: str, limits: Limits) -> Outcome | None:
    """Try a test with a tenth of its time, which a right answer never needs. None if in doubt."""
    outcome = session.run(source, mode, replace(limits, cpu_seconds=limits.cpu_seconds / 10))
    return None if outcome.stopped and not outcome.endless else outcome


def _lost_points(notebook: NotebookNode) -> list[bool]:
    """For each test of a task that was attempted, whether it fell short."""
    untouched = [cell.id for cell in notebook.cells if cells.is_untouched(cell)]
    tests = [cell for cell in notebook.cells if cells.kind(cell) == "test"]
    return [earned(t) < cells.points(t) for t in tests if cells.task(t.id) not in untouched]


def _outputs(cell: NotebookNode, outcome: Outcome) -> list[NotebookNode]:
    """Plain text and PNG only, and nothing on stderr, which nbgrader would score as 0."""
    is_test, most = cells.kind(cell) == "test", cells.points(cell)
    value = None if outcome.value is None else round(outcome.value, 6)
    if is_test and not outcome.error and (value is None or not 0 <= value <= most):
        outcome.stop(f"the test did not end in a plain number from 0 to {most:g}")
    outputs = [new_output("stream", text=printable(outcome.text))] if outcome.text else []
    for picture in filter(is_base64, outcome.pictures):
        outputs.append(new_output("display_data", {"image/png": picture}))
    if outcome.error:
        name, message = printable(outcome.error["name"]), printable(outcome.error["message"])
        lines = [*map(printable, outcome.error["lines"]), f"{name}: {message}".removesuffix(": ")]
        outputs.append(new_output("error", ename=name, evalue=message, traceback=lines))
    elif is_test:
        count = cell.execution_count
        outputs.append(
            new_output("execute_result", {"text/plain": repr(value)}, execution_count=count)
        )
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
