"""`fjsp-teach check`, wherever a student may be working."""

import shutil
import zipfile

import pytest
from grading.warm_up import NAME, Work, hand_in, solved

from fjsp_teach import InputError, paths
from fjsp_teach.grading.authoring.bundle import write_bundle
from fjsp_teach.grading.check import check

RELEASED = f"assignments/{NAME}/{NAME}.ipynb"


def test_a_failure_is_explained_and_the_notebook_left_alone(course, command, tmp_path):
    work = solved(load="def load(times):\n    return 5").add("1 / 0")
    hand_in(tmp_path, {"mine.ipynb": work})
    done = command("check", tmp_path / "mine.ipynb", "--course", course)
    assert done.exit_code == 1
    for line in (
        "passed   1. The longest time: 10 of 10 points",
        "FAILED   2. The load: 0 of 15 points",
        "3, 1 and 2 add up to 6.",
        "to do    4. In words",
        "error    your cell that begins '1 / 0'",
        "1 of 2 visible tests passed",
    ):
        assert line in done.stdout
    assert "secret" not in done.stdout
    assert (tmp_path / "mine.ipynb").read_bytes() == bytes(work)


def test_it_works_from_a_wheels_layout_which_has_no_solutions(course, cli, tmp_path):
    package = tmp_path / "site" / "fjsp_teach"
    shutil.copytree(paths.COURSE / "fjsp_teach", package)
    shutil.copytree(paths.DATA, package / "bundled/data")
    shutil.copytree(course / "assignments", package / "bundled/assignments")
    hand_in(package.parent, {"installed.py": b"total = sum"})
    load = "import importlib\nimportlib.invalidate_caches()\nfrom installed import total as load"
    home = hand_in(tmp_path / "home", {"Copy of it.ipynb": solved(why="It is whole.", load=load)})
    done = cli("check", "Copy of it.ipynb", cwd=home, PYTHONPATH=package.parent)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "2 of 2 visible tests passed" in done.stdout and "to do" not in done.stdout
    assert "These were the installed kit's tests" in done.stdout


@pytest.mark.parametrize("place", ["checkout", "bundle"])
def test_damage_is_found_in_a_notebook_edited_where_it_was_released(course, tmp_path, place):
    if place == "bundle":
        write_bundle(course, [NAME], tmp_path / "kit.zip")
        with zipfile.ZipFile(tmp_path / "kit.zip") as bundle:
            bundle.extractall(tmp_path)
        course = tmp_path / "fjsp-teach"
    hand_in(course, {RELEASED: solved(why="It is whole.").delete("load-visible")})
    passed, report = check(course / RELEASED, course)
    assert not passed and "damaged  the visible test of '2. The load': missing" in report
    assert "2 of 2 visible tests passed" in report and "to do" not in report


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (None, "No such file"),
        (b"", "it is empty"),
        (bytes(Work())[:500], "cut short"),
        (b"%PDF-1.7", "not a notebook"),
        (b"[" * 100_000, "not a notebook"),
        (b'{"cells": [{"cell_type": "code", "source": "1"}]}', r"not one of .*\(warm-up\)"),
    ],
    ids=range(6),
)
def test_what_is_no_assignment_is_refused(course, tmp_path, content, complaint):
    if content is not None:
        hand_in(tmp_path, {"mine.ipynb": content})
    with pytest.raises(InputError, match=f"mine.ipynb.*{complaint}"):
        check(tmp_path / "mine.ipynb", course)
