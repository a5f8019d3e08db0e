"""Files handed in beside a notebook, and lines that cannot work under the grader."""

import pytest
from grading.warm_up import NAME, RIGHT, edit_master, hand_in, make_course, marks_in, solved, zipped

from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.check import check
from fjsp_teach.grading.intake import companions

pytestmark = pytest.mark.xdist_group("companions")

HELPED = solved(load="from my_tools import total\ndef load(times):\n    return total(times)")
TOOLS = b"def total(times):\n    return sum(times) + int(open('data/zero.txt').read())"
SUM, WRONG = b"total = sum", b"total = len"
OFFSET = "def load(times):\n    return sum(times) + OFFSET"
COLAB = """from google.colab import drive, files
drive.mount('/content/drive')
%cd /content/drive/MyDrive
import os
os.chdir('/content/drive/MyDrive')
!pip install numpy
uploaded = files.upload()
OFFSET = int('0')"""


def after(set_up, **answers):
    return solved(**answers).add(set_up, before="setup")


FILES = {
    "folder/w.ipynb": HELPED,
    "folder/my_tools.py": TOOLS,
    "folder/data/zero.txt": b"0",
    "zip.zip": zipped({"a/w.ipynb": HELPED, "a/my_tools.py": TOOLS, "a/data/zero.txt": b"0"}),
    "flat_2_assignsubmission_file_w.ipynb": HELPED,
    "flat_2_assignsubmission_file_my_tools.py": SUM,
    "moodle_3_assignsubmission_file/w.zip": zipped({"deep/w.ipynb": HELPED}),
    "moodle_3_assignsubmission_file/my_tools.py": SUM,
    "forgot.ipynb": HELPED,
    "large/w.ipynb": solved(
        load="def load(times):\n    return sum(times) + len(open('big').read(0))"
    ),
    "large/big": bytes(20_000_001),
    "unused/w.ipynb": solved(),
    "unused/big": bytes(20_000_001),
    "colab.ipynb": after(COLAB, load=OFFSET),
    "colab-wrong.ipynb": after(COLAB, load="def load(times):\n    return 0"),
    "colab-needed.ipynb": after(f"{COLAB}\nOFFSET2 = len(uploaded)", load=f"{OFFSET}2"),
    "asks.ipynb": after("OFFSET = int(input())", load=OFFSET),
    "export.html": b"<html>",
}
CANVAS = {
    "canvas_1_90_w.ipynb": HELPED,
    "canvas_1_91_my_tools.py": WRONG,
    "canvas_1_95_my_tools-1.py": SUM,
}


@pytest.fixture(scope="module")
def marks(tmp_path_factory):
    root = tmp_path_factory.mktemp("companions")
    grade(make_course(root / "course"), NAME, hand_in(root / "in", FILES), root / "out", jobs=2)
    grade(root / "course", NAME, hand_in(root / "canvas", CANVAS), root / "out")
    return marks_in(root / "out")


@pytest.mark.parametrize("student", ["folder", "zip", "canvas_1", "flat_2", "moodle_3", "colab"])
def test_it_costs_nothing(marks, student):
    assert marks[student] == ("90", "graded", "")


@pytest.mark.parametrize(
    ("student", "score", "status", "cause"),
    [
        ("forgot", "50", "review", "imports 'my_tools', which is not installed"),
        ("large", "50", "review", "the handed-in file big was left out: it is larger than 20 MB"),
        ("unused", "90", "graded", "the handed-in file big was left out"),
        ("colab-wrong", "50", "graded", ""),
        ("colab-needed", "50", "review", "a line that needs Colab was skipped"),
        ("asks", "50", "review", "asks for input"),
        ("export", "", "missing", "no notebook, only export.html"),
    ],
)
def test_it_is_for_review_if_the_grader_may_have_cost_a_mark(marks, student, score, status, cause):
    assert marks[student][:2] == (score, status) and cause in marks[student][2]


def test_a_changed_helper_is_graded_again_and_too_many_files_are_named(
    course, tmp_path, monkeypatch
):
    inbox = hand_in(tmp_path / "in", {"a/w.ipynb": HELPED, "a/my_tools.py": WRONG, "a/x": b""})
    monkeypatch.setattr(companions, "MOST_FILES", 1)
    (row,) = grade(course, NAME, inbox, tmp_path / "out").rows
    assert (row.score, row.status) == (50, "review") and "file x was left out" in row.note
    hand_in(inbox, {"a/my_tools.py": SUM})
    assert grade(course, NAME, inbox, tmp_path / "out").rows[0].score == 90


def test_check_finds_what_the_notebook_names_and_says_to_hand_it_in(course, tmp_path):
    files = {"w.ipynb": HELPED, "my_tools.py": TOOLS, "data/zero.txt": b"0", "load.py": b""}
    passed, report = check(hand_in(tmp_path / "mine", files) / "w.ipynb", course)
    assert passed and "in one zip: data, my_tools.py." in report


def test_a_visible_test_leaves_its_imports_but_takes_no_name_of_the_students(course, tmp_path):
    edit_master(course, "assert load(TIMES)", "from math import floor, trunc\\nassert load(TIMES)")
    work = solved(
        load=f"def floor(): return 0\n{RIGHT['load']} + floor()",
        badge=f"{RIGHT['badge']} * trunc(1.5)",
    )
    rows = grade(course, NAME, hand_in(tmp_path / "in", {"a.ipynb": work}), tmp_path / "out").rows
    assert rows[0].score == 90
