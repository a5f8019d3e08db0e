"""A fresh IPython process in an empty folder, watched so that no cell can run away."""

import contextlib
import json
import os
import queue
import signal
import subprocess
import sys
import tempfile
import threading
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

#: The `name` of an error that the grader raised, not the notebook.
STOPPED = "Stopped"
#: When a machine runs out of memory it may end any kernel, so this one may be blameless.
KILLED = "the system killed it, perhaps for lack of memory"

_TICK = 0.05
_GRACE = 0.5  # CPU seconds for a cell to obey an interrupt
_LONGEST_REPLY = 10_000_000
_INHERITED = (
    *("PATH", "HOME", "USERPROFILE", "SYSTEMROOT", "APPDATA", "LOCALAPPDATA", "LANG", "LC_"),
    *("PYTHONPATH", "PYTHONHOME", "PYTHONUSERBASE", "LD_LIBRARY_PATH", "DYLD_", "CONDA_PREFIX"),
    *("XDG_CACHE_HOME", "MPLCONFIGDIR", "NUMBA_", "FJSP_TEACH_"),
)
_ONE_THREAD = ("FJSP_TEACH_CORES", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")


class KernelError(RuntimeError):
    """A fault of the machine and not of the notebook, so no mark can be given."""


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
    replaced: list[str] = field(default_factory=list)
    cpu_seconds: float = 0

    def stop(self, why: str) -> "Outcome":
        self.error = {"name": STOPPED, "message": why, "lines": (self.error or {}).get("lines", [])}
        return self


class Kernel:
    def __init__(self, cancelled: threading.Event | None = None) -> None:
        self._cancelled = cancelled or threading.Event()
        self._folder = tempfile.TemporaryDirectory(prefix="fjsp-", ignore_cleanup_errors=True)
        self._process = subprocess.Popen(
            [sys.executable, "-P", str(Path(__file__).with_name("kernel_process.py"))],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            cwd=self._folder.name,
            env=_environment(self._folder.name),
            start_new_session=True,
        )
        self._family = [psutil.Process(self._process.pid)]
        self._replies: queue.SimpleQueue[bytes] = queue.SimpleQueue()
        threading.Thread(target=self._listen, daemon=True).start()
        self.alive = True
        if self.run("", "definitions", Limits(cpu_seconds=120)).error:
            self.close()
            raise KernelError("IPython would not start")

    def run(self, source: str, mode: str, limits: Limits) -> Outcome:
        """Run a "cell", only its "definitions", or a "visible" or "hidden" test."""
        try:
            return self._run(source, mode, limits)
        except BaseException:
            self.close()
            raise

    def _run(self, source: str, mode: str, limits: Limits) -> Outcome:
        first_cpu, first_megabytes, _ = self._usage()
        most_megabytes = limits.megabytes + min(first_megabytes, limits.megabytes)
        request = {"source": source, "mode": mode, "cpu_seconds": limits.cpu_seconds}
        assert self._process.stdin
        with contextlib.suppress(OSError):  # a dead kernel is noticed below
            self._process.stdin.write(json.dumps(request).encode() + b"\n")
            self._process.stdin.flush()

        # Waiting for a core is neither CPU time nor sleep, so a busy machine changes no mark.
        cpu, asleep, ticks, interrupted = 0.0, 0.0, 0, False
        overdue = f"it ran for more than {limits.cpu_seconds:g} seconds; is a loop endless?"
        while (reply := self._next_reply()) is None:
            ticks += 1
            if ticks % 10 == 0:
                self._find_children()
            total, megabytes, running = self._usage()
            if not running and total - first_cpu - cpu < _TICK / 2:
                asleep += _TICK
            cpu = max(cpu, total - first_cpu)
            spent = max(cpu, asleep)
            if megabytes > most_megabytes:
                return self._kill(f"it used more than {limits.megabytes:,.0f} MB of memory", cpu)
            if spent > limits.cpu_seconds + _GRACE:
                return self._kill(overdue, cpu)
            if spent > limits.cpu_seconds and not interrupted and sys.platform != "win32":
                interrupted = True  # unlike killing, this shows which line was running
                self._process.send_signal(signal.SIGINT)
            if ticks * _TICK > 300 + 20 * limits.cpu_seconds:
                raise KernelError("a cell made no progress; the machine may be overloaded")
        try:
            outcome = Outcome(**json.loads(reply), cpu_seconds=self._usage()[0] - first_cpu)
        except (ValueError, TypeError):
            with contextlib.suppress(subprocess.TimeoutExpired):
                self._process.wait(1)
            killed = sys.platform != "win32" and self._process.returncode == -signal.SIGKILL
            return self._kill(KILLED if killed else "it crashed or shut down the kernel", cpu)
        return outcome.stop(overdue) if interrupted else outcome

    def _listen(self) -> None:
        assert self._process.stdout
        with self._process.stdout as replies:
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
            return None if self._process.poll() is None else b""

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
        # Windows calls every process running, so there a tick without CPU time counts as sleep.
        return cpu, megabytes, running and sys.platform != "win32"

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
        self._process.wait()
        with contextlib.suppress(OSError):
            assert self._process.stdin
            self._process.stdin.close()
        self._folder.cleanup()


def _environment(folder: str) -> dict[str, str]:
    """Only what Python needs: the lecturer's tokens and passwords stay out of a cell's reach."""
    return (
        {name: value for name, value in os.environ.items() if name.upper().startswith(_INHERITED)}
        | dict.fromkeys(_ONE_THREAD, "1")
        | dict.fromkeys(("TMPDIR", "TEMP", "TMP", "IPYTHONDIR"), folder)
        | {"PYTHONHASHSEED": "0", "PYTHONUTF8": "1", "PIP_NO_INDEX": "1"}
        | {"FJSP_TEACH_TIME_LIMIT": "inf"}  # it goes by the clock, and a mark must go by CPU time
        | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    )
