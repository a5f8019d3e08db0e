"""A notebook is checked and graded as the edition in which it was handed out."""

import json
import shutil
import zipfile

import pytest
from grading.warm_up import NAME, edit_master, hand_in, mark, marks_in, read_csv, solved
from release.stored import RECORD

from fjsp_teach.grading.authoring.release import release
from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.check import check


def second_edition(course):
    """Put edition 1 away, and ask for `total` where it asked for `load`. Returns a right answer."""
    for part in ("solutions", "assignments"):
        shutil.copytree(course / part, course / "editions/1" / part)
    edit_master(course, "load(", "total(")
    edit_master(course, '"load', '"total')
    edit_master(course, '"kernelspec"', '"fjsp_teach": {"edition": 2}, "kernelspec"')
    work = solved()
    work.json = json.loads(release(course, NAME).read_bytes())
    work.cells = work.json["cells"]
    for cell_id in ("longest", "badge"):
        work.write(cell_id, solved()[cell_id]["source"])
    return work.write("total", "def total(times):\n    return sum(times)")


def test_one_class_may_hold_both(course, tmp_path):
    new, out, told = second_edition(course), tmp_path / "out", []
    files = {"a.ipynb": bytes(new), "old.ipynb": solved(), "none.pdf": b""}
    files["stripped.ipynb"] = bytes(new.stripped())
    grade(course, NAME, hand_in(tmp_path / "in", files), out, tell=told.append)
    marks = marks_in(out)
    assert marks["a"] == ("90", "graded", "") and marks["old"] == ("90", "graded", "edition 1")
    assert marks["stripped"][0] == "90" and marks["none"][1] == "missing"
    assert {row["assignment"] for row in read_csv(out / "grades.csv")} == {NAME}
    assert (out / "feedback/old" / NAME / f"{NAME}.html").exists()
    assert [line for line in told if "not isolated" not in line] == [
        "Notebooks of edition 1 (the current is 2): 1."
    ]
    assert grade(course, NAME, tmp_path / "in", out).run == 0
    for student, edition in ("a", 2), ("old", 1):
        passed, report = check(tmp_path / "in" / f"{student}.ipynb", course)
        assert passed and f"edition {edition}." in report


def test_a_marks_folder_keeps_the_master_that_marked_it(course, tmp_path):
    inbox, out, told = tmp_path / "in", tmp_path / "out", []
    hand_in(inbox, {"ada.ipynb": solved(why="Whole.", load="def load(times):\n    return 6")})
    edit_master(course, "load([7001, 7002]) == 14003", "load([2, 4]) == 6")  # the lecturer's own
    grade(course, NAME, inbox, out)
    mark(out, "ada", 7)
    edit_master(course, "load([2, 4]) == 6", "load([7001, 7002]) == 14003")
    new = second_edition(course)
    grade(course, NAME, hand_in(inbox, {"bo.ipynb": new}), out, cpu_seconds=20, tell=told.append)
    assert marks_in(out) == {"ada": ("97", "graded", "edition 1"), "bo": ("90", "graded", "")}
    assert "Edition 1 keeps the master" in "".join(told)

    grade(course, NAME, hand_in(inbox, {"ada.ipynb": new.write("why", "New.")}), out)
    assert marks_in(out)["ada"][:2] == ("90", "pending")


@pytest.mark.parametrize(("added", "status"), [("", "graded"), ("And more.", "pending")])
def test_an_answer_marked_under_the_release_is_pending_only_if_it_changes(tmp_path, added, status):
    with zipfile.ZipFile(RECORD / "marks.zip") as archive:
        archive.extractall(tmp_path)
    if added:
        hand_in(
            tmp_path, {"handed-in/ada.ipynb": solved(why="Whole.").add(added, None, "markdown")}
        )
    grade(tmp_path / "course", NAME, tmp_path / "handed-in", tmp_path / "marks")
    assert marks_in(tmp_path / "marks")["ada"][:2] == ("97", status)
