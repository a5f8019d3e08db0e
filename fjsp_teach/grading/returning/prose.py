"""Markdown and mathematics as HTML that fetches nothing and runs nothing."""

import html
import re
from collections.abc import Mapping
from contextlib import suppress

from markupsafe import Markup
from mistune import HTMLRenderer
from mistune.plugins.formatting import strikethrough
from mistune.plugins.table import table
from nbconvert.filters.markdown_mistune import MarkdownWithMath

from fjsp_teach.grading.formulas import WithFormulas
from fjsp_teach.grading.safe_text import LINE_BREAK, is_base64, printable

_LONGEST = 50_000  # characters; some patterns take a parser quadratic time


def render(source: str, attachments: Mapping[str, Mapping[str, str]] | None = None) -> Markup:
    """Parsed as Jupyter does. HTML stays text, and so do links and pictures from elsewhere."""
    source = printable(source)
    if len(source) <= _LONGEST:
        with suppress(Exception):  # no answer may stop the class's reports
            parser = MarkdownWithMath(_Inert(attachments or {}), plugins=[strikethrough, table])
            return Markup(parser.render(source))
    return Markup("<pre>{}</pre>").format(source)


class _Inert(WithFormulas, HTMLRenderer):
    def __init__(self, attachments: Mapping[str, Mapping[str, str]]) -> None:
        super().__init__(escape=True)
        self._attachments = attachments

    def inline_html(self, source: str) -> str:
        return "<br>" if LINE_BREAK.fullmatch(source) else html.escape(source)

    def block_html(self, source: str) -> str:
        return f"<p>{'<br>'.join(map(html.escape, LINE_BREAK.split(source)))}</p>\n"

    def heading(self, text: str, level: int, **_: object) -> str:
        return f"<h4>{text}</h4>\n"  # below the page's own headings

    def link(self, text: str, url: str, title: str | None = None) -> str:
        address = html.escape(url)
        return text if text == address else f"{text} ({address})"

    def image(self, text: str, url: str, title: str | None = None) -> str:
        for kind, data in self._attachments.get(url.removeprefix("attachment:"), {}).items():
            if re.fullmatch("image/(png|jpeg|gif)", kind) and is_base64(data):
                return f'<img alt="A picture in the answer" src="data:{kind};base64,{data}">'
        return self.link(text, url)

    def multiline_math(self, text: str) -> str:
        return html.escape(text)
