"""Parts for a widget that takes files from the browser and gives files back."""

from base64 import b64encode
from html import escape
from typing import Any

import ipywidgets as w

from fjsp_teach.errors import InputError
from fjsp_teach.widgets.panel import labelled, row


def download_link(text: str, filename: str, data: bytes) -> str:
    """A link that holds the whole file, so that the kernel need not write one."""
    address = f"data:application/octet-stream;base64,{b64encode(data).decode()}"
    look = "color:var(--jp-content-link-color);text-decoration:underline;margin:0 6px"
    return f'<a download="{escape(filename)}" href="{address}" style="{look}">{escape(text)}</a>'


class ReadingOptions(w.Accordion):
    """The options of `files.read`, folded away, under the names that its messages use."""

    def __init__(self) -> None:
        def text(name: str, example: str) -> w.Text:
            return w.Text(placeholder=example, continuous_update=False, **labelled(name, "250px"))

        def choice(name: str, *values: Any) -> w.Dropdown:
            options = [("automatic", None), *((repr(value), value) for value in values)]
            return w.Dropdown(options=options, **labelled(name, "250px"))

        self.sheet = text("sheet", "its name")
        self.ineligible = text("ineligible", "such as 9999")
        self.encoding = text("encoding", "such as cp1252")
        self.decimal = choice("decimal", ".", ",")
        self.first_machine = choice("first_machine", 0, 1)
        self.instance = text("instance", "its name or number")
        self.header = choice("header", *range(21))
        self.controls = [self.sheet, self.instance, self.header, self.ineligible]
        self.controls += [self.encoding, self.decimal, self.first_machine]
        super().__init__(
            [row(*self.controls)], titles=["Reading options, if a message asks for one"]
        )
        self.add_class("fjsp-fold")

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
            "decimal": self.decimal.value,
            "first_machine": self.first_machine.value,
            "instance": self.instance.value.strip() or None,
            "header": self.header.value,
        }
