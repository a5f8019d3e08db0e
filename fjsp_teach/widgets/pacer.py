"""Slow work, done a slice at a time, so that a newer request can take the place of an older."""

import time
from collections.abc import Callable, Iterator
from typing import Any

import traitlets
from IPython import get_ipython

from fjsp_teach.widgets.messenger import Messenger
from fjsp_teach.widgets.script import browser_file, script

SLICE = 0.1  # seconds


class Pacer(Messenger):
    """The "Working…" sign of a panel. The browser asks for each slice: see browser/pacer.js.

    Whatever the user did meanwhile reaches the kernel before that. `attempt` runs a slice, and
    deals with its errors.
    """

    _esm = script("pacer.js")
    _css = browser_file("pacer.css")
    working = traitlets.Bool().tag(sync=True)

    def __init__(self, attempt: Callable[[Callable[[], None]], None]) -> None:
        super().__init__()
        self._attempt = attempt
        self._job: Iterator[None] | None = None

    def start(self, job: Iterator[None]) -> None:
        """Drop the job in hand, and do this one as far as its first `yield`."""
        self._job = job
        self._work(0)

    def drop(self) -> None:
        self._job, self.working = None, False

    def _act_on(self, message: Any) -> None:
        if self._job:
            self._attempt(lambda: self._work(SLICE))

    def _reply(self) -> dict[str, Any]:
        return {"more": self.working}

    def _work(self, seconds: float) -> None:
        job, self._job = self._job, None  # one that fails is not taken up again
        deadline = time.perf_counter() + seconds
        try:
            for _ in job or ():
                if time.perf_counter() >= deadline:
                    self._job = job
                    break
        finally:
            self.working = self._job is not None


def asked_by_browser() -> bool:
    """False in a cell or a script, which expects a result as soon as it has set a control."""
    shell = get_ipython()
    request = shell.get_parent() if hasattr(shell, "get_parent") else {}
    return request.get("header", {}).get("msg_type") == "comm_msg"
