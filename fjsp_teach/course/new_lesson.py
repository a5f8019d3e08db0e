"""Starting a lesson in a course folder: from the small example, or from one of the kit's."""

import os
import re
from pathlib import Path

import nbformat

from fjsp_teach import layout, paths
from fjsp_teach.course.workspace import write_new
from fjsp_teach.errors import InputError

EXAMPLE = Path(__file__).with_name("example")
_ITS_NUMBER = b"99"  # the example's own, which stands nowhere else in its files


def new_lesson(course: Path, name: str) -> list[Path]:
    """Write the notebook and the lesson's folder, and return the new files."""
    name = name.removesuffix(".ipynb")
    if not re.fullmatch(r"[0-9]{2}-\w[\w-]{0,99}", name):
        raise InputError(
            f"Name a lesson with two digits and some words, as in 15-lot-sizes, not {name!r}."
        )
    number, notebooks = name[:2], course / "notebooks"
    notebook, folder = notebooks / f"{name}.ipynb", layout.support_in(notebooks, number)
    kits = layout.lessons_for(paths.COURSE).get(number)
    is_kits = kits is not None and kits.name == notebook.name
    taken = layout.lessons_in(notebooks).get(number)
    if taken and not (is_kits and taken == notebook):
        raise InputError(f"This course has a lesson {number}: {taken}. Choose another number.")
    if os.path.lexists(folder):
        raise InputError(f"{folder} is there already. Edit it, or choose another number.")

    if kits and is_kits:
        files = _files_in(layout.support_in(kits.parent, number), folder)
        if not taken:  # else the lecturer has a copy, and may have edited it
            files[notebook] = kits.read_bytes()
    else:
        files = _files_in(EXAMPLE / layout.SUPPORT, folder)
        files = {path: _numbered(content, number) for path, content in files.items()}
        files[notebook] = _example_notebook(name)
    for path, content in files.items():
        write_new(path, content)
    return sorted(files)


def _files_in(source: Path, target: Path) -> dict[Path, bytes]:
    files = layout.files_for_students(source)
    return {target / path.relative_to(source): path.read_bytes() for path in files}


def _numbered(content: bytes, number: str) -> bytes:
    return content.replace(_ITS_NUMBER, number.encode())


def _example_notebook(name: str) -> bytes:
    text = _numbered((EXAMPLE / "lesson.ipynb").read_bytes(), name[:2]).decode()
    lesson = nbformat.reads(text, as_version=4)
    title = name[3:].replace("-", " ").replace("_", " ").capitalize()
    lesson.cells[0].source = lesson.cells[0].source.replace("TITLE", title)
    # The cell for Colab has the kit's address, so it comes from the kit's own first lesson.
    for path in list(layout.lessons_for(paths.COURSE).values())[:1]:
        cells = nbformat.read(path, as_version=4).cells
        lesson.cells[1:1] = [cell for cell in cells if "colab" in cell.metadata.get("tags", [])]
    return f"{nbformat.writes(lesson)}\n".encode()
