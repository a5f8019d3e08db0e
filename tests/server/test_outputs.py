"""What takes a widget's place in a saved notebook."""

import base64
import copy
import os
import re
from xml.etree import ElementTree

import nbformat
import pytest
from bs4 import BeautifulSoup

import fjsp_teach as ft
from fjsp_teach import stills
from fjsp_teach.course.exercises import self_test
from fjsp_teach.course.handouts import handout
from fjsp_teach.server import reopening
from fjsp_teach.server.outputs import LARGEST, VIEW, put_stills

MODEL = "a" * 32


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv(stills.FOLDER, str(tmp_path))


def showing(model_id=MODEL, source="import fjsp_teach"):
    output = nbformat.v4.new_output("display_data", {VIEW: {"model_id": model_id}})
    return nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source, outputs=[output])])


def saved(still):
    stills.write(MODEL, still)
    put_stills(notebook := showing(), alive=set())
    nbformat.validate(notebook)
    return notebook


def html_of(notebook):
    return notebook.cells[0].outputs[0].data["text/html"]


def test_each_drawing_becomes_an_image_in_which_names_stay_text():
    names = {"job_names": ["</svg><b>", "<svg&"], "machine_names": ['"><i>', "车\x01床"]}
    shop = ft.Instance([[{0: 2, 1: 3}], [{1: 4}]], **names)
    lab = ft.widgets.BreakdownLab(ft.solve(shop, "dispatch").schedule)  # it has <svg> inside <svg>
    page = BeautifulSoup(html_of(saved(lab.charts.value)), "html.parser")
    assert {tag.name for tag in page.find_all()} == {"img", "div", "b"} and len(page("b")) == 1
    assert len(page("img")) == 3
    for image in page("img"):
        drawing = ElementTree.fromstring(base64.b64decode(image["src"].partition(",")[2]))
        assert '"><i>' in drawing.itertext() and image["alt"] == drawing.get("aria-label")


@pytest.mark.parametrize("lesson", ["00", "01"])
def test_a_question_keeps_its_words_and_loses_its_form(lesson):
    test = self_test(lesson, seed=0)
    page = BeautifulSoup(html_of(saved(test.card.value)), "html.parser")
    assert not page(["form", "input", "button", "label"]) and "Your number" not in page.text
    assert all(text in page.text for text in [test.question.text, *test.question.choices])


def test_a_still_stays_when_its_file_is_gone_and_a_live_widget_gets_its_view_back(tmp_path):
    notebook = saved("<p>Last</p>")
    (tmp_path / f"{MODEL}.html").unlink()
    before = copy.deepcopy(notebook)
    put_stills(notebook, alive={MODEL})
    assert notebook.cells[0].outputs[0].data[VIEW] == {"model_id": MODEL}
    put_stills(notebook, alive=set())
    assert notebook == before and "Last" in html_of(notebook)


def test_a_huge_picture_becomes_a_line_and_a_progress_bar_nothing():
    assert len(html_of(saved("x" * (LARGEST + 1)))) < 200
    assert saved("").cells[0].outputs == []


def test_what_is_not_the_kits_is_left_alone(tmp_path):
    (tmp_path / "other.html").write_text("Private")
    damaged = showing() | {"cells": [{"source": 3}]}
    with_state = showing()
    with_state.metadata.widgets = {"application/vnd.jupyter.widget-state+json": {"state": {}}}
    for notebook in showing(source="import other"), showing("other"), damaged, with_state:
        before = copy.deepcopy(notebook)
        reopening._before_saving({"type": "notebook", "content": notebook})
        assert notebook == before
    assert stills.read("other") is None


def test_old_stills_are_deleted(tmp_path, monkeypatch):
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(tmp_path))
    old, new = (reopening._tidy_folder() / name for name in ("old.html", "new.html"))
    old.touch(), new.touch()
    os.utime(old, (0, 0))
    assert list(reopening._tidy_folder().iterdir()) == [new]


def test_a_handout_of_a_saved_lesson_gives_no_answer_away(tmp_path):
    prediction = ft.widgets.Prediction("How long?", answer=987)
    prediction.card.receive({"kind": "submit", "id": "form 0", "text": "1"})
    notebook = saved(prediction.card.value)
    notebook.cells += saved("<p>A chart</p>").cells
    nbformat.write(notebook, tmp_path / "lesson.ipynb")
    assert "The answer: 987" in (tmp_path / "lesson.ipynb").read_text("utf-8")
    text = handout(tmp_path / "lesson.ipynb", False)
    assert "A chart" in text and not re.search("The answer: 987|saved picture", text)
