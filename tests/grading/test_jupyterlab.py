"""The formgrader and the assignment list, in real JupyterLab in Chromium."""

import os
from contextlib import contextmanager

import pytest
from grading.warm_up import NAME, hand_in, marks_in, solved
from playwright.sync_api import expect

from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.rules import Rules
from tools.browser import chromium, jupyterlab

pytestmark = [
    pytest.mark.browser,
    pytest.mark.skipif(not chromium() and not os.environ.get("CI"), reason="Chromium is missing"),
]
MARKUP = "<img src=x onerror=\"document.title = 'ran'\">"


@contextmanager
def formgrader_in(folder):
    with jupyterlab(folder) as lab:
        lab.command("nbgrader:open-formgrader")
        yield lab, lab.page.frame_locator("iframe").first


def test_marking_what_the_grade_command_wrote(course, tmp_path):
    essay = f"An operation cannot be split. {MARKUP}"
    inbox, out = hand_in(tmp_path / "in", {"学生 ö.ipynb": solved(why=essay)}), tmp_path / "out"
    roster = hand_in(tmp_path, {"class.csv": "id,name\n学生 ö,Zoë Müller".encode()}) / "class.csv"
    grade(course, NAME, inbox, out, rules=Rules(roster=roster))
    with formgrader_in(out) as (lab, formgrader):
        formgrader.get_by_role("link", name="Manage Students").click()
        expect(formgrader.get_by_role("link", name="Müller, Zoë")).to_be_visible()
        formgrader.get_by_role("link", name="Manual Grading").click()
        formgrader.get_by_role("link", name=NAME).click()
        formgrader.get_by_role("heading", name="Manual Grading").wait_for()
        formgrader.locator("td.name").get_by_role("link", name=NAME).click()
        formgrader.get_by_role("link", name="Submission #1").click()
        expect(formgrader.get_by_text("secret_rubric")).to_be_visible()
        expect(formgrader.get_by_text("onerror")).to_contain_text("An operation cannot be split.")
        expect(formgrader.locator("input#load-hidden")).to_have_attribute("placeholder", "25")
        for box, text, kind in ("#why-comment", "Good.", "comment"), ("input#why", "8", "grade"):
            with lab.page.expect_response(f"**/api/{kind}/*"):
                formgrader.locator(box).fill(text)
                formgrader.locator(box).blur()
        (out / "gradebook.db").unlink()  # so the marks can only come from their second copy
        assert grade(course, NAME, inbox, out).run == 0  # with the formgrader still open
    assert marks_in(out) == {"学生 ö": ("98", "graded", "")}
    assert "Good." in next(out.glob("feedback/*/*/*.html")).read_text(encoding="utf-8")


def test_from_release_to_autograding_in_a_fresh_clone(course):
    with formgrader_in(course) as (lab, formgrader):

        def press(button):
            formgrader.locator(f"td.{button} a").click()
            dialog = formgrader.locator(".modal.in")
            expect(dialog.locator(".modal-title")).to_have_text("Success")
            dialog.get_by_role("button", name="Close").last.click()
            formgrader.locator(".modal-backdrop").wait_for(state="detached")

        press("assign")
        press("release")

        lab.command("nbgrader:open-assignment-list")
        lab.page.get_by_role("button", name="Fetch", exact=True).click()
        lab.page.get_by_role("button", name="Submit").wait_for()
        assert "YOUR CODE HERE" in (course / NAME / f"{NAME}.ipynb").read_text(encoding="utf-8")
        hand_in(course / NAME, {f"{NAME}.ipynb": solved(load="def load(times):\n    return 6")})
        lab.page.get_by_role("button", name="Submit").click()
        expect(lab.page.locator("#submitted_assignments_list")).to_contain_text(NAME)

        lab.command("nbgrader:open-formgrader")
        press("collect")
        formgrader.locator("td.num-submissions").get_by_role("link", name="1").click()
        press("autograde")
        expect(formgrader.locator("td.score")).to_have_text("65 / 100")
