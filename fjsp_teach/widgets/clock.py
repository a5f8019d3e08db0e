"""Work that goes on until it is paused, a tick at a time."""

from typing import Any

import anywidget
import ipywidgets as w
import traitlets

from fjsp_teach.widgets.script import script
from fjsp_teach.widgets.stage import view_of


class Clock(anywidget.AnyWidget):
    """An unseen ticker: set `playing`, and observe `value`, which counts the ticks.

    The browser ticks, and holds a tick back while the kernel is busy with the one before. So if
    each tick does a short slice of work, nothing queues up and a Stop button is heard at once.
    """

    _esm = script("clock.js")
    playing = traitlets.Bool().tag(sync=True)
    interval = traitlets.Int().tag(sync=True)
    value = traitlets.Int()

    def __init__(self, milliseconds: int = 100) -> None:
        super().__init__(interval=milliseconds, layout=w.Layout(display="none"))
        self.on_msg(lambda _, message, __: self.receive(message))

    def receive(self, message: Any) -> None:
        try:
            self.value += 1
        finally:
            self.send({"view": view_of(message)})

    def set_state(self, sync_data: dict[str, Any]) -> None:
        """The browser only ticks."""
