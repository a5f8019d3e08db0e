"""The pages that Sphinx is given."""

import re
from html import unescape

import nbformat
import pytest

from fjsp_teach.paths import COURSE
from tools.site import notebook_page, sources

LESSON = "notebooks/02-encoding.ipynb"


def page(name, address=None, source=None):
    return notebook_page.page(nbformat.read(COURSE / (source or name), as_version=4), name, address)


def links(notebook):
    return [unescape(link) for link in re.findall(r'href="([^"]*)"', notebook.cells[0].source)]


def test_the_address_gives_a_lesson_its_launch_buttons():
    assert links(page(LESSON, "https://github.com/OWNER/NAME")) == [
        "../STUDENTS.html#start",
        "https://mybinder.org/v2/gh/OWNER/NAME/main?labpath=notebooks%2F02-encoding.ipynb",
        "https://colab.research.google.com/github/OWNER/NAME/blob/main/" + LESSON,
        "02-encoding.ipynb",
    ]


def test_without_an_address_there_is_only_the_download():
    assert links(page(LESSON)) == ["../STUDENTS.html#start", "02-encoding.ipynb"]


def test_the_cell_for_colab_is_left_out():
    assert "google.colab" in (COURSE / LESSON).read_text("utf-8")
    assert "google.colab" not in nbformat.writes(page(LESSON))


def test_what_needs_python_says_how_to_run_it():
    text = nbformat.writes(page(LESSON))
    assert text.count("Below is a still picture") == 3  # two editors and the self-test
    assert "To write an answer and have it checked" in text
    text = "\n".join(cell.source for cell in page("notebooks/00-start-here.ipynb").cells)
    assert re.search(r"## Stop a cell.*\s+<p.*This part is for when you", text)


def test_an_assignment_with_answers_is_refused():
    with pytest.raises(ValueError, match="a1-model.ipynb holds somebody's answers"):
        page("assignments/a1-model/a1-model.ipynb", source="solutions/a1-model/a1-model.ipynb")


def test_a_link_cannot_bring_a_file_from_the_solutions_onto_the_site(tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "COURSE", tmp_path)
    sources.put(tmp_path / "solutions/helper.py", "answer = 42")
    with pytest.raises(ValueError, match="links to solutions/helper.py"):
        sources.add_linked(tmp_path / "solutions/helper.py", tmp_path / "source")
