"""The grader's side of a kernel, which it watches so that no cell can run away."""

import contextlib
import json
import os
import queue
import signal
import sys
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

from fjsp_teach.grading.running.launcher import KernelError, Launcher, new_folder

#: The `name` of an error that the grader raised, not the notebook.
STOPPED = "Stopped"
#: When a machine runs out of memory it may end any kernel, so this one may be blameless.
KILLED = "the system killed it, perhaps for lack of memory"
#: The one way to stop for which the notebook alone is to blame, besides an endless loop.
CRASHED = "it crashed or shut down the kernel"

#: Windows and macOS call every process running, so there only CPU time shows who is asleep.
SEES_SLEEP = sys.platform == "linux"
_MOST_WAITING = 10  # seconds that a busy machine may take to give a cell one CPU second

_TICK = 0.05
_GRACE = 0.5  # CPU seconds for a cell to obey an interrupt
_LONGEST_REPLY = 10_000_000


@dataclass(frozen=True)
class Limits:
    """What one cell may use."""

    cpu_seconds: float = 30
    megabytes: float = 2000


@dataclass
class Outcome:
    """What became of one cell."""

    text: str = ""
    pictures: list[str] = field(default_factory=list)
    value: float | None = None
    error: dict[str, Any] | None = None
    not_here: dict[str, Any] | None = None  # an error for want of a file, a module or the network
    skipped: str = ""
    endless: bool = False
    replaced: list[str] = field(default_factory=list)
    loaded: dict[str, Any] = field(default_factory=dict)
    cpu_seconds: float = 0

    @property
    def stopped(self) -> bool:
        return self.error is not None and self.error["name"] == STOPPED

    def stop(self, why: str) -> "Outcome":
        self.error = {"name": STOPPED, "message": why, "lines": (self.error or {}).get("lines", [])}
        return self


class Kernel:
    """`lay_out(folder)` puts files in a new folder, and returns the place to start in."""

    def __init__(
        self,
        launcher: Launcher,
        lay_out: Callable[[Path], Path],
        cancelled: threading.Event,
        *,
        trusted: bool = False,
    ) -> None:
        self._cancelled, self._folder = cancelled, new_folder()
        folder = Path(self._folder.name)
        (folder / "work").mkdir()
        self._process = launcher.start(folder, lay_out(folder / "work"), trusted=trusted)
        self._exit_code: int | None = None
        self._family = [psutil.Process(self._process.pid)]
        self._replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()
        self.alive = True
        if self.run("", "definitions", Limits(cpu_seconds=120)).error:
            self.close()
            raise KernelError("IPython would not start")

    def run(self, source: str, mode: str, limits: Limits) -> Outcome:
        """`kernel_process.answer` has the modes."""
        try:
            return self._run(source, mode, limits)
        except BaseException:
            self.close()
            raise

    def _run(self, source: str, mode: str, limits: Limits) -> Outcome:
        first_cpu, first_megabytes, _ = self._usage()
        most_megabytes = limits.megabytes + min(first_megabytes, limits.megabytes)
        request = {"source": source, "mode": mode, "cpu_seconds": limits.cpu_seconds}
        with contextlib.suppress(OSError):  # a dead kernel is noticed below
            self._process.requests.write(json.dumps(request).encode() + b"\n")
            self._process.requests.flush()

        # Waiting for a core is neither CPU time nor sleep, so a busy machine changes no mark.
        cpu = asleep = 0.0
        ticks, interrupted = 0, False
        overdue = f"it ran for more than {limits.cpu_seconds:g} seconds; is a loop endless?"
        while (reply := self._next_reply()) is None:
            ticks += 1
            if ticks % 10 == 0:
                self._find_children()
            total, megabytes, running = self._usage()
            is_idle = not running and total - first_cpu - cpu < _TICK / 2
            if not SEES_SLEEP:
                asleep = ticks * _TICK - _MOST_WAITING * cpu
            elif is_idle:
                asleep += _TICK
            cpu = max(cpu, total - first_cpu)
            spent = max(cpu, asleep)
            if megabytes > most_megabytes:
                return self._kill(f"it used more than {limits.megabytes:,.0f} MB of memory", cpu)
            if spent > limits.cpu_seconds + _GRACE:
                return self._kill(overdue, cpu)
            if spent > limits.cpu_seconds and not interrupted and sys.platform != "win32":
                interrupted = True  # unlike killing, this shows which line was running
                os.kill(self._process.pid, signal.SIGINT)
            if ticks * _TICK > 300 + 20 * limits.cpu_seconds:
                raise KernelError("a cell made no progress; the machine may be overloaded")
        try:
            outcome = Outcome(**json.loads(reply), cpu_seconds=self._usage()[0] - first_cpu)
        except (ValueError, TypeError):
            return self._explain_death(cpu)
        return outcome.stop(overdue) if interrupted else outcome

    def _explain_death(self, cpu_seconds: float) -> Outcome:
        for _ in range(round(1 / _TICK)):  # its pipe closes a moment before it ends
            if not self._has_ended():
                time.sleep(_TICK)
        by_itself = self._has_ended()
        self.close()
        killed = by_itself and sys.platform != "win32" and self._exit_code == -signal.SIGKILL
        return Outcome(cpu_seconds=cpu_seconds).stop(KILLED if killed else CRASHED)

    def _has_ended(self) -> bool:
        try:
            return self._family[0].status() == psutil.STATUS_ZOMBIE
        except psutil.Error:
            return True

    def _listen(self) -> None:
        with self._process.replies as replies:
            while line := replies.readline(_LONGEST_REPLY):
                self._replies.put(line)
        self._replies.put(b"")

    def _next_reply(self) -> bytes | None:
        """A reply, b"" if the kernel has died, or None if it is still busy."""
        if self._cancelled.is_set():
            raise KernelError("grading was interrupted")
        try:
            return self._replies.get(timeout=_TICK)
        except queue.Empty:
            return b"" if self._has_ended() else None

    def _find_children(self) -> None:
        with contextlib.suppress(psutil.Error):
            self._family[1:] = self._family[0].children(recursive=True)

    def _usage(self) -> tuple[float, float, bool]:
        """CPU seconds and megabytes of the kernel and its children, and whether any is working."""
        cpu, megabytes, running = 0.0, 0.0, False
        for process in self._family:
            with contextlib.suppress(psutil.Error), process.oneshot():
                cpu += sum(process.cpu_times()[:4])
                megabytes += process.memory_info().rss / 1e6
                running |= process.status() in (psutil.STATUS_RUNNING, psutil.STATUS_DISK_SLEEP)
        return cpu, megabytes, running

    def _kill(self, why: str, cpu_seconds: float) -> Outcome:
        self.close()
        return Outcome(cpu_seconds=cpu_seconds).stop(why)

    def close(self) -> None:
        if not self.alive:
            return
        self.alive = False
        self._find_children()
        if sys.platform != "win32":
            with contextlib.suppress(OSError):
                os.killpg(self._process.pid, signal.SIGKILL)
        for process in self._family:
            with contextlib.suppress(psutil.Error):
                process.kill()
        with contextlib.suppress(KernelError):
            self._exit_code = self._process.wait()
        with contextlib.suppress(OSError):
            self._process.requests.close()
        self._folder.cleanup()
