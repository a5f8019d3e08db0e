"""Applying a plan: from a table's rows to a shop."""

from collections.abc import Iterable
from itertools import cycle

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import Faulty, Times, add_choice, means_cannot, unescape, whole
from fjsp_teach.files.options import BY_JOB, TIMES, Options, at, some
from fjsp_teach.files.tables.layouts import listed, unroll
from fjsp_teach.files.tables.names import Names
from fjsp_teach.files.tables.plan import Plan
from fjsp_teach.files.tables.routes import Step, group
from fjsp_teach.files.tables.sheets import Row
from fjsp_teach.files.tables.slips import warn_of_slips
from fjsp_teach.files.tables.words import split_unit
from fjsp_teach.shop import Instance
from fjsp_teach.shop.instance import Operation
from fjsp_teach.shop.times import Time


def table_times(plan: Plan, columns: list[int], cells: Iterable[str], options: Options) -> Times:
    """The reader for these cells, with the unit that the headings and the unit column give."""
    times = Times(options, plan.notes, cells, usual="" if plan.sheet.delimiter == ";" else ".")
    for column in columns:
        with at(plan.place(plan.line, column)):
            times.use_unit(split_unit(plan.headings[column])[1])
    for column in plan.having("unit"):
        for unit, number in {cells[column]: number for number, cells in plan.rows}.items():
            with at(plan.place(number, column)):
                times.use_unit(unescape(unit))
    return times


def apply(plan: Plan, options: Options) -> Instance:
    if plan.refusal:
        raise plan.refusal
    doubts = [note for note in plan.notes if note.startswith("Warning") and "--" in note]
    try:
        return _shop(plan, options)
    except InputError as error:  # a fault in the rows may come from a wrong plan
        raise InputError(" ".join([str(error), *doubts[:1]])) from None


def _shop(plan: Plan, options: Options) -> Instance:
    jobs, machines, wide = Names("J", plan.own), Names("M", plan.own), plan.layout == "wide"
    heads = {column: plan.machine(column) for column in plan.having(TIMES)}
    for count, column in enumerate(heads):
        with at(plan.place(plan.line, column)):
            if machines.index(heads[column]) != count:
                raise InputError(f"The machine {heads[column]:.40} has two columns.")
    pairs = list(zip(plan.having("machine"), cycle(plan.having("duration"))))
    if plan.layout in BY_JOB:
        unroll(plan)
        pairs = [(-2, -1)]

    def offers(row: Row) -> list[tuple[str, str, int]]:
        """Each machine that a row names, with the cell for its time and that cell's column."""
        number, cells = row
        if wide:
            return [(heads[c], cells[c], c) for c in heads if cells[c]]
        found = [(cells[m], cells[t], t) for m, t in pairs[:1]]
        for m, t in pairs[1:]:  # an alternative may be left empty
            if not means_cannot(cells[m]) or (t != pairs[0][1] and not means_cannot(cells[t])):
                found.append((cells[m], cells[t], t))
        if plan.layout != "lists":
            return found
        with at(plan.place(number)):
            return [(*pair, c) for m, t, c in found for pair in listed(m, t, options)]

    timed = plan.having("release", "down_from", "down_until")
    cells = {cell for row in plan.rows for _, cell, _ in offers(row) if type(cell) is str}
    cells |= {row[c] for _, row in plan.rows + plan.stops for c in timed if type(row[c]) is str}
    times = table_times(plan, plan.having("duration", TIMES) + timed, cells, options)
    stops = _downtime(plan, machines, times)
    routes, repeats = group(plan, jobs), []
    for step in (step for route in routes for step in route):
        for row in step.rows:
            for machine, cell, column in offers(row):
                try:
                    if not (machine if plan.own or wide else machine.strip("-–—/")):
                        raise InputError("The machine for this time is missing.")
                    index = machines.index(machine)
                    if (cell and means_cannot(cell)) or (wide and times.number(cell) == 0):
                        continue
                    if (time := times.duration(cell)) is not None:
                        repeats += [row[0]] if index in step.choices else []
                        add_choice(step.choices, index, time, machine)
                except InputError as error:
                    raise plan.fault(str(error), row[0], column) from None
        if not step.choices:
            raise plan.fault(f"Operation {step.label:.40} has no machine with a time.", row[0])
    release = [_release(plan, route, times) for route in routes]
    times.review([[step.choices for step in route] for route in routes])
    warn_of_slips(plan, options, repeats)
    if heads:
        plan.notes.append("A blank, -, X or 0 in place of a time means an ineligible machine.")
    job_names, job_place = jobs.arranged(plan.notes)
    machine_names, machine_place = machines.arranged(plan.notes)
    order = sorted(range(len(routes)), key=job_place.__getitem__)
    return Instance(
        [_operations(plan, routes[j], machine_place) for j in order],
        job_names=job_names,
        machine_names=machine_names,
        release=[release[j] for j in order],
        downtime=[(machine_place[machine], start, end) for machine, start, end in stops],
        unit=times.unit,
        notes=[str(plan), *plan.notes, *plan.sheet.remarks],
    )


def _operations(plan: Plan, route: list[Step], machine_place: list[int]) -> list[Operation]:
    operations = []
    for number, step in enumerate(route, 1):
        operation = Operation({machine_place[m]: time for m, time in step.choices.items()})
        operations.append(operation.named(_name_in_table(plan, step, number)))
    return operations


def _name_in_table(plan: Plan, step: Step, number: int) -> str:
    """What the table calls an operation, apart from its `number` in the job."""
    parts = [] if whole(step.label) == number else [step.label]
    for column in plan.having("operation_name"):
        cells = [row[column] for _, row in step.rows]
        readable = [cell for cell in cells if cell and not isinstance(cell, Faulty)]
        parts += readable[:1]
    return " ".join(map(unescape, parts))


def _downtime(plan: Plan, machines: Names, times: Times) -> list[tuple[int, Time, Time]]:
    """In the kit's own tables, a row without a job lists a machine or gives its downtime."""
    stops = []
    for number, cells in plan.stops:
        given = dict(zip(plan.roles, cells, strict=True))
        start, end = given.get("down_from", ""), given.get("down_until", "")
        with at(plan.place(number)):
            machine = machines.index(given["machine"])
            stops += [(machine, times.time(start), times.time(end))] if start or end else []
        machines.keep_order |= not (start or end)
    return stops


def _release(plan: Plan, route: list[Step], times: Times) -> Time:
    found = set()
    for column in plan.having("release"):
        for number, cells in (row for step in route for row in step.rows):
            with at(plan.place(number, column)):
                found |= set() if means_cannot(cells[column]) else {times.time(cells[column])}
                if len(found) > 1:
                    raise InputError(f"A job has one release time, but this has {some(found)}.")
    return max(found, default=0)
