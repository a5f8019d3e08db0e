"""Markdown and mathematics as HTML that fetches nothing and runs nothing."""

import html
import re
from collections.abc import Mapping
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup
from mistune import HTMLRenderer
from mistune.plugins.formatting import strikethrough
from mistune.plugins.table import table
from nbconvert.filters.markdown_mistune import MarkdownWithMath

from fjsp_teach.grading.safe_text import LINE_BREAK, is_base64, printable

_LONGEST = 50_000  # characters; some patterns take a parser quadratic time
_MATH_TAGS = re.compile(
    "math|m(i|n|o|s|text|space|row|frac|sqrt|root|style|padded|phantom|enclose"
    "|sub|sup|subsup|under|over|underover|table|tr|td)"
)
_MATH_ATTRIBUTES = re.compile(
    "display|displaystyle|scriptlevel|mathvariant|accent|stretchy|fence|form|linethickness"
    "|columnalign|minsize|maxsize|width|movablelimits"
)


def render(source: str, attachments: Mapping[str, Mapping[str, str]] | None = None) -> Markup:
    """Parsed as Jupyter does. HTML stays text, and so do links and pictures from elsewhere."""
    source = printable(source)
    if len(source) <= _LONGEST:
        try:
            parser = MarkdownWithMath(_Inert(attachments or {}), plugins=[strikethrough, table])
            return Markup(parser.render(source))
        except Exception:  # no answer may stop the class's reports
            pass
    return Markup("<pre>{}</pre>").format(source)


class _Inert(HTMLRenderer):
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

    def inline_math(self, body: str) -> str:
        return _formula(body, "inline")

    def block_math(self, body: str) -> str:
        return _formula(body, "block")

    def multiline_math(self, text: str) -> str:
        return html.escape(text)

    def latex_environment(self, name: str, body: str) -> str:
        return _formula(f"\\begin{{{name}}}{body}\\end{{{name}}}", "block")


def convertible(latex: str) -> str:
    """The same formula, without the two environments that latex2mathml does not know."""
    latex = re.sub(r"\\(begin|end)\{equation\*?\}", "", latex)
    return re.sub(r"\\(begin|end)\{aligned\}", r"\\\1{align*}", latex)


def _formula(latex: str, display: str) -> str:
    """MathML, which browsers draw with no script."""
    latex = convertible(latex)
    try:
        if re.search(r"\\(def|(re)?newcommand|newenvironment)", latex):  # a macro can explode
            raise ValueError(latex)
        return _mathml(convert_to_element(latex, display=display))
    except Exception:  # it raises many kinds, for LaTeX that it does not know
        return f"<code>{html.escape(latex)}</code>"


def _mathml(element: Element) -> str:
    tag = element.tag if _MATH_TAGS.fullmatch(element.tag) else "mrow"
    attributes = "".join(
        f' {name}="{html.escape(value)}"'
        for name, value in element.attrib.items()
        if _MATH_ATTRIBUTES.fullmatch(name)
    )
    text = html.escape(html.unescape(element.text or ""))
    return f"<{tag}{attributes}>{text}{''.join(map(_mathml, element))}</{tag}>"
