"""From a CSV file or a workbook, however it was saved, to rows of text."""

import codecs
import csv
import io
import re
import warnings
from collections.abc import Callable
from pathlib import Path

from fjsp_teach.errors import InputError

Table = list[list[str]]

_LARGEST = 20_000_000
_MOST_ROWS, _MOST_COLUMNS = 20_000, 2_000
_MARKS = {  # UTF-32 first, as its mark begins with UTF-16's
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8",
}
#: Western text has its accents one or two at a time, beside plain letters.
_WESTERN = re.compile(r"(?<=[A-Za-z])[À-ÿŒœŠšŽž]{1,2}|[À-ÿŒœŠšŽž]{1,2}(?=[A-Za-z])|[\xa0–—‘’“”º°à]")


def readings(path: Path, encoding: str | None, tell: Callable[[str], None]) -> list[Table]:
    """Each table that the file may be: one for each worksheet, or for each likely delimiter."""
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST + 1)
    except OSError as error:
        raise InputError(f"It cannot be read: {error.strerror}.") from error
    if len(data) > _LARGEST:
        raise InputError("It is larger than 20 MB.")
    if data.startswith(b"PK"):
        return _worksheets(data)
    if data.startswith((b"\xd0\xcf\x11\xe0", b"%PDF")):
        raise InputError("It is an old .xls workbook or a PDF. Save it as CSV or .xlsx.")
    text = _text(data, encoding, tell).replace("\ufeff", "").rstrip("\x1a")
    tables, faults = [], []
    for delimiter in sorted(",;\t|", key=text.count, reverse=True):
        if delimiter == "," or delimiter in text:
            try:
                tables.append(_split(text, delimiter))
            except InputError as error:
                faults.append(error)
    if faults and all(max(map(len, table), default=0) < 2 for table in tables):
        raise faults[0]
    return tables


def _text(data: bytes, encoding: str | None, tell: Callable[[str], None]) -> str:
    marked = next((name for marks, name in _MARKS.items() if data.startswith(marks)), None)
    if not marked and data[:400].count(0) > len(data[:400]) / 4:
        marked = "utf-16-be" if data[0] == 0 else "utf-16-le"
    try:
        return data.decode(marked or encoding or "utf-8")
    except LookupError:
        raise InputError(f"Unknown --encoding {encoding!r}. Try cp1252 or gbk.") from None
    except UnicodeError:
        text = data.decode("cp1252", "replace")
    if marked or encoding or not _WESTERN.sub("", text).isascii():
        raise InputError(
            f"It is not {marked or encoding or 'UTF-8'} text. Save it as 'CSV UTF-8', or name its "
            "code page, as in --encoding gbk."
        )
    example = re.findall(r"\w*[^\0-\x7f]\w*", text)[0]
    tell(f"The roster is read as cp1252, which gives {example!r}. If wrong, give --encoding.")
    return text


def _split(text: str, delimiter: str) -> Table:
    text = re.sub(rf'(?<!")"[ \xa0]+(?=[{delimiter}\r\n]|\Z)', '"', text)
    text = re.sub(rf'(^|[{delimiter}\n]) +(?="[^{delimiter}\r\n])', r"\1", text)
    # Strict, or one stray quotation mark would swallow the students below it.
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True)
    table: Table = []
    try:
        table.extend(reader)
    except csv.Error as error:
        raise InputError(
            f"Row {len(table) + 1}: the cells cannot be told apart ({error}). Look for a "
            "quotation mark without its partner."
        ) from None
    return table


def _worksheets(data: bytes) -> list[Table]:
    import openpyxl

    tables = []
    try:
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs state them wrongly
                rows = sheet.iter_rows(max_row=_MOST_ROWS + 1, values_only=True)
                cells = [[_shown(value) for value in row[:_MOST_COLUMNS]] for row in rows]
                tables += [cells] if sheet.sheet_state == "visible" else []
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError("It is no whole .xlsx workbook. Save it as CSV or .xlsx.") from error
    if any(len(table) > _MOST_ROWS for table in tables):
        raise InputError(f"It has more than {_MOST_ROWS:,} rows.")
    return tables


def _shown(value: object) -> str:
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else str(value)
