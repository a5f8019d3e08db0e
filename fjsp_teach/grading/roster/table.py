"""The tables that a roster's file may hold."""

from collections.abc import Callable
from pathlib import Path

from fjsp_teach import spreadsheets, workbooks
from fjsp_teach.errors import InputError
from fjsp_teach.spreadsheets import Sheet

Table = list[list[str]]

_MOST_ROWS = 20_000
#: With Cyrillic, Greek and Hebrew, so that none of these passes for Western.
_CODE_PAGES = [*spreadsheets.CODE_PAGES, "cp1251", "cp1253", "cp1255"]


def readings(path: Path, encoding: str | None, tell: Callable[[str], None]) -> list[Table]:
    """Each table that the file may be: one for each worksheet, or for each likely delimiter."""
    data = spreadsheets.contents(path)
    if workbooks.is_workbook(data):
        return [_table(sheet) for sheet in workbooks.worksheets(data) if not sheet.hidden]
    text, guess = spreadsheets.text_of(data, encoding, _CODE_PAGES)
    if guess == "cp1252":
        tell(spreadsheets.doubt_about(text, guess))
    elif guess:  # names go back to the LMS, and a guess among the others is often wrong
        doubt = spreadsheets.doubt_about(text, guess)
        raise InputError(f"{doubt} If it is right, confirm it with --encoding {guess}.")
    tables, faults = [], []
    for sheet in spreadsheets.delimited_sheets(text) or [spreadsheets.delimited_sheet(text, ",")]:
        try:
            tables.append(_table(sheet))
        except InputError as error:
            faults.append(error)
    if faults and not any(len(row) > 1 for table in tables for row in table):
        raise faults[0]
    return tables


def _table(sheet: Sheet) -> Table:
    """With the empty rows, so that a message can give a row's number."""
    table: Table = []
    for number, cells in sheet.rows():
        if number > _MOST_ROWS:
            raise InputError(f"It has more than {_MOST_ROWS:,} rows.")
        table += [[] for _ in range(len(table) + 1, number)]
        table.append([c.shown if isinstance(c, workbooks.Faulty) else str(c) for c in cells])
    return table
