"""The students on a roster."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from fjsp_teach.errors import InputError
from fjsp_teach.grading.names import some, spellings, squeezed
from fjsp_teach.grading.roster.headings import understand
from fjsp_teach.grading.roster.table import Table, readings

_PARTICIPANT = re.compile(r"\D+?(\d+)")
_ROUNDED = re.compile(r"\d([.,]\d+)?E\+\d+")


@dataclass(eq=False)
class Person:
    row: int  # in the table, from 0
    id: str
    name: str
    keys: set[str] = field(default_factory=set)  # every id, login and address
    group: str = ""

    @property
    def label(self) -> str:
        return self.name or self.id

    @property
    def identity(self) -> str:
        """No two students on one roster have the same."""
        return key(self.id) or self.name


def key(text: str) -> str:
    """An id without what spreadsheets and Brightspace add to it, or take from it."""
    text = text.strip().casefold().lstrip("#'").removeprefix('="').removesuffix('"')
    number = re.fullmatch(r"0*(\d+)([.,]0+)?", text)
    return number[1] if number else text


class Roster:
    def __init__(self, table: Table) -> None:
        """The headings are the row near the top that says most. Titles may stand above it."""
        self.table = table
        tried = [(at, found) for at, row in enumerate(table[:20]) if (found := understand(row))]
        if not tried:
            top = next((row for row in table if any(row)), ["nothing"])
            raise InputError(
                "No row of headings says who the students are. Give the LMS's own export, or a "
                f"table with a column id, username, email or name. It begins: {some(top):.120}."
            )
        self.top, self.headings = max(tried, key=lambda pair: pair[1].understood)
        self.lms = self.headings.lms
        self.header = [text.strip() for text in table[self.top]]
        self.width = max(at + 1 for at, text in enumerate(self.header) if text)
        self.points_row: int | None = None  # Canvas's "Points Possible"
        self.people: list[Person] = []
        for at in range(self.top + 1, len(table)):
            self._take(at)
        if not self.people:
            raise InputError("It has headings, but no students.")
        self._refuse_twins()

    def cell(self, row: int, column: int | str | None) -> str:
        """The column is a place, or a meaning such as "group"."""
        place = self.headings.columns.get(column) if isinstance(column, str) else column
        cells = self.table[row]
        return "" if place is None or place >= len(cells) else cells[place].strip()

    def entry(self, person: Person, meaning: str) -> str:
        """A student's cell. It is empty where Moodle writes a dash."""
        text = self.cell(person.row, meaning)
        return text if text.strip("'- ") else ""

    def _take(self, row: int) -> None:
        cells = [text.strip() for text in self.table[row]]
        if not squeezed("".join(cells)) or cells == self.header:
            return
        if any(cells[self.width :]):
            raise InputError(
                f"Row {row + 1} has more cells than there are headings. A name that holds a comma "
                "needs quotation marks."
            )
        ids = [self.cell(row, column) for column in self.headings.ids]
        parts = self.cell(row, "first"), self.cell(row, "last")
        name = " ".join(parts).strip() if all(parts) else self.cell(row, "name") or "".join(parts)
        if self.lms == "canvas" and not ids[0]:
            if "pointspossible" in map(squeezed, cells):
                self.points_row = row
            return
        if self.lms == "canvas" and squeezed(name) in ("studenttest", "teststudent"):
            return
        goes_by_name = name and self.lms == "plain"
        if not any(ids) and not goes_by_name:
            return
        main = next(filter(None, ids), "")
        if _ROUNDED.fullmatch(main):
            raise InputError(f"Row {row + 1}: a spreadsheet has rounded the id to {main}.")
        if self.lms == "moodle" or main.startswith("Participant "):
            participant = _PARTICIPANT.fullmatch(ids[0])
            if not participant:
                raise InputError(f"Row {row + 1}: {ids[0]!r:.60} is not like 'Participant 12'.")
            main = participant[1]
        keys = {key(each) for text in (main, *ids) for each in (text, text.partition("@")[0])}
        group = self.cell(row, "group")
        self.people.append(Person(row, main.lstrip("#"), name, keys - {""}, group))

    def _refuse_twins(self) -> None:
        first: dict[str, Person] = {}
        for person in self.people:
            other = first.setdefault(person.identity, person)
            if other is not person:
                raise InputError(
                    f"Rows {other.row + 1} and {person.row + 1} are both "
                    f"{person.id or person.name}. Each student needs one row, with their own id."
                )


def with_columns_of(old: Roster, new: Roster, tell: Callable[[str], None]) -> Table:
    """A fresh export lacks the columns that the lecturer had added, so they are carried over."""
    table, place = [list(row) for row in new.table], new.width
    earlier = {person.identity: person for person in old.people}
    pairs = [(now, earlier[now.identity]) for now in new.people if now.identity in earlier]
    if old.lms != new.lms:  # then an id may be another kind of number
        pairs = [(now, was) for now, was in pairs if squeezed(was.name) in spellings(now.name)]
    added = ["extension"] if old.lms == "moodle" else ["extension", "group"]
    for meaning in added:
        values = {now.row: old.entry(was, meaning) for now, was in pairs}
        if meaning in new.headings.columns or not any(values.values()):
            continue
        for row, cells in enumerate(new.table):
            is_heading = cells == new.table[new.top]
            value = meaning if is_heading else values.get(row, "")
            table[row] = (table[row] + [""] * place)[:place] + [value]
        place += 1
        tell(f"The column {meaning!r} is kept from the earlier roster. To drop it, give it empty.")
    return table


def read_roster(path: Path, encoding: str | None, tell: Callable[[str], None]) -> Roster:
    try:
        tables = readings(path, encoding, tell)
        return Roster(max(tables, key=_understood, default=[]))
    except InputError as error:
        raise InputError(f"{path} cannot be used as a roster. {error}") from None


def _understood(table: Table) -> int:
    rows = filter(None, map(understand, table[:20]))
    return max((found.understood for found in rows), default=0)
