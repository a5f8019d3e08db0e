"""The marks folder is the record: no later `grade` loses what an earlier one knew."""

import errno
import shutil
import sqlite3
from contextlib import suppress
from datetime import datetime
from pathlib import Path

import pytest
from grading import importers
from grading.evening import ESSAY, HALF, Marker
from grading.warm_up import (
    NAME,
    Work,
    edit_master,
    hand_in,
    mark,
    marks_in,
    other_assignment,
    solved,
    zipped,
)
from nbgrader.api import Gradebook

from fjsp_teach import InputError
from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.marking.desk import Desk
from fjsp_teach.grading.marks.folder import database_fault
from fjsp_teach.grading.plain_nbgrader.config import COURSE_ID

GRADEBOOK = """Student,ID,Section,Midterm (7),warm-up (8),other (9)
    Points Possible,,,10,20,100
"Ash, Ann",501,A,,,
"Birch, Bo",502,A,4,,
"Cole, Cy",503,A,,,
"Dale, Di",504,A,,EX,
"""
CANVAS = {
    "ashann_501_9001_w.ipynb": solved(),
    "birchbo_LATE_502_9002_w.ipynb": solved(),
    "colecy_LATE_503_9003_w.ipynb": solved(),
    "daledi_504_9004_w.ipynb": solved(),
}
ANN, BO = (f"{who}_assignsubmission_file/w.ipynb" for who in ("Ann Ash_11", "Bo Birch_12"))
LATE_RULE = {"due": "2026-03-02", "late_penalty": "10/day"}


def worksheet(*days, first=11, comment=""):
    lines = ["Identifier,Full name,Grade,Maximum grade,Last modified (submission)"]
    lines[0] += ",Last modified (grade),Feedback comments"
    for number, (name, day) in enumerate(zip(["Ann Ash", "Bo Birch"], days, strict=False), first):
        time = f'"{day} March 2026, 9:00 AM"' if day else "-"
        lines.append(f"Participant {number},{name},,100.00,{time},-,{comment}")
    return "\n".join(lines)


def canvas(evening):
    return {user: cell for (user, _), cell in importers.canvas_grades(evening.grades).items()}


def scores(evening):
    return [row[0] for row in marks_in(evening.out).values()]


@pytest.fixture
def other(course):
    hand_in(course, {"solutions/other/other.ipynb": other_assignment()})
    return other_assignment()


def test_each_option_holds_until_it_is_changed_or_cleared(evening):
    evening.grade(CANVAS, roster=GRADEBOOK, late_penalty="20%", extensions=["503=waived"])
    first = evening.grades.read_bytes()
    assert canvas(evening) == {501: "18", 502: "14", 503: "18"}
    assert "Remembered from earlier runs: --roster, --late-penalty, --extension" in evening.grade()
    assert evening.grades.read_bytes() == first

    evening.grade(extensions=["Bo Birch=waived"], roster=GRADEBOOK.replace("Cole, Cy", "Oak, Cy"))
    assert canvas(evening) == {501: "18", 502: "18", 503: "18"}
    said = evening.grade(extensions=["Cy Oak=none"])
    assert "Down in warm-up, for a late penalty of 20, not 0: colecy_503 (90 to 70)." in said
    evening.grade(extensions=["none"], late_penalty="10%")
    assert canvas(evening) == {501: "18", 502: "16", 503: "16"}
    assert "now out of 100, not 20" in evening.grade(roster="none")
    assert canvas(evening) == {501: "90", 502: "80", 503: "80", 504: "90"}


def test_a_fresh_export_keeps_the_column_and_what_the_lecturer_had_added(evening):
    added = "Student,ID,Section,HW (1),Quiz (2),handed in,extension\n"
    added += "A,501,A,,,,\nB,502,A,,,2026-03-05 09:00,\nC,503,A,,,2026-03-05 09:00,+2d\n"
    evening.grade(dict(list(CANVAS.items())[:3]), roster=added, column="HW", **LATE_RULE)
    fresh = "Student,ID,Section,Homework (1),warm-up (2)\nA,501,A,,\nB,502,A,,\nC,503,A,,\n"
    evening.grade(roster=fresh)
    assert importers.canvas_grades(evening.grades) == {
        (501, "Homework (1)"): "90",
        (502, "Homework (1)"): "60",
        (503, "Homework (1)"): "80",
    }


def test_a_longer_limit_is_remembered(course, tmp_path):
    inbox = hand_in(tmp_path / "in", {"ada.ipynb": solved()})
    grade(course, NAME, inbox, tmp_path / "out", cpu_seconds=90)
    assert grade(course, NAME, inbox, tmp_path / "out").run == 0


@pytest.mark.parametrize("wrong", ["another assignment", "all of the course", "essays", "feedback"])
def test_a_wrong_download_changes_nothing(evening, other, wrong):
    evening.grade(CANVAS, roster=GRADEBOOK)
    name, content = {
        "another assignment": ("w.ipynb", other),
        "all of the course": ("w.zip", zipped({"a.ipynb": Work(), "b.ipynb": other})),
        "essays": ("w.pdf", b"%PDF"),
        "feedback": ("feedback-warm-up.html", b"<html>"),
    }[wrong]
    before = evening.stored()
    with pytest.raises(InputError, match="another assignment's download"):
        evening.grade({f"x_50{n}_990{n}_{name}": content for n in (1, 2, 3)}, layout="canvas")
    assert evening.stored() == before


def test_a_wrong_moodle_download_does_not_block_the_right_one(evening, other):
    with pytest.raises(InputError, match="another assignment's download"):
        evening.grade({ANN: solved()}, "other", roster=worksheet(1))
    assert not evening.out.exists()
    evening.grade({ANN.replace("11", "21"): other}, "other", roster=worksheet(1, first=21))
    assert marks_in(evening.out)["Ann Ash_21"][0] == "90"


def test_one_students_wrong_file_keeps_their_mark_and_blocks_nothing(evening, other):
    evening.grade({"ashann_501_9001_w.ipynb": HALF, "birchbo_502_9002_w.ipynb": HALF})
    evening.grade({"ashann_501_9900_w.ipynb": other, "birchbo_502_9002_w.ipynb": HALF})
    score, status, note = marks_in(evening.out)["ashann_501"]
    assert (score, status) == ("50", "review") and "w.ipynb is other" in note
    assert "for new work: ashann_501 (50 to 90)" in evening.grade(
        {"ashann_501_9100_w.ipynb": solved()}
    )
    assert marks_in(evening.out)["ashann_501"] == ("90", "graded", "")


@pytest.mark.parametrize(
    ("new", "old"),
    [
        ("ashann_501_9002_w.ipynb", "ashann_501_9001_w.ipynb"),
        ("HW_a_attempt_2026-03-02-10-00-30_w.ipynb", "HW_a_attempt_2026-03-02-10-00-10_w.ipynb"),
        ("1-5 - A - Mar 2, 2026 900 AM/w.ipynb", "1-5 - A - Mar 1, 2026 900 AM/w.ipynb"),
        (ANN, ANN),
        ("ada.ipynb", "ada.ipynb"),
    ],
    ids=["canvas", "blackboard", "brightspace", "moodle", "plain"],
)
def test_older_work_never_replaces_newer(evening, new, old):
    evening.grade({new: solved()}, date=datetime(2026, 3, 9))
    # Where the names give the order, the files' dates must not be needed.
    assert "seems older" in evening.grade(
        {old: HALF}, date=datetime(2026, 3, 8 if new == old else 10)
    )
    assert scores(evening) == ["90"]
    evening.grade(accept=list(marks_in(evening.out)))
    assert scores(evening) == ["50"]


def test_work_that_was_replaced_does_not_come_back_with_a_new_date(evening):
    helped = solved(load="from tools import load")
    versions = [b"def load(times):\n    return 0", b"load = sum"]
    for day, helper in enumerate([*versions, versions[0]], 1):
        files = {"ada/w.ipynb": helped, "ada/tools.py": helper}
        evening.grade(files, date=datetime(2026, 3, day))
    assert scores(evening) == ["90"]


def test_an_older_moodle_download_with_its_own_worksheet(evening):
    evening.grade({ANN: solved(), BO: solved()}, roster=worksheet(2, 4), **LATE_RULE)
    first = evening.grades.read_bytes()
    said = evening.grade({ANN: HALF}, roster=worksheet(1, None))
    assert "worksheet is older" in said and evening.grades.read_bytes() == first
    assert scores(evening) == ["90", "70"]


@pytest.mark.parametrize(
    "roster", [{"roster": worksheet(1, None)}, {}], ids=["given", "remembered"]
)
@pytest.mark.parametrize("late", [ANN, BO])
def test_a_new_moodle_download_needs_its_own_worksheet(evening, roster, late):
    evening.grade({ANN: HALF}, roster=worksheet(1, None), **LATE_RULE)
    before = evening.stored()
    with pytest.raises(InputError, match=f"worksheet is older than the download.*{late[:8]}"):
        evening.grade({ANN: HALF, late: solved()}, **roster)
    assert evening.stored() == before
    evening.grade(roster=worksheet(4, None) if late == ANN else worksheet(1, 4))
    assert "70" in scores(evening)


def test_a_new_worksheet_with_an_old_download_is_named_and_then_put_right(evening):
    evening.grade({ANN: HALF}, roster=worksheet(1), **LATE_RULE)
    assert "no new work, for Ann Ash_11" in evening.grade(roster=worksheet(4))
    evening.grade({ANN: solved()})
    assert scores(evening) == ["70"]


@pytest.mark.parametrize("beside", [False, True])
def test_an_emailed_copy_is_as_late_as_the_attempt(evening, beside):
    download = {"birchbo_LATE_502_9002_w.ipynb": HALF, "ashann_501_9001_w.ipynb": HALF}
    evening.grade(download, late_penalty="20%")
    evening.grade({"birchbo_502.ipynb": solved()} | (download if beside else {}))
    evening.grade(download)
    score, _, note = marks_in(evening.out)["birchbo_502"]
    assert score == "70" and "late: 20 deducted from 90" in note
    evening.grade(extensions=["502=waived"])
    assert marks_in(evening.out)["birchbo_502"][0] == "90"


@pytest.mark.parametrize("mishap", ["deleted", "empty", "garbage", "torn", "older", "made anew"])
def test_a_lost_gradebook_is_restored(evening, mishap, tmp_path):
    evening.grade({"ada.ipynb": ESSAY, "bo.ipynb": HALF})
    path = evening.out / "gradebook.db"
    backup = shutil.copy(path, tmp_path / "backup").read_bytes()
    mark(evening.out, "bo", 12, cell="load-hidden", comment=None)
    Marker(evening.out).enter("7", "Well put.")
    whole = path.read_bytes()
    path.unlink()
    contents = {"empty": b"", "garbage": b"x" * 9000, "torn": whole[:50_000], "older": backup}
    if mishap in contents:
        path.write_bytes(contents[mishap])
    if mishap == "made anew":  # as the formgrader does
        with sqlite3.connect(path) as new:
            new.execute("CREATE TABLE alembic_version (version_num)")
        Gradebook(f"sqlite:///{path}", COURSE_ID).close()
    assert "built again" in evening.grade({"cy.ipynb": HALF})
    assert scores(evening) == ["97", "62", "50"] and "Well put." in evening.page("ada")
    assert len(list(evening.out.glob("*.damaged-1"))) == (mishap in ("empty", "garbage", "torn"))


def test_a_damaged_second_copy_is_written_again(evening):
    evening.grade({"ada.ipynb": ESSAY})
    Marker(evening.out).enter("7")
    (evening.out / "hand-marks.json").write_text("{")
    Desk(evening.out)
    (evening.out / "gradebook.db").unlink()
    Desk(evening.out).finish()
    assert scores(evening) == ["97"]


def test_a_deleted_record_does_not_hide_that_a_marked_answer_changed(evening):
    evening.grade({"ada.ipynb": ESSAY})
    mark(evening.out, "ada", 7)
    (evening.out / "records" / NAME / "ada.json").unlink()
    evening.grade({"ada.ipynb": solved(why="Other words.")})
    assert marks_in(evening.out)["ada"][:2] == ("97", "pending")


def test_an_upload_holds_one_assignment(evening, other):
    evening.grade(CANVAS, roster=GRADEBOOK)
    files = {"ashann_501_9101_w.ipynb": other}
    with pytest.raises(InputError, match="takes the marks of warm-up"):
        evening.grade(files, "other", roster=GRADEBOOK, column="warm-up")
    evening.grade(files, "other", roster=GRADEBOOK)
    assert {title for _, title in importers.canvas_grades(evening.grades)} == {"warm-up (8)"}


def test_a_corrected_comment_replaces_the_one_in_moodle(evening):
    evening.grade({ANN: ESSAY}, roster=worksheet(1))
    Marker(evening.out).enter("7", "Part 2 is wrong.", go="finish")
    first = importers.moodle_grades(evening.grades)[11][1]
    mark(evening.out, "Ann Ash_11", 7, comment="Part 3 is wrong.")
    evening.grade(roster=worksheet(1, comment=f"{first}<p>See me.</p>"))
    assert importers.moodle_grades(evening.grades)[11][1] == "<p>See me.</p><p>Part 3 is wrong.</p>"


def test_a_full_disk_is_called_so(evening, monkeypatch):
    evening.grade({"ada.ipynb": solved()})
    with sqlite3.connect(evening.root / "small.db") as small:
        small.execute("PRAGMA max_page_count = 1")
        with pytest.raises(sqlite3.OperationalError) as full:
            small.execute("CREATE TABLE marks (mark)")
    assert "the disk is full" in str(database_fault(evening.out / "gradebook.db", full.value))

    def no_room(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", no_room)
    with pytest.raises(InputError, match="the disk is full"):
        evening.grade()


def test_a_corrected_master_holds_for_students_outside_the_download(evening):
    helped = {
        "ada/in/w.ipynb": solved(load="from tools import load"),
        "ada/in/tools.py": b"load = sum",
    }
    evening.grade(helped | {"bo.ipynb": ESSAY})
    mark(evening.out, "bo", 7)
    edit_master(evening.course, '"points": 25', '"points": 45')
    edit_master(evening.course, '"25\\n"', '"45\\n"')
    said = evening.grade({"cy.ipynb": solved()})
    assert "another result of the tests: ada (90 to 110)." in said
    assert scores(evening) == ["110", "117", "110"]
    assert {row[1] for row in marks_in(evening.out).values()} == {"graded"}


@pytest.mark.parametrize("lost", ["autograded", "solutions", "records/lock"])
def test_marks_come_back_when_more_than_the_gradebook_is_lost(evening, lost):
    evening.grade({"ada.ipynb": ESSAY})
    Marker(evening.out).enter("7", "Well put.")
    (evening.out / lost).rename(evening.root / "lost")
    if lost != "records/lock":
        (evening.out / "gradebook.db").unlink()
    with suppress(InputError):
        Desk(evening.out).finish()
    evening.grade()
    assert marks_in(evening.out)["ada"] == ("97", "graded", "") and "Well put." in evening.page(
        "ada"
    )


@pytest.mark.parametrize("their_saves", [1, 2])
def test_a_colleagues_gradebook_is_merged_with_our_marks(evening, their_saves):
    evening.grade({"ada.ipynb": ESSAY, "bo.ipynb": ESSAY})
    theirs = shutil.copytree(evening.out, evening.root / "theirs")
    mark(evening.out, "ada", 7)
    Desk(evening.out)
    for points in range(their_saves, 0, -1):
        mark(theirs, "bo", points)
        Desk(theirs)
    shutil.copy(theirs / "gradebook.db", evening.out)
    assert "their marks are merged" in evening.grade() and scores(evening) == ["97", "91"]


def test_a_lost_record_is_named_and_lost_terms_stop_the_uploads(evening):
    evening.grade(CANVAS, roster=GRADEBOOK, late_penalty="20%")
    (evening.out / "records" / NAME / "ashann_501.json").unlink()
    assert "record is gone: ashann_501 (90 to no score)" in " ".join(Desk(evening.out).finish())
    before = evening.grades.read_bytes()
    (evening.out / "records" / f"{NAME}.json").unlink()
    with pytest.raises(InputError, match="with all your options"):
        Desk(evening.out).finish()
    assert evening.grades.read_bytes() == before


def test_another_classs_roster_is_refused_until_the_first_is_cleared(evening):
    def teams(day, first):
        sheet = worksheet(day, day, first=first).replace("Full name,", "Full name,Group,")
        return sheet.replace("Ash,", "Ash,Owls,").replace("Birch,", "Birch,Owls,")

    evening.grade(
        {"Owls_3_assignsubmission_file/w.ipynb": solved()}, roster=teams(9, 21), **LATE_RULE
    )
    with pytest.raises(InputError, match="shares no id"):
        evening.grade(roster=teams(1, 11))
    evening.grade(roster="none")
    evening.grade(roster=teams(1, 11))
    assert importers.moodle_grades(evening.grades) == {11: (90, ""), 12: (90, "")}


def test_a_mark_that_moves_with_the_roster_or_the_groups_is_named(evening):
    files = {"owls_501_9001_w.ipynb": solved(), "bats_503_9003_w.ipynb": HALF}
    groups = "id,group\n501,Owls\n502,Owls\n503,Bats\n504,Bats\n"
    evening.grade(files, roster=GRADEBOOK, groups=groups)
    said = evening.grade(
        groups=groups.replace("502,Owls", "502,Bats"), roster=GRADEBOOK.replace("EX", "15")
    )
    assert "for another group or hand-in: Birch, Bo (90 to 50)." in said
    assert "no longer excuses them: Dale, Di (no score to 50)." in said
    assert "replaces a mark that the roster has: Dale, Di (15 to 10)." in said


def test_a_copy_by_email_is_as_late_as_an_upload_that_failed(evening):
    evening.grade({"birchbo_502_9002_w.ipynb": HALF}, late_penalty="20")
    evening.grade({"birchbo_LATE_502_9009_w.ipynb": b"{"})
    assert scores(evening) == ["50"]
    evening.grade({"birchbo_502.ipynb": solved()})
    assert marks_in(evening.out)["birchbo_502"] == ("70", "graded", "late: 20 deducted from 90")


def test_an_old_email_does_not_replace_newer_work_in_the_lms(evening):
    evening.grade({"ashann_501_9001_w.ipynb": solved()}, date=datetime(2026, 3, 9))
    assert "seems older" in evening.grade({"ashann_501.ipynb": HALF}, date=datetime(2026, 3, 2))
    assert scores(evening) == ["90"]
