"""Putting a still picture in the place of each widget in a notebook.

A widget lives in its kernel. Without that, JupyterLab shows an error, whatever else the output has.
"""

import base64
import re
from collections.abc import Iterator
from typing import Any

from fjsp_teach import stills

VIEW = "application/vnd.jupyter.widget-view+json"
LARGEST = 1_000_000  # characters in a still
ADVICE = (
    '<div class="fjsp-saved" style="margin:4px 0;font-style:italic">{}'
    " To use it again, choose <b>Run ▸ Run All Cells</b>.</div>"
)


def uses_kit(notebook: dict[str, Any]) -> bool:
    sources = ("".join(cell["source"]) for cell in notebook["cells"])
    return "fjsp_teach" in notebook["metadata"] or any("fjsp_teach" in text for text in sources)


def widget_outputs(notebook: dict[str, Any]) -> Iterator[tuple[Any, Any, Any]]:
    """The cell, the output and the view of each widget, whether it is live or a still."""
    for cell in notebook["cells"]:
        for output in list(cell.get("outputs", [])):
            set_aside = output.get("metadata", {}).get("fjsp_teach", {}).get("view")
            view = output.get("data", {}).get(VIEW, set_aside)
            if view and stills.is_model_id(view["model_id"]):  # the marking page has a fixed name
                yield cell, output, view


def put_stills(notebook: dict[str, Any], alive: set[str]) -> None:
    """Give each widget its newest still. Only those whose ids are `alive` keep their views."""
    for cell, output, view in widget_outputs(notebook):
        still = stills.read(view["model_id"])
        if still == "":  # a progress bar
            cell["outputs"].remove(output)
            continue
        data, metadata = output["data"], output.setdefault("metadata", {})
        if still or "text/html" not in data:
            data["text/html"] = _html(still)
        metadata["fjsp_teach"] = {"view": view}
        if view["model_id"] in alive:
            data[VIEW] = view
        else:
            data.pop(VIEW, None)


def _html(still: str | None) -> str:
    if not still or len(still) > LARGEST:
        return ADVICE.format("A widget was here.")
    # A form would not work. Its labels stay, since they are a question's choices.
    html = re.sub(r"<label>[^<]*<input type=\"text\".*?</label>|<button>.*?</button>", "", still)
    html = re.sub(r"<input type=\"radio\"[^>]*>", "<br>○", html)
    html = re.sub(r"<form[^>]*>(<label><br>)?|</form>", "", html)
    html = re.sub("</?label>", "", html)
    return ADVICE.format("Below is a saved picture.") + _with_images(html)


def _with_images(html: str) -> str:
    """JupyterLab drops an <svg> from a notebook that it does not trust, but shows an <img>."""
    parts, depth, done = [], 0, 0
    for tag in re.finditer("<svg|</svg>", html):
        if tag[0] == "<svg" and depth == 0:
            parts.append(html[done : tag.start()])
            done = tag.start()
        depth += 1 if tag[0] == "<svg" else -1
        if depth == 0:
            parts.append(_image(html[done : tag.end()]))
            done = tag.end()
    return "".join(parts) + html[done:]


def _image(svg: str) -> str:
    size = re.search(r'viewBox="0 0 (\d+)', svg)
    label = re.search('aria-label="([^"]*)"', svg)
    source = "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
    width, text = size[1] if size else "", label[1] if label else ""
    return f'<img alt="{text}" width="{width}" style="display:block;margin:0" src="{source}">'
