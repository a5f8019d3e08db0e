"""A student keeps one row and their marks: under a new name, and from release 0.1.0."""

import io
import json
from datetime import datetime

import pytest
from grading.warm_up import NAME, hand_in, mark, marks_in, solved

from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.intake.archives import File
from fjsp_teach.grading.intake.layouts.uploads import Sender, Upload
from fjsp_teach.grading.marks.folder import Record
from fjsp_teach.grading.marks.identity import trace
from fjsp_teach.grading.rules import Rules

ESSAY = solved(why="It cannot be split.")
FORMAT_1 = "student student_id assignment fingerprint status notes doubts answers changed"


@pytest.mark.parametrize(
    ("before", "after", "student"),
    [
        ("birchbo_102_9002_w.ipynb", "oak_102_9100_w.ipynb", "birchbo_102"),
        (
            "Bo Birch_12_assignsubmission_file/w.ipynb",
            "Bo Oak_12_assignsubmission_file/w.ipynb",
            "Bo Birch_12",
        ),
        (
            "1-5 - Bo Birch - Mar 1, 2026 900 AM/w.ipynb",
            "1-5 - Bo Oak - Mar 1, 2026 900 AM/w.ipynb",
            "Bo Birch_1",
        ),
    ],
)
def test_a_renamed_student(course, tmp_path, before, after, student):
    out = tmp_path / "out"
    grade(course, NAME, hand_in(tmp_path / "first", {before: ESSAY}), out)
    mark(out, student, 7)
    assert grade(course, NAME, hand_in(tmp_path / "second", {after: ESSAY}), out).run == 0
    assert {name: row[:2] for name, row in marks_in(out).items()} == {student: ("97", "graded")}
    page = (out / "feedback" / student / NAME / f"{NAME}.html").read_text("utf-8").lower()
    assert "oak" in page and "birch" not in page


def rows_for(senders, records):
    file = File(("w.ipynb",), datetime.min, io.BytesIO)
    uploads = {sender: [Upload(file, sender, file.parts)] for sender in senders}
    return [
        (r.student, r.student_id) for r in trace(uploads, records, NAME, set()).records.values()
    ]


def test_a_canvas_student_has_one_value_for_all_assignments():
    was, now = (Sender(f"{name}_102", "canvas", "102", name) for name in ("birch", "oak"))
    other = Record("birch_102", "birch_102", "other", sender=was)
    assert rows_for([now], [other]) == [("birch_102", "birch_102")]


def test_two_hand_ins_never_share_a_record():
    now = Sender("oak_102", "canvas", "102", "oak")
    earlier = Record("birch_102", "birch_102", NAME, sender=now)
    rows = rows_for([Sender("birch_102"), now], [earlier])
    assert rows == [("birch_102 (again)", "birch_102 (again)"), ("birch_102", "birch_102")]


def test_the_rows_of_release_0_1_0_are_carried_on(course, tmp_path):
    """That release named a row after a file's whole name, or after a wrong part of it."""
    out, attempt = tmp_path / "out", "Lab_aash_attempt_2026-03-0{}-10-00-00_w"
    marked = {"birchbo_102": 1, "team_2": 2, "anon_x7Kq2_9003_w": 3, attempt.format(2): 4}
    rows = [*marked, attempt.format(1), "HW_2", "gone"]
    inbox = hand_in(tmp_path / "old", {f"{row}/w.ipynb": ESSAY for row in rows})
    grade(course, NAME, inbox, out, rules=Rules(layout="plain"), jobs=2)
    for student, points in (marked | {"HW_2": 9}).items():
        mark(out, student, points)
    for later in (f"records/{NAME}.json", f"records/{NAME}.reported.json", "hand-marks.json"):
        (out / later).unlink()
    for path in out.glob("records/*/*.json"):
        record = json.loads(path.read_bytes()) | {"fingerprint": "another library's"}
        path.write_text(json.dumps({key: record[key] for key in FORMAT_1.split()} | {"format": 1}))

    downloads = [
        ["oakbo_102_9001_w", "team_2_502_9002_w", "anon_x7Kq2_9003_w", "zed_2_9004_w"],
        [attempt.format(1), attempt.format(2)],
        [f"HW_2_2026000{n}_attempt_2026-03-01-10-00-00_w" for n in (1, 2)],
    ]
    told = []
    for number, names in enumerate(downloads):
        inbox = hand_in(tmp_path / str(number), {f"{name}.ipynb": ESSAY for name in names})
        grade(course, NAME, inbox, out, jobs=2, tell=told.append)
    assert {student: row[:2] for student, row in marks_in(out).items()} == {
        "birchbo_102": ("91", "graded"),
        "team_2_502": ("92", "graded"),
        "anon_x7Kq2": ("93", "graded"),
        "aash": ("94", "graded"),
        "20260001": ("90", "pending"),  # nobody knows whose the mark of HW_2 was
        "20260002": ("90", "pending"),
        "zed_2": ("90", "pending"),  # not team_2, nor HW_2
        "gone": ("90", "pending"),
    }
    assert sum("is replaced" in line for line in told) == 2
    assert (out / "records" / NAME / "HW_2.replaced").exists()
