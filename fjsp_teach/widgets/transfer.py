"""Parts for a widget that takes files from the browser and gives files back."""

from base64 import b64encode
from collections.abc import Callable
from html import escape
from typing import Any

import anywidget
import ipywidgets as w
import traitlets

from fjsp_teach.errors import InputError
from fjsp_teach.widgets.panel import Fold, Override, labelled, row
from fjsp_teach.widgets.script import script


def download_link(text: str, filename: str, data: bytes) -> str:
    """A link that holds the whole file, so that the kernel need not write one."""
    address = f"data:application/octet-stream;base64,{b64encode(data).decode()}"
    look = "color:var(--jp-content-link-color);text-decoration:underline;margin:0 6px"
    return f'<a download="{escape(filename)}" href="{address}" style="{look}">{escape(text)}</a>'


class Upload(anywidget.AnyWidget):
    """A button that asks for a file, and calls `take(name, content)`.

    The content is None if the browser could not read it.
    """

    _esm = script("upload.js")
    description = traitlets.Unicode().tag(sync=True)

    def __init__(self, description: str, take: Callable[[str, bytes | None], None]) -> None:
        super().__init__(description=description)
        self._take = take
        self.on_msg(lambda _, message, buffers: self.receive(message, buffers))

    def receive(self, message: dict[str, Any], buffers: list[memoryview]) -> None:
        self._take(str(message["name"]), bytes(buffers[0]) if buffers else None)


class ReadingOptions(Fold):
    """The options of `files.read`, folded away, under the names that its messages use."""

    def __init__(self) -> None:
        def text(name: str, example: str) -> w.Text:
            return w.Text(placeholder=example, continuous_update=False, **labelled(name, "250px"))

        def choice(name: str, *values: Any) -> Override:
            return Override([(repr(value), value) for value in values], **labelled(name, "250px"))

        self.sheet = text("sheet", "its name")
        self.ineligible = text("ineligible", "such as 9999")
        self.encoding = text("encoding", "such as cp1252")
        self.decimal = choice("decimal", ".", ",")
        self.first_machine = choice("first_machine", 0, 1)
        self.instance = text("instance", "its name or number")
        self.header = choice("header", *range(21))
        self.controls = [self.sheet, self.instance, self.header, self.ineligible]
        self.controls += [self.encoding, self.decimal, self.first_machine]
        super().__init__("Reading options, if a message asks for one", row(*self.controls))

    def forget(self) -> None:
        for control in self.controls:
            if isinstance(control, Override):
                control.forget()
            else:
                control.value = ""

    def chosen(self) -> dict[str, Any]:
        marker = self.ineligible.value.strip()
        try:
            ineligible = float(marker) if marker else None
        except ValueError:
            raise InputError(f"ineligible must be a number, not {marker!r:.40}.") from None
        return {
            "sheet": self.sheet.value.strip() or None,
            "ineligible": ineligible,
            "encoding": self.encoding.value.strip() or None,
            "decimal": self.decimal.chosen(),
            "first_machine": self.first_machine.chosen(),
            "instance": self.instance.value.strip() or None,
            "header": self.header.chosen(),
        }
