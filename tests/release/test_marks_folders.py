"""Marks folders that releases 0.1.0 and 0.2.0 wrote open whole.

`python -m tools.record_folders` recorded those of 0.2.0.
"""

import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from grading import importers
from grading.warm_up import NAME, hand_in, mark, marks_in, read_csv, second_edition, solved

from fjsp_teach import InputError, paths
from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.marking.desk import Desk
from fjsp_teach.grading.rules import Rules

LINUX = sys.platform == "linux"
A2 = "a2-decoding"


def unpacked(name, folder):
    with zipfile.ZipFile(Path(__file__).parent / name) as archive:
        archive.extractall(folder)
    return folder


@pytest.fixture
def first(tmp_path):
    return unpacked("0.1.0/marks.zip", tmp_path)


@pytest.fixture
def term(tmp_path):
    return unpacked("0.2.0/marks.zip", tmp_path)


def grade_first(first):
    return grade(first / "course", NAME, first / "handed-in", first / "marks", isolate=LINUX)


@pytest.mark.parametrize("closed", [False, True])
def test_a_folder_of_0_1_0_is_graded_again_with_nothing_lost(first, closed):
    before = read_csv(first / "marks/grades.csv")
    assert [row["score"] for row in before] == ["97", "", "65"]
    before[2]["note"] = before[2]["note"].replace("(why)", "(4. In words)")  # now by its title
    (first / "handed-in/李雷.ipynb").unlink()  # so this one's marks can only come from the folder
    (first / "marks/grades.csv").unlink()
    shutil.rmtree(first / "marks/feedback")
    if closed:
        second_edition(first / "course")

    assert grade_first(first).changes == []
    assert read_csv(first / "marks/grades.csv") == before
    page = first / "marks/feedback/ada" / NAME / f"{NAME}.html"
    assert "Say &lt;why&gt;, für 李雷." in page.read_text("utf-8")
    assert "release 0.1.0 had none" in (first / "marks/summary.html").read_text("utf-8")


def test_an_answer_that_was_marked_in_0_1_0_is_pending_once_it_changes(first):
    longer = solved(why="Whole.").add("And more.", cell_type="markdown")
    hand_in(first, {"handed-in/ada.ipynb": longer})
    grade_first(first)
    assert marks_in(first / "marks")["ada"][:2] == ("97", "pending")


def test_plain_nbgrader_works_in_a_folder_of_0_1_0_once_it_was_opened(first):
    out, settings = first / "marks", first / "marks/nbgrader_config.py"
    mine = (
        b"# Mine, from fjsp_teach.course.grading import on.\r\nc.ExportPlugin.to = 'mine.csv'\r\n"
    )
    before = settings.read_bytes()
    settings.write_bytes(before + mine)
    Desk(out)
    assert settings.read_bytes() == before.replace(b".course.grading", b".grading") + mine

    export = [sys.executable, "-m", "nbgrader", "export"]
    done = subprocess.run(export, cwd=out, capture_output=True, text=True)
    assert done.returncode == 0 and "Error" not in done.stderr, done.stderr
    assert {row["student_id"]: row["score"] for row in read_csv(out / "mine.csv")}["ada"] == "97"


@pytest.mark.parametrize("lms", ["canvas", "moodle"])
def test_a_marks_folder_of_0_2_0_keeps_its_marks_and_its_terms(term, lms):
    out, upload = term / lms, term / lms / "upload" / f"{NAME}-grades.csv"

    def reported():
        cells = getattr(importers, f"{lms}_grades")(upload)
        ours = {at: cell for at, cell in cells.items() if "Quiz" not in str(at)}
        return read_csv(out / "grades.csv"), ours

    before = reported()
    assert len(before[1]) == len(before[0]) > 1
    Desk(out).finish()
    assert reported() == before
    result = grade(term / "course", NAME, term / f"{lms}.zip", out, isolate=LINUX)
    assert reported() == before and result.changes == []
    (out / "gradebook.db").unlink()
    Desk(out).finish()
    assert reported() == before


def test_a_comment_that_0_2_0_sent_to_moodle_can_be_corrected(term):
    out, upload = term / "moodle", term / "moodle/upload" / f"{NAME}-grades.csv"
    worksheet = shutil.copy(upload, term / "after-the-upload.csv")
    mark(out, "李雷_12", 7, comment="Say how.")
    grade(
        term / "course",
        NAME,
        term / "moodle.zip",
        out,
        rules=Rules(roster=worksheet),
        isolate=LINUX,
    )
    assert importers.moodle_grades(upload)[12] == (37, "<p>See me.</p><p>Say how.</p>")


def test_without_a_second_copy_a_lost_gradebook_stops_the_grading(term):
    (term / "canvas/gradebook.db").unlink()
    before = {path: path.read_bytes() for path in term.rglob("*") if path.is_file()}
    with pytest.raises(InputError, match="gradebook.db is lost"):
        grade(term / "course", NAME, term / "canvas.zip", term / "canvas", isolate=LINUX)
    assert {path: path.read_bytes() for path in term.rglob("*") if path.is_file()} == before


def test_a_class_of_0_2_0_with_both_editions_goes_on_in_mid_term(tmp_path):
    """Ann has edition 1 of the real assignment, whose tests are gone. Bo and Cy have edition 2."""
    root = unpacked("0.2.0/editions.zip", tmp_path)
    course, out = root / "course", root / "marks"
    shutil.copytree(paths.COURSE / "solutions" / A2, course / "solutions" / A2)
    with zipfile.ZipFile(root / "canvas.zip") as download:
        ann, bo, _ = map(download.read, download.namelist())

    def again(folder, files):
        return grade(course, A2, hand_in(root / folder, files), out, jobs=2, isolate=LINUX)

    def reported():
        upload = importers.canvas_grades(out / "upload" / f"{A2}-grades.csv")
        return marks_in(out), {at: cell for at, cell in upload.items() if A2 in at[1]}

    before = reported()
    assert [row[0] for row in before[0].values()] == ["97", "76", "90", ""]
    Desk(out).finish()
    assert reported() == before
    result = again("same", {"ashann_101_9001_w.ipynb": ann, "birchbo_102_9002_w.ipynb": bo})
    assert (result.run, result.changes) == (1, []) and reported() == before
    for student in "ashann_101", "birchbo_102":
        page = out / "feedback" / student / A2 / f"{A2}.html"
        assert "Say &lt;why&gt;." in page.read_text("utf-8")

    # A change to the tasks holds for Bo, and for Cy, who was last graded by 0.2.0.
    with (course / "solutions" / A2 / "a2_tasks/__init__.py").open("a") as tasks:
        tasks.write("# Corrected.\n")
    assert again("late", {"daledi_104_9004_w.ipynb": ann}).run == 3
    marks = marks_in(out)
    assert marks["daledi_104"][:2] == ("", "other-edition")
    assert marks == before[0] | {"daledi_104": marks["daledi_104"]}
