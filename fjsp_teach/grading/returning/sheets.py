"""CSV files in which text stays text."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

from fjsp_teach.grading.safe_text import as_spreadsheet_text

#: Moodle's dash for "no date", and a negative mark, are no formulas and must not change.
_HARMLESS = re.compile(r"[ -]*|-\d+([.,]\d+)?%?")


def csv_bytes(table: Iterable[Sequence[str]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows([_guarded(value) for value in row] for row in table)
    # Excel reads UTF-8 only after a byte-order mark, which a file of plain ASCII can do without.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def _guarded(value: str) -> str:
    return value if _HARMLESS.fullmatch(value) else as_spreadsheet_text(value)
