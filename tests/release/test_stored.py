"""What the release wrote opens whole."""

import shutil
import subprocess
import sys
import zipfile

import pytest
from grading import importers
from grading.warm_up import NAME, mark, read_csv
from release import seeded, stored

import fjsp_teach as ft
from fjsp_teach.experiments import load_results
from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.marking.desk import Desk
from fjsp_teach.grading.rules import Rules

HELD = stored.recorded("files/contents")
LINUX = sys.platform == "linux"


@pytest.mark.parametrize("ending", ["json", "csv"])
def test_a_shop_opens(files, ending):
    assert seeded.contents(ft.load(files / f"shop.{ending}")) == HELD["shop"]


@pytest.mark.parametrize("ending", ["json", "csv", "xlsx"])
def test_a_schedule_opens(files, ending):
    schedule = ft.load_schedule(files / f"schedule.{ending}", seeded.awkward_shop())
    assert sorted(seeded.rows(schedule)) == sorted(HELD["schedule"])


def test_an_fjs_file_opens(files):
    assert ft.load(files / "small.fjs") == ft.load("small")


def test_results_open(files):
    assert stored.runs_in(load_results(files / "results.json")) == HELD["runs"]


@pytest.fixture
def graded(tmp_path):
    with zipfile.ZipFile(stored.RECORD / "marks.zip") as archive:
        archive.extractall(tmp_path)
    return tmp_path


def test_a_marks_folder_is_graded_again_with_nothing_lost(graded, cli):
    before = read_csv(graded / "marks/grades.csv")
    assert [row["score"] for row in before] == ["97", "", "65"]
    before[2]["note"] = before[2]["note"].replace("(why)", "(4. In words)")  # now by its title
    (graded / "handed-in/李雷.ipynb").unlink()  # so this one's marks can only come from the folder
    (graded / "marks/grades.csv").unlink()
    shutil.rmtree(graded / "marks/feedback")

    done = cli(*stored.GRADE, cwd=graded)
    assert done.returncode == 0, done.stderr
    after = read_csv(graded / "marks/grades.csv")
    assert all(old.items() <= new.items() for old, new in zip(before, after, strict=True))
    page = graded / "marks/feedback/ada" / stored.NAME / f"{stored.NAME}.html"
    assert "Say &lt;why&gt;, für 李雷." in page.read_text("utf-8")


def test_plain_nbgrader_works_in_a_marks_folder(graded):
    (graded / "marks/grades.csv").unlink()
    export = [sys.executable, "-m", "nbgrader", "export"]
    done = subprocess.run(export, cwd=graded / "marks", capture_output=True, text=True)
    assert done.returncode == 0 and "Export" in done.stderr, done.stderr
    scores = {row["student_id"]: row["score"] for row in read_csv(graded / "marks/grades.csv")}
    assert float(scores["ada"]) == 97


@pytest.fixture
def term(tmp_path):
    """Written by `python -m tools.record_folders`."""
    with zipfile.ZipFile(stored.RECORD.with_name("0.2.0") / "marks.zip") as archive:
        archive.extractall(tmp_path)
    return tmp_path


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
    with pytest.raises(ft.InputError, match="gradebook.db is lost"):
        grade(term / "course", NAME, term / "canvas.zip", term / "canvas", isolate=LINUX)
    assert {path: path.read_bytes() for path in term.rglob("*") if path.is_file()} == before
