"""The sheets of an .xlsx workbook, read by openpyxl once its size is known to be safe."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any

from fjsp_teach.errors import InputError
from fjsp_teach.spreadsheets import Sheet, TooLarge, check_size, check_width

MAX_CELLS = 250_000  # openpyxl needs about two seconds for these

Grid = dict[int, dict[int, str]]  # row -> column -> cell, both from 1

_DAMAGED = "The workbook is damaged or has a password. Open it and save it again as .xlsx."
_DATE = (
    "The cell is formatted as a date, a time of day or a percentage. Type a plain number"
    " (1.5 for 1:30), or format the cell as text before typing a label such as 1-2."
)
_UNCALCULATED = "The formula has no stored result. Open the workbook and save it again."
_PERCENTAGE = re.compile(r'(?:[^"\\%]|"[^"]*"|\\.)*+%')  # a % that is not quoted

# openpyxl's streaming mode does not report these. Its other mode builds every merged cell.
_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]+\d+:[A-Z]+\d+)""")
_HIDDEN = re.compile(rb""" hidden=["'](1|true)""")
_FORMULA = re.compile(rb"[<:]f[ />]")
_CELL_OR_ROW = re.compile(rb"[<:](?:c|row)[ />]")


class Numeric(str):
    """A cell that a workbook stores as a number, so that its decimal point is beyond doubt."""


class Faulty(str):
    """A cell that is no name and no number, such as a date. Its text is the reason."""

    shown = ""  # what the cell holds


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def worksheets(data: bytes) -> list[Sheet]:
    check_size(len(data))
    try:
        _check_archive(zipfile.ZipFile(io.BytesIO(data)))
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that it drops
            as_typed = cache(partial(_open, data, data_only=False))
            return [_sheet(sheet, as_typed) for sheet in _open(data, data_only=True).worksheets]
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(_DAMAGED) from error


def _check_archive(archive: zipfile.ZipFile) -> None:
    names = archive.namelist()
    if not any(name.startswith("xl/") for name in names):
        kind = "an OpenDocument file" if "content.xml" in names else "an archive, but no .xlsx file"
        raise InputError(f"This is {kind}. Unpack it, or save it as .xlsx or CSV.")
    check_size(sum(part.file_size for part in archive.infolist()), "unpacks to")
    cells = 0
    for part in archive.infolist():
        with archive.open(part) as stream:
            xml = stream.read(part.file_size + 1)  # bounded, in case the size is given wrongly
        if "worksheets" in part.filename:
            cells += len(_CELL_OR_ROW.findall(xml))
            _check_cells(cells)


def _check_cells(count: int) -> None:
    if count > MAX_CELLS:
        raise TooLarge(
            f"The workbook is over the limit of {MAX_CELLS:,} cells, with those that are merged or"
            " only formatted. Save the sheet as CSV."
        )


def _open(data: bytes, data_only: bool) -> Any:
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(data), read_only=True, data_only=data_only, keep_links=False)


def _sheet(sheet: Any, as_typed: Callable[[], Any]) -> Sheet:
    """`as_typed` opens the workbook again, to tell a formula without a result from a blank."""
    with sheet._get_source() as source:
        xml = source.read()
    formulas = set()
    if _FORMULA.search(xml):
        typed = _cells(as_typed()[sheet.title])
        formulas = {(cell.row, cell.column) for cell in typed if cell.data_type == "f"}
    grid: Grid = {}
    for cell in _cells(sheet):
        if text := _text(cell, (cell.row, cell.column) in formulas):
            grid.setdefault(cell.row, {})[cell.column] = text
    _spread(grid, [area.decode() for area in _MERGED.findall(xml)])
    rows = []
    for number, cells in grid.items():
        check_width(max(cells))
        rows.append((number, [cells.get(column + 1, "") for column in range(max(cells))]))
    return Sheet(
        partial(iter, rows),
        sheet.title,
        hidden=sheet.sheet_state != "visible",
        has_hidden_cells=bool(_HIDDEN.search(xml)),
    )


def _cells(sheet: Any) -> Iterator[Any]:
    """The cells that the file holds."""
    from openpyxl.cell.read_only import EMPTY_CELL

    sheet.reset_dimensions()  # some programs state them wrongly
    count = 0
    for row in sheet.iter_rows():
        count += 1 + len(row)
        _check_cells(count // 20)  # openpyxl fills each gap between cells or rows, but quickly
        yield from (cell for cell in row if cell is not EMPTY_CELL)


def _spread(grid: Grid, merged: list[str]) -> None:
    """Give each cell of a merged range the range's value, as a reader sees it."""
    from openpyxl.utils import range_boundaries

    count = 0
    for left, top, right, bottom in map(range_boundaries, merged):
        if value := grid.get(top, {}).get(left):
            count += (right - left + 1) * (bottom - top + 1)
            _check_cells(count)
            for row in grid.keys() & range(top, bottom + 1):
                grid[row] |= dict.fromkeys(range(left, right + 1), value)


def _text(cell: Any, is_formula: bool) -> str:
    from openpyxl.utils.escape import unescape

    if cell.value is None:
        return Faulty(_UNCALCULATED) if is_formula and cell.data_type == "n" else ""
    shown = f"{cell.value:.15g}" if isinstance(cell.value, float) else str(cell.value)
    if cell.data_type == "e":
        fault = Faulty(f"The cell shows the error {shown:.20}. Mend its formula.")
    elif cell.data_type not in ("n", "d"):
        return unescape(shown)
    elif cell.data_type == "d" or _PERCENTAGE.match(cell.number_format):
        fault = Faulty(_DATE)
    else:
        return Numeric(shown)
    fault.shown = shown
    return fault
