"""Where each layout keeps an operation's machines and times."""

import re

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import clean, is_time, means_cannot, plain, whole
from fjsp_teach.files.options import TIMES, Options, at, check_counts, how_to_set
from fjsp_teach.files.tables.plan import Plan
from fjsp_teach.files.tables.words import machine_key, machine_number
from fjsp_teach.workbooks import Faulty

_BRACKETED = re.compile(r"[\[({【（［](.*)[\])}】）］]")
_SEPARATOR = r"\s*[;；|/、或]\s*| (?i:or) "
_COMMA = r"\s*[,，]\s*"
_WITH_COMMA = re.compile(r"\d+,\d+")
_SEVERAL = re.compile(
    r"m\d+ ?([-–~～+&>→]+|(?!or |或)[^\W\d]+) ?m\d+.*|(all|any)( machines?)?|任意|全部"
)


def items(cell: str) -> list[str]:
    """The machines in a cell such as [3, 4], "M1 M2" or Lathe/Mill."""
    inside = found[1] if (found := _BRACKETED.fullmatch(cell)) else cell
    parts = [clean(part.strip("'\" ")) for part in re.split(f"{_SEPARATOR}|{_COMMA}", inside)]
    if len(parts) == 1 and all(machine_number(word) is not None for word in parts[0].split()):
        return parts[0].split()
    return parts


def stops(cell: str) -> list[str]:
    """The parts of a route such as M2-M1-M3, Saw > Mill or [2, 1, 3]."""
    for parts in re.split(" ?(?:-?>|→) ?", cell), items(cell), re.split(r"(?<=\w) ?[-–] ?", cell):
        if parts[1:]:
            return parts
    return items(cell) if _BRACKETED.fullmatch(cell) else [cell]


def has_lists(plan: Plan) -> bool:
    """Whether the machine cells are lists, and not just names such as 'Saw, large'."""
    machine, duration = plan.roles.index("machine"), plan.roles.index("duration")
    for number, cells in plan.rows:
        if _SEVERAL.fullmatch(cells[machine].lower()):
            fault = f"{cells[machine]!r:.40} seems to mean several machines."
            raise plan.fault(f"{fault} List those that it may choose from.", number, machine)
    split = {cell: items(cell) for cell in set(plan.cells(machine)) if not isinstance(cell, Faulty)}
    several = {cell: parts for cell, parts in split.items() if parts[1:]}
    if any(map(_BRACKETED.fullmatch, split)) or _are_machines(several, alone=set(split)):
        return True
    rows = [cells for _, cells in plan.rows if cells[machine] in several]
    listing = [(len(several[cells[machine]]), cells[duration]) for cells in rows]
    if sum(len(_times(times, count)) == count for count, times in listing) > len(listing) / 2:
        return True
    if several:
        advice = how_to_set(layout="lists")
        plan.warn(f"{min(several)!r:.40} was read as one machine. If it is a list, say {advice}.")
    elif joined := [cell for cell in split if len(split.keys() & re.split(r"\W+", cell)) > 1]:
        plan.warn(f"{min(joined)!r:.40} was read as one machine. For a choice, write Saw/Mill.")
    return False


def _are_machines(several: dict[str, list[str]], alone: set[str]) -> bool:
    """Whether the parts of a cell are numbered, or come elsewhere as in Saw,Mill and Mill,Drill."""
    firsts = {parts[0] for cell, parts in several.items() if "," in cell}
    for parts in several.values():
        are_numbered = None not in map(machine_number, parts)
        if are_numbered or alone & set(parts) or firsts & set(parts[1:]):
            return True
    return False


def _times(cell: str, wanted: int, decimal: str | None = None) -> list[str]:
    inside = clean(found[1]) if (found := _BRACKETED.fullmatch(cell)) else cell
    space = r" (?=[-+.\d])"
    parts = re.split(f"{_SEPARATOR}|{_COMMA}|{space}", inside)
    others = re.split(f"{_SEPARATOR}|{space}", inside)  # 2,5; 3,5 has decimal commas
    if len(parts) != wanted and ", " not in inside and (wanted > 1 or decimal == ","):
        parts = others if len(others) == wanted else parts
    return [cell] if parts == [cell] else [part.strip("'\"") for part in parts]


def listed(machines: str, times: str, options: Options) -> list[tuple[str, str]]:
    """Each machine of a list with its time. One time, without brackets, holds for them all."""
    plain(machines), plain(times)  # these raise for a date or an error
    if re.fullmatch(r"\d+\.\d*[1-9]\d*", machines):
        raise InputError(f"A list seems to have become the number {machines}. Write [1,2].")
    names = items(machines)
    cells = _times(times, len(names), options.decimal)
    is_two_times = len(names) == 2 and "," in machines  # as 3,5 beside M1,M2 is in any country
    is_decimal = options.decimal == "," and _WITH_COMMA.fullmatch(times) and not is_two_times
    if cells == [times] or is_decimal:
        cells = [times] * len(names)
    return _pairs(names, cells) if names else []


def doubt_lists(plan: Plan, options: Options) -> None:
    """Warn of the first list that can be read in two ways."""
    machine, duration = plan.roles.index("machine"), plan.roles.index("duration")
    for number, cells in plan.rows:
        names, place = items(cells[machine]), plan.place(number)
        if len(set(map(str.isdecimal, names))) > 1:
            return plan.warn(f"{place} mixes names and bare numbers, as CNC 1/2 would.")
        unsure = plan.sheet.delimiter == ";" if "," in cells[machine] else not options.decimal
        if unsure and len(names) == 2 and _WITH_COMMA.fullmatch(cells[duration]):
            advice = f"For one, write M1/M2 and say {how_to_set(decimal=',')}."
            return plan.warn(f"{place} was read as two times. {advice}")


def _pairs(machines: list[str], times: list[str]) -> list[tuple[str, str]]:
    if len(machines) != len(times):
        raise InputError(
            f"There are {len(machines)} machines ({' '.join(machines):.40}), but {len(times)} times"
            f" ({' '.join(times):.40}). Give one time for each machine."
        )
    return list(zip(machines, times, strict=True))


def unroll(plan: Plan) -> None:
    """Where a row is a whole job, make a row for each operation that ends in machine and time."""
    heads = {column: plan.machine(column) for column in plan.having(TIMES)}
    if len(plan.rows) > 2 and heads and all(_ends_in_its_sum(plan.cells(c)) for c in heads):
        plan.warn(f"{plan.place(plan.rows[-1][0])} was read as a job, but may be the total.")
    kept = 1 + max(plan.having("sequence", "release", "unit", "down_from", "down_until"), default=0)
    jobs = zip(plan.rows, plan.labels, strict=True)
    plan.rows, plan.labels = [], []
    for (number, cells), (job, _) in jobs:
        with at(plan.place(number)):
            steps = _steps(plan, cells, heads) or [("", "")]
        check_counts(len(plan.rows) + len(steps))
        plan.rows += [(number, [*cells[:kept], *step]) for step in steps]
        plan.labels += [(job, str(count + 1)) for count in range(len(steps))]


def _ends_in_its_sum(cells: list[str]) -> bool:
    return sum(whole(cell) or 0 for cell in cells[:-1]) == whole(cells[-1])


def _steps(plan: Plan, cells: list[str], heads: dict[int, str]) -> list[tuple[str, str]]:
    """One job's machines in turn, each with its time. `heads` are the machines' own columns."""
    timed = [(name, cells[column]) for column, name in heads.items() if is_time(cells[column])]
    if plan.layout == "flow":
        return timed
    names = _route([cells[column] for column in plan.having("machine")])
    if heads:
        time_on = {machine_key(name): time for name, time in timed}
        if set(map(machine_key, names)) != set(time_on):
            raise InputError("The route differs from the machines that have times.")
        return [(name, time_on[machine_key(name)]) for name in names]
    for name in names:
        if _SEVERAL.fullmatch(name.lower()) or "/" in name:
            raise InputError(f"A step of a route has one machine, and not {name!r:.40}.")
    return _pairs(names, _route([cells[column] for column in plan.having("duration")]))


def _route(cells: list[str]) -> list[str]:
    parts = stops(cells[0]) if len(cells) == 1 else cells
    return [part for part in parts if not means_cannot(part)]
