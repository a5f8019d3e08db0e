"""Notice when an answer hands its work to the library.

The guard watches calls as they happen, so it does not matter how a function was imported or what
it is called now. It stops a short cut; it is no defence against someone who sets out to break it.
"""

import functools
import gc
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from types import CodeType, FrameType
from typing import Any

from fjsp_teach.paths import is_kit

#: Names are dotted paths inside fjsp_teach, or the names of other packages.
BANNED = (
    "coding",
    "solvers",
    "experiments",
    "widgets",
    "feedback",
    "course",
    "grading",
    "ortools",
    "shop.slots",
)
ALLOWED = (
    "coding.genes.gene_jobs",
    "coding.genes.random_genes",
    *(f"course.marking.budget.Budget.{name}" for name in ("total", "used", "left")),
    "grading.running.shell",  # it receives whatever is displayed
    "grading.running.transcript",  # and this, warnings
    "grading.running.kernel_process",  # and this, the signals of its timer
    "feedback.watchdog._Watchdog",  # it looks at each line of an answer that will not stop
    "course.marking.guard.Guard",
    "course.marking.guard.unwatched.<locals>.call",
)


class Guard:
    """While `watching`, notes in `borrowed` the first banned function that an answer calls."""

    def __init__(self, ban: Sequence[str] = (), allow: Sequence[str] = ()) -> None:
        self._ban = tuple(f"{name}." for name in (*BANNED, *ban))
        self._allow = tuple(f"{name}." for name in (*ALLOWED, *allow))
        self._names: dict[CodeType, str | None] = {}
        self.borrowed: str | None = None

    @contextmanager
    def watching(self) -> Iterator[None]:
        names, collecting = self._names, False

        def note_collection(phase: str, _: Any) -> None:
            """The collector may finish off the kit's garbage at any time, which is no call."""
            nonlocal collecting
            collecting = phase == "start"

        def watch(frame: FrameType, event: str, _: Any) -> None:
            if event == "call" and not collecting:
                if frame.f_code not in names:
                    names[frame.f_code] = self._banned_name(frame)
                if names[frame.f_code] and not self.borrowed and _called_by_answer(frame):
                    self.borrowed = names[frame.f_code]

        before = sys.getprofile()
        gc.callbacks.append(note_collection)
        sys.setprofile(watch)
        try:
            yield
        finally:
            sys.setprofile(before if callable(before) else None)
            gc.callbacks.remove(note_collection)

    def _banned_name(self, frame: FrameType) -> str | None:
        module = str(frame.f_globals.get("__name__"))
        if is_kit(frame.f_code.co_filename):
            module = module.removeprefix("fjsp_teach.")
        name = f"{module}.{frame.f_code.co_qualname}"
        banned = f"{name}.".startswith(self._ban)
        allowed = f"{name}.".startswith(self._allow)
        return name if banned and not allowed else None


def _called_by_answer(frame: FrameType) -> bool:
    """False if an import, or a library function that is allowed, made the call for itself."""
    caller = frame.f_back
    while caller and caller.f_code is not call_watched.__code__:
        file = caller.f_code.co_filename
        if is_kit(file) or file.startswith("<frozen importlib"):
            return False
        caller = caller.f_back
    return caller is not None


def call_watched(guard: Guard, function: Callable[..., Any], *arguments: Any) -> Any:
    with guard.watching():
        answer = function(*arguments)
        # A generator has not done its work until it is read.
        return list(answer) if isinstance(answer, Iterator) else answer


def unwatched(function: Callable[..., Any]) -> Callable[..., Any]:
    """Wrap a function that a test hands to an answer, so that it may use the library.

    Wrap it as it is handed over. One that is wrapped where it is defined, any answer can import.
    """

    @functools.wraps(function)
    def call(*arguments: Any, **keywords: Any) -> Any:
        watch = sys.getprofile()
        if not callable(watch):
            return function(*arguments, **keywords)
        sys.setprofile(None)
        try:
            return function(*arguments, **keywords)
        finally:
            sys.setprofile(watch)

    return call
