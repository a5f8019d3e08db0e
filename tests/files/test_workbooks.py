"""Workbooks: written by openpyxl, or pieced together as other programs write them."""

import datetime
import io
import struct
import time
import zipfile

import pytest
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

import fjsp_teach as ft
from fjsp_teach.paths import DATA
from fjsp_teach.workbooks import worksheets
from tools import make_template

ROWS = [["Job", "Operation", "M1", "M2"], ["A", 1, 3, 0.1 + 0.2], ["A", 2, None, 1.125]]
JOBS = (({0: 3, 1: 0.3}, {1: 1.125}),)
SHEET = "xl/worksheets/sheet1.xml"


def repacked(data, change):
    """The same archive, after `change` has edited the dict of its parts."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    change(parts)
    with zipfile.ZipFile(result := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return result.getvalue()


def replaced(data, old, new, part=SHEET):
    def change(parts):
        assert old in parts[part]
        parts[part] = parts[part].replace(old, new)

    return repacked(data, change)


def test_cells_become_text(workbook):
    data = workbook(S=[["a & <b>", 1, None, 2.5], [], [None, "车削", 1e-3, 10**12]])
    assert list(worksheets(data)[0].rows()) == [
        (1, ["a & <b>", "1", "", "2.5"]),
        (3, ["", "车削", "0.001", "1000000000000"]),
    ]


def test_a_percentage_is_not_the_number_that_it_shows(read, refusal, workbook):
    def formatted(form):
        return workbook(lambda sheet: setattr(sheet["C2"], "number_format", form), S=ROWS)

    assert "cell C2" in refusal(formatted("0.0%"), "a.xlsx")
    assert read(formatted('0"%"'), "a.xlsx").jobs == JOBS


def test_merged_title_header_job_and_time(read, workbook):
    def merge(sheet):
        for cells in ("A1:D1", "A2:A3", "B2:B3", "C2:D2", "A4:A5", "C5:D5"):
            sheet.merge_cells(cells)

    rows = [["Table 5"], ["工件", "工序", "加工时间(min)"], [None, None, "车床", "铣床"]]
    shop = read(workbook(merge, S=[*rows, ["轴", 1, 3, "-"], [None, 2, 4]]), "a.xlsx")
    assert (shop.jobs, shop.unit) == ((({0: 3}, {0: 4, 1: 4}),), "min")
    assert (shop.job_names, shop.machine_names) == (("轴",), ("车床", "铣床"))


def test_choosing_a_sheet(read, refusal, workbook):
    assert read(workbook(Notes=[["Read me"]], Shop=ROWS), "a.xlsx").jobs == JOBS
    two = workbook(Old=ROWS[:2], New=ROWS)
    assert "'Old', 'New' with sheet= (--sheet)" in refusal(two, "a.xlsx")
    assert read(two, "a.xlsx", sheet="new").jobs == read(two, "a.xlsx", sheet=2).jobs == JOBS
    assert "no sheet 'Newer'" in refusal(two, "a.xlsx", sheet="Newer")


def test_hidden_sheets_and_rows(read, workbook):
    def hide(sheet):
        sheet.parent["Old"].sheet_state = "hidden"
        sheet.row_dimensions[3].hidden = True

    data = workbook(hide, New=ROWS, Old=ROWS[:2])
    shop = read(data, "a.xlsx")
    assert shop.jobs == JOBS
    assert "not 'Old'" in " ".join(shop.notes) and "hidden rows" in " ".join(shop.notes)
    assert read(data, "a.xlsx", sheet="Old").n_operations == 1


@pytest.mark.parametrize(
    ("value", "words"),
    [
        (datetime.time(1, 30), "formatted as a date"),
        (datetime.timedelta(hours=30), "formatted as a date"),
        (datetime.date(2024, 5, 1), "formatted as a date"),
        ("=1+1", "no stored result"),
        ("#DIV/0!", "#DIV/0!"),
        (True, "not a number"),
    ],
)
def test_cells_that_are_not_what_they_seem(refusal, workbook, value, words):
    message = refusal(workbook(S=[*ROWS, ["B", 1, value, 2]]), "a.xlsx")
    assert "sheet 'S', cell C4" in message and words in message


def test_a_label_turned_into_a_date_is_refused_but_a_due_date_is_not(read, refusal, workbook):
    day = datetime.date(2024, 1, 2)
    assert "date" in refusal(workbook(S=[*ROWS, ["B", day, 1, 2]]), "a.xlsx")
    rows = [[day], [*ROWS[0], "Due"], *([*row, day] for row in ROWS[1:])]
    assert read(workbook(S=rows), "a.xlsx").jobs == JOBS


@pytest.mark.parametrize("heading", [datetime.date(2024, 1, 2), "#REF!"])
def test_a_machine_whose_heading_is_spoilt_is_refused(refusal, workbook, heading):
    assert "cell C1" in refusal(workbook(S=[["Job", "Op", heading, "M2"], *ROWS[1:]]), "a.xlsx")


def test_a_schedule_with_a_stray_cell_does_not_give_way_to_another_sheet(workbook, tmp_path):
    rows = [["job", "operation", "machine", "start", "end"], ["J1", 1, "M1", 0, 3]]
    (path := tmp_path / "a.xlsx").write_bytes(workbook(A=[rows[0], [*rows[1], "late"]], B=rows))
    with pytest.raises(ft.InputError, match="Choose one of 'A', 'B'"):
        ft.load_schedule(path, ft.load("tiny"))


def test_what_excel_writes(read, workbook):
    """A stored result, a number shown with its unit, and shared text in styled runs."""

    def edit(sheet):
        sheet["C2"], sheet["D3"].number_format = "=1+2", '[Red]0.00" hrs"'

    def share(parts):
        sheet = parts[SHEET].replace(b"<v />", b"<v>3</v>").replace(b"<v></v>", b"<v>3</v>")
        row = b'<row><c t="s"><v>0</v></c><c><v>1</v></c><c><v>7</v></c></row></sheetData>'
        parts[SHEET] = sheet.replace(b"</sheetData>", row)
        text = '<si><r><t>旋</t></r><r><t>盤</t></r><rPh sb="0" eb="2"><t>センバン</t></rPh></si>'
        parts["xl/extra.xml"] = f'<sst xmlns="{SHEET_MAIN_NS}">{text}</sst>'.encode()
        entry = f'<Override PartName="/xl/extra.xml" ContentType="{SHARED_STRINGS}"/>'.encode()
        types = "[Content_Types].xml"
        parts[types] = parts[types].replace(b"<Override", entry + b"<Override", 1)

    shop = read(repacked(workbook(edit, S=ROWS), share), "a.xlsx")
    assert (shop.jobs, shop.job_names) == ((*JOBS, ({0: 7},)), ("A", "旋盤"))


def test_vast_but_empty_ranges_cost_nothing(read, refusal, workbook):
    data = workbook(S=ROWS)
    vast = b'<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
    vast += b'<mergeCells><mergeCell ref="F9:XFD1048576"/></mergeCells>'
    assert read(replaced(data, b"</sheetData>", vast), "a.xlsx").jobs == JOBS
    far = b'<row r="9"><c r="XFD9"><v>1</v></c></row></sheetData>'
    assert "limit" in refusal(replaced(data, b"</sheetData>", far), "a.xlsx")


@pytest.mark.parametrize(
    ("old", "new", "is_read"),
    [
        (b'ref="A1:D3"', b'ref="A1:XFD1048576"', True),
        (
            b"</sheetData>",
            b'</sheetData><hyperlinks><hyperlink ref="A1:XFD99999"/></hyperlinks>',
            True,
        ),
        (
            b"</sheetData>",
            b'</sheetData><mergeCells><mergeCell ref="D3:XFD1048576"/></mergeCells>',
            False,
        ),
        (b"</sheetData>", b'<row r="2000000000"/></sheetData>', False),
        (b"</sheetData>", b'<row><c r="XFD9"/></row>' * 50_000 + b"</sheetData>", False),
        (b"</sheetData>", b"<row><c/><c/></row>" * 500_000 + b"</sheetData>", False),
    ],
    ids=["dimension", "link", "merged value", "far row", "far cells", "many cells"],
)
def test_what_is_vast_is_read_or_refused_quickly(read, refusal, workbook, old, new, is_read):
    data, started = replaced(workbook(S=ROWS), old, new), time.process_time()
    if is_read:
        assert read(data, "a.xlsx").jobs == JOBS
    else:
        assert "limit of 250,000 cells" in refusal(data, "a.xlsx")
    assert time.process_time() - started < 5


def test_archives_that_unpack_too_far(refusal, workbook):
    bomb = repacked(workbook(S=ROWS), lambda parts: parts.update(z=bytes(21_000_000)))
    assert "unpacks to over the limit of 20 MB" in refusal(bomb, "a.xlsx")
    lie = bomb.replace(struct.pack("<I", 21_000_000), struct.pack("<I", 100))
    assert "damaged" in refusal(lie, "a.xlsx")
    entity = b'<!DOCTYPE x [<!ENTITY a "aaaa">]><worksheet'
    assert "damaged" in refusal(replaced(workbook(S=ROWS), b"<worksheet", entity), "a.xlsx")


def test_other_archives(refusal, workbook):
    def to_ods(parts):
        parts.clear()
        parts["content.xml"] = b"<document/>"

    assert "OpenDocument" in refusal(repacked(workbook(S=ROWS), to_ods), "a.ods")
    assert "damaged" in refusal(workbook(S=ROWS)[:-40], "a.xlsx")


def test_the_template_is_current_and_loads_without_a_warning(tmp_path):
    make_template.write(tmp_path / "new.xlsx")
    paths = (DATA / "template.xlsx", tmp_path / "new.xlsx")
    old, new = ([list(s.rows()) for s in worksheets(path.read_bytes())] for path in paths)
    assert old == new
    shop = ft.load(paths[0])
    assert (shop.job_names, shop.machine_names[0], shop.unit) == (
        ("Shaft", "Gear", "Housing"),
        "Lathe",
        "h",
    )
    assert shop.jobs[0][0] == {0: 2, 1: 3.5} and shop.release == (0, 0, 1)
    assert "Warning" not in " ".join(shop.notes)
