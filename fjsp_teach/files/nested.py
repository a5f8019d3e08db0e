"""Shops in JSON: the kit's own form, and plain lists of jobs, operations and machines."""

import json
import re
from dataclasses import replace
from typing import Any

from fjsp_teach.errors import InputError, whole_number
from fjsp_teach.files.cells import Choices, Times, add_choice, count_from_zero, whole
from fjsp_teach.files.options import Options, at, check_counts, check_version, some
from fjsp_teach.shop import Instance
from fjsp_teach.shop.instance import MAX_OPERATIONS, Operation, as_list
from fjsp_teach.shop.times import Time
from fjsp_teach.spreadsheets import MAX_BYTES
from fjsp_teach.workbooks import Numeric

FORM = 'A shop in JSON is {"machines": 2, "jobs": [[[{"machine": 0, "duration": 5}, ...]]]}.'
_DURATION = ("duration", "processing", "processing_time", "time")
_SHOP_KEYS = {"format", "version", "name", "unit", "machines", "jobs", "downtime"}
_JOB_KEYS = {"name", "release", "operations", "operation_names"}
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
    options.expect_one_shop()
    top = _shop_object(parse_json(text))
    if own := top.get("format") == "fjsp-teach shop":
        check_version(top.get("version"))
        options = replace(options, first_machine=1)
    notes.append("Read as the kit's own JSON." if own else "Read as nested JSON.")

    records = [job if isinstance(job, dict) else {"operations": job} for job in top["jobs"]]
    routes = [_route(record, number) for number, record in enumerate(records, 1)]
    check_counts(sum(map(len, routes)))
    names, numbers = _listed_machines(top.get("machines"))
    times = Times(options, notes)
    jobs = [_job(route, number, numbers, times) for number, route in enumerate(routes, 1)]
    times.review(jobs)
    times.use_unit(_text("unit", top.get("unit", "")))

    choices = [choice for route in routes for operation in route for choice in operation]
    is_listed = {choice["machine"] in numbers for choice in choices}
    if len(is_listed) > 1:
        raise InputError("Some machines are given by name and some by number. Keep to one way.")
    if True in is_listed:
        options = replace(options, first_machine=1)
    count, options = _count_machines(len(names) or top.get("machines"), jobs, options)
    jobs = count_from_zero(jobs, count, options, 0, [] if own else notes)

    _review_keys(top, records, choices, notes)
    if "downtime" in top and options.first_machine != 1:
        raise InputError('"downtime" belongs to the kit\'s own JSON, with machines from 1.')
    with at("downtime"):
        stops = [_stop(stop, count, times) for stop in as_list("It", top.get("downtime", []))]
    with at("release"):
        release = [times.time(word(record.get("release", 0))) for record in records]
    return Instance(
        map(_named, jobs, records),
        job_names=[_text("A job's name", r.get("name", f"J{j}")) for j, r in enumerate(records, 1)],
        machine_names=names or [f"M{number}" for number in range(1, count + 1)],
        release=release,
        downtime=stops,
        unit=times.unit,
        name=_text("name", top.get("name", name)),
        notes=notes,
    )


def _shop_object(top: Any) -> dict[str, Any]:
    top = {"jobs": top} if isinstance(top, list) else top
    if isinstance(top, dict) and "schedule" in top:
        raise InputError("This is a schedule, not a shop. Open it with load_schedule(path, shop).")
    if not isinstance(top, dict) or not isinstance(top.get("jobs"), list) or not top["jobs"]:
        raise InputError(f'There is no list of "jobs". {FORM}')
    return top


def _route(record: dict[str, Any], number: int) -> list[Any]:
    with at(f"job {number}"):
        route = as_list("Its operations", field(record, "operations"))
    if not route:
        raise InputError(f"Job {number} has no operations. {FORM}")
    return route


def _listed_machines(machines: Any) -> tuple[list[str], dict[Any, int]]:
    """Their names, and the number of each. In "machines": [10, 20], the numbers are names."""
    if not isinstance(machines, list):
        return [], {}
    check_counts(machines=len(machines))
    names = [_text("A machine's name", machine) for machine in machines]
    return names, {
        name: number for each in (names, machines) for number, name in enumerate(each, 1)
    }


def _count_machines(given: Any, jobs: list[list[Choices]], options: Options) -> tuple[int, Options]:
    """If the file gives no count, the machines that it uses also show which is the first."""
    if given is None:
        used = {machine for job in jobs for operation in job for machine in operation}
        if options.first_machine is None and 0 not in used:
            options = replace(options, first_machine=1)
        given = max(used) + 1 - (options.first_machine or 0)
    count = whole_number('"machines"', whole(word(given)) or given, 1)
    check_counts(machines=count)
    return count, options


def _review_keys(top: Any, records: list[Any], choices: list[Any], notes: list[str]) -> None:
    unread = set(top) - _SHOP_KEYS
    unread |= set().union(*records) - _JOB_KEYS
    unread |= set().union(*choices) - {"machine", *_DURATION}
    if graph := sorted(key for key in unread if re.search("preced|predecess|success|arcs", key)):
        raise InputError(f'"{graph[0]:.40}" suggests a precedence graph, which the kit cannot use.')
    if unread:
        notes.append(f"Warning: these keys were ignored: {some(sorted(unread))}.")


def _job(route: list[Any], job: int, numbers: dict[Any, int], times: Times) -> list[Choices]:
    operations = []
    for number, choices in enumerate(route, 1):
        with at(f"job {job}, operation {number}"):
            operations.append(_operation(choices, numbers, times))
    return operations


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
        add_choice(operation, machine, times.duration(word(field(choice, *_DURATION))), given)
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
