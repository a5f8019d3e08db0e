"""Writing shops and schedules, with the user's names and unit."""

import io
import json
import os
import re
import warnings
from pathlib import Path
from typing import Any

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import spelt_out
from fjsp_teach.files.fjs import write_fjs
from fjsp_teach.files.options import VERSION
from fjsp_teach.paths import atomically
from fjsp_teach.shop import Instance, Schedule
from fjsp_teach.spreadsheets import csv_bytes

Rows = list[list[Any]]


def save(item: Instance | Schedule, path: str | os.PathLike[str]) -> None:
    """Write a shop (.fjs, .csv, .json) or a schedule (.csv, .xlsx, .json), by the extension."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected a path to save to, not {path!r:.60}.")
    data = write(item, Path(path).suffix)
    with atomically(path) as scratch:
        scratch.write_bytes(data)


def write(item: Instance | Schedule, format: str) -> bytes:
    """What `save` would put in a file with this extension ("csv" or ".csv")."""
    format = str(format).lower().removeprefix(".")
    match item, format:
        case Instance() as shop, "fjs":
            return _fjs(shop)
        case Instance() as shop, "csv":
            return _csv(_shop_rows(shop))
        case Instance() as shop, "json":
            return _json("shop", _shop_fields(shop))
        case Schedule() as schedule, "csv":
            return _csv(_schedule_rows(schedule))
        case Schedule() as schedule, "xlsx":
            return _xlsx(_schedule_rows(schedule))
        case Schedule() as schedule, "json":
            return _json("schedule", _schedule_fields(schedule))
        case Instance(), _:
            raise InputError(f"A shop is saved as .fjs, .csv or .json, not as {format!r}.")
        case Schedule(), _:
            raise InputError(f"A schedule is saved as .csv, .xlsx or .json, not as {format!r}.")
    raise InputError(f"Expected a shop or a schedule (such as run.schedule), not {item!r:.60}.")


def _fjs(shop: Instance) -> bytes:
    advice = "Save as .json or .csv to keep everything."
    if any(shop.release) or shop.downtime:
        raise InputError(f"A .fjs file cannot hold release times or downtime. {advice}")
    plain = Instance(shop.jobs, machine_names=[f"M{m + 1}" for m in range(shop.n_machines)])
    fields = ("job_names", "machine_names", "unit")
    lost = [f.replace("_", " ") for f in fields if getattr(shop, f) != getattr(plain, f)]
    if shop.has_operation_names:
        lost.append("operation names")
    if lost:
        warnings.warn(f"A .fjs file drops the {' and the '.join(lost)}. {advice}", stacklevel=4)
    return write_fjs(shop).encode()


def _shop_fields(shop: Instance) -> dict[str, Any]:
    jobs: list[dict[str, Any]] = [
        {
            "name": name,
            "release": release,
            "operations": [
                [{"machine": m + 1, "duration": t} for m, t in op.items()] for op in job
            ],
        }
        for name, release, job in zip(shop.job_names, shop.release, shop.jobs, strict=True)
    ]
    if shop.has_operation_names:
        for record, job in zip(jobs, shop.jobs, strict=True):
            record["operation_names"] = [operation.name for operation in job]
    stops = [{"machine": m + 1, "start": start, "end": end} for m, start, end in shop.downtime]
    about = {"name": shop.name, "unit": shop.unit, "machines": shop.machine_names}
    return about | {"jobs": jobs, "downtime": stops}


def _schedule_fields(schedule: Schedule) -> dict[str, Any]:
    entries: list[dict[str, Any]] = [
        {"job": job + 1, "operation": op + 1, "machine": m + 1, "start": start, "end": end}
        for job, op, m, start, end in schedule
    ]
    if schedule.shop.has_operation_names:
        for entry, name in zip(entries, _operation_names(schedule), strict=True):
            entry["operation_name"] = name
    return {
        "instance": schedule.shop.name,
        "unit": schedule.shop.unit,
        "makespan": schedule.makespan,
        "job_names": schedule.shop.job_names,
        "machine_names": schedule.shop.machine_names,
        "schedule": entries,
    }


def _operation_names(schedule: Schedule) -> list[str]:
    return [schedule.shop.jobs[entry.job][entry.operation].name for entry in schedule]


def _json(kind: str, fields: dict[str, Any]) -> bytes:
    """One job or entry to a line: easy to read, and easy to compare between versions."""
    lines = []
    for key, value in ({"format": f"fjsp-teach {kind}", "version": VERSION} | fields).items():
        text = json.dumps(value, ensure_ascii=False)
        if value and isinstance(value, list):
            items = (json.dumps(item, ensure_ascii=False) for item in value)
            text = "[\n    " + ",\n    ".join(items) + "\n  ]"
        lines.append(f'  "{key}": {text}')
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode(errors="backslashreplace")


def _shop_rows(shop: Instance) -> Rows:
    """The long layout. Rows without a job come first: they list the machines and their downtime."""
    machines = shop.machine_names
    header = ["job", "operation", "machine", "duration", "release", "down_from", "down_until"]
    header.append("operation_name")
    releases = shop.release if any(shop.release) else [""] * shop.n_jobs
    rows: Rows = [
        [name, number, machines[m], time, release, "", "", operation.name]
        for name, release, job in zip(shop.job_names, releases, shop.jobs, strict=True)
        for number, operation in enumerate(job, 1)
        for m, time in operation.items()
    ]
    numbered = tuple(f"M{m + 1}" for m in range(len({row[2] for row in rows})))
    listed: Rows = [["", "", name, "", "", "", "", ""] for name in machines if machines != numbered]
    stops = [["", "", machines[m], "", "", start, end, ""] for m, start, end in shop.downtime]
    rows = listed + stops + rows
    kept = [c for c in range(len(header)) if any(row[c] != "" for row in rows)]
    return _stamped([[row[c] for c in kept] for row in [header, *rows]], shop.unit)


def _schedule_rows(schedule: Schedule) -> Rows:
    shop = schedule.shop
    rows: Rows = [
        [shop.job_names[job], operation + 1, shop.machine_names[machine], start, end]
        for job, operation, machine, start, end in schedule
    ]
    header = ["job", "operation", "machine", "start", "end"]
    if shop.has_operation_names:
        header.append("operation_name")
        rows = [[*row, name] for row, name in zip(rows, _operation_names(schedule), strict=True)]
    return _stamped([header, *rows], shop.unit)


def _stamped(rows: Rows, unit: str) -> Rows:
    """Add the unit and the format version as columns, so that the file stays a plain table."""
    header, *body = rows
    if unit:
        header, body = [*header, "unit"], [[*row, unit] for row in body]
    stamps = [f"fjsp-teach {VERSION}", *[""] * len(body)]
    return [[*header, "format"], *([*row, s] for row, s in zip(body, stamps, strict=False))]


def _csv(rows: Rows) -> bytes:
    return csv_bytes([spelt_out(c) if isinstance(c, str) else str(c) for c in row] for row in rows)


def _xlsx(rows: Rows) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book, data = Workbook(), io.BytesIO()
    sheet = book.active
    sheet.title, sheet.freeze_panes = "Schedule", "A2"
    for r, row in enumerate(rows, 1):
        for c, value in enumerate(row, 1):
            if value != "":
                cell = sheet.cell(r, c, value if not isinstance(value, str) else _cell_text(value))
                if isinstance(value, str):
                    cell.data_type, cell.quotePrefix = "s", True  # text, even if it starts with =
    for title, column in zip(sheet[1], zip(*rows, strict=True), strict=True):
        title.font = Font(bold=True)
        widest = max(len(str(value).encode(errors="replace")) for value in column)
        sheet.column_dimensions[title.column_letter].width = min(widest + 5, 50)
    sheet.auto_filter.ref = sheet.dimensions
    book.save(data)
    return data.getvalue()


def _cell_text(name: str) -> str:
    """A workbook would read _x0041_ as the letter A."""
    return re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", spelt_out(name))
