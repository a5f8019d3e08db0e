"""`fjsp-teach mark`."""

import os
import re
import shutil

import pytest
from grading.warm_up import NAME, hand_in, make_course, mark, marks_in, solved
from nbgrader.api import Gradebook
from playwright.sync_api import expect

from fjsp_teach import InputError
from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.marking.desk import Desk
from fjsp_teach.grading.marking.page import MarkingPage
from fjsp_teach.grading.plain_nbgrader.config import COURSE_ID
from fjsp_teach.grading.running import execution
from tools.browser import chromium, marking_page

pytestmark = pytest.mark.xdist_group("marking")
MARKUP = "<img src=x onerror=\"document.title = 'ran'\">"
STUDENTS = ["ann-ash", "bo-birch", "cy-cole"]


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    root = tmp_path_factory.mktemp("marking")
    files = {
        f"{s}.ipynb": solved(why=f"**Essay {n}**: $x^2$ {MARKUP}") for n, s in enumerate(STUDENTS)
    }
    files["blank.ipynb"] = solved()
    grade(make_course(root / "course"), NAME, hand_in(root / "in", files), root / "out", jobs=2)
    return root


@pytest.fixture
def out(graded, tmp_path):
    return shutil.copytree(graded / "out", tmp_path / "my marks")


def enter(page, points, comment="", go="unmarked"):
    page.handle({"go": go, "key": page.view["key"], "points": points, "comment": comment})


def author(answer):
    return STUDENTS[int(re.search(r"Essay (\d)", answer)[1])]


def test_an_entry_is_in_the_gradebook_at_once_and_the_formgraders_are_seen(out):
    page = MarkingPage(str(out))
    student = author(page.view["answer"])
    assert (page.view["total"], page.view["left"]) == (3, 3)
    assert "secret_rubric" in page.view["rubric"] and "secret_rubric" not in page.view["question"]
    enter(page, "7,5", "Good.")
    with Gradebook(f"sqlite:///{out / 'gradebook.db'}", COURSE_ID) as book:
        submission = book.find_submission(NAME, student)
        assert (submission.score, submission.needs_manual_grade) == (97.5, False)
        assert book.find_comment("why", NAME, NAME, student).comment == "Good."
    mark(out, author(page.view["answer"]), 2)
    page.handle({"go": "stay"})
    assert (page.view["points"], page.view["left"]) == ("2", 1)
    assert page.view["earlier"] == [("Good.", "7.5")] and page.view["comment"] == "Say <why>."
    enter(page, "", go="stay")
    assert page.view["left"] == 2


def test_no_name_reaches_the_browser_until_it_is_asked_for(out):
    page = MarkingPage(str(out))
    assert not any(student in str(page.view) for student in STUDENTS)
    page.handle({"go": "names"})
    assert page.view["student"] == author(page.view["answer"])


@pytest.mark.parametrize("points", ["11", "-1", "nan", "seven", "1e1", "1.2.3"])
def test_wrong_points_are_not_saved(out, points):
    page = MarkingPage(str(out))
    enter(page, points)
    assert "from 0 to 10" in page.view["error"] and (page.view["place"], page.view["left"]) == (
        1,
        3,
    )


def test_an_answer_that_changes_is_marked_again(graded, out, tmp_path):
    page = MarkingPage(str(out))
    student = author(page.view["answer"])
    enter(page, "4", go="stay")
    again = hand_in(tmp_path / "in", {f"{student}.ipynb": solved(why="A better one.")})
    grade(graded / "course", NAME, again, out)
    enter(page, "5")
    assert "changed since it was shown" in page.view["error"] and "better" in page.view["answer"]
    assert (page.view["points"], page.view["changed"], page.view["left"]) == ("4", True, 3)
    enter(page, "4", go="finish")
    assert marks_in(out)[student] == ("94", "graded", "")


def test_finishing_runs_no_notebook(out, command, monkeypatch):
    monkeypatch.delattr(execution, "run")
    mark(out, "ann-ash", 6)
    said = command("mark", out, "--finish").stdout
    assert "pending a mark by hand: 2" in said and "upload the files" not in said
    assert marks_in(out)["ann-ash"] == ("96", "graded", "")
    assert "Say &lt;why&gt;." in next(out.glob("feedback/ann-ash/*/*")).read_text("utf-8")
    for student in marks_in(out):
        mark(out, student, 6)
    assert f"upload the files in {out / 'upload'}." in command("mark", out, "--finish").stdout


def test_a_folder_without_marks_is_refused(tmp_path):
    with pytest.raises(InputError, match="holds no marks"):
        Desk(tmp_path)
    assert not list(tmp_path.iterdir())


@pytest.mark.browser
@pytest.mark.skipif(not chromium() and not os.environ.get("CI"), reason="Chromium is missing")
def test_three_answers_are_marked_by_keyboard(out):
    with marking_page(out) as (lab, part):
        keys, given = lab.page.keyboard, {}

        def shown(place):
            expect(part("place")).to_have_text(f"Answer {place} of 3")
            expect(lab.page.locator(".fjsp-marking")).to_have_attribute("aria-busy", "false")
            expect(part("points")).to_be_focused()
            return author(part("answer").inner_text())

        given[shown(1)] = "98"
        expect(part("answer").locator("strong, math")).to_have_count(2)
        expect(part("answer")).to_contain_text("onerror")
        keys.type("88\n")
        expect(part("alert")).to_contain_text("from 0 to 10")
        keys.type("8")
        keys.press("Tab")
        keys.type(f"{MARKUP} is odd\n")

        given[shown(2)] = "98"
        keys.press("ArrowDown")
        keys.press("Enter")  # the earlier comment, with its points
        expect(part("comment")).to_have_value(f"{MARKUP} is odd")
        keys.press("Enter")
        shown(3)

        lab.page.reload()
        given[shown(3)] = "93.5"
        expect(part("left")).to_have_text("1 left to mark")
        keys.press("Alt+ArrowUp")
        shown(2)
        expect(part("points")).to_have_value("8")
        keys.press("Alt+ArrowDown")
        shown(3)
        keys.press("Tab")
        keys.type("Half a thought")
        expect(part("comment")).to_be_focused()
        expect(part("saved")).to_have_text("Saved")  # though the box was never left
        lab.page.reload()
        expect(part("comment")).to_have_value("Half a thought")
        shown(3)
        part("title").click()
        keys.type("3.5\n")
        expect(part("remarks")).to_contain_text("grades.csv holds 4 marks.")
        lab.page.reload()
        expect(part("left")).to_have_text("0 left to mark")
        assert {s: row[0] for s, row in marks_in(out).items()} == given | {"blank": "90"}
        assert lab.page.title() != "ran" and not lab.page.locator(".fjsp-marking img").count()

        shown(3)
        keys.type("4")
        keys.press("Tab")  # leaving the box saves it, and ending the command rewrites the reports
        expect(part("remarks")).to_be_empty()
    assert marks_in(out)[list(given)[2]][0] == "94"
