"""A matrix of times with a matrix of machines, joined into one table with a row for each job."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, groupby, islice, permutations
from typing import NamedTuple

from fjsp_teach.files.cells import clean, counts, is_number, means_cannot
from fjsp_teach.files.options import TIMES, Options
from fjsp_teach.files.tables import words
from fjsp_teach.files.tables.labels import rank_of
from fjsp_teach.files.tables.plan import Plan
from fjsp_teach.shop.instance import MAX_OPERATIONS
from fjsp_teach.spreadsheets import Row, Sheet


class Block(NamedTuple):
    sheet: Sheet
    title: str
    rows: list[Row]


def joined(sheets: list[Sheet], options: Options) -> list[Plan]:
    """A plan for each way in which two blocks of cells are surely the times and the machines."""
    blocks = [block for sheet in sheets[:8] for block in islice(_blocks(sheet), 6)]
    pairs = [(_join(times, machines), machines) for times, machines in permutations(blocks, 2)]
    found = [(_signs(plan, machines), plan) for plan, machines in pairs if plan]
    most = max((signs for signs, _ in found), default=0)
    if most == 0 and not options.layout:
        return []
    plans = [plan for signs, plan in found if signs == most]
    if len(blocks) > 2:
        for plan in plans:
            plan.warn("there are cells outside the two matrices. They were ignored.")
    return plans


def _blocks(sheet: Sheet) -> Iterator[Block]:
    """The parts between titles, empty rows and empty columns."""
    for title, rows in _bands(sheet):
        width = max((len(cells) for _, cells in rows), default=0)
        rows = [(number, cells + [""] * (width - len(cells))) for number, cells in rows]
        used = [any(cells[column] for _, cells in rows) for column in range(width)]
        for is_used, run in groupby(range(width), used.__getitem__):
            if is_used:
                kept = list(run)
                yield Block(sheet, title, [(n, [cells[c] for c in kept]) for n, cells in rows])


def _bands(sheet: Sheet) -> list[tuple[str, list[Row]]]:
    """The runs of rows between titles and empty rows, each with its title."""
    bands, size = [(sheet.title, list[Row]())], 0
    for number, raw in sheet.rows():
        size += len(raw)
        if size > 5 * MAX_OPERATIONS:  # too many for a pair of matrices
            return []
        cells, band = list(map(clean, raw)), bands[-1][1]
        first, *others = dict.fromkeys(filter(None, cells)) or [""]
        if not others and not is_number(first) and words.machine_number(first) is None:
            bands.append((first or bands[-1][0], []))
        elif band and number > band[-1][0] + 1:
            bands.append((sheet.title, [(number, cells)]))
        else:
            band.append((number, cells))
    return bands


def _join(times: Block, machines: Block) -> Plan | None:
    """The two as one table, if they have the same shape. A header and jobs' names are optional."""
    line, top = times.rows[0]
    headed = _is_header(top, machines.rows[0][1])
    rows = times.rows[1:] if headed else times.rows
    if not rows or len(machines.rows) - len(rows) not in (0, 1):
        return None
    routes = [cells for _, cells in machines.rows[-len(rows) :]]
    steps = machines.rows[0][1] if len(machines.rows) > len(rows) else [""] * len(routes[0])
    jobs = [cells[0] for _, cells in rows]
    has_names = not any(map(is_number, jobs))
    if (has_names or counts(jobs)) and jobs == [route[0] for route in routes]:
        has_names, steps, routes = True, steps[1:], [route[1:] for route in routes]
    roles = ["job"] if has_names else []
    durations = [_filled(cells[len(roles) :]) for _, cells in rows]
    names = set(_filled(list(chain(*routes))))
    if list(map(len, durations)) != [len(_filled(route)) for route in routes]:
        return None
    if not names or not all(map(is_number, chain(*durations))):
        return None
    if not headed and steps[-1] in names:  # that is a job, and the times have one too few
        return None
    if headed and re.match(r"(?i)j(ob)? ?\d", top[-1]):  # a column for each job
        return None
    top = top if headed else [""] * len(top)
    heads = {words.machine_key(heading) for heading in top if not is_number(heading)}
    role = TIMES if set(map(words.machine_key, names)) <= heads else "duration"
    roles += [role] * (len(top) - len(roles)) + ["machine"] * len(steps)
    table = [(number, cells + route) for (number, cells), route in zip(rows, routes, strict=True)]
    sheet = replace(times.sheet, rows=lambda: iter(table))
    plan = Plan(sheet, line if headed else 0, top + steps, roles, "matrices")
    places = [block.sheet.place(block.rows[0][0]) for block in (times, machines)]
    plan.origin = f"the times start at {places[0]}, and the machines at {places[1]}"
    if has_names and not headed and len(jobs) < 3 and counts(jobs):
        plan.warn("the first column of each matrix was taken for the numbers of the jobs.")
    _doubt_the_headings(plan)
    return plan


def _filled(cells: list[str]) -> list[str]:
    return [cell for cell in cells if not means_cannot(cell)]


def _is_header(top: list[str], other: list[str]) -> bool:
    """Whether the times' first row is words, or counts 1, 2, 3 as no job would."""
    has_corner = not top[0] or (top[1:] == other[1:] and not top[0][-1].isdigit())
    is_numbered = (counts(top[1:]) and has_corner) or (counts(top) and top == other)
    return is_numbered or not any(map(is_number, top[1:]))


def _doubt_the_headings(plan: Plan) -> None:
    """The times go step by step or machine by machine, and only their headings say which."""
    over_times = [plan.headings[column] for column in plan.having("duration", TIMES)]
    over_steps = [plan.headings[column] for column in plan.having("machine")]
    last = over_times[-1]
    is_step = (rank_of(last) or words.mentions_time(last)) and not words.named_machine(last)
    if TIMES in plan.roles:
        if over_steps == over_times or not any(over_steps):
            plan.warn("each time goes with the machine above it. For steps, use headings O1, O2.")
    elif last and last != over_steps[-1] and not is_step:
        plan.warn("the times were taken step by step. If they go by machine, name them alike.")


def _signs(plan: Plan, machines: Block) -> int:
    """How many signs there are that the block really holds the machines."""
    first = plan.roles.index("machine")
    routes = [_filled(cells[first:]) for _, cells in plan.sheet.rows()]
    names = sorted(set(chain(*routes)), key=lambda name: (len(name), name))
    has_title = any(map(words.mentions_machine, [machines.title, machines.rows[0][1][0]]))
    has_names = all(map(words.named_machine, names))
    # No job meets a machine twice, in too many cells for that to be chance.
    are_few = len(names) <= len(plan.having("duration", TIMES))
    are_labels = counts(names) or not any(map(is_number, names))
    no_repeats = all(len(set(route)) == len(route) for route in routes)
    are_many = len(routes) > 1 and len(names) > 1 and sum(map(len, routes)) >= 4
    return sum([has_title, has_names, all([are_few, are_labels, no_repeats, are_many])])
