"""The browser's side of a widget, read from `browser/`."""

import re
from pathlib import Path

_FOLDER = Path(__file__).with_name("browser")
_IMPORT = re.compile(r'^import .* from "\./(.*)";\n', re.MULTILINE)


def browser_file(name: str) -> str:
    return (_FOLDER / name).read_text(encoding="utf-8")


def script(name: str) -> str:
    """A module, followed by all that it imports: anywidget takes one text, and serves no files."""
    names = [name]
    for each in names:
        names += [other for other in _IMPORT.findall(browser_file(each)) if other not in names]
    return "\n".join(_IMPORT.sub("", browser_file(each)) for each in names)
