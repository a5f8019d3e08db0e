"""What the release wrote opens whole."""

import shutil
import subprocess
import sys
import zipfile

import pytest
from grading.warm_up import read_csv
from release import seeded, stored

import fjsp_teach as ft
from fjsp_teach.experiments import load_results

HELD = stored.recorded("files/contents")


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


def test_an_experiment_resumes_without_repeating_a_run(files):
    """A repeated run would not take the very same number of microseconds.

    `tabu` has got better since, so its runs are made again: one table must not mix the two.
    """
    before = {path: path.read_bytes() for path in (files / "experiment").iterdir()}
    runs = stored.runs_in(stored.experiment(files / "experiment"))
    for run, held in zip(runs, HELD["runs"], strict=True):
        assert run[:3] == held[:3] and (run == held) == (run[1] != "tabu")
    assert all(path.read_bytes() == data for path, data in before.items())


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
