"""The last picture of each widget, which a kernel leaves in a file for the Jupyter server.

The server puts it into the saved notebook: see `server/outputs.py`. It cannot ask the kernel at
that moment, which may be busy or gone. Under any other server, nothing is written.
"""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from fjsp_teach.errors import InputError
from fjsp_teach.paths import atomically

FOLDER = "FJSP_TEACH_STILLS"  # the variable in which the server names its folder
_changed: dict[str, Sequence[Any]] = {}  # by a widget's id, its parts


def follow(widget: Any, parts: Sequence[Any]) -> None:
    """Keep the widget's still up to date. The `value` of each part is SVG or HTML."""
    from IPython import get_ipython

    shell = get_ipython()
    if not shell or _file(widget.model_id) is None:
        return

    def note(_: Any = None) -> None:
        _changed[widget.model_id] = parts

    note()
    for part in parts:
        part.observe(note, "value")
    shell.events.register("post_execute", _write_changed)  # after a cell, and after a click


def _write_changed() -> None:
    while _changed:
        model_id, parts = _changed.popitem()
        write(model_id, "".join(f"<div>{part.value}</div>" for part in parts))


def write(model_id: str, html: str) -> None:
    if file := _file(model_id):
        with suppress(InputError), atomically(file) as scratch:  # a lesson goes on without it
            scratch.write_text(html, encoding="utf-8", errors="replace")


def read(model_id: Any) -> str | None:
    if file := _file(model_id):
        with suppress(OSError):
            return file.read_text(encoding="utf-8")
    return None


def newer_than(time: float) -> set[str]:
    """The ids of the widgets that have been drawn since then."""
    files = Path(os.environ[FOLDER]).glob("*.html")
    return {file.stem for file in files if file.stat().st_mtime > time}


def is_model_id(name: Any) -> bool:
    return re.fullmatch("[0-9a-f]{32}", str(name)) is not None


def _file(model_id: Any) -> Path | None:
    folder = os.environ.get(FOLDER)
    if folder and is_model_id(model_id):  # it may come from any notebook
        return Path(folder, f"{model_id}.html")
    return None
