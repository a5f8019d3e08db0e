"""Reading a saved schedule back."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fjsp_teach.errors import InputError, whole_number
from fjsp_teach.files.cells import Times, plain, unescape, whole
from fjsp_teach.files.nested import field, parse_json, word
from fjsp_teach.files.options import Options, at, check_counts, check_version, some
from fjsp_teach.files.reading import is_json, opened
from fjsp_teach.files.tables.choosing import best_plan
from fjsp_teach.files.tables.plan import Plan
from fjsp_teach.files.tables.rows import take_rows
from fjsp_teach.files.tables.sheets import text_sheets
from fjsp_teach.files.tables.shops import table_times
from fjsp_teach.paths import user_path
from fjsp_teach.shop import Entry, Instance, Schedule
from fjsp_teach.shop.instance import as_list, require_shop
from fjsp_teach.shop.times import MAX_TIME, exact
from fjsp_teach.spreadsheets import contents

FORM = "A schedule gives the job, operation, machine, start and end of each operation."


def load_schedule(
    path: str | os.PathLike[str],
    shop: Instance,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Schedule:
    """The schedule of `shop` in a CSV, XLSX or JSON file. `violations` says if it is feasible.

    Jobs and machines are given by name, or by number from 1. The options are those of `load`.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a schedule, not {path!r:.60}.")
    require_shop(shop)
    options = Options(sheet=sheet, encoding=encoding, decimal=decimal)
    data, suffix = contents(user_path(path)), Path(path).suffix.lower()
    with at(str(path)):
        content = opened(data, options, [])
        if isinstance(content, str) and is_json(content, suffix):
            return Schedule(shop, _from_json(parse_json(content), shop, options))
        sheets = text_sheets(content) if isinstance(content, str) else content
        return Schedule(shop, _from_table(best_plan(sheets, options, _complete), shop, options))


def _complete(plan: Plan, options: Options) -> None:
    if missing := [role for role in Entry._fields if plan.roles.count(role) != 1]:
        raise plan.fault(f"There is no column for {some(missing)}, or more than one. {FORM}")


def _from_table(plan: Plan, shop: Instance, options: Options) -> list[Entry]:
    if plan.refusal:
        raise plan.refusal
    for count, _ in enumerate(plan.below()):
        check_counts(count)
    plan.roles = ["" if role == "instance" else role for role in plan.roles]
    take_rows(plan, options)
    columns = [plan.roles.index(role) for role in Entry._fields]
    times = table_times(plan, columns[3:], plan.cells(columns[3]) + plan.cells(columns[4]), options)
    jobs, machines = _Lookup("job", shop.job_names), _Lookup("machine", shop.machine_names)
    entries = []
    for number, row in plan.rows:
        with at(plan.place(number)):
            job, operation, machine, start, end = (row[column] for column in columns)
            indices = jobs.find(unescape(job)), machines.find(unescape(machine))
            entries.append(_entry(shop, times, *indices, operation, start, end))
    _same_unit(times, shop)
    return entries


def _from_json(top: Any, shop: Instance, options: Options) -> list[Entry]:
    top = {"schedule": top} if isinstance(top, list) else top
    if not isinstance(top, dict) or not isinstance(top.get("schedule"), list):
        raise InputError(f'There is no list called "schedule". {FORM}')
    if top.get("format") == "fjsp-teach schedule":
        check_version(top.get("version"))
    check_counts(len(top["schedule"]))
    times = Times(options, [])
    times.use_unit(str(top.get("unit", "")))
    jobs = _Lookup("job", shop.job_names, top.get("job_names"))
    machines = _Lookup("machine", shop.machine_names, top.get("machine_names"))
    entries = []
    for number, record in enumerate(top["schedule"], 1):
        with at(f"entry {number}"):
            job, operation, machine, start, end = (field(record, key) for key in Entry._fields)
            indices = jobs.find(job), machines.find(machine)
            entries.append(_entry(shop, times, *indices, *map(word, (operation, start, end))))
    _same_unit(times, shop)
    return entries


def _entry(shop: Instance, times: Times, job: int, machine: int, *cells: str) -> Entry:
    operation, *span = cells
    what, given = f"An operation of {shop.job_names[job]}", whole(plain(operation))
    number = whole_number(what, operation if given is None else given, 1, len(shop.jobs[job]))
    start, end = (exact("A time", times.number(cell), -MAX_TIME) for cell in span)
    return Entry(job, number - 1, machine, start, end)


def _same_unit(times: Times, shop: Instance) -> None:
    with at("Compared with the shop"):
        times.use_unit(shop.unit)


class _Lookup:
    """Finds a job or a machine in the shop. `saved` are the names that the file's numbers mean."""

    def __init__(self, kind: str, names: Sequence[str], saved: Any = None) -> None:
        self.kind, self.names = kind, names
        self.saved = names if saved is None else [str(n) for n in as_list(f"{kind}_names", saved)]
        self.exact = {name: index for index, name in enumerate(names)}
        self.loose = {plain(name): index for index, name in enumerate(names)}
        if len(self.loose) < len(names):
            self.loose = {}
        self.numbers_are_names = any(whole(name) is not None for name in names)

    def find(self, given: Any) -> int:
        if isinstance(given, str) and not self.numbers_are_names and whole(given) is not None:
            given = whole(given)
        if not isinstance(given, str):
            given = whole(word(given)) or given
            given = self.saved[whole_number(f"The {self.kind}", given, 1, len(self.saved)) - 1]
        index = self.exact.get(given, self.loose.get(plain(given)))
        if index is None:
            raise InputError(f"The shop has no {self.kind} {given!r:.40}, only {some(self.names)}.")
        return index
