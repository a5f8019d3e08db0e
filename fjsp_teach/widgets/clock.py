"""Work that goes on until it is paused, a tick at a time."""

from collections.abc import Callable
from typing import Any

import ipywidgets as w
import traitlets
from IPython import get_ipython

from fjsp_teach.errors import is_interrupt
from fjsp_teach.widgets.messenger import Messenger
from fjsp_teach.widgets.script import script


class Clock(Messenger):
    """An unseen ticker: set `playing`, and observe `value`, which counts the ticks.

    The browser ticks, and holds a tick back while the kernel is busy with the one before. So if
    each tick does a short slice of work, nothing queues up and a Stop button is heard at once.
    If the user interrupts the kernel, the clock stops and calls `on_interrupt`.
    """

    _esm = script("clock.js")
    playing = traitlets.Bool().tag(sync=True)
    interval = traitlets.Int().tag(sync=True)
    value = traitlets.Int()
    _interrupts = 0  # that came while the kernel was idle

    def __init__(self, milliseconds: int = 100) -> None:
        super().__init__(interval=milliseconds, layout=w.Layout(display="none"))
        self.on_interrupt: Callable[[], None] = lambda: None
        self._listen()
        self.observe(self._listen, "playing")

    def _listen(self, *_: Any) -> None:
        """Between two ticks the kernel is idle, and would ignore an interrupt."""
        self._interrupts_before = Clock._interrupts
        if kernel := getattr(get_ipython(), "kernel", None):
            kernel.saved_sigint_handler = Clock._count_interrupt  # what ipykernel uses when idle

    @staticmethod
    def _count_interrupt(*_: Any) -> None:
        Clock._interrupts += 1

    def _act_on(self, message: Any) -> None:
        try:
            if self.playing and Clock._interrupts > self._interrupts_before:
                raise KeyboardInterrupt
            self.value += 1
        except BaseException as error:
            if not is_interrupt(error):
                raise
            self.playing = False
            self.on_interrupt()
