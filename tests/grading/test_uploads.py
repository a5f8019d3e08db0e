"""From an LMS's download to what its importers would make of upload/."""

from types import SimpleNamespace

import pytest
from grading import importers
from grading.evening import ESSAY, HALF, Marker
from grading.warm_up import NAME, Work, hand_in, mark, marks_in, read_csv, solved

from fjsp_teach import InputError
from fjsp_teach.grading.marking.desk import Desk
from fjsp_teach.grading.returning import moodle_comments

CANVAS = {
    "ashann_101_9001_w.ipynb": solved(),
    "birchbo_LATE_102_9002_w.ipynb": HALF,
    "colecy_103_9003_w.ipynb": ESSAY,
    "daledi_104_9004_w.pdf": b"",
    "elmed_105_9005_w.ipynb": solved(),
    "guest_777_9006_w.ipynb": solved(),
}
GRADEBOOK = """Student;ID;SIS User ID;SIS Login ID;Section;Quiz (7);warm-up (8);Current Score
    Points Possible;;;;;10,00;20,00;(read only)
=Ash, Ann;101;001;aa;A;-1,50;;90
Birch, Bo;102;002;bb;A;EX;3,00;
Cole, Cy;103;003;cc;A;;4,00;
Dale, Di;104;004;dd;A;;5,00;
Elm, Ed;105;005;ee;A;;EX;
Fir, Fay;106;006;ff;A;;6,00;
"""


def test_canvas_without_a_roster(evening):
    said = evening.grade(CANVAS)
    assert "Layout: Canvas" in said and "pending a mark by hand: 1" in said
    marks = {(101, NAME): "90", (102, NAME): "50", (105, NAME): "90", (777, NAME): "90"}
    assert importers.canvas_grades(evening.grades) == marks
    attachments = {"101": [9001], "102": [9002], "105": [9005], "777": [9006]}
    pages = importers.canvas_comments(evening.feedback, attachments)
    assert pages.keys() == attachments.keys() and "50 of 100 points" in pages["102"]
    assert "gradebook" not in pages["102"]


def test_a_notebook_as_it_was_handed_out_is_pointed_out(evening):
    wrong, prose = Work().write("load", "def load(times):\n    return -1"), Work()
    prose.add("It cannot be split.", cell_type="markdown")
    evening.grade({"blank.ipynb": Work(), "wrong.ipynb": wrong, "prose.ipynb": prose})
    mark(evening.out, "prose", 0)
    assert "no answer at all: blank. A wrong copy?" in " ".join(Desk(evening.out).finish())
    assert {row[:2] for row in marks_in(evening.out).values()} == {("0", "graded")}
    summary = (evening.out / "summary.html").read_text("utf-8")
    assert "<bdi>blank</bdi>" in summary.split("For you to look at")[1].split("</table>")[0]


def test_canvas_with_its_gradebook(evening):
    said = evening.grade(CANVAS, roster=GRADEBOOK, late_penalty="15%")
    assert importers.canvas_grades(evening.grades) == {
        (101, "warm-up (8)"): "18",
        (102, "warm-up (8)"): "7",
    }
    assert [row["Student"] for row in read_csv(evening.grades)][:2] == [
        "    Points Possible",
        "'=Ash, Ann",
    ]
    assert "Not on the roster, so left out: guest_777." in said and "excuses them: Elm, Ed" in said
    rows = {row["student"]: list(row.values())[2:] for row in read_csv(evening.out / "grades.csv")}
    assert rows["birchbo_102"] == ["35", "100", "graded", "late: 15 deducted from 50", "50", "15"]
    page = importers.canvas_comments(evening.feedback, {"101": [9001], "102": [9002]})["102"]
    assert "35 of 100 points" in page and "gradebook, that is 7 of 20." in page
    assert rows["firfay_106"] == ["", "100", "missing", "nothing handed in", "", ""]

    mark(evening.out, "colecy_103", 10)
    Desk(evening.out).finish()  # on the same terms
    assert importers.canvas_grades(evening.grades)[103, "warm-up (8)"] == "20"
    assert marks_in(evening.out)["birchbo_102"][0] == "35"

    said = evening.grade(late_penalty="none")
    assert "Up in warm-up, for a late penalty of 0, not 15: birchbo_102 (35 to 50)." in said
    assert marks_in(evening.out)["birchbo_102"] == ("50", "graded", "late")


def test_each_member_of_a_canvas_group_gets_its_mark(evening):
    groups = "name,canvas_user_id,user_id,group_name\nA,101,x,Team_2\nB,102,y,Team_2\nC,103,z,\n"
    assert "--groups" in evening.grade({"team_2_102_9002_w.ipynb": ESSAY}, roster=GRADEBOOK)
    mark(evening.out, "team_2_102", 5)
    # Another member hands the same work in again.
    evening.grade({"team_2_101_9003_w.ipynb": ESSAY}, roster=GRADEBOOK, groups=groups)
    marks = importers.canvas_grades(evening.grades)
    assert {user: cell for (user, name), cell in marks.items() if NAME in name} == {
        101: "19",
        102: "19",
    }
    assert list(importers.canvas_comments(evening.feedback, {"101": [9003]}, ["team"])) == ["101"]
    evening.grade(roster="none")
    assert importers.canvas_grades(evening.grades) == {(101, NAME): "95", (102, NAME): "95"}


def test_anonymous_work_keeps_its_marks_when_canvas_shows_the_names(evening):
    badge = solved(why="Whole.", badge="def badge(student):\n    return 'ANON_X7KQ2'")
    files = {"anon_x7Kq2_9001_w.ipynb": badge, "anon_Zt9wa_text.html": b""}
    assert "Scaled" not in evening.grade(files, roster=GRADEBOOK)
    mark(evening.out, "anon_x7Kq2", 5)
    assert "imports no anonymous grades" in "".join(Desk(evening.out).finish())
    assert list(importers.canvas_comments(evening.feedback, {"x7Kq2": [9001]})) == ["x7Kq2"]
    assert list(marks_in(evening.out)) == ["anon_Zt9wa", "anon_x7Kq2"]
    evening.grade({"ashann_LATE_101_9001_w.ipynb": badge})  # and it is run again, under the old id
    assert marks_in(evening.out)["ashann_101"] == ("95", "graded", "late")
    assert importers.canvas_grades(evening.grades) == {(101, "warm-up (8)"): "19"}


WORKSHEET = """Identifier,Full name,Group,Grade,Maximum grade,Last modified (submission),\
Last modified (grade),Feedback comments
Participant 11,Ann_Ash,Owls,,100.00,"Monday, 2 March 2026, 9:00 AM",-,
Participant 12,Bo Birch,Owls,,100.00,"Monday, 2 March 2026, 9:00 AM",-,<p>See me.</p>
Participant 13,Cy Cole,Default group,,100.00,"Tuesday, 3 March 2026, 1:00 PM",-,
Participant 14,Di Dale,Team 9,40.00,100.00,-,-,Kept
"""


def test_moodle_groups_with_the_worksheet(evening):
    files = {
        "Owls_13_assignsubmission_file/w.ipynb": ESSAY,
        "Default group_assignsubmission_file/w.ipynb": HALF,
    }
    evening.grade(
        files, roster=WORKSHEET, due="2026-03-01", late_penalty="10/day", extensions=["12=+1d"]
    )
    Marker(evening.out).enter("5", "=1+1 <script>", go="finish")
    comment = "<p>=1+1 &lt;script&gt;</p>"
    assert importers.moodle_grades(evening.grades) == {
        11: (95, comment),
        12: (95, f"<p>See me.</p>{comment}"),
        13: (30, ""),
    }
    assert {row["Last modified (grade)"] for row in read_csv(evening.grades)} == {"-"}
    pages = importers.moodle_files(evening.feedback)
    assert list(pages) == [13, 11, 12] and "95 of 100" in pages[11] and "30 of 100" in pages[13]
    assert list(marks_in(evening.out)) == ["Default group", "Di Dale_14", "Owls_13"]


@pytest.mark.parametrize(
    ("present", "typed", "uploaded"),
    [
        ("", "Say **why**.", "<p>Say <strong>why</strong>.</p>"),
        ("", r"Is $\unknown x$ right?", r"<p>Is $\unknown x$ right?</p>"),
        ("", "Is $a < b$?", "<p>Is $a &lt; b$?</p>"),
        ("<p>Say **why**.</p>", "Say **why**.", "<p>Say <strong>why</strong>.</p>"),
    ],
)
def test_moodle_shows_a_comments_markdown_once(present, typed, uploaded):
    row = SimpleNamespace(comments={"why": typed})
    ours = moodle_comments.of(row)
    assert moodle_comments.merged(present, [present], ours) == uploaded
    assert moodle_comments.merged(uploaded, [], ours) == uploaded


@pytest.mark.parametrize(
    ("present", "left"),
    [
        ("<p>Say <em>why</em> &amp; how</p>", ""),
        ('<p dir="ltr">Say <i>why</i>&nbsp;&amp; how<br></p><p>See me.</p>', "<p>See me.</p>"),
        ("See me.Say why & how", "See me."),  # exported without its tags
        ("<p>Say why &amp; how it fails</p>", "<p>Say why &amp; how it fails</p>"),
    ],
)
def test_only_our_old_comment_is_taken_out_of_moodles(present, left):
    sent = ["<p>Say <em>why</em> &amp; how</p>"]
    assert moodle_comments.merged(present, sent, ["<p>New</p>"]) == f"{left}<p>New</p>"


def test_moodle_without_the_worksheet(evening):
    prefixes = ["Ann Ash_11", "Participant_12", "Group A_3", "Default group"]
    files = {f"{prefix}_assignsubmission_file/w.ipynb": solved() for prefix in prefixes}
    said = evening.grade(files, due="2020-01-01", late_penalty="10%")
    assert importers.moodle_grades(evening.grades) == {11: (90, None), 12: (90, None)}
    assert list(importers.moodle_files(evening.feedback)) == [11, 12]
    assert "Default group, Group A_3" in said and "time of hand-in is unknown: 4" in said


def test_moodles_groups_are_not_taken_for_participants_without_the_worksheet(evening):
    files = {
        f"{each}_assignsubmission_file/w.ipynb": solved() for each in ("Owls_3", "Default group")
    }
    assert "Default group, Owls_3" in evening.grade(files)
    assert importers.moodle_grades(evening.grades) == importers.moodle_files(evening.feedback) == {}


def test_work_that_came_by_email(evening):
    download = {"ashann_101_9001_w.ipynb": HALF, "colecy_103_9003_w.ipynb": ESSAY}
    evening.grade(download, roster=GRADEBOOK)
    evening.grade({"ashann_101.ipynb": solved(), "Cy Cole - w.ipynb": HALF}, roster=GRADEBOOK)
    said = evening.grade(download, roster=GRADEBOOK)
    marks = importers.canvas_grades(evening.grades)
    assert {key[0]: mark for key, mark in marks.items() if NAME in key[1]} == {101: "18"}
    assert "several hand-ins" in said  # though one of Cy's is pending
    assert list(importers.canvas_comments(evening.feedback, {"101": [9001]})) == ["101"]
    evening.grade({"ashann_101_9100_w.ipynb": solved(load="", longest="")})
    assert marks_in(evening.out)["ashann_101"][0] == "20"


def test_blackboard(evening):
    def file(user, day, name="w.ipynb"):
        return f"HW_2_{user}_attempt_2026-03-0{day}-10-00-00_{name}"

    helped = solved(load="from tools import load")
    files = {file("aash", 1): solved(), file("aash", 3): HALF, file("007", 1): helped}
    files[file("007", 2, "tools.py")] = b"def load(times):\n    return sum(times)"
    heading = "HW_2 [Total Pts: 100 Score] |7"
    sheet = f"Username,HW_1 [Total Pts: 100 Score] |6,{heading}\naash,1,\n7,2,\ncc,3,\n"
    said = evening.grade(files, roster=sheet, due="2026-03-02 10:00", late_penalty="5/day")
    assert marks_in(evening.out) == {
        "aash": ("45", "graded", "graded attempt 2 of 2; late by 1 d: 5 deducted from 50"),
        "007": ("90", "review", "graded attempt 1 of 2, as the latest has no notebook to grade"),
        "cc": ("", "missing", "nothing handed in"),
    }
    assert [list(row.values()) for row in read_csv(evening.grades)] == [
        ["aash", "45"],
        ["007", "90"],
    ]
    assert evening.pages() == [f"{user} - feedback-{NAME}.html" for user in ("007", "aash")]
    assert "named by student" in said and "flagged for review: 1" in said

    evening.grade({file("aash", 1): solved(), file("007", 1): solved()})  # an older download
    assert [row[:2] for row in marks_in(evening.out).values()][:2] == [
        ("90", "review"),
        ("45", "graded"),
    ]


def test_brightspace(evening):
    files = {
        "101-5 - Ann Ash - Mar 2, 2026 1000 AM/w.ipynb": HALF,
        "101-5 - Ann Ash - Mar 2, 2026 100 PM/w.ipynb": solved(),
    }
    sheet = "OrgDefinedId,Last Name,First Name,End-of-Line Indicator\n#77,Ash,Ann,#\n#101,B,Bo,#\n"
    evening.grade(files, roster=sheet)
    assert evening.grades.read_text().splitlines() == [
        f"OrgDefinedId,Last Name,First Name,{NAME} Points Grade,End-of-Line Indicator",
        "#77,Ash,Ann,90,#",
    ]
    assert evening.pages() == [f"101-5 - Ann Ash - feedback-{NAME}.html"]


def test_plain_files_with_a_plain_roster(evening):
    sheet = "email,name,handed in,extension\nada@x.org,@Ada,2026-03-05 10:00,+3d\nbo@x.org,Bo B,,\n"
    files = {"ada.ipynb": solved(), "bo.ipynb": solved(), "Bo B.ipynb": HALF}
    said = evening.grade(files, roster=sheet, due="2026-03-01", late_penalty="10/day")
    (row,) = read_csv(evening.grades)
    assert (row["name"], row[NAME]) == (
        "'@Ada",
        "80",
    ) and "choose one in fjsp-teach mark: Bo B." in said


def test_nbgraders_own_timestamp_is_the_time(evening):
    stamp = b"2026-03-01 22:30:00.123456 UTC"
    files = {f"ada/{NAME}/{NAME}.ipynb": solved(), f"ada/{NAME}/timestamp.txt": stamp}
    evening.grade(files, due="2026-03-01 23:00+01:00", late_penalty="5")
    assert marks_in(evening.out) == {"ada": ("85", "graded", "late by 30 min: 5 deducted from 90")}


def test_a_mistake_in_the_options_changes_nothing(evening):
    files = {"Ann Ash_11_assignsubmission_file/w.ipynb": solved()}
    excel = WORKSHEET.replace("Monday, 2 March 2026, 9:00 AM", "02/03/2026 09:00")
    mistakes = {
        "wrong roster": {"roster": WORKSHEET.replace("Participant 1", "Participant 9")},
        "roster is Canvas's": {"roster": GRADEBOOK},
        "--due '01/02/2026 10:00' is not": {"due": "01/02/2026 10:00"},
        "row 2 of the roster.*month may be": {"roster": excel, "due": "2026-03-01"},
        "have no zone": {"roster": WORKSHEET, "due": "2026-03-01 10:00+01:00"},
        "need --due": {"late_penalty": "10%"},
        "not a clear rule": {"due": "2026-03-01", "late_penalty": "some"},
        "no student is called 'Ann Asch'": {"due": "2026-03-01", "extensions": ["Ann Asch=+1d"]},
        "STUDENT=TIME": {"due": "2026-03-01", "extensions": ["11"]},
        "no column called group": {"groups": "id\n11"},
    }

    def stored():
        return {path: path.read_bytes() for path in evening.out.rglob("*") if path.is_file()}

    for _ in ("a new folder", "one that holds marks"):
        before = stored()
        for complaint, rules in mistakes.items():
            with pytest.raises(InputError, match=complaint):
                evening.grade(files, **rules)
        assert stored() == before and evening.out.exists() == bool(before)
        evening.grade(files)


def test_the_command_passes_its_options_on(course, command, tmp_path):
    files = {f"a2_2026_100{n}_{who}.ipynb": solved() for n, who in enumerate(["ann", "bo"])}
    sheet = "id,handed in\n" + "".join(f"{name[:-6]},2026-03-02 10:00\n" for name in files)
    inbox = hand_in(tmp_path / "in", files | {"class.csv": sheet.encode()})
    done = command(
        *("grade", NAME, inbox, "--out", tmp_path / "my marks", "--course", course),
        *("--layout", "plain", "--roster", inbox / "class.csv", "--column", "A2"),
        *(
            "--due",
            "2026-03-01",
            "--late-penalty",
            "10%/day",
            "--extension",
            "a2_2026_1001_bo=waived",
        ),
    )
    assert "Late work loses 10% of the full marks for each day" in done.stdout
    assert "Skipped" not in done.stdout
    rows = read_csv(tmp_path / "my marks/upload" / f"{NAME}-grades.csv")
    assert [row["A2"] for row in rows] == ["80", "90"]
