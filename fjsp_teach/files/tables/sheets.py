"""The ways in which a text could be cut into cells."""

import io
import re
from bisect import bisect
from collections.abc import Iterator
from functools import partial

from fjsp_teach.spreadsheets import MAX_COLUMNS, Row, Sheet, check_width, delimited_sheets

#: 'Job 1' and 'M1 > M2' are one cell each, but 'M1 M2' and '3 5' are two.
_CELL = re.compile(r"\S+(?:(?:(?<![\d-])| -?>) \S+)*+")


def text_sheets(text: str) -> list[Sheet]:
    """The likeliest first, and cells that are apart by spaces last."""
    return [*delimited_sheets(text), Sheet(partial(_spaced_rows, text), delimiter=" ")]


def _spaced_rows(text: str) -> Iterator[Row]:
    """If the columns line up, a cell may hold two words, or be blank."""
    starts = _column_starts(text[:20_000].splitlines()[:60])
    above: list[str] = []
    for number, line in enumerate(io.StringIO(text), 1):
        words = line.split(None, MAX_COLUMNS)
        check_width(len(words))
        found = _padded_cells(line) if starts else []
        placed = {bisect(starts, cell.end() - 1) - 1: cell[0] for cell in found}
        if found and len(placed) == len(found):
            yield number, [placed.get(column, "") for column in range(len(starts))]
        elif words:
            above = ["", *words] if _lacks_its_job(words, above) else words
            yield number, above


def _padded_cells(line: str) -> list[re.Match[str]]:
    return list(_CELL.finditer(line)) if "  " in line.strip() else []


def _column_starts(lines: list[str]) -> list[int]:
    """Where each column begins, or nothing if the cells do not line up."""
    rows = [_padded_cells(line) for line in lines]
    spans = {cell.span() for row in rows for cell in row}
    inside = {place for start, end in spans for place in range(start + 1, end)}
    starts = sorted({start for start, _ in spans} - inside)
    widest = max(map(len, rows), default=0)
    return starts if len(starts) - widest in (0, 1) else []  # 1, if the corner is blank


def _lacks_its_job(words: list[str], above: list[str]) -> bool:
    """As 'O12 4 5' does under 'J1 O11 3 6', when a table is pasted from a paper."""
    if len(words) != len(above) - 1:
        return False
    first, job, operation = (re.sub(r"\d+", "0", cell) for cell in (words[0], *above[:2]))
    return first == operation and first not in (job, "0")
