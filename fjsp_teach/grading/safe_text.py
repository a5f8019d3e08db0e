"""Making a student's text harmless. The formgrader shows it inside the lecturer's Jupyter."""

import re

_CONTROL = re.compile("\x1b\\[[0-9;]*[A-Za-z]|[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")
LINE_BREAK = re.compile("<br ?/?>")  # the one tag that a student may use
#: The first character of an HTML tag, of a link's target or definition, or of a MathJax link.
_ACTIVE = re.compile(r"<(?!br ?/?>)(?=[^\s=])|\](?=\((?!attachment:[\w.-]+\))|:)|\\(?=href)")


def printable(text: str) -> str:
    """Without terminal codes, or the half characters that no file can hold."""
    return _CONTROL.sub("", text)


def inert_markdown(text: str) -> str:
    """A space after each such character disarms it, and leaves `$a<b$` and code readable."""
    return _ACTIVE.sub(r"\g<0> ", printable(text))


def is_base64(data: object) -> bool:
    return isinstance(data, str) and re.fullmatch(r"[A-Za-z0-9+/=\s]+", data) is not None
