"""Rosters that say something about a student's mark. All names in rosters/ are made up."""

from pathlib import Path

import pytest
from grading import importers
from grading.evening import ESSAY, Marker
from grading.warm_up import NAME, Work, mark, marks_in, read_csv, solved

IDA, OTTO = (f"{who}_assignsubmission_file/w.ipynb" for who in ("Ida Fenn_21", "Otto Lark_22"))
CANVAS = {"fennida_301_9001_w.ipynb": solved(), "larkotto_302_9002_w.ipynb": solved()}


def roster(name):
    return (Path(__file__).parent / "rosters" / f"{name}.csv").read_text("utf-8")


def test_canvas_takes_no_mark_from_a_student_who_was_not_assigned(evening):
    said = evening.grade(CANVAS, roster=roster("canvas-not-assigned"), column="a1-model")
    assert "will not take a mark: Lark, Otto." in said and "holds 1 mark" in said
    assert importers.canvas_grades(evening.grades) == {(301, "a1-model (55)"): "90"}


def test_canvas_ignores_a_reserved_title_until_it_is_renamed(evening):
    said = evening.grade(CANVAS, roster=roster("canvas-reserved-title"))
    assert "ignores a column with 'Final Grade'" in said and "Fenn, Ida, Lark, Otto" in said
    evening.grade(roster=roster("canvas-reserved-title").replace("Final Grade", "Shop"))
    assert list(importers.canvas_grades(evening.grades).values()) == ["90", "90"]


@pytest.mark.parametrize("name", ["canvas-no-break-spaces", "canvas-reordered"])
def test_a_canvas_export_that_has_been_through_a_spreadsheet(evening, name):
    said = evening.grade({"ashann_501_9001_w.ipynb": solved()}, roster=roster(name), column="72")
    assert evening.grades.read_text().splitlines() == [
        "Student,ID,Section,a2-decoding (72)",
        "    Points Possible,,,20.00",
        '"Ash, Ann",501,A,18',
    ]
    assert "2 students" in said and "grades file first" in said


def test_only_a_moodle_due_date_that_differs_is_an_override(evening):
    files, sheet = {IDA: solved(), OTTO: solved()}, roster("moodle-overrides")
    said = evening.grade(files, roster=sheet, due="2026-05-04 17:00", late_penalty="10%/day")
    assert "Otto Lark: due 2026-05-08 17:00, by Moodle's override." in said and "Ida" not in said
    assert "extended" not in evening.page("Ida Fenn_21")
    assert "extended to 2026-05-08" in evening.page("Otto Lark_22")
    assert "has 2026-05-04 17:00, but --due holds" in evening.grade(due="2026-05-04 08:00")
    assert [row[0] for row in marks_in(evening.out).values()] == ["80", "90"]


def test_a_comment_goes_to_the_student_and_not_into_a_markers_column(evening):
    evening.grade({IDA: ESSAY}, roster=roster("moodle-markers"))
    Marker(evening.out).enter("5", "Good.", go="finish")
    assert read_csv(evening.grades) == [
        {"Identifier": "Participant 21", "Full name": "Ida Fenn", "Grade": "95"}
        | {"Last modified (grade)": "-", "Feedback comments": "<p>Good.</p>"}
    ]


def test_each_mark_that_moodle_will_not_take_is_named(evening):
    sheet = roster("moodle-overrides").replace("Yes", "No", 1)
    said = evening.grade({IDA: solved(), OTTO: Work()}, roster=sheet)
    assert "locked their grade and will not take a mark: Ida Fenn." in said
    assert "do not save a 0. Check: Otto Lark." in said and "grades file first" in said
    mark(evening.out, "Otto Lark_22", -1)
    assert "only marks from 0 to 100: Otto Lark." in evening.grade()


def test_github_classrooms_folders(evening):
    files = {f"a1-model-{user}/w.ipynb": solved() for user in ("ifenn-dev", "lark77")}
    evening.grade(files, roster=roster("classroom-roster"))
    marks = {row["github_username"]: row[NAME] for row in read_csv(evening.grades)}
    assert marks == {"ifenn-dev": "90", "lark77": "90"}
