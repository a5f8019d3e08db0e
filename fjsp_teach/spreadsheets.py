"""What shops' tables and rosters share: from bytes to text to rows, and from rows to CSV."""

import csv
import io
import math
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from fjsp_teach.errors import InputError

Row = tuple[int, list[str]]  # its number from 1, and its cells

MAX_BYTES = 20_000_000
MAX_COLUMNS = 2_000
CODE_PAGES = ["cp1252", "gb18030", "cp950", "cp932"]  # Western, GBK, Big5 and Shift-JIS

_UNICODE = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32"]
_ADVICE = "save the file as UTF-8, or name its code page with encoding= (--encoding)."
_OTHER_FORMATS = {
    b"\xd0\xcf\x11\xe0": "an old .xls workbook, or one with a password. Save it as plain .xlsx",
    b"%PDF-": "a PDF. Copy its table into a spreadsheet",
    b"MATLAB ": "a MATLAB .mat file. Export it with writetable",
    b"{\\rtf": "rich text. Save it as plain text",
    b"\x1f\x8b": "compressed with gzip. Unpack it",
    b"Rar!": "a RAR archive. Unpack it",
    b"7z\xbc\xaf": "a 7-Zip archive. Unpack it",
    b"\x89PNG": "a picture. Type its table into a spreadsheet",
    b"\xff\xd8\xff": "a picture. Type its table into a spreadsheet",
    b"version https://git-lfs": "a Git LFS pointer. Download the file that it stands for",
}
_FORMULA = re.compile(r"\s*[-=+@＝＋－＠]")
#: Moodle's dash for "no date", and a negative mark, are no formulas and must not change.
_HARMLESS = re.compile(r"[ -]*|-\d+([.,]\d+)?%?")


class TooLarge(InputError):
    """No other way to read the file is worth trying."""


@dataclass
class Sheet:
    """A worksheet or a CSV file. `rows()` gives those that are not empty, one at a time."""

    rows: Callable[[], Iterator[Row]]
    title: str = ""
    delimiter: str = ""
    hidden: bool = False
    has_hidden_cells: bool = False

    def place(self, row: int, column: int | None = None) -> str:
        if self.delimiter:
            return f"line {row}" + ("" if column is None else f", column {letters(column)}")
        where = f"row {row}" if column is None else f"cell {letters(column)}{row}"
        return f"sheet {self.title!r}, {where}"


def letters(column: int) -> str:
    """0 is A, and 26 is AA."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def contents(path: Path) -> bytes:
    """A file's bytes, but never more than it takes to see that it is too large."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except (OSError, ValueError) as error:
        cause = "it is a folder" if path.is_dir() else getattr(error, "strerror", error)
        raise InputError(f"Cannot read {path}: {cause}.") from None


def check_size(size: int, verb: str = "is") -> None:
    if size > MAX_BYTES:
        raise TooLarge(f"The file {verb} over the limit of {MAX_BYTES // 10**6} MB.")


def check_width(columns: int) -> None:
    if columns > MAX_COLUMNS:
        raise TooLarge(f"The table is over the limit of {MAX_COLUMNS:,} columns.")


def text_of(data: bytes, encoding: str | None, code_pages: list[str]) -> tuple[str, str]:
    """The text of a file, and its code page if one of `code_pages` had to be guessed."""
    check_size(len(data))
    for start, what in _OTHER_FORMATS.items():
        if data.startswith(start):
            raise InputError(f"This is {what}.")
    codec = encoding or _likeliest_encoding(data, code_pages)
    try:
        text = data.decode(codec)
    except LookupError:
        raise InputError(f"Unknown encoding {codec!r}. Try cp1252, gbk or big5.") from None
    except UnicodeError:
        raise InputError(f"This is not {codec} text. Check the name of its code page.") from None
    if "\0" in text:
        raise InputError("This is not a text file, or it is damaged.")
    if text.startswith("\ufeff"):  # files that were joined have a byte-order mark each
        text = text.replace("\ufeff", "")
    text = text.rstrip("\x1a")  # the end-of-file mark of DOS
    return text, "" if encoding or codec in _UNICODE else codec


def _likeliest_encoding(data: bytes, code_pages: list[str]) -> str:
    from charset_normalizer import from_bytes

    matches = from_bytes(data, cp_isolation=_UNICODE + code_pages, threshold=math.inf)
    if not matches:
        raise InputError(f"This is not a text file that the kit knows. If it is text, {_ADVICE}")
    # The best match comes first, but for a few short names it can outrank valid UTF-8.
    return max(matches, key=lambda m: m.encoding == "utf_8" and "\0" not in str(m)).encoding


def doubt_about(text: str, code_page: str) -> str:
    """Lets the user judge a guessed code page by one word."""
    found = re.search(r"[^\0-\x7f]\w{0,8}", text)
    start, end = found.span() if found else (0, 0)
    word = re.split(r"\W", text[max(start - 8, 0) : start])[-1] + text[start:end]
    return (
        f"The file is not UTF-8. It was read as {code_page}, which gives {word!r}."
        f" If that is garbled, {_ADVICE}"
    )


def delimited_sheets(text: str) -> list[Sheet]:
    """A sheet for each delimiter that the text may have, the likeliest first.

    Commas may be those of lists or decimals, so another mark on every line comes before them.
    """
    start = text[:20_000]
    lines = start.strip().splitlines()[:20]

    def likelihood(mark: str) -> tuple[bool, int]:
        return mark != "," and all(mark in line for line in lines), start.count(mark)

    marks = sorted((mark for mark in ",;\t|" if mark in start), key=likelihood, reverse=True)
    return [delimited_sheet(text, mark) for mark in marks]


def delimited_sheet(text: str, delimiter: str) -> Sheet:
    # The csv module allows no spaces after a closing quotation mark.
    text = re.sub(rf'"(?<!"")[ \xa0]+(?=[{delimiter}\r\n]|\Z)', '"', text)
    return Sheet(partial(_rows, text, delimiter), delimiter=delimiter)


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    lines = io.StringIO(text, newline="")
    # Strict, or one stray quotation mark would swallow the rest of the file into a cell.
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            if any(cells[MAX_COLUMNS:]):
                check_width(len(cells))
            if any(cells):
                yield number, cells[:MAX_COLUMNS]
    except csv.Error as error:
        raise InputError(
            f"line {number + 1}: The cells cannot be told apart ({error})."
            " Look for a quotation mark without its partner."
        ) from None


def as_text(cell: str) -> str:
    """An apostrophe keeps a spreadsheet from running a name as a formula."""
    return f"'{cell}" if _FORMULA.match(cell) and not _HARMLESS.fullmatch(cell) else cell


def without_apostrophe(cell: str) -> str:
    """Undoes `as_text`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else str(cell)


def csv_bytes(table: Iterable[Iterable[str]]) -> bytes:
    """A CSV file in which text stays text."""
    file = io.StringIO()
    csv.writer(file).writerows(map(as_text, row) for row in table)
    text = file.getvalue()
    # Excel reads UTF-8 only after a byte-order mark, which a file of plain ASCII can do without.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")
