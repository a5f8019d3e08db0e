"""A plan for reading a table: its header row, its layout, and the role of each column."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import dropwhile, islice

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import clean, plain
from fjsp_teach.files.options import TIMES, some
from fjsp_teach.files.tables.words import split_unit
from fjsp_teach.spreadsheets import Row, Sheet, letters

NAME_THE_COLUMNS = (
    "Say what the columns hold, as in columns={'job': 'HEADING'} (--columns job=HEADING)."
    " docs/data.md shows the layouts."
)
NAME_THE_LAYOUT = (
    f"{NAME_THE_COLUMNS} If a row is a whole job, say layout='flow' (--layout flow) or 'routes'."
    " If a row is its job's next operation, the layout is 'long' or 'wide'."
)
_MACHINE_WITH_TIME = re.compile(r"\W*[^\W\d]+\d+ ?([(\[] ?[\d.]+ ?[)\]]|: ?\d)|\W*\(\w+, ?[\d.]+\)")


@dataclass
class Plan:
    """The header gives a draft, and the rows complete it. If they cannot, `refusal` says why."""

    sheet: Sheet
    line: int  # the number of the header's last row, or 0 if there is no header
    headings: list[str]
    roles: list[str]  # "" for a column that has none
    layout: str = ""
    notes: list[str] = field(default_factory=list)
    doubt: str = ""  # a guess which, if wrong, would explain a fault in the rows
    refusal: InputError | None = None
    own: bool = False  # the kit wrote this table, so its names are exact and its order deliberate
    rows: list[Row] = field(default_factory=list)  # the operations, tidied
    stops: list[Row] = field(default_factory=list)  # the rows about machines, if it is our own
    origin: str = ""  # where two matrices were found
    labels: list[tuple[str, str]] = field(default_factory=list)  # each row's job and operation

    def __str__(self) -> str:
        used = [role for role in dict.fromkeys(self.roles) if role not in ("", "ignore")]
        parts = [f"{role} from {self.names(self.having(role))}" for role in used]
        if ignored := self.having("", "ignore"):
            parts.append(f"ignored {self.names(ignored)}")
        header = f"header at {self.sheet.place(self.line)}" if self.line else "no header"
        how = self.origin or f"{header}; {'; '.join(parts)}"
        return f"Read as a table in the {self.layout} layout: {how}."

    def is_known(self) -> bool:
        return len(set(self.roles) - {""}) > 1 or "operation" in self.roles

    def having(self, *roles: str) -> list[int]:
        return [column for column, role in enumerate(self.roles) if role in roles]

    def column(self, role: str) -> int | None:
        return self.roles.index(role) if role in self.roles else None

    def cells(self, column: int) -> list[str]:
        return [cells[column] for _, cells in self.rows]

    def below(self) -> Iterator[Row]:
        """The rows under the header, as they stand."""
        return dropwhile(lambda row: row[0] <= self.line, self.sheet.rows())

    def first_rows(self, count: int) -> list[list[str]]:
        rows = (cells + [""] * len(self.roles) for _, cells in islice(self.below(), count))
        return [list(map(clean, cells[: len(self.roles)])) for cells in rows]

    def name(self, column: int) -> str:
        return f"{self.headings[column]!r:.40}" if self.headings[column] else by_letter(column)

    def names(self, columns: list[int]) -> str:
        return some(map(self.name, columns))

    def machine(self, column: int) -> str:
        heading = self.headings[column]
        return split_unit(heading)[0] or heading or f"M{self.having(TIMES).index(column) + 1}"

    def find(self, name: str) -> list[int]:
        """The columns that a name in an option could mean."""
        return self._columns.get(plain(clean(name)), [])

    @cached_property
    def _columns(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for column, heading in enumerate(map(str, self.headings)):
            for name in {heading, split_unit(heading)[0], by_letter(column)} - {""}:
                found.setdefault(plain(name), []).append(column)
        return found

    def place(self, row: int, column: int | None = None) -> str:
        return self.sheet.place(row, None if column == -1 else column)

    def fault(self, message: str, row: int = 0, column: int | None = None) -> InputError:
        return InputError(f"{self.place(row or self.line or 1, column)}: {message}")

    def unclear(self, cause: str, advice: str = NAME_THE_COLUMNS) -> InputError:
        """A refusal that lists the headings, so that the user can name them."""
        names = some(map(self.name, range(len(self.headings))), 30)
        found = f"The headings are {names}." if self.line else "No row is a header."
        if any(_MACHINE_WITH_TIME.match(cell) for row in self.first_rows(3) for cell in row):
            advice = (
                "A machine with its time in one cell, as in M1(3), is a layout that is not read."
            )
        return self.fault(f"{cause} {found} {advice}")

    def warn(self, message: str) -> None:
        self.notes.append(f"Warning: {message}")


def by_letter(column: int) -> str:
    return f"column {letters(column)}"
