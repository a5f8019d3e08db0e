"""Stopping a student's code when it runs away, without losing their kernel.

A thread looks at the running code ten times a second, and raises an exception in it when one call
of the student's has lasted too long. Signals would be simpler, but Windows has no alarm. Python
delivers the exception between two instructions, so a single endless one, such as
`sum(itertools.count())`, cannot be stopped.
"""

import ctypes
import math
import os
import sys
import threading
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from types import CodeType, FrameType
from typing import Any, TypeVar

import psutil

from fjsp_teach.errors import InputError
from fjsp_teach.feedback.wrong import Stopped, own_line
from fjsp_teach.paths import is_own, own_frames

SECONDS = 10  # for one call of a student's function
MEGABYTES = 500  # more than it began with. Binder ends a kernel at about 1,000 in all.
_TICK = 0.1
_TOOL = 4  # a number in sys.monitoring that Python has not set aside
#: Time in these is not the student's: importing, compiling, and waiting in a debugger.
_EXCUSED = ("importlib._bootstrap", "numba.core", "bdb", "pdb", "_pydevd", "pydevd")

Result = TypeVar("Result")


class _Runaway(BaseException):
    """Raised in the student's code, from outside."""


def within_limits(
    work: Callable[[], Result],
    answer: Any,
    seconds: float,
    clock: Callable[[], float] = time.monotonic,
) -> Result:
    """`work()`, or `Stopped` if a call of the student's code inside it runs away."""
    if seconds == math.inf:
        return work()
    watchdog = _Watchdog(sys._getframe(), seconds, clock)
    try:
        try:
            watchdog.start()
            return work()
        finally:
            with watchdog.deciding:  # after this, no exception is on its way
                watchdog.done.set()
    except _Runaway as stop:
        watchdog.done.set()
        raise Stopped(watchdog.verdict, own_line(answer, stop), own_frames(stop)) from None


def chosen_limit(usual: float = SECONDS) -> float:
    """FJSP_TEACH_TIME_LIMIT if it is set. The grader sets it to inf, and counts CPU time itself."""
    setting = os.environ.get("FJSP_TEACH_TIME_LIMIT") or usual
    try:
        if float(setting) > 0:
            return float(setting)
    except ValueError:
        pass
    raise InputError(f"FJSP_TEACH_TIME_LIMIT must be some seconds, or inf, not {setting!r}.")


class _Watchdog(threading.Thread):
    def __init__(self, caller: FrameType, seconds: float, clock: Callable[[], float]) -> None:
        super().__init__(daemon=True)
        self.caller, self.seconds, self.clock = caller, seconds, clock
        self.watched = threading.get_ident()
        self.done, self.deciding = threading.Event(), threading.Lock()
        self.verdict = ""
        self.tripwires = ExitStack()

    def run(self) -> None:
        with self.tripwires:
            self._watch()

    def _watch(self) -> None:
        call, lasted, megabytes_before = None, 0.0, 0.0
        looked = self.clock()
        while not self.done.wait(_TICK):
            passed = min(self.clock() - looked, 1)  # the computer may have slept
            looked = self.clock()
            stack = self._stack()
            own = [frame for frame in stack if is_own(frame.f_code.co_filename)]
            if not own:
                continue
            if self.verdict:  # the exception was swallowed, as int("x") does in Python 3.15
                self._trip(own[-1].f_code)
            megabytes = psutil.Process().memory_info().rss / 1e6
            if own[0] is not call:
                call, lasted, megabytes_before = own[0], 0.0, megabytes
            elif any(str(frame.f_globals.get("__name__")).startswith(_EXCUSED) for frame in stack):
                megabytes_before = megabytes
            else:
                lasted += passed
            if megabytes - megabytes_before > MEGABYTES:
                self._halt(f"took {MEGABYTES} MB of memory", "Does a list grow without end?")
            elif lasted >= self.seconds:
                self._halt(f"was still running after {self.seconds:g} s", "Is a loop endless?")

    def _stack(self) -> list[FrameType]:
        """The calls that `work` has under way, outermost first."""
        stack, frame = [], sys._current_frames().get(self.watched)
        while frame is not None and frame is not self.caller:
            stack.append(frame)
            frame = frame.f_back
        return [] if frame is None else stack[::-1]

    def _trip(self, code: CodeType) -> None:
        """Raise at every line of this code from now on. Python 3.11 has no way to."""
        monitoring = getattr(sys, "monitoring", None)
        if monitoring is None:
            return

        def at_line(*_: object) -> None:
            if threading.get_ident() == self.watched and not self.done.is_set():
                raise _Runaway

        self.tripwires.close()
        with suppress(ValueError):  # another tool has the number
            monitoring.use_tool_id(_TOOL, "fjsp-teach")
            self.tripwires.callback(monitoring.free_tool_id, _TOOL)
            self.tripwires.callback(monitoring.set_local_events, _TOOL, code, 0)
            monitoring.register_callback(_TOOL, monitoring.events.LINE, at_line)
            monitoring.set_local_events(_TOOL, code, monitoring.events.LINE)

    def _halt(self, what: str, question: str) -> None:
        with self.deciding:
            if not self.done.is_set():
                self.verdict = f"Your code {what}, so it was stopped. {question}"
                raise_in = ctypes.pythonapi.PyThreadState_SetAsyncExc
                raise_in(ctypes.c_ulong(self.watched), ctypes.py_object(_Runaway))
