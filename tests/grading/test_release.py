"""What students receive, and what must never reach them."""

import json
import re
import zipfile

import nbformat
import pytest
from grading.scoring import score
from grading.warm_up import MASTER, NAME, Work, edit_master, hand_in, solved
from nbformat.v4 import new_code_cell

from fjsp_teach import InputError
from fjsp_teach.grading.authoring.masters import find_course
from fjsp_teach.grading.authoring.release import release, reseed

RELEASED = f"assignments/{NAME}/{NAME}.ipynb"
SECRETS = r"secret_|271828|default=0|BEGIN|GRADED_STUDENT"


def seed(course):
    text = (course / "solutions" / NAME / f"{NAME}.ipynb").read_text(encoding="utf-8")
    return re.search(r"HIDDEN_SEED = (\d+)", text)[1]


def test_a_release_holds_no_secret_and_is_reproducible(course):
    first = (course / RELEASED).read_bytes()
    assert len(set(re.findall(SECRETS, MASTER.read_text(encoding="utf-8")))) == 5
    assert not re.search(SECRETS, first.decode())
    hand_in(course, {f"solutions/{NAME}/answers.py": b"secret_script"})
    assert release(course, NAME).read_bytes() == first
    assert [path.name for path in (course / RELEASED).parent.iterdir()] == [f"{NAME}.ipynb"]


def test_the_master_earns_everything_and_its_release_nothing():
    assert sum(earned for earned, _, _ in score(MASTER).values()) == 90
    assert sum(earned for earned, _, _ in score(MASTER, untouched=True).values()) == 0


@pytest.mark.parametrize(
    "work",
    [
        solved(),
        Work().add("def load(times):\n    return sum(times)"),
        Work().add("It cannot be split.", cell_type="markdown"),
        Work().write("why-text", "It cannot be split."),
        solved().stripped(),
        bytes(solved())[:900],
    ],
)
def test_a_release_never_overwrites_work(course, work):
    hand_in(course, {RELEASED: work})
    with pytest.raises(InputError, match="Move it away"):
        release(course, NAME)
    assert (course / RELEASED).read_bytes() == bytes(work)


def test_a_cell_to_play_with_that_differs_is_kept_elsewhere(course):
    master = course / "solutions" / NAME / f"{NAME}.ipynb"
    notebook = nbformat.read(master, as_version=4)
    notebook.cells.append(new_code_cell("size = 1", id="play"))
    nbformat.write(notebook, master)
    fresh = release(course, NAME).read_bytes()
    hand_in(course, {RELEASED: fresh.replace(b"size = 1", b"size = my_idea()")})
    assert release(course, NAME).read_bytes() == fresh
    assert [b"my_idea" in path.read_bytes() for path in course.glob("kept/*")] == [True]


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("# Hidden tests.", "leak = 1", "code outside its HIDDEN TESTS"),
        ("END HIDDEN TESTS", "END", "must have a HIDDEN TESTS region"),
        ('"load-visible"', '"test-load"', "must be TASK-visible or TASK-hidden"),
        ('"grade_id": "load"', '"grade_id": "longest"', "Two cells have the id longest"),
        ("TIMES = [3, 1, 2]", "HIDDEN_SEED = 1", "outside a HIDDEN TESTS region"),
        ("HIDDEN_SEED = 271828", "HIDDEN_SEED=271828", "on a line of its own"),
        ("### END SOLUTION", "", "nbgrader refuses"),
        ("END MARK SCHEME", "END", "nbgrader refuses"),
        ('"cells"', "cells", "Cannot read the master"),
    ],
)
def test_a_master_that_would_leak_or_mark_wrongly_is_refused(course, old, new, complaint):
    before = (course / RELEASED).read_bytes()
    edit_master(course, old, new)
    with pytest.raises(InputError, match=complaint):
        release(course, NAME)
    assert (course / RELEASED).read_bytes() == before


def test_reseeding_changes_hidden_cases_only(course):
    before, seeds = (course / RELEASED).read_bytes(), []
    for secret in ("autumn", "spring", "autumn"):
        assert reseed(course, NAME, secret) == 1
        seeds.append(seed(course))
    assert seeds[0] == seeds[2] and len({"271828", *seeds}) == 3
    assert release(course, NAME).read_bytes() == before


def test_seeds_that_fail_the_right_answers_are_not_kept(course):
    edit_master(course, "10 * sum(passed)", "20 * (HIDDEN_SEED == 271828)")
    with pytest.raises(InputError, match="earn 0 of 20 points in longest-hidden"):
        reseed(course, NAME, "autumn")
    assert seed(course) == "271828"


def test_the_release_command(course, command, tmp_path, monkeypatch):
    monkeypatch.chdir(course)
    (course / RELEASED).unlink()
    done = command("release", "--reseed", "autumn", "--bundle", tmp_path / "kit.zip")
    assert done.exit_code == 0, done.output
    assert seed(course) != "271828" and json.loads((course / RELEASED).read_bytes())["cells"]
    assert f"fjsp-teach/originals/{RELEASED}" in zipfile.ZipFile(tmp_path / "kit.zip").namelist()


def test_without_masters_the_message_says_where_they_are(tmp_path):
    with pytest.raises(InputError, match="come with the repository"):
        find_course(tmp_path)
