"""A grid of cells, and how to get one from delimited text."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache

from fjsp_teach.errors import InputError
from fjsp_teach.files.options import MAX_COLUMNS

Row = tuple[int, list[str]]  # its number from 1, and its cells


@dataclass
class Sheet:
    """A worksheet or a CSV file. `rows()` reads afresh and lazily, so a refusal can come early.

    `rows(width)` may save time by leaving out the cells after the first `width`.
    """

    rows: Callable[..., Iterator[Row]]
    title: str = ""
    delimiter: str = ""
    hidden: bool = False
    remarks: list[str] = field(default_factory=list)

    def place(self, row: int, column: int | None = None) -> str:
        if self.delimiter:
            return f"line {row}" + ("" if column is None else f", column {letters(column)}")
        where = f"row {row}" if column is None else f"cell {letters(column)}{row}"
        return f"sheet {self.title!r}, {where}"


def letters(column: int) -> str:
    """0 is A, and 26 is AA."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def too_wide() -> InputError:
    return InputError(f"The table is over the limit of {MAX_COLUMNS:,} columns (1,000 machines).")


def delimited(text: str, delimiter: str) -> Sheet:
    @cache
    def tidied() -> bytes:
        return re.sub(rf'"(?<!"")[ \xa0]+(?=[{delimiter}\n]|\Z)', '"', text).encode(
            errors="replace"
        )

    def rows(width: int = 0) -> Iterator[Row]:
        lines = io.TextIOWrapper(io.BytesIO(tidied()), encoding="utf-8")
        # Strict, or one stray quotation mark would swallow the rest of the file into a cell.
        reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True)
        number = 0
        try:
            for cells in filter(any, reader):
                if len(cells) > MAX_COLUMNS:
                    if any(cells[MAX_COLUMNS:]):
                        raise too_wide()
                    del cells[MAX_COLUMNS:]
                yield (number := reader.line_num), cells
        except csv.Error as error:
            raise InputError(
                f"line {number + 1}: The cells cannot be told apart ({error})."
                " Look for a quotation mark without its partner."
            ) from None

    return Sheet(rows, delimiter=delimiter)
