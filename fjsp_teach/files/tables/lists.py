"""The lists layout: a cell of machines, such as [3,4,1], beside a cell of times."""

import re
from collections.abc import Iterator

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import Faulty, clean, plain
from fjsp_teach.files.options import at
from fjsp_teach.files.tables.headings import Table, machine_number
from fjsp_teach.files.tables.sheets import Row

_BRACKETED = re.compile(r"[\[({【（［](.*)[\])}】）］]")
_SEPARATOR = r"\s*[;；|/、或]\s*| (?i:or) "
_COMMA = r"\s*[,，]\s*"
_SEVERAL = re.compile(r"m\d+ ?([-–~～+&]|and|to|和|至) ?m\d+.*|(all|any)( machines?)?|任意|全部")


def items(cell: str) -> list[str]:
    """The machines in a cell such as [3, 4], "M1 M2" or Lathe/Mill."""
    inside = found[1] if (found := _BRACKETED.fullmatch(cell)) else cell
    parts = [clean(part.strip("'\" ")) for part in re.split(f"{_SEPARATOR}|{_COMMA}", inside)]
    if len(parts) == 1 and all(machine_number(word) is not None for word in parts[0].split()):
        return parts[0].split()
    return parts


def _listed_times(cell: str, wanted: int, decimal: str | None) -> list[str]:
    inside = clean(found[1]) if (found := _BRACKETED.fullmatch(cell)) else cell
    space = r" (?=[-+.\d])"
    parts = re.split(f"{_SEPARATOR}|{_COMMA}|{space}", inside)
    if len(parts) != wanted and ", " not in inside and (wanted > 1 or decimal == ","):
        others = re.split(f"{_SEPARATOR}|{space}", inside)  # 2,5; 3,5 has decimal commas
        parts = others if len(others) == wanted else parts
    return [cell] if parts == [cell] else [part.strip("'\"") for part in parts]


def has_lists(table: Table, rows: list[Row], notes: list[str]) -> bool:
    """Whether the machine cells are lists, and not just names such as 'Saw, large'."""
    machine, duration = table.columns["machine"], table.columns["duration"]
    split = {cell: items(cell) for cell in {cells[machine] for _, cells in rows}}
    several = {c: parts for c, parts in split.items() if parts[1:] and not isinstance(c, Faulty)}
    for number, cells in rows:
        if _SEVERAL.fullmatch(cells[machine].lower()):
            raise InputError(
                f"{table.sheet.place(number, machine)}: {cells[machine]!r:.40} seems to mean"
                " several machines. An operation runs on one: list those that it may choose from."
            )
    if any(map(_BRACKETED.fullmatch, split)):
        return True
    for parts in several.values():
        if all(machine_number(part) is not None for part in parts) or split.keys() & parts:
            return True
    counts = [
        len(_listed_times(cells[duration], len(parts), None)) == len(parts)
        for _, cells in rows
        if (parts := several.get(cells[machine], []))
    ]
    if counts and sum(counts) > len(counts) / 2:
        return True
    if several:
        notes.append(f"Warning: {min(several)!r:.40} was read as the name of one machine.")
    return False


def listed_pairs(table: Table, row: Row, decimal: str | None) -> Iterator[tuple[str, str]]:
    number, cells = row
    machine_cell, time_cell = (cells[table.columns[role]] for role in ("machine", "duration"))
    with at(table.sheet.place(number)):
        for cell in (machine_cell, time_cell):
            plain(cell)  # raises for a date or an error
        machines = items(machine_cell)
        if not machines:
            raise InputError("The operation has no machine that can run it.")
        if re.fullmatch(r"\d+\.\d*[1-9]\d*", machine_cell):
            raise InputError(f"A list seems to have become the number {machine_cell}. Write [1,2].")
        times = _listed_times(time_cell, len(machines), decimal)
        if len(times) != len(machines):
            raise InputError(
                f"The list of machines has {len(machines)} ({machine_cell:.40}), but the list of"
                f" times has {len(times)} ({time_cell:.40}). Give one time for each machine."
            )
    return zip(machines, times, strict=True)
