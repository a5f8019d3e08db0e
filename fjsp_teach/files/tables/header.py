"""The draft of a plan: which row is the header, and what its words and the user say."""

import re
from itertools import islice, zip_longest

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import UNIT, clean, counts, is_number
from fjsp_teach.files.options import TIMES, Options, how_to_set, some
from fjsp_teach.files.tables import words
from fjsp_teach.files.tables.plan import Plan
from fjsp_teach.spreadsheets import Row, Sheet

_FIRST_LABEL = re.compile(r"[ojp]\D{0,3}0?[01₁]\D{0,3}0?[01₁]\W?", re.I)  # O11, j0101, J1-O1
_LIKE_A_LABEL = re.compile(r"\D{0,4}\d|\D*\d+\D+\d")
_NUMBERS = re.compile(r"\W?\d[\d\W]*")  # such as [3, 4]


def draft(sheet: Sheet, options: Options) -> Plan:
    """The header is the first row that is known or named, or else the first that is wide enough."""
    top = islice(sheet.rows(), 60 + (options.header or 0))
    rows = [(number, list(map(clean, cells))) for number, cells in top]
    rows = [(number, cells) for number, cells in rows if any(cells)]
    if options.header:
        numbers = [number for number, _ in rows]
        if options.header not in numbers:
            raise InputError(f"{sheet.place(options.header)}: There is no header here.")
        return _headed(sheet, rows, numbers.index(options.header), options)
    if options.header is None:
        plan = _by_words(sheet, rows, options) or _by_width(sheet, rows, options)
        if plan:
            return plan
    width = max((len(cells) for _, cells in rows), default=0)
    return _drafted(sheet, 0, [""] * width, options)


def _by_words(sheet: Sheet, rows: list[Row], options: Options) -> Plan | None:
    named = {words.spaced(name) for _, name in options.named}
    first = None
    for start, (_, cells) in enumerate(rows):
        filled = set(map(words.spaced, cells)) - {""}
        if (len(filled) > 1 and filled & named) or _is_header(rows[start : start + 6]):
            plan = _headed(sheet, rows, start, options)
            if all(plan.find(name) for _, name in options.named):
                return plan
            first = first or plan
    return first


def _by_width(sheet: Sheet, rows: list[Row], options: Options) -> Plan | None:
    widths = [len(set(cells) - {""}) for _, cells in rows]
    enough = max([3, *widths]) - 1
    start = next((index for index, width in enumerate(widths) if width >= enough), None)
    if start is None:
        return None
    plan = _headed(sheet, rows, start, options)
    if not _is_data(plan.headings):
        return plan
    numbers = list(filter(is_number, plan.headings))
    if len(numbers) < 2 or not counts(numbers):
        return None
    if plan.headings[0]:  # machines are numbered 1, 2, 3, but a job's times might be too
        plan.warn(f"if {sheet.place(plan.line)} is no header, say {how_to_set(header=0)}.")
    return plan


def _is_data(cells: list[str]) -> bool:
    has_numbers = any(_NUMBERS.fullmatch(cell) or is_number(cell) for cell in cells)
    return has_numbers and not any(words.roles(cells))


def _is_header(rows: list[Row]) -> bool:
    """Whether the first of these rows is a header, and no title such as 'Jobs, 4, Machines, 2'."""
    cells, labels = rows[0][1], {"job", "operation"}
    roles = set(words.roles(cells)) - {""}
    if labels <= roles:
        return True
    if not roles:
        return _corner(rows) is not None
    signs = roles & {*labels, "machine", "duration"}
    if any(map(words.named_machine, cells)):
        signs.add(TIMES)
    if len(signs) > 1 or ("operation" in roles and len(set(cells) - {""}) > 2):
        return not any(labels <= set(words.roles(below)) for _, below in rows[1:])
    return False


def _corner(rows: list[Row]) -> int | None:
    """The column in which labels such as O11 begin, under a heading that is not one of them."""
    above, below = rows[0][1], rows[1][1] if rows[1:] else []
    for column, cell in enumerate(below[: len(above) - 1]):
        if _FIRST_LABEL.fullmatch(cell) and not _LIKE_A_LABEL.match(above[column]):
            return column if above[column + 1] else None
    return None


def _drafted(sheet: Sheet, line: int, headings: list[str], options: Options) -> Plan:
    """The roles that the user gave, and then those that the other headings show."""
    plan = Plan(sheet, line, headings, [""] * len(headings))
    for role, name in options.named:
        for column in plan.find(name):
            plan.roles[column] = role
    is_wide = TIMES in plan.roles or options.layout in ("wide", "flow")
    plan.roles = words.roles(headings, plan.roles, without="duration" if is_wide else "")
    if "machine" in plan.roles and "duration" not in plan.roles and not is_wide:
        timed = [column for column in plan.having("") if words.mentions_time(headings[column])]
        if len(timed) == 1 and not any(map(words.named_machine, headings)):
            plan.roles[timed[0]] = "duration"
    return plan


def _headed(sheet: Sheet, rows: list[Row], start: int, options: Options) -> Plan:
    """The plan whose header begins at rows[start], and may go on for two more rows."""
    plan = _drafted(sheet, *rows[start], options)
    for number, cells in rows[start + 1 : start + 3]:
        pairs = list(zip_longest(plan.headings, cells, fillvalue=""))
        headings = _with_units(pairs) or _with_machines(plan, pairs)
        if not headings:
            break
        plan = _drafted(sheet, number, headings, options)
    width = 1 + max(c for c, heading in enumerate(plan.headings) if heading or plan.roles[c])
    if width < len(plan.headings):
        plan = _drafted(sheet, plan.line, plan.headings[:width], options)
    corner = _corner(rows[start:])
    if corner is not None and not plan.having("job", "operation"):
        plan.roles[corner] = plan.roles[corner] or "operation"
    if start:
        plan.notes.append(f"Skipped the title {next(filter(None, rows[0][1]))!r:.60}.")
    if lost := [sheet.place(n) for n, cells in rows[:start] if _is_data(cells) and any(cells[2:])]:
        plan.warn(f"rows with numbers stand above the header, and were left out: {some(lost, 4)}.")
    return plan


def _with_units(pairs: list[tuple[str, str]]) -> list[str]:
    """The headings, if the lower row holds only units such as (min)."""
    units = [(upper, lower.strip("()[]（） ")) for upper, lower in pairs]
    if not all(re.fullmatch(f"-?|{UNIT}", unit) for _, unit in units):
        return []
    return [f"{upper} ({unit})" if unit.strip("-") else upper for upper, unit in units]


def _with_machines(plan: Plan, pairs: list[tuple[str, str]]) -> list[str]:
    """The headings, if the lower row names the machines under a heading such as 'Times'."""
    if {"machine", "duration"} <= set(plan.roles) or "start" in plan.roles:
        return []
    if any(map(words.named_machine, plan.headings)):
        return []
    changed = [column for column, (upper, lower) in enumerate(pairs) if lower not in ("", upper)]
    if not changed or set(changed) & set(plan.having("job", "operation") or [0]):
        return []
    names = [pairs[column][1] for column in changed]
    if any(name[0].isdigit() and not name[-1].isalpha() for name in names) and not counts(names):
        return []
    headings = [upper for upper, _ in pairs]
    for column, name in zip(changed, names, strict=True):
        unit = words.split_unit(headings[column])[1]
        headings[column] = f"{name} ({unit})" if unit else name
    return headings
