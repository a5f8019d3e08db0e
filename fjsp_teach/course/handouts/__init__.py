"""A lesson as slides or as a handout: one file, made from its stored outputs. Nothing is run."""

import base64
import hashlib
from html import escape
from pathlib import Path

from bs4 import Tag
from pygments.formatters import HtmlFormatter

from fjsp_teach import layout
from fjsp_teach.course.handouts.cells import read_cells
from fjsp_teach.errors import one_of
from fjsp_teach.paths import user_path

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src {allowed}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{style}</style>
</head>
<body>
<main>{cells}</main>
{ending}
</body>
</html>
"""
_CONTROLS = """<nav>
<button aria-label="Previous slide">‹</button>
<button aria-label="Next slide">›</button>
</nav>"""


def find_lesson(lesson: str) -> Path:
    """A notebook's path, or a lesson of this course by number."""
    if user_path(lesson).is_file():
        return user_path(lesson)
    lessons = layout.lessons_for(Path.cwd())
    return lessons[one_of("lesson, or file,", lesson.zfill(2), lessons)]


def slides(path: Path, answers: bool) -> str:
    """The browser deals the cells onto slides, since only it can measure them.

    The imports are left out. A cell that has been given a slide type in JupyterLab keeps it.
    """
    cells = [cell for cell in read_cells(path, answers) if cell["data-slide"] != "skip"]
    script = _file("slides.js")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    ending = f'{_CONTROLS}\n<script type="module">{script}</script>'
    return _page(path, cells, "slides.css", ending, allowed=f"'sha256-{digest}'")


def handout(path: Path, answers: bool) -> str:
    """One page to print. Paper cannot unfold, so whatever is kept is shown open."""
    cells = read_cells(path, answers)
    for cell in cells:
        for fold in cell.select("details"):
            fold["open"] = ""
    return _page(path, cells, "handout.css", ending="", allowed="'none'")


def _page(path: Path, cells: list[Tag], sheet: str, ending: str, allowed: str) -> str:
    colours = HtmlFormatter(style="default").get_token_style_defs(".highlight")
    return _PAGE.format(
        allowed=allowed,
        title=escape(path.stem),
        style="\n".join([*colours, _file("cells.css"), _file(sheet)]),
        cells="\n".join(map(str, cells)),
        ending=ending,
    )


def _file(name: str) -> str:
    return Path(__file__).with_name(name).read_text(encoding="utf-8")
