"""Rosters as people save them, and finding hand-ins on them."""

import csv
import datetime
import io

import openpyxl
import pytest

from fjsp_teach import InputError
from fjsp_teach.grading.intake.layouts.uploads import Sender
from fjsp_teach.grading.roster import column, matching
from fjsp_teach.grading.roster.people import Roster, read_roster
from fjsp_teach.spreadsheets import csv_bytes

CANVAS = """Student,ID,SIS User ID,SIS Login ID,Section,Quiz (7),warm-up (8),Current Score
,,,,,,Manual Posting,
    Points Possible,,,,,10.00,"1,000.00",(read only)
"Müller, Zoë",101,s1,zm,A,9.00,,90
"Birch, Bo",102,s2,bb,A,,,
"Student, Test",999,,a1b2,A,,,
"""
MOODLE = """ID,"Vollständiger Name",Status,Bewertung,Bestwertung,"Zuletzt geändert (Abgabe)",\
"Zuletzt geändert (Bewertung)","Feedback als Kommentar"
Teilnehmer/in101,"Zoë Müller",,,"20,00",-,-,"Two
lines"
Teilnehmer/in102,"Bo Birch",,,"20,00",-,-,
"""
BLACKBOARD = """"Last Name","First Name","Username","Last Access","HW 2 [Total Pts: 50 Score] |77"
"Müller","Zoë","101","","Needs Grading"
"Birch","Bo","102","",""
"""
BRIGHTSPACE = """OrgDefinedId,Last Name,First Name,HW Points Grade <Numeric MaxPoints:12.5>,\
End-of-Line Indicator
#101,Müller,Zoë,,#
#102,Birch,Bo,,#
"""
PLAIN = "id,first_name,last_name,email\n101,Zoë,Müller,zm@example.org\n102,Bo,Birch,\n"
ROSTERS = {
    "canvas": (CANVAS, "warm-up (8)", 1000),
    "moodle": (MOODLE, "Bewertung", 20),
    "blackboard": (BLACKBOARD, "HW 2 [Total Pts: 50 Score] |77", 50),
    "brightspace": (BRIGHTSPACE, "HW Points Grade <Numeric MaxPoints:12.5>", 12.5),
    "plain": (PLAIN, "warm-up", None),
}


def table(text):
    return list(csv.reader(io.StringIO(text)))


def delimited(rows, delimiter):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def workbook(rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    for row in rows:
        sheet.append([int(text) if text.isdigit() else text for text in row])
    book.save(content)
    return content.getvalue()


SAVED = {
    "as exported": lambda rows: delimited(rows, ",").encode("utf-8-sig"),
    "German Excel": lambda rows: f"sep=;\r\n{delimited(rows, ';')}".encode("cp1252"),
    "Unicode text": lambda rows: delimited(rows, "\t").encode("utf-16"),
    "with a title": lambda rows: delimited([["Name"], [], *rows, ["", ""]], ",").encode(),
    "workbook": workbook,
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("lms", ROSTERS)
def test_a_roster_is_read_however_it_was_saved(tmp_path, lms, saved):
    text, heading, most = ROSTERS[lms]
    (tmp_path / "roster").write_bytes(SAVED[saved](table(text)))
    roster = read_roster(tmp_path / "roster", None, print)
    assert (roster.lms, [person.id for person in roster.people]) == (lms, ["101", "102"])
    assert roster.people[0].name in ("Zoë Müller", "Müller, Zoë")
    assert column.choose(roster, None, ["warm-up"], []) == heading
    assert column.out_of(roster, heading) == most


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"", "No row of headings"),
        (b"job,machine\n1,2\n", "No row of headings"),
        (b"id,name\n", "no students"),
        (b"id,name\n7,Ann\n007,Bo\n", "Rows 2 and 3 are both"),
        (b"id,name\n2.02612E+11,Ann\n", "rounded the id"),
        (b"name,id\nAsh, Ann,7\n", "Row 2 has more cells"),
        (b'id,name\n1,"Ann\n2,Bo\n', "quotation mark"),
        ("学号,姓名\n1,李雷\n".encode("gbk"), "--encoding"),
        ("id,name\n1,Иванов Пётр\n".encode("cp1251"), "--encoding"),
        (b"PK\x03\x04", "damaged"),
        (b"\xd0\xcf\x11\xe0", "old .xls"),
    ],
)
def test_a_bad_roster_is_refused(tmp_path, content, complaint):
    (tmp_path / "class.csv").write_bytes(content)
    with pytest.raises(InputError, match=f"class.csv cannot be used.*{complaint}"):
        read_roster(tmp_path / "class.csv", None, print)


@pytest.mark.parametrize(
    ("names", "encoding"),
    [
        (["王芳", "刘洋"], "utf-8"),
        (["สมชาย"], "utf-8"),
        (["Nguyễn Thị Hương", "김민준", 'Ash, "Ann"'], "utf-8"),
        (["Müller, Zoë", "José Muñoz", "O’Brien"], "cp1252"),
    ],
)
def test_names_survive_being_read_written_and_read_again(tmp_path, names, encoding):
    rows = [["id", "name"], *([str(number), name] for number, name in enumerate(names, 100))]
    (path := tmp_path / "class.csv").write_bytes(delimited(rows, ",").encode(encoding))
    told = []
    path.write_bytes(csv_bytes(read_roster(path, None, told.append).table))
    assert [person.name for person in read_roster(path, None, told.append).people] == names
    assert ["'Müller'" in note for note in told] == ([True] if encoding == "cp1252" else [])


def test_a_date_in_a_workbook_is_read_as_it_is_shown(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["id", "extension"])
    book.active.append([7, datetime.datetime(2026, 3, 1, 9, 30)])
    book.save(tmp_path / "class.xlsx")
    roster = read_roster(tmp_path / "class.xlsx", None, print)
    assert roster.entry(roster.people[0], "extension") == "2026-03-01 09:30:00"


def test_a_code_page_can_be_named(tmp_path):
    (tmp_path / "class.csv").write_bytes("学号,姓名\n1,李雷\n".encode("gbk"))
    assert read_roster(tmp_path / "class.csv", "gbk", print).people[0].name == "李雷"


@pytest.mark.parametrize(
    ("headings", "marks", "wanted", "chosen"),
    [
        ("HW 1 (1),HW 2 (2)", "5,", None, None),
        ("HW 1 (1),HW 2 (2)", "5,", "hw 2", "HW 2 (2)"),
        ("HW (1),HW (2)", "5,", "HW", None),
        ("HW (1),HW (2)", "5,", "2", "HW (2)"),
        ("HW 1 (1),HW 2 (2)", "5,", "HW 3", None),
        ("HW 1 (1),2: Decoding (2)", "5,", None, "2: Decoding (2)"),
        ("HW 2 (1),Decoding quiz (2)", ",", None, None),
        ("HW 1 (1),2: Decoding quiz (2)", ",5", None, None),
        ("HW 1 (1),A2 Decoding (2)", "5,5", None, "A2 Decoding (2)"),
        ("HW 1 (1),Week 3: a2-decoding (2)", "5,5", None, "Week 3: a2-decoding (2)"),
        ("HW 2 (2)", "", None, "HW 2 (2)"),
        ("HW 1 (1)", "5", None, None),
        ("a1-model (1)", "", None, None),
    ],
)
def test_no_other_assignments_column_is_filled(headings, marks, wanted, chosen):
    roster = Roster(table(f"Student,ID,Section,{headings}\nAnn,1,A,{marks}"))
    if chosen:
        assert column.choose(roster, wanted, ["a2-decoding"], ["a1-model"]) == chosen
    else:
        with pytest.raises(InputError, match="Give --column with one of"):
            column.choose(roster, wanted, ["a2-decoding"], ["a1-model"])


def test_a_worksheets_columns_may_be_in_any_order():
    roster = Roster([row[::-1] for row in table(MOODLE)])
    assert (roster.lms, roster.people[1].name) == ("moodle", "Bo Birch")
    assert column.out_of(roster, "Bewertung") == 20


def test_a_worksheet_in_another_language_is_read_by_the_places_of_its_columns():
    headings = "Tunniste,Koko nimi,Tila,Arvosana,Enintään,Muokattu (palautus),Muokattu (arvosana)"
    roster = Roster(table(f"{headings}\nOsallistuja 7,Bo Birch,,,20,2026-03-02 21:05,-"))
    (person,) = roster.people
    assert (roster.lms, person.id, person.name) == ("moodle", "7", "Bo Birch")
    assert roster.entry(person, "time") == "2026-03-02 21:05"
    assert column.out_of(roster, "Arvosana") == 20


def test_marks_are_not_written_out_of_an_unknown_total():
    with pytest.raises(InputError, match="out of '#REF!'"):
        column.out_of(Roster(table(MOODLE.replace("20,00", "#REF!"))), "Bewertung")
    with pytest.raises(InputError, match="on a scale"):
        column.out_of(Roster(table(MOODLE.replace("Bestwertung", "Skala"))), "Bewertung")


CLASS = """id,name,email,group
007,"Ash, Ann",aash@example.org,Team 1
8,Bo Birch,,Team 1
9,Cy Cole,,
10,Cy Cole,,
"""


@pytest.mark.parametrize(
    ("sender", "ids"),
    [
        (Sender("7", id="7", name="7"), ["007"]),
        (Sender("AAsh", id="AAsh", name="AAsh"), ["007"]),
        (Sender("ann_ash", id="ann_ash", name="ann_ash"), ["007"]),
        (Sender("a2 - Birch, Bo"), ["8"]),
        (Sender("aash_final"), ["007"]),
        (Sender("Bo Birch and aash"), []),
        (Sender("try_8"), []),
        (Sender("birchbo_55", "canvas", "55", "birchbo"), ["8"]),
        (Sender("team1_8", "canvas", "8", "team1"), ["007", "8"]),
        (Sender("Team 1_9", "moodle", "9", "Team 1"), ["007", "8"]),
        (Sender("Di Dale_8", "moodle", "8", "Di Dale"), []),  # the same number, of another kind
        (Sender("Cy Cole_1", "brightspace", "1", "Cy Cole", "1-5"), []),  # which of the two?
        (Sender("Cy Cole_1", "brightspace", "1", "Cy Cole", "1-5 - 10"), ["10"]),
    ],
)
def test_whose_hand_in_it_is(sender, ids):
    found = matching.match(Roster(table(CLASS)), [sender])
    assert [person.id for person in found.people[sender]] == ids
    assert len(found.absent) == 4 - len(ids)


def test_a_members_hand_in_counts_for_those_who_have_none_of_their_own():
    roster, (ann, bo) = Roster(table(CLASS)), (Sender("7"), Sender("8"))
    for senders, ids in ([ann], ["007", "8"]), ([ann, bo], ["007"]):
        found = matching.match(roster, senders, for_groups=True)
        assert [person.id for person in found.people[ann]] == ids


def test_a_moodle_groups_id_is_not_taken_for_a_participants():
    roster = Roster(table(MOODLE))
    for name in ("Gruppe 1", "The Owls"):
        found = matching.match(roster, [Sender(f"{name}_101", "moodle", "101", name)])
        assert "wrong roster" in matching.why_wrong(roster, "moodle", found)
