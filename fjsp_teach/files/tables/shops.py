"""A shop from a table, in CSV or in a workbook."""

from collections.abc import Iterable

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import Times, add_choice, means_cannot, some, unescape
from fjsp_teach.files.options import Options, at, check_counts
from fjsp_teach.files.tables.headings import Table, split_unit
from fjsp_teach.files.tables.lists import has_lists, listed_pairs
from fjsp_teach.files.tables.names import Names
from fjsp_teach.files.tables.notes import cross_check, describe, warn_of_short_rows
from fjsp_teach.files.tables.routes import Step, group
from fjsp_teach.files.tables.rows import (
    data_rows,
    own_format,
    refuse_if_too_large,
    refuse_several_shops,
)
from fjsp_teach.files.tables.sheets import Row
from fjsp_teach.files.tables.wide import is_wide, machine_columns
from fjsp_teach.shop import Instance
from fjsp_teach.shop.times import Time


def table_times(
    table: Table,
    rows: list[Row],
    columns: list[int],
    cells: Iterable[str],
    options: Options,
    notes: list[str],
) -> Times:
    """The reader for these cells, with the unit that the headings and the unit column give."""
    times = Times(options, notes, cells, usual="" if table.sheet.delimiter == ";" else ".")
    for column in columns:
        with at(table.sheet.place(table.line, column)):
            times.use_unit(split_unit(table.headings[column])[1])
    if (unit_at := table.columns.get("unit")) is not None:
        for unit, number in {cells[unit_at]: number for number, cells in rows}.items():
            with at(table.sheet.place(number, unit_at)):
                times.use_unit(unescape(unit))
    return times


def read_table(table: Table, options: Options, notes: list[str]) -> Instance:
    has, wide = table.columns, is_wide(table)
    refuse_if_too_large(table, wide)
    own = own_format(table)
    if table.title:
        notes.append(f"Skipped the title {table.title!r:.60}.")
    rows, about_machines = list[Row](), list[Row]()
    work = [has[role] for role in ("job", "operation", "duration") if role in has]
    for row in data_rows(table, own, notes):
        (about_machines if own and not any(row[1][c] for c in work) else rows).append(row)
    if not rows:
        raise table.fault("There are no operations below the header.")
    refuse_several_shops(table, rows)
    lists = not wide and not own and has_lists(table, rows, notes)
    columns = machine_columns(table, rows, notes) if wide else [has["duration"]]
    check_counts(machines=len(columns))
    jobs, machines = Names("J", own), Names("M", own)
    heads = {
        column: split_unit(table.headings[column])[0] or table.headings[column]
        for column in columns
    }

    def offers(row: Row) -> list[tuple[str, str, int]]:
        """Each machine that a row names, with the cell for its time and that cell's column."""
        if wide:
            return [(heads[c], row[1][c], c) for c in columns if row[1][c]]
        if lists:
            return [(*pair, columns[0]) for pair in listed_pairs(table, row, options.decimal)]
        return [(row[1][has["machine"]], row[1][columns[0]], columns[0])]

    timed = [has[role] for role in ("release", "down_from", "down_until") if role in has]
    cells = {cell for row in rows for _, cell, _ in offers(row) if type(cell) is str}
    cells.update(
        row[1][c] for row in rows + about_machines for c in timed if type(row[1][c]) is str
    )
    times = table_times(table, rows, columns + timed, cells, options, notes)
    for count, column in enumerate(columns if wide else ()):
        if machines.index(heads[column]) != count:
            raise table.fault(f"The machine {heads[column]:.40} has two columns.", column)
    stops = _downtime(table, about_machines, machines, times)

    routes = group(table, rows, jobs, wide or lists, notes)
    barred, repeats = 0, []
    for step in (step for route in routes for step in route):
        for row in step.rows:
            for machine, cell, column in offers(row):
                try:
                    if not (machine if own or wide else machine.strip("-–—/")):
                        raise InputError("The machine for this time is missing.")
                    check_counts(machines=(index := machines.index(machine)) + 1)
                    if (cell and means_cannot(cell)) or (wide and times.number(cell) == 0):
                        barred += 1
                    elif (time := times.duration(cell)) is not None:
                        repeats += [table.sheet.place(row[0])] if index in step.choices else []
                        add_choice(step.choices, index, time, machine)
                except InputError as error:
                    raise InputError(f"{table.sheet.place(row[0], column)}: {error}") from None
        if not step.choices:
            raise InputError(
                f"{table.sheet.place(step.rows[0][0])}: Operation {step.label:.40} has no machine"
                " that can run it. Give it a time on one machine at least."
            )
    release = [_release(table, route, times) for route in routes]
    times.review([[step.choices for step in route] for route in routes])

    job_names, job_place = jobs.arranged(notes)
    machine_names, machine_place = machines.arranged(notes)
    order = sorted(range(len(routes)), key=job_place.__getitem__)
    describe(table, "wide" if wide else "lists" if lists else "long", columns, notes)
    if repeats:
        notes.append(f"Warning: counted once, as repeats of earlier rows: {some(repeats, 4)}.")
    if wide:
        notes.append(f"The machines are {some(machine_names, 30)}.")
        warn_of_short_rows(table, rows, columns[-1], notes)
        cross_check(table, routes, machines, notes)
    if wide or barred:
        marks = "A blank, -, X or 0" if wide else "A -, X or NaN"
        notes.append(f"{marks} in place of a time means that the machine is ineligible.")
    return Instance(
        [[{machine_place[m]: t for m, t in s.choices.items()} for s in routes[j]] for j in order],
        job_names=job_names,
        machine_names=machine_names,
        release=[release[j] for j in order],
        downtime=[(machine_place[machine], start, end) for machine, start, end in stops],
        unit=times.unit,
        notes=notes,
    )


def _downtime(
    table: Table, rows: list[Row], machines: Names, times: Times
) -> list[tuple[int, Time, Time]]:
    """In the kit's own tables, a row without a job lists a machine or gives its downtime."""
    stops = []
    for number, cells in rows:
        with at(table.sheet.place(number)):
            name, start, end = (
                cells[table.columns[role]] if role in table.columns else ""
                for role in ("machine", "down_from", "down_until")
            )
            if not name:
                raise InputError("The machine is missing.")
            check_counts(machines=(machine := machines.index(name)) + 1)
            if start or end:
                stops.append((machine, times.time(start), times.time(end)))
            else:
                machines.keep_order = True
    return stops


def _release(table: Table, route: list[Step], times: Times) -> Time:
    if (column := table.columns.get("release")) is None:
        return 0
    found = set()
    for number, cells in (row for step in route for row in step.rows):
        if not means_cannot(cells[column]):
            with at(table.sheet.place(number, column)):
                found.add(times.time(cells[column]))
                if len(found) > 1:
                    raise InputError(f"A job has one release time, but this has {some(found)}.")
    return max(found, default=0)
