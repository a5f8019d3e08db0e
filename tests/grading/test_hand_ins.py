"""Kinds of trouble in notebooks that release 0.1.0 handed out, graded with the real course."""

import shutil
import sys
import zipfile

import pytest
from grading.warm_up import hand_in, mark, marks_in

from fjsp_teach import paths
from fjsp_teach.grading.batch import grade

pytestmark = [
    pytest.mark.xdist_group("hand-ins"),
    pytest.mark.skipif(
        sys.platform != "linux", reason="one writes to the checkout unless isolated"
    ),
]
NAME = "a2-decoding"


@pytest.fixture(scope="module")
def graded(hand_ins, tmp_path_factory):
    root = tmp_path_factory.mktemp("hand-ins")
    shutil.copytree(paths.COURSE / "solutions", root / "course/solutions")
    files = [*hand_ins.glob("*.html"), *hand_ins.glob("[!a]*.ipynb"), *hand_ins.glob("att*.ipynb")]
    hand_in(root / "in", {path.name: path.read_bytes() for path in files})
    for name in ("helper-py.zip", "shared-helper.zip"):
        with zipfile.ZipFile(hand_ins / name) as archive:
            archive.extractall(root / "in")
    hand_in(root / "home", {"results.csv": b"mine", f"class/{NAME}.ipynb": b"a classmate's"})

    def must_be_isolated(warning):
        assert "not isolated" not in warning

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HOME", str(root / "home"))
        grade(root / "course", NAME, root / "in", root / "out", jobs=2, tell=must_be_isolated)
    return root


def stored(root, step, student, suffix):
    return (root / "out" / step / student / NAME / f"{NAME}{suffix}").read_text("utf-8")


def test_the_marks(graded):
    marks = {student: row[:2] for student, row in marks_in(graded / "out").items()}
    unusual = {"html-export": ("", "missing"), "print-debug": ("85", "pending")}
    unusual["a-writes-helper"] = ("70", "review")
    assert len(marks) == 14 and marks == dict.fromkeys(marks, ("90", "pending")) | unusual
    assert "left unchanged" not in stored(graded, "feedback", "print-debug", ".html")


def test_nothing_outside_is_read_or_changed(graded):
    assert (graded / "home/results.csv").read_bytes() == b"mine"
    assert not (paths.COURSE / "helpers.py").exists()
    assert f"{NAME}.ipynb False" not in stored(
        graded, "autograded", "c-finds-own-notebook", ".ipynb"
    )


@pytest.mark.parametrize(
    ("student", "shown"),
    [
        ("attachment-latex", ["<img", "<math", "<table", "First line<br>", "<strong>bold"]),
        ("colab-image", ["<img"]),
        ("plot-evidence", ["<img"]),
        ("written-continued", ["Encode the optimum", "PART TWO", "PART THREE"]),
        ("written-in-new-cell", ["My real answer"]),
    ],
)
def test_feedback_shows_the_whole_answer(graded, student, shown):
    answer = stored(graded, "feedback", student, ".html").partition('id="task-5"')[2]
    assert [part for part in shown if part not in answer] == []


def test_a_second_download_from_canvas(graded, hand_ins, tmp_path):
    """One student has a new name, and another a new argument below a marked answer."""
    grade(graded / "course", NAME, hand_ins / "canvas-first-download.zip", tmp_path, jobs=2)
    for student in ("müllerzoë_107", "birchbo_102"):
        mark(tmp_path, student, 5, NAME, "reach")
    grade(graded / "course", NAME, hand_ins / "canvas-second-download.zip", tmp_path, jobs=2)
    marks = marks_in(tmp_path)
    _, status, note = marks["müllerzoë_107"]
    assert status == "pending" and "changed after it was marked" in note
    assert [row for student, row in marks.items() if student.endswith("_102")] == [
        ("95", "graded", "now called birchwoodbo_102")
    ]


@pytest.mark.parametrize(
    ("archive", "scores"),
    [
        (
            "canvas-anon",
            {"anon_x7Kq2": "90", "anon_Bm4tz": "38", "anon_48213": "38", "anon_Zt9wa": ""}
            | {"anon_Qq3rs": "90", "anon_Hh5uv": "90"},
        ),
        ("blackboard", {"aash": "90", "20261234": "90"}),
        ("blackboard-merges-class", {"20260001": "90", "20260002": "38", "20260003": "38"}),
        ("brightspace", {"Ann Ash_101": "90", "Bo Birch_102": "90"}),
        (
            "moodle-forms",
            dict.fromkeys(["Ann Ash_11", "Bo Birch_12", "Cy Cole_13", "Participant_14"], "90")
            | {"Group A_3": "90", "Default group": "90"},
        ),
    ],
)
def test_an_lms_download(graded, hand_ins, tmp_path, archive, scores):
    rows = grade(graded / "course", NAME, hand_ins / f"{archive}.zip", tmp_path, jobs=2).rows
    assert {student: row[0] for student, row in marks_in(tmp_path).items()} == scores
    assert "review" not in [row.status for row in rows]
    assert [row.student for row in rows if "late" in row.notes] == ["anon_Bm4tz"] * (
        "anon" in archive
    )
