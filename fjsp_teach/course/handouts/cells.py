"""A notebook's cells and stored outputs as HTML."""

import base64
import re
from html import escape, unescape
from pathlib import Path
from typing import Any

import nbformat
from bs4 import BeautifulSoup, NavigableString, Tag
from mistune import HTMLRenderer
from nbconvert.filters import strip_ansi
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from fjsp_teach.course.handouts.contents import make_self_contained
from fjsp_teach.errors import InputError
from fjsp_teach.grading.authoring.approval import blanks_of
from fjsp_teach.grading.formulas import WithFormulas, mathml


def read_cells(path: Path, answers: bool) -> list[Tag]:
    """A `div` for each cell that has anything to show. Any fold but a hint is an answer."""
    try:
        notebook = nbformat.read(path, as_version=4)
        if not answers:
            _empty_the_exercises(notebook)
        wanted = [cell for cell in notebook.cells if "colab" not in _tags(cell)]
        cells = [_cell(cell, path.parent) for cell in wanted]
    except (ValueError, AttributeError, TypeError, OSError, nbformat.ValidationError) as error:
        raise InputError(f"{path} is not a notebook that can be read: {error}") from None
    for cell in cells:
        for summary in cell.select(".fjsp-stored-prediction > details > summary"):
            summary.string = "The result"  # there is no cell to run here
        for fold in reversed(cell.select("details:not([open]):has(> summary)")):
            if not answers and not fold.get_text().lstrip().startswith("Hint"):
                fold.decompose()
    return [cell for cell in cells if cell.get_text(strip=True) or cell.select("img, svg")]


def _empty_the_exercises(notebook: Any) -> None:
    blanks = blanks_of(notebook)
    for cell in notebook.cells:
        blank = blanks.get(cell.get("id"), cell.source)
        if cell.source != blank:
            cell.source, cell.outputs = blank, []


def _tags(cell: Any) -> list[str]:
    return cell.metadata.get("tags", [])


def _cell(cell: Any, folder: Path) -> Tag:
    if cell.cell_type == "markdown":
        html = _markdown(cell.source)
    elif cell.cell_type == "raw":
        html = f"<pre>{escape(cell.source)}</pre>"
    else:
        outputs = [] if "exercise" in _tags(cell) else cell.outputs
        html = _code(cell.source) + "".join(map(_output, outputs))
    soup = BeautifulSoup(html, "html.parser")
    make_self_contained(soup, folder, cell.get("attachments", {}))
    div = soup.new_tag("div", attrs={"class": cell.cell_type, "data-slide": _slide_type(cell)})
    div.extend(list(soup.contents))
    for text in list(div.children):
        if type(text) is NavigableString and text.strip():  # slides are filled with elements
            text.wrap(soup.new_tag("p"))
    return div


def _slide_type(cell: Any) -> str:
    chosen = cell.metadata.get("slideshow", {}).get("slide_type") or ""
    imports = cell.cell_type == "code" and cell.source.startswith("import ") and not cell.outputs
    if imports and not chosen:
        return "skip"
    return "skip" if chosen == "notes" else chosen


def _code(source: str) -> str:
    """A block for each of the code's paragraphs, so that a page can end between them."""
    lines = highlight(source, PythonLexer(), HtmlFormatter(nowrap=True)).rstrip()
    parts = re.split(r"(?<=\n\n)(?=[^\n ])", lines) if lines else []
    return "".join(f'<pre class="highlight">{part}</pre>' for part in parts)


def _output(output: Any) -> str:
    data = output.get("data", {})
    pictures = [kind for kind in ("image/png", "image/jpeg", "image/gif") if kind in data]
    html = data.get("text/html")
    # In a lesson that has been run and saved, a question shows its answer.
    if html and "<script" not in html and 'class="fjsp-question"' not in html:
        html = re.sub('<div class="fjsp-saved".*?</div>', "", html)
    elif "image/svg+xml" in data:
        html = _picture("image/svg+xml", base64.b64encode(data["image/svg+xml"].encode()).decode())
    elif pictures:
        html = _picture(pictures[0], data[pictures[0]])
    elif prose := data.get("text/markdown") or data.get("text/latex"):
        html = _markdown(prose)
    else:
        traceback = "\n".join(output.get("traceback", []))
        text = output.get("text") or data.get("text/plain") or traceback
        html = f"<pre>{escape(strip_ansi(text).rstrip())}</pre>"
    return f'<div class="output">{html}</div>'


def _picture(kind: str, encoded: str) -> str:
    return f'<img alt="What the code shows" src="data:{kind};base64,{escape(encoded.strip())}">'


def _markdown(source: str) -> str:
    return MarkdownWithMath(_Renderer(escape=False)).render(source)


class _Renderer(WithFormulas, IPythonRenderer):
    """Markdown as Jupyter shows it, with formulas that need no script."""

    def heading(self, text: str, level: int, **_: Any) -> str:
        name = unescape(re.sub("<.*?>", "", text)).replace(" ", "-")  # as Jupyter's links spell it
        return f'<h{level} id="{escape(name)}">{text}</h{level}>\n'

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return HTMLRenderer.image(self, text, url, title)  # `contents` embeds it

    def block_html(self, html: str) -> str:
        def formula(found: re.Match[str]) -> str:
            return mathml(unescape(found[2]), "block" if found[1] == "$$" else "inline")

        return re.sub(r"(\$\$?)([^$<>]+)\1", formula, html) + "\n"
