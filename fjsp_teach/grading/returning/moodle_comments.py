"""Moodle's one cell of comments, which holds ours and whatever the lecturer typed in Moodle."""

import html
import re

from fjsp_teach.grading.returning.prose import render
from fjsp_teach.grading.returning.rows import Row
from fjsp_teach.grading.safe_text import printable

_PIECE = re.compile(r"(?P<tag></?[a-zA-Z][^<>]*>)|&#?\w+;|.", re.DOTALL)
_BREAK = re.compile(r"\n|</?(p|div|br|li|h\d|pre|td|th)\b")
_EMPTY = re.compile(r"<(\w+)[^<>]*>(\s|<br ?/?>)*</\1>")
_SENTENCE_ENDS = ".!?。"


def of(row: Row) -> list[str]:
    """A student's comments as HTML."""
    found = []
    for comment in map(printable, row.comments.values()):
        as_typed = "<p>" + html.escape(comment.strip(), False).replace("\n", "<br>") + "</p>"
        rendered = str(render(comment)).strip()
        has_formula = "<math" in rendered or '<code class="latex">' in rendered
        found.append(as_typed if has_formula else rendered)  # Moodle may drop MathML
    return found


def merged(present: str, sent: list[str], ours: list[str]) -> str:
    """What Moodle holds, without all that we have `sent` before, and then `ours`."""
    for comment in sorted({*sent, *ours}, key=lambda each: (-len(each), each)):
        present = _without(present, comment)
    return present + "".join(ours)


def _without(cell: str, comment: str) -> str:
    """Moodle's editor and its export change the tags, so a comment is known by its letters."""
    pieces = [piece[0] for piece in _PIECE.finditer(cell)]
    letters, wanted = _letters(cell), [letter for _, letter in _letters(comment)]
    for start in range(len(letters) - len(wanted) + 1 if wanted else 0):
        end = start + len(wanted)
        fits = [letter for _, letter in letters[start:end]] == wanted
        if fits and _is_border(pieces, letters, start) and _is_border(pieces, letters, end):
            first, last = letters[start][0], letters[end - 1][0]
            tags = [piece for piece in pieces[first:last] if len(piece) > 1 and piece[0] == "<"]
            rest = "".join([*pieces[:first], *tags, *pieces[last + 1 :]])
            while _EMPTY.search(rest):
                rest = _EMPTY.sub("", rest)
            return _without(rest.strip(), comment)
    return cell


def _letters(markup: str) -> list[tuple[int, str]]:
    """All that shows, with each one's place among the pieces."""
    pieces = enumerate(_PIECE.finditer(markup))
    shown = [(at, html.unescape(piece[0])) for at, piece in pieces if not piece["tag"]]
    return [(at, letter) for at, letter in shown if not letter.isspace()]


def _is_border(pieces: list[str], letters: list[tuple[int, str]], at: int) -> bool:
    """So that our "Good" is not cut out of the lecturer's "Good start"."""
    if at in (0, len(letters)):
        return True
    (before, letter), (after, _) = letters[at - 1], letters[at]
    return letter in _SENTENCE_ENDS or any(map(_BREAK.match, pieces[before:after]))
