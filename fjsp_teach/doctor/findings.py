"""What the doctor says, and the commands that it offers, in a form that is fit to paste."""

import os
import re
import shutil
import sys
from pathlib import Path
from typing import Literal, NamedTuple

WINDOWS = sys.platform == "win32"  # where the commands are for PowerShell


class Finding(NamedTuple):
    state: Literal["ok", "note", "FAULT"]
    topic: str
    said: str
    mend: str = ""

    def lines(self) -> list[str]:
        lines = [f"{self.state:6}{self.topic:15}{self.said}"]
        if self.mend:
            lines.append(f"{'':6}{'Run:':15}{self.mend}")
        return [_printable(_without_home(line)) for line in lines]


def _printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def _without_home(text: str) -> str:
    """The home folder is often a person's name."""
    home = os.path.expanduser("~").rstrip("/\\")
    if not home or home == "~":
        return text
    pattern = r"[/\\]+".join(map(re.escape, re.split(r"[/\\]", home)))
    return re.sub(rf"(?<![\w.-]){pattern}(?![\w.-])", "$HOME", text)


def one_word(word: object) -> str:
    """One argument of a command. In double quotes, both shells expand $HOME."""
    escape, special = ("`", '`$"') if WINDOWS else ("\\", '\\`$"')
    text = "".join(escape + letter if letter in special else letter for letter in str(word))
    return '"' + (text if WINDOWS else text.replace("!", "\"'!'\"")) + '"'


def python(arguments: str) -> str:
    """A command that runs this very Python."""
    on_path = shutil.which("python")
    if on_path and Path(on_path) == Path(sys.executable) and "UV" not in os.environ:
        return f"python {arguments}"  # `uv run` changes the PATH for one command only
    return f"{'& ' if WINDOWS else ''}{one_word(sys.executable)} {arguments}"


def set_variable(name: str, value: object) -> str:
    return f"$env:{name} = {one_word(value)}" if WINDOWS else f"export {name}={one_word(value)}"
