"""Applying a plan: from a table's rows to a shop."""

from collections.abc import Iterable, Iterator
from itertools import cycle
from typing import NamedTuple

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import Times, add_choice, means_cannot, unescape, whole
from fjsp_teach.files.options import BY_JOB, TIMES, Options, at, some
from fjsp_teach.files.tables.layouts import doubt_lists, listed, unroll
from fjsp_teach.files.tables.names import Names
from fjsp_teach.files.tables.plan import Plan
from fjsp_teach.files.tables.routes import Step, group
from fjsp_teach.files.tables.words import split_unit
from fjsp_teach.shop import Instance
from fjsp_teach.shop.instance import Operation
from fjsp_teach.shop.times import Time
from fjsp_teach.workbooks import Faulty


class Offer(NamedTuple):
    """A machine that a row names for an operation, and the cell for its time."""

    step: Step
    machine: str
    time: str
    row: int
    column: int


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
    jobs, machines = Names("J", plan.own), Names("M", plan.own)
    for count, column in enumerate(plan.having(TIMES)):
        with at(plan.place(plan.line, column)):
            if machines.index(plan.machine(column)) != count:
                raise InputError(f"The machine {plan.machine(column):.40} has two columns.")
    if plan.layout in BY_JOB:
        unroll(plan)
    routes = group(plan, jobs)
    steps = [step for route in routes for step in route]
    offers = list(_offers(plan, steps, options))
    moments = plan.having("release", "down_from", "down_until")
    cells = [offer.time for offer in offers]
    cells += [row[column] for _, row in plan.rows + plan.stops for column in moments]
    times = table_times(plan, plan.having("duration", TIMES) + moments, cells, options)
    stops = _downtime(plan, machines, times)
    _take(plan, offers, machines, times)
    for step in steps:
        if not step.choices:
            fault = f"Operation {step.label:.40} has no machine with a time."
            raise plan.fault(fault, step.rows[-1][0])
    release = [_release(plan, route, times) for route in routes]
    times.review([[step.choices for step in route] for route in routes])
    if plan.layout == "lists":
        doubt_lists(plan, options)
    if TIMES in plan.roles:
        plan.notes.append("A blank, -, X or 0 in place of a time means an ineligible machine.")
    if plan.sheet.has_hidden_cells:
        plan.warn("the sheet has hidden rows or columns. They were read.")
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
        notes=[str(plan), *plan.notes],
    )


def _offers(plan: Plan, steps: list[Step], options: Options) -> Iterator[Offer]:
    heads = {column: plan.machine(column) for column in plan.having(TIMES)}
    pairs = list(zip(plan.having("machine"), cycle(plan.having("duration"))))
    if plan.layout in BY_JOB:
        pairs = [(-2, -1)]  # where `unroll` put them
    for step in steps:
        for number, cells in step.rows:
            if plan.layout == "wide":
                found = [(name, cells[c], c) for c, name in heads.items() if cells[c]]
            else:
                found = _paired(cells, pairs)
            if plan.layout == "lists":
                with at(plan.place(number)):
                    found = [(*pair, c) for m, t, c in found for pair in listed(m, t, options)]
            yield from (Offer(step, machine, time, number, c) for machine, time, c in found)


def _paired(cells: list[str], pairs: list[tuple[int, int]]) -> list[tuple[str, str, int]]:
    """The first pair of columns, and the others that are not left empty."""
    (machine, first), *alternatives = pairs
    found = [(cells[machine], cells[first], first)]
    for machine, time in alternatives:
        has_own_time = time != first and not means_cannot(cells[time])
        if has_own_time or not means_cannot(cells[machine]):
            found.append((cells[machine], cells[time], time))
    return found


def _take(plan: Plan, offers: list[Offer], machines: Names, times: Times) -> None:
    """Add each offer that has a time to its operation's choices."""
    is_wide, untimed = plan.layout == "wide", []
    for step, machine, cell, row, column in offers:
        try:
            if not (machine if plan.own or is_wide else machine.strip("-–—/")):
                raise InputError("The machine for this time is missing.")
            index = machines.index(machine)
            if cell and means_cannot(cell):
                untimed.append(row)
            elif not is_wide or times.number(cell) != 0:
                add_choice(step.choices, index, times.duration(cell), machine)
        except InputError as error:
            raise plan.fault(str(error), row, column) from None
    if untimed and not is_wide:
        places = some(map(plan.place, dict.fromkeys(untimed)), 4)
        plan.warn(f"a machine is named without a time, and was left out: {places}.")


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
            if start or end:
                stops.append((machine, times.time(start), times.time(end)))
            else:
                machines.keep_order = True
    return stops


def _release(plan: Plan, route: list[Step], times: Times) -> Time:
    found = set()
    for column in plan.having("release"):
        for number, cells in (row for step in route for row in step.rows):
            with at(plan.place(number, column)):
                if not means_cannot(cells[column]):
                    found.add(times.time(cells[column]))
                if len(found) > 1:
                    raise InputError(f"A job has one release time, but this has {some(found)}.")
    return max(found, default=0)
