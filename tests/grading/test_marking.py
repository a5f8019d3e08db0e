"""`fjsp-teach mark`."""

import os
import re
import shutil

import pytest
from grading.evening import HALF, Marker
from grading.warm_up import NAME, edit_master, hand_in, make_course, mark, marks_in, solved
from nbgrader.api import Gradebook
from playwright.sync_api import expect

from fjsp_teach import InputError
from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.marking.desk import Desk
from fjsp_teach.grading.plain_nbgrader.config import COURSE_ID
from fjsp_teach.grading.running import execution
from tools.browser import chromium, marking_page, second_tab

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


def author(answer):
    return STUDENTS[int(re.search(r"Essay (\d)", answer)[1])]


def stored(out):
    return {e.record.student: (e.mark.manual, e.comment) for e in Desk(out).entries()}


def test_an_entry_is_in_the_gradebook_at_once_and_the_formgraders_are_seen(out):
    tab = Marker(out)
    student = author(tab.entry["answer"])
    assert (tab.reply["total"], tab.reply["left"]) == (3, 3)
    assert "secret_rubric" in tab.entry["rubric"] and "secret_rubric" not in tab.entry["question"]
    tab.enter("7,5", "Good.")
    with Gradebook(f"sqlite:///{out / 'gradebook.db'}", COURSE_ID) as book:
        submission = book.find_submission(NAME, student)
        assert (submission.score, submission.needs_manual_grade) == (97.5, False)
        assert book.find_comment("why", NAME, NAME, student).comment == "Good."
    mark(out, author(tab.entry["answer"]), 2)
    assert (tab.go("look")["left"], tab.entry["points"]) == (1, "2")
    assert tab.entry["earlier"] == [("Good.", "7.5")] and tab.entry["comment"] == "Say <why>."
    assert tab.enter("", go="stay")["left"] == 2


def test_no_name_reaches_the_browser_until_it_is_asked_for(out):
    tab = Marker(out)
    assert not any(student in str(tab.reply) for student in STUDENTS)
    tab.go("stay", names=True)
    assert tab.entry["student"] == author(tab.entry["answer"])


@pytest.mark.parametrize("points", ["11", "-1", "nan", "seven", "1e1", "1.2.3"])
def test_wrong_points_are_not_saved(out, points):
    reply = Marker(out).enter(points)
    assert "from 0 to 10" in reply["error"] and (reply["entry"]["place"], reply["left"]) == (1, 3)


def test_no_two_views_get_the_same_unmarked_answer(out):
    one = Marker(out)
    two, three, four = Marker(out, one.page), Marker(out), Marker(out)
    assert [tab.entry["place"] for tab in (one, two, three)] == [1, 2, 3] and four.entry is None
    assert one.go("next")["entry"]["place"] == 1 and two.enter("5")["entry"] is None
    three.go("leave")
    assert four.go("unmarked")["entry"]["place"] == 3
    assert two.go("next")["entry"]["shared"]  # which is how to get at what a forgotten tab holds


def test_a_save_writes_one_field_and_asks_before_it_replaces_anothers(out):
    tab = Marker(out)
    student = author(tab.entry["answer"])
    tab.enter("8", go="stay")
    mark(out, student, 10, comment=None)
    tab.enter(comment="Mine.", go="stay")
    assert stored(out)[student] == (10, "Mine.")
    mark(out, student, 9, comment="Theirs.")
    reply = tab.enter("4", "Mine, too.")
    assert [(each["theirs"], each["mine"]) for each in reply["conflicts"]] == [
        ("Theirs.", "Mine, too."),
        ("9", "4"),
    ]
    assert stored(out)[student] == (9, "Theirs.") and author(tab.entry["answer"]) == student


def test_an_answer_that_changes_is_marked_again(graded, out, tmp_path):
    tab = Marker(out)
    student = author(tab.entry["answer"])
    tab.enter("4", go="stay")
    again = {f"{student}.ipynb": solved(why="A better one."), "di.ipynb": solved(why="New.")}
    grade(graded / "course", NAME, hand_in(tmp_path / "in", again), out)
    reply = tab.enter("5")
    assert "changed since it was shown" in reply["error"] and "better" in tab.entry["answer"]
    assert (tab.entry["points"], tab.entry["confirms"], reply["left"]) == ("4", True, 4)
    assert tab.enter(comment="Better.", go="stay")["left"] == 4
    tab.enter("4", go="finish")
    assert marks_in(out)[student] == ("94", "graded", "")


@pytest.mark.parametrize(("choice", "score"), [(0, "90"), (1, "77")])
@pytest.mark.parametrize("mended", ["the answer", "a helper"])
def test_an_override_is_asked_about_when_the_test_gives_more(evening, choice, score, mended):
    def work(helper):
        return solved(load="def load(times):\n    return total(times)").add(helper, before="load")

    evening.grade({"ada.ipynb": work("total = len")})
    mark(evening.out, "ada", 12, cell="load-hidden", comment=None)
    said = evening.grade({"ada.ipynb": work("total = sum") if mended == "a helper" else solved()})
    tab = Marker(evening.out)
    assert "pending a mark by hand: 1 (ada)" in said and tab.go("unmarked")["left"] == 1
    assert re.search("12 of 25.*now gives 25", tab.entry["asks"])
    tab.enter(tab.entry["choices"][choice]["points"], go="finish")
    assert marks_in(evening.out)["ada"] == (score, "graded", "")


def test_one_of_two_hand_ins_is_chosen_on_the_page_and_is_still_late(evening):
    sheet = 'Student,ID,Section,warm-up (8)\n"Cole, Cy",103,A,\n'
    download = {"colecy_LATE_103_9003_w.ipynb": HALF}
    evening.grade(download, roster=sheet, late_penalty="20")
    evening.grade({"Cy Cole - w.ipynb": solved()})
    tab = Marker(evening.out)
    (emailed,) = [each for each in tab.entry["choices"] if "90 from" in each["label"]]
    assert tab.go("unmarked", counts=emailed["counts"])["left"] == 0
    evening.grade(download)
    assert evening.grades.read_text().splitlines()[1:] == ['"Cole, Cy",103,A,70']
    assert "several hand-ins" in evening.grade({"colecy_LATE_103_9004_w.ipynb": solved(load="")})


def test_a_mark_above_the_new_points_is_asked_for_again(evening):
    evening.grade({"ada.ipynb": solved(why="Whole.")})
    mark(evening.out, "ada", 9)
    master = evening.course / "solutions" / NAME / f"{NAME}.ipynb"
    old = re.search(r'"grade_id": "why",[^}]*"points": 10', master.read_text("utf-8"))[0]
    edit_master(evening.course, old, old[:-2] + "5")
    evening.grade()
    assert marks_in(evening.out)["ada"][1] == "pending"
    Marker(evening.out).enter("5", go="finish")
    assert marks_in(evening.out)["ada"] == ("95", "graded", "")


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
        keys.type("1\n")  # no finished mark is selected, for a stray key to replace
        expect(part("why")).to_have_text("Everything is marked.")
        assert {s: row[0] for s, row in marks_in(out).items()} == given | {"blank": "90"}
        assert lab.page.title() != "ran" and not lab.page.locator(".fjsp-marking img").count()

        keys.press("Alt+ArrowUp")
        shown(3)
        keys.type("4.0")
        keys.press("Tab")  # leaving the box saves it, and ending the command rewrites the reports
        expect(part("saved")).to_have_text("Saved")
    assert marks_in(out)[list(given)[2]][0] == "94"


@pytest.mark.browser
@pytest.mark.skipif(not chromium() and not os.environ.get("CI"), reason="Chromium is missing")
def test_two_tabs_mark_one_class_at_once(graded, out, tmp_path):
    def author_in(part, place):
        expect(part("place")).to_have_text(re.compile(f"Answer {place} of"))
        expect(part("points")).to_be_focused()
        return author(part("answer").inner_text())

    with marking_page(out) as (lab, one):
        first = author_in(one, 1)
        tab, two = second_tab(lab)
        keys, other_keys = lab.page.keyboard, tab.keyboard
        second = author_in(two, 2)

        keys.press("Tab")
        keys.type("Excellent. Part ")
        other_keys.press("Alt+ArrowDown")
        other_keys.type("10")  # before the next answer has come
        other_keys.press("Tab")
        other_keys.type("Typed ahead")
        expect(two("comment")).to_have_value("Typed ahead")
        expect(two("saved")).to_have_text("Saved")  # so the other tab gives the last mark
        third = author(two("answer").inner_text())
        keys.type("2")
        keys.press("Shift+Tab")
        keys.type("9\n6\n")
        expect(one("why")).to_be_visible()
        expected = {first: (9, "Excellent. Part 2"), second: (6, ""), third: (10, "Typed ahead")}
        expect(one("remarks")).to_contain_text("holds 4 marks")
        assert stored(out) == expected

        # Both on one answer.
        keys.press("Alt+ArrowUp")
        author_in(one, 2)
        other_keys.press("Alt+ArrowUp")
        author_in(two, 2)
        keys.type("7")
        keys.press("Tab")
        keys.type("One's.")
        expect(two("comment")).to_have_value("One's.")
        other_keys.type("4\n")
        expect(two("alert")).to_contain_text("to “7”. Yours is “4”")
        assert stored(out)[second] == (7, "One's.")
        tab.get_by_role("button", name="Use mine").click()
        expect(one("points")).to_have_value("4")
        assert stored(out) == expected | {second: (4, "One's.")}

        grade(
            graded / "course", NAME, hand_in(tmp_path / "in", {"di.ipynb": solved(why="New.")}), out
        )
        expect(one("left")).to_have_text("1 left to mark")
        tab.reload()
        expect(two("answer")).to_have_text("New.")
        assert lab.errors == []
