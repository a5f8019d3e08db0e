"""LaTeX as MathML, which browsers draw with no script. The LaTeX may be a student's."""

import html
import re
from xml.etree.ElementTree import Element, tostring

from latex2mathml.converter import convert_to_element

_MACRO = re.compile(r"\\(def|(re)?newcommand|newenvironment)")
#: What may reach a page. The converter can also write links and styles.
_TAGS = re.compile(
    "math|m(i|n|o|s|text|space|row|frac|sqrt|root|style|padded|phantom|enclose"
    "|sub|sup|subsup|under|over|underover|table|tr|td)"
)
_ATTRIBUTES = re.compile(
    "display|displaystyle|scriptlevel|mathvariant|mathcolor|mathsize|accent|stretchy|fence|form"
    "|linethickness|columnalign|minsize|maxsize|width|movablelimits|lspace|rspace"
    "|columnspacing|rowspacing|notation|linebreak|largeop"
)

_TIGHT = {"lspace": "0", "rspace": "0"}
_THIN = "0.167em"
_CLOSERS = {")", "]", "}", "|", "!", "⌉", "⌋"}
_WITH_LIMITS = {"max", "min", "lim", "sup", "inf", "∑", "∏"}
_SCRIPTED = {"msub", "msup", "msubsup", "munder", "mover", "munderover"}


class WithFormulas:
    """For a renderer of Jupyter's Markdown."""

    def inline_math(self, body: str) -> str:
        return mathml(body, "inline")

    def block_math(self, body: str) -> str:
        return mathml(body, "block")

    def latex_environment(self, name: str, body: str) -> str:
        return mathml(f"\\begin{{{name}}}{body}\\end{{{name}}}", "block")


def mathml(latex: str, display: str) -> str:
    """`display` is "inline" or "block". What cannot be converted is shown as it was typed."""
    try:
        formula = _converted(latex, display)
        for element in list(formula.iter()):
            _space_as_tex_does(element)
            _extend_styles(element)
            _set_scripts(element)
            if element.tag == "mtext" or re.fullmatch("[Α-Ω]", element.text or ""):
                element.tag = "mi"  # a sign between two `mtext` would lose its spaces
                element.set("mathvariant", "normal")
        return tostring(formula, encoding="unicode", short_empty_elements=False)
    except Exception:  # the converter raises many kinds
        return f'<code class="latex">{html.escape(latex)}</code>'


def _converted(latex: str, display: str) -> Element:
    if _MACRO.search(latex):
        raise ValueError("a macro can expand without end")
    # The converter does not know these two environments.
    latex = re.sub(r"\\(begin|end)\{equation\*?\}", "", latex)
    latex = re.sub(r"\\(begin|end)\{aligned\}", r"\\\1{align*}", latex)
    formula = convert_to_element(latex, display=display)
    for element in formula.iter():
        element.text = html.unescape(element.text or "")
        if element.tag == "mi" and element.text.startswith(("\\", "&")):
            raise ValueError("the converter does not know this command")
        if not _TAGS.fullmatch(element.tag):
            element.tag = "mrow"
        element.attrib = {
            name: value for name, value in element.items() if _ATTRIBUTES.fullmatch(name)
        }
    return formula


def _space_as_tex_does(row: Element) -> None:
    """The converter leaves rows flat, so a browser takes every sign to stand between two terms."""
    for before, this, after in zip([None, *row], row, [*row[1:], None], strict=False):
        text = this.text or ""
        follows_sign = before is not None and before.tag == "mo" and before.text not in _CLOSERS
        is_unary = text in ("−", "+") and follows_sign
        is_word = len(text) > 1 and text.isalpha()  # such as max or ln
        if this.tag in ("mo", "mi") and is_word:
            follows_term = before is not None and before.tag not in ("mo", "mspace")
            bracket = after is not None and after.text == "("
            this.tag = "mo"
            this.set("lspace", _THIN if follows_term else "0")
            this.set("rspace", "0" if bracket else _THIN)
        elif this.tag == "mo" and (is_unary or text in ("|", "/", ".")):
            this.attrib |= _TIGHT


def _set_scripts(element: Element) -> None:
    """Scripts are set tightly. Limits go below their sign, wherever the formula has room."""
    if element.tag not in _SCRIPTED:
        return
    base, *scripts = element
    for sign in (sign for script in scripts for sign in script.iter("mo")):
        sign.attrib |= _TIGHT
    if base.text in _WITH_LIMITS:
        element.tag = {"msub": "munder", "msubsup": "munderover"}.get(element.tag, element.tag)
        base.set("movablelimits", "true")


def _extend_styles(row: Element) -> None:
    r"""`\textstyle` holds to the end of its group, but in a table the converter leaves it empty."""
    for place, style in reversed(list(enumerate(row))):
        if style.tag == "mstyle" and len(style) == 0:
            style.extend(row[place + 1 :])
            del row[place + 1 :]
