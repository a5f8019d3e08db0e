"""Pictures in a student's Markdown, however they were put there, as plain attachments."""

import base64
import re
from collections.abc import Callable
from urllib.parse import unquote

Attachments = dict[str, dict[str, str]]

_PICTURE = re.compile(
    # ![text](address), where the address may hold one pair of brackets, or <img src="address">
    r"!\[[^\[\]\n]{0,200}\]\((?P<markdown>[^()\n]*(?:\([^()\n]*\)[^()\n]*)?)\)"
    r"""|<img\s[^<>]{0,200}?src=["'](?P<html>[^"'<>]*)["'][^<>]{0,200}>""",
    re.IGNORECASE,
)
_SIGNATURES = {b"\x89PNG": "image/png", b"\xff\xd8\xff": "image/jpeg", b"GIF8": "image/gif"}


def attach(
    source: str, pasted: dict[str, str], handed_in: Callable[[str], bytes | None]
) -> tuple[str, Attachments]:
    """Jupyter's `pasted` pictures, Colab's data: addresses and files beside the notebook."""
    attachments: Attachments = {}
    names: dict[str, str] = {}

    def content(address: str) -> bytes:
        scheme, _, rest = address.partition(":")
        try:
            if scheme == "attachment":
                return base64.b64decode(pasted.get(rest) or pasted.get(unquote(rest), ""))
            if scheme == "data":
                return base64.b64decode(rest.partition(",")[2])
        except ValueError:
            return b""
        return handed_in(unquote(address)) or b""

    def replace(found: re.Match[str]) -> str:
        address = (found["markdown"] or found["html"] or "").partition(' "')[0].strip(" <>")
        if address not in names:
            data = content(address)
            kinds = [kind for start, kind in _SIGNATURES.items() if data.startswith(start)]
            if not kinds:
                return f"*[a picture that cannot be shown: {address[:80]}]*"
            names[address] = f"picture-{len(names) + 1}"
            attachments[names[address]] = {kinds[0]: base64.b64encode(data).decode()}
        return f"![picture](attachment:{names[address]})"

    return _PICTURE.sub(replace, source), attachments
