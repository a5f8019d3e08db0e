"""Shops in JSON: the kit's own form, and plain lists of jobs, operations and machines."""

import json
import re
from dataclasses import replace
from typing import Any

from fjsp_teach.errors import InputError, whole_number
from fjsp_teach.files.cells import Choices, Numeric, Times, add_choice, count_from_zero, whole
from fjsp_teach.files.options import MAX_BYTES, Options, at, check_counts, check_version, some
from fjsp_teach.shop import Instance
from fjsp_teach.shop.instance import MAX_OPERATIONS, Operation, as_list
from fjsp_teach.shop.times import Time

FORM = 'A shop in JSON is {"machines": 2, "jobs": [[[{"machine": 0, "duration": 5}, ...]]]}.'
_DURATION = ("duration", "processing", "processing_time", "time")
_CHOICES = re.compile(r'\[\s*+\{[^][{}]*?"(?i:machine)"\s*:')
_STOPS = re.compile(r'"downtime"\s*:\s*\[\s*\{')


def parse_json(text: str) -> Any:
    """`json.loads` that takes keys in any case, and refuses a repeated key or a flood of lists."""
    if text.count("[") > 5 * MAX_OPERATIONS or text.count("{") > MAX_BYTES // 20:
        raise InputError(f"The file holds more than the limit of {MAX_OPERATIONS:,} operations.")
    check_counts(len(_CHOICES.findall(text)) - len(_STOPS.findall(text)))  # quicker than parsing
    try:
        return json.loads(text, object_pairs_hook=_object)
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: This is not valid JSON ({error.msg}).") from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError(f"The JSON is nested too deeply, or has a vast number. {FORM}") from None


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = {key.strip().lower(): value for key, value in pairs}
    if len(fields) < len(pairs):
        raise InputError(f"An object repeats one of its keys ({some(key for key, _ in pairs)}).")
    return fields


def field(record: Any, *names: str) -> Any:
    """The value that a JSON object gives under exactly one of these names."""
    found = [name for name in names if name in record] if isinstance(record, dict) else []
    if len(found) != 1:
        raise InputError(f'Expected an object with one "{names[0]}", not {record!r:.60}.')
    return record[found[0]]


def word(value: Any) -> str:
    """A JSON value as a cell, so that 5 and "5" are read alike."""
    if type(value) in (int, float):
        return Numeric(value)
    return value.strip() if isinstance(value, str) else f"{value!r:.60}"


def read_json(text: str, name: str, options: Options, notes: list[str]) -> Instance:
    top = parse_json(text)
    top = {"jobs": top} if isinstance(top, list) else top
    if isinstance(top, dict) and "schedule" in top:
        raise InputError("This is a schedule, not a shop. Open it with load_schedule(path, shop).")
    if not isinstance(top, dict) or not isinstance(top.get("jobs"), list) or not top["jobs"]:
        raise InputError(f'There is no list of "jobs". {FORM}')
    if own := top.get("format") == "fjsp-teach shop":
        check_version(top.get("version"))
        options = replace(options, first_machine=1)
    notes.append("Read as the kit's own JSON." if own else "Read as nested JSON.")

    records = [job if isinstance(job, dict) else {"operations": job} for job in top["jobs"]]
    routes = []
    for number, record in enumerate(records, 1):
        with at(f"job {number}"):
            routes.append(as_list("Its operations", field(record, "operations")))
    check_counts(sum(map(len, routes)))
    machines = top.get("machines")
    names = [_text("A machine's name", m) for m in machines] if isinstance(machines, list) else []
    check_counts(machines=len(names))
    numbers: dict[Any, int] = {name: number for number, name in enumerate(names, 1)}
    if isinstance(machines, list):  # in "machines": [10, 20], the numbers are names
        numbers |= {name: number for number, name in enumerate(machines, 1) if type(name) is int}

    times, unread = Times(options, notes), set[str]()
    jobs: list[list[Choices]] = [[] for _ in routes]
    for j, route in enumerate(routes):
        for o, choices in enumerate(route, 1):
            with at(f"job {j + 1}, operation {o}"):
                jobs[j].append(_operation(choices, numbers, times))
                unread.update(*choices)
        if not route:
            raise InputError(f"Job {j + 1} has no operations. {FORM}")
    times.review(jobs)
    times.use_unit(_text("unit", top.get("unit", "")))

    used = {machine for job in jobs for operation in job for machine in operation}
    given = (choice["machine"] for route in routes for choices in route for choice in choices)
    by_name = {machine in numbers for machine in given}
    if len(by_name) > 1:
        raise InputError("Some machines are given by name and some by number. Keep to one way.")
    if True in by_name or (machines is None and options.first_machine is None and 0 not in used):
        options = replace(options, first_machine=1)
    if machines is None:
        machines = max(used) + 1 - (options.first_machine or 0)
    declared = len(names) or whole_number('"machines"', whole(word(machines)) or machines, 1)
    check_counts(machines=declared)
    jobs = count_from_zero(jobs, declared, options, 0, [] if own else notes)

    unread -= {"machine", *_DURATION}
    unread |= set().union(*records) - {"name", "release", "operations", "operation_names"}
    unread |= set(top) - {"format", "version", "name", "unit", "machines", "jobs", "downtime"}
    if graph := sorted(key for key in unread if re.search("preced|predecess|success|arcs", key)):
        raise InputError(f'"{graph[0]:.40}" suggests a precedence graph, which the kit cannot use.')
    if unread:
        notes.append(f"Warning: these keys were ignored: {some(sorted(unread))}.")
    if "downtime" in top and options.first_machine != 1:
        raise InputError('"downtime" belongs to the kit\'s own JSON, with machines from 1.')
    with at("downtime"):
        stops = [_stop(stop, declared, times) for stop in as_list("It", top.get("downtime", []))]
    with at("release"):
        release = [times.time(word(record.get("release", 0))) for record in records]
    return Instance(
        map(_named, jobs, records),
        job_names=[_text("A job's name", r.get("name", f"J{j}")) for j, r in enumerate(records, 1)],
        machine_names=names or [f"M{number}" for number in range(1, declared + 1)],
        release=release,
        downtime=stops,
        unit=times.unit,
        name=_text("name", top.get("name", name)),
        notes=notes,
    )


def _operation(choices: Any, numbers: dict[Any, int], times: Times) -> Choices:
    if not isinstance(choices, list):
        raise InputError(f"Expected a list of machines, not {choices!r:.60}. {FORM}")
    operation: Choices = {}
    for choice in choices:
        given = field(choice, "machine")
        named = isinstance(given, str | int | float) and given in numbers
        machine = numbers[given] if named else whole(word(given))
        if machine is None:
            raise InputError(f'{given!r:.40} is neither a number nor listed under "machines".')
        if (time := times.duration(word(field(choice, *_DURATION)))) is not None:
            add_choice(operation, machine, time, given)
    if not operation:
        raise InputError("It has no machine that can run it.")
    return operation


def _named(job: list[Choices], record: dict[str, Any]) -> list[Operation]:
    names = as_list('"operation_names"', record.get("operation_names", [""] * len(job)))
    if len(names) != len(job):
        raise InputError(f'A job has {len(job)} operations, but {len(names)} "operation_names".')
    names = [_text("An operation's name", name) for name in names]
    return [Operation(choices).named(name) for choices, name in zip(job, names, strict=True)]


def _stop(stop: Any, machines: int, times: Times) -> tuple[int, Time, Time]:
    machine, start, end = (word(field(stop, key)) for key in ("machine", "start", "end"))
    number = whole_number("A machine", whole(machine) or machine, 1, machines)
    return number - 1, times.time(start), times.time(end)


def _text(what: str, value: Any) -> str:
    if type(value) not in (str, int):
        raise InputError(f"{what} must be text, not {value!r:.60}.")
    return str(value)
