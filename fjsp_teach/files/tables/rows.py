"""Which of a table's rows are data, and whether there are too many."""

import re
from collections import Counter
from itertools import pairwise

from fjsp_teach.files.cells import Faulty, clean, some
from fjsp_teach.files.options import check_counts, check_version
from fjsp_teach.files.tables.headings import Table
from fjsp_teach.files.tables.lists import items
from fjsp_teach.files.tables.names import Names
from fjsp_teach.files.tables.sheets import Row

_TOTAL = re.compile(
    r"(\S+ ){0,2}(sub-?)?totals?( (time|load|work|hours|min|processing|for|of|per|j\d|job|\().*)?:?"
    r"|(sum|average|mean|min|max)(imum)?:?|.*(合计|总计|小计|合計|總計|平均|汇总).?",
    re.I,
)
_NO_DATA = re.compile(r"# \D|:?---+:?$")  # a comment, or the rule in a Markdown table
_REMARK = re.compile(r"[#%*`]|(notes?|source|legend|key)\b|注|备注|说明|来源|(\S+ ){4}", re.I)


def own_format(table: Table) -> bool:
    """Whether the kit wrote this table. If so, its names are exact and its order is deliberate."""
    if (column := table.columns.get("format")) is None:
        return False
    stamps = {clean(cells[column]) for _, cells in table.rows() if len(cells) > column}
    versions = [found[1] for s in stamps if (found := re.fullmatch("fjsp-teach (.*)", s, re.I))]
    for version in versions:
        check_version(version)
    return bool(versions)


def data_rows(table: Table, own: bool, notes: list[str]) -> list[Row]:
    """The rows below the header, without totals and remarks."""
    label_at = table.columns.get("operation", table.columns.get("job", 0))
    job_at, machine_at = (table.columns.get(role, label_at) for role in ("job", "machine"))
    every, rows, skipped = list(table.clean_rows()), [], []
    jobs = [cells[job_at] for _, cells in every]
    counts = Counter(jobs)
    lone = {job for job, below in pairwise([*jobs, "end"]) if below and counts[job] == 1}
    for number, cells in every:
        first, label = next(filter(None, cells)), cells[label_at]
        if cells == table.headings:
            place = table.sheet.place(number)
            notes.append(f"Warning: the header comes again at {place}. All was read as one shop.")
            continue
        if own and cells[machine_at]:
            skip: object = False
        elif label.isdecimal():  # the operation numbers may have been summed along with the times
            skip = (
                cells[job_at] in lone
                and label not in ("0", "1")
                and _TOTAL.fullmatch(cells[job_at][:100])
            )
        else:
            no_machine, alone = cells[machine_at] in ("", label, first), {*cells} <= {"", first}
            skip = no_machine and _TOTAL.fullmatch((label or first)[:100])
            skip = skip or _NO_DATA.match(first) or (alone and _REMARK.match(first))
        if skip:
            skipped.append(f"{table.sheet.place(number)} ({first:.20})")
        else:
            rows.append((number, cells))
    if skipped:
        notes.append(f"Skipped as totals or remarks: {some(skipped)}.")
    return rows


def refuse_if_too_large(table: Table, wide: bool) -> None:
    """A quick first pass, so that a million rows are refused before they are studied."""
    labels = [table.columns[role] for role in ("job", "operation") if role in table.columns]
    job_at, step_at = labels[0], labels[-1]
    machine_at = step_at if wide else table.columns["machine"]
    last = max(job_at, step_at, machine_at)
    operations, machines = set[tuple[str, str]](), Names("M", exact=False)
    job, above, met = "", table.headings, {"", table.headings[machine_at]}
    for _, cells in table.rows(last + 1):
        if len(cells) <= last:
            continue
        if cells[job_at] != above[job_at] or cells[step_at] != above[step_at]:
            above, job = cells, cells[job_at].strip().lower() or job
            if (label := cells[step_at].strip().lower()) and not _TOTAL.fullmatch(label[:100]):
                operations.add((job, label))
                check_counts(len(operations))
        if (machine := cells[machine_at]) not in met and not wide:
            met.add(machine)
            for name in () if isinstance(machine, Faulty) else filter(None, items(clean(machine))):
                check_counts(machines=machines.index(name) + 1)


def refuse_several_shops(table: Table, rows: list[Row]) -> None:
    for column, heading in enumerate(table.headings):
        if re.fullmatch(r"(instance|scenario|data ?set|算例)[ _]?(id|name)?", heading, re.I):
            shops = sorted({cells[column] for _, cells in rows} - {""})
            if len(shops) > 1:
                fault = f"The table holds several shops ({some(shops)}). Give each its own file."
                raise table.fault(fault, column)
