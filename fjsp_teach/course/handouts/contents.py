"""Making some HTML need no other file."""

import base64
import mimetypes
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import unquote

from bs4 import BeautifulSoup

Attachments = Mapping[str, Mapping[str, str]]  # name, then media type, to base64
_WEB = ("http://", "https://")


def make_self_contained(soup: BeautifulSoup, folder: Path, attachments: Attachments) -> None:
    """Pictures go inside. What cannot becomes a link, and a link to another file becomes text."""
    for tag in soup.select("script, link, meta, base"):
        tag.decompose()
    for tag in soup.select("img, iframe, video, audio"):
        address = str(tag.get("src", ""))
        if tag.name == "img" and (picture := _picture(address, folder, attachments)):
            tag["src"] = picture
        else:
            link = soup.new_tag("a", href=address)
            link.string = f"[{tag.get('alt') or address[:80] or tag.name}]"
            tag.replace_with(link)
    for link in soup.select("a[href]"):
        if not str(link["href"]).startswith((*_WEB, "mailto:", "#")):
            link.unwrap()


def _picture(address: str, folder: Path, attachments: Attachments) -> str | None:
    """As a `data:` address, or None if it is not at hand."""
    if address.startswith("data:"):
        return address
    name = unquote(address)
    for kind, encoded in attachments.get(name.removeprefix("attachment:"), {}).items():
        return f"data:{kind};base64,{encoded}"
    kind = mimetypes.guess_type(name)[0] or ""
    if name.startswith((*_WEB, "//")) or not kind.startswith("image/"):
        return None
    try:
        return f"data:{kind};base64,{base64.b64encode((folder / name).read_bytes()).decode()}"
    except OSError:
        return None
