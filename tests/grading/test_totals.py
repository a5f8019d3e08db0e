"""totals.csv, and what a student and the formgrader are shown of a name."""

import pytest
from grading.evening import HALF
from grading.warm_up import NAME, hand_in, other_assignment, read_csv, solved
from nbgrader.api import Gradebook

from fjsp_teach.grading.plain_nbgrader.config import COURSE_ID

OTHER = other_assignment()


@pytest.fixture(autouse=True)
def two_assignments(course):
    hand_in(course, {"solutions/other/other.ipynb": OTHER})


def totals(evening):
    rows = read_csv(evening.out / "totals.csv")
    assert list(rows[0]) == ["student", "name", "other", NAME, "total", "note"]
    return sorted(tuple(row.values())[1:] for row in rows)


def moodle(evening, name, first, people):
    """Each of `people` is a name, an address and their work."""
    sheet = "Identifier,Full name,Email address,Grade,Last modified (grade)\n"
    files = {}
    for number, (who, address, work) in enumerate(people, first):
        sheet += f"Participant {number},{who},{address},,-\n"
        files[f"{who}_{number}_assignsubmission_file/w.ipynb"] = work
    return evening.grade(files, name, roster=sheet)


def test_canvas_with_a_group_a_penalty_and_an_excuse(evening):
    sheet = (
        'Student,ID,Section,warm-up (8),other (9)\n"Ash, Ann",1,A,,\n"B, Bo",2,A,,\nCy,3,A,EX,\n'
    )
    files = {"ashann_LATE_1_9001_w.ipynb": solved(), "bbo_2_9002_w.ipynb": HALF}
    evening.grade(files, roster=sheet, late_penalty="20")
    groups = "id,group\n1,Owls\n2,Owls\n"
    evening.grade({"owls_2_9101_w.ipynb": OTHER}, "other", roster=sheet, groups=groups)
    assert totals(evening) == [
        ("Ann Ash", "90", "70", "160", "other: pending"),
        ("Bo B", "90", "50", "140", "other: pending"),
        ("Cy", "", "", "0", "other: missing; warm-up: excused"),
    ]
    assert "Hello, <bdi>Ann Ash</bdi>" in evening.page("ashann_1")


def test_moodle_is_joined_by_address_or_by_a_name_that_only_one_has(evening):
    first = [("Al Ash", "a@x.org", solved()), ("Al Ash", "b@x.org", HALF), ("Bo B", "", HALF)]
    moodle(evening, NAME, 11, first)
    second = [("Bo B", "", OTHER), ("Al Oak", "B@x.org", OTHER), ("Al Ash", "a@x.org", b"")]
    assert "not joined" not in moodle(evening, "other", 11, second)  # the same ids, for others
    assert [row[1:4] for row in totals(evening)] == [
        ("", "90", "90"),
        ("90", "50", "140"),
        ("90", "50", "140"),
    ]


def test_namesakes_without_an_address_are_listed_and_not_joined(evening):
    moodle(evening, NAME, 11, [("Al Ash", "", solved()), ("Al Ash", "", HALF), ("Bo B", "", HALF)])
    said = moodle(evening, "other", 21, [("Al Ash", "", OTHER), ("Bo B", "", OTHER)])
    assert "not joined for certain: Al Ash_11, Al Ash_12, Al Ash_21." in said
    assert [row[3] for row in totals(evening)] == ["50", "90", "90", "140"]


def test_the_formgrader_gets_names_that_stay_text(evening):
    evening.grade({"ada.ipynb": solved()}, roster="id,name\nada,Ada <img> Ash\n")
    with Gradebook(f"sqlite:///{evening.out / 'gradebook.db'}", COURSE_ID) as book:
        student = book.find_student("ada")
        assert (student.first_name, student.last_name) == ("Ada ‹img›", "Ash")
