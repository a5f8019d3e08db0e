"""Notes that tell the user how a table was read, and what in it looks wrong."""

from collections.abc import Iterable

from fjsp_teach.files.cells import some
from fjsp_teach.files.tables.headings import Table, machine_number
from fjsp_teach.files.tables.lists import items
from fjsp_teach.files.tables.names import Names
from fjsp_teach.files.tables.routes import Step
from fjsp_teach.files.tables.sheets import Row
from fjsp_teach.files.tables.wide import unmodelled


def describe(table: Table, layout: str, columns: list[int], notes: list[str]) -> None:
    unused = {"start", "end"} | ({"machine"} if layout == "wide" else set())
    roles = {role: column for role, column in table.columns.items() if role not in unused}
    parts = [
        f"{role} from {table.headings[c]!r:.40}" for role, c in roles.items() if role != "format"
    ]
    notes.insert(0, f"Read as a table in the {layout} layout: {', '.join(parts)}.")
    ignored = [
        h for c, h in enumerate(table.headings) if h and c not in (*roles.values(), *columns)
    ]
    if ignored:
        notes.append(f"Ignored the columns {some(ignored)}.")
    if {"start", "end"} <= set(table.columns):
        notes.append("Warning: this may be a schedule, which shows only one machine's time each.")
    if serious := [heading for heading in ignored if unmodelled(heading)]:
        notes.append(f"Warning: the kit does not model {some(serious)}. Times are taken as given.")


def cross_check(table: Table, routes: list[list[Step]], machines: Names, notes: list[str]) -> None:
    """A wide table may also list each operation's machines, as the paper's appendix does."""
    if (column := table.columns.get("machine")) is None:
        return

    def keys(names: Iterable[str]) -> set[object]:
        return {name.lower() if (n := machine_number(name)) is None else n for name in names}

    differ = [
        table.sheet.place(number)
        for step in (step for route in routes for step in route)
        for number, cells in step.rows
        if keys(items(cells[column])) != keys(machines.names[m] for m in step.choices)
    ]
    if differ:
        notes.append(
            f"Warning: the machines listed differ from those with times at {some(differ, 4)}."
            " The times were used."
        )


def warn_of_short_rows(table: Table, rows: list[Row], last: int, notes: list[str]) -> None:
    """Where a comma was forgotten, the times after it have slipped to other machines."""
    if table.sheet.delimiter:
        used = {number for number, cells in rows if len({*cells} - {""}) > 1 or cells[last]}
        short = [n for n, cells in table.rows() if len(cells) <= last and n in used]
        if short:
            places = some(map(table.sheet.place, short), 4)
            notes.append(f"Warning: too few cells at {places}. The last ones were taken as blank.")
