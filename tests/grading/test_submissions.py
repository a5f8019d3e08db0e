"""Folders and the downloads of Canvas and Moodle."""

import stat
import unicodedata
import zipfile

import pytest
from grading.warm_up import MASTER, NAME, Work, hand_in, linked, marks_in, solved, zipped
from hypothesis import given
from hypothesis import strategies as st

from fjsp_teach import InputError
from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.marks.identity import folder_name

HALF = solved(load="def load(times):\n    return 0")


def grade_zip(course, files):
    root = hand_in(course.parent, {"download.zip": zipped(files)})
    result = grade(course, NAME, root / "download.zip", root / "out")
    assert (root / "download.zip").stat().st_size == len(zipped(files))
    return marks_in(root / "out"), result.skipped


def test_a_canvas_download(course):
    marks, skipped = grade_zip(
        course,
        {
            "one_101_9001_warm-up.ipynb": solved(),
            "one_101_9002_notes.pdf": b"%PDF",
            "one_LATE_102_9003_warm_up_2024_1_-1.ipynb": HALF,  # a namesake
            "two_103_9004_warm-up.ipynb": HALF,
            "two_103_9005_warm-up.ipynb": solved(),
            "three_104_text.html": b"<p>See my email.</p>",
            "__MACOSX/._one_101_9001_warm-up.ipynb": b"\0",
            "readme.txt": b"",
        },
    )
    assert marks == {
        "one_101": ("90", "graded", ""),
        "one_102": ("50", "graded", "late"),
        "two_103": ("90", "review", "2 notebooks handed in; graded two_103_9005_warm-up.ipynb"),
        "three_104": ("", "missing", "no notebook, only three_104_text.html"),
    }
    assert skipped == ["readme.txt: it is not a notebook"]


def test_a_moodle_download(course):
    decomposed = unicodedata.normalize("NFD", "Étudiant Un")
    marks, _ = grade_zip(
        course,
        {
            f"{decomposed}_11_assignsubmission_file_/warm-up.ipynb": solved(),
            "Étudiant Un_11_assignsubmission_onlinetext_/onlinetext.html": b"Hello",
            "طالب_12_assignsubmission_file/work.zip": zipped({"work/warm-up.ipynb": HALF}),
            "Студент_13_assignsubmission_file_warm-up.ipynb": Work(),
            "Student Four_14_assignsubmission_file_/work.zip": b"PK cut short",
        },
    )
    assert marks == {
        "Étudiant Un_11": ("90", "graded", ""),
        "طالب_12": ("50", "graded", ""),
        "Студент_13": ("0", "graded", ""),
        "Student Four_14": ("", "unreadable", "work.zip: it is a damaged zip file"),
    }


def test_no_entry_leaves_the_archive(course, tmp_path):
    link = zipfile.ZipInfo("link.ipynb")
    link.external_attr = (stat.S_IFLNK | 0o777) << 16
    outside = ["../escaped.ipynb", f"{tmp_path}/escaped.ipynb", "a\\..\\..\\escaped.ipynb"]
    files = dict.fromkeys(outside, solved()) | {link: bytes(MASTER), "ada.ipynb": b""}
    marks, skipped = grade_zip(course, files)
    assert list(marks) == ["ada"] and len(skipped) == 4
    assert not list(tmp_path.rglob("escaped*"))


def test_a_link_in_a_folder_is_not_followed(course, tmp_path):
    (tmp_path / "in/ada").mkdir(parents=True)
    if not linked(tmp_path / "in/ada/warm-up.ipynb", MASTER):
        pytest.skip("this system makes no links")
    inbox = hand_in(tmp_path / "in", {"bo.ipynb": solved()})
    result = grade(course, NAME, inbox, tmp_path / "out")
    assert marks_in(tmp_path / "out")["ada"] == ("", "missing", "no notebook")
    assert result.skipped[0].endswith("it is a link")


def test_an_oversized_file_costs_only_its_own_student(course):
    marks, _ = grade_zip(course, {"big.ipynb": b" " * 20_000_001, "ada.ipynb": b""})
    assert marks["big"] == ("", "unreadable", "big.ipynb: it is larger than 20 MB")
    assert "ada" in marks


def claiming_two_gigabytes():
    content = bytearray(zipped({"ada.ipynb": b"{}"}))
    size = content.index(b"PK\x01\x02") + 24
    content[size : size + 4] = (2 * 10**9).to_bytes(4, "little")
    return content


@pytest.mark.parametrize(
    ("make", "complaint"),
    [
        (claiming_two_gigabytes, "unpacks to more than 1,000 MB"),
        (lambda: zipped(dict.fromkeys(map(str, range(20_001)), b"")), "more than 20,000 files"),
        (lambda: zipped({"ada.ipynb": solved()})[:-30], "nor a whole zip"),
        (lambda: zipped({"readme.txt": b""}), "no submissions"),
    ],
)
def test_a_bad_archive_is_refused_before_anything_is_written(course, tmp_path, make, complaint):
    hand_in(tmp_path, {"in.zip": make()})
    with pytest.raises(InputError, match=complaint):
        grade(course, NAME, tmp_path / "in.zip", tmp_path / "out")
    assert not (tmp_path / "out").exists()


@given(st.sets(st.text() | st.sampled_from(["ada", "Ada", "CON", "..", "a/b", "a_b", "字" * 200])))
def test_each_student_gets_a_safe_folder_of_their_own(students):
    taken = {}
    names = [folder_name(student, taken) for student in sorted(students)]
    assert len({name.casefold() for name in names}) == len(students)
    for name in names:
        assert 0 < len(name.encode()) < 200 and name[0] != "." and not set(name) & set("/\\\0:")
