"""Which of a table's rows are data, and whether there are too many."""

import re
from collections import Counter
from itertools import groupby
from operator import itemgetter

from fjsp_teach.files.cells import clean, filled_down, is_number
from fjsp_teach.files.options import (
    BY_JOB,
    Options,
    at,
    check_counts,
    check_version,
    some,
    which_shop,
)
from fjsp_teach.files.tables.plan import Plan
from fjsp_teach.shop.instance import MAX_OPERATIONS
from fjsp_teach.spreadsheets import Row

_TOTAL = re.compile(
    r"(\S+ ){0,2}(sub-?)?totals?( (time|load|work|hours|min|processing|for|of|per|j\d|job|\().*)?:?"
    r"|(sum|average|mean|min|max)(imum)?:?|.*(合计|总计|小计|合計|總計|平均|汇总).?",
    re.I,
)
_NO_DATA = re.compile(r"# \D|:?--+:?$")  # a comment, or the rule in a Markdown table
_REMARK = re.compile(r"[#%*`]|(notes?|source|legend|key)\b|注|备注|说明|来源|(\S+ ){4}", re.I)
_STAMP = re.compile("fjsp-teach (.*)", re.I)


def take_rows(plan: Plan, options: Options) -> None:
    """Fill in the plan's rows: those below the header, without totals and remarks."""
    _refuse_if_oversized(plan)
    rows = [(number, _tidy(plan, number, cells)) for number, cells in plan.below()]
    rows = [(number, cells) for number, cells in rows if any(cells)]
    stamps = {cells[column] for column in plan.having("format") for _, cells in rows}
    for stamp in filter(None, map(_STAMP.fullmatch, stamps)):
        check_version(stamp[1])
        plan.own = True
    _sort_rows(plan, rows)
    if "instance" in plan.roles:
        _keep_one_shop(plan, options)
    else:
        options.expect_one_shop()


def _key_columns(plan: Plan) -> tuple[int, int, int]:
    """The columns of the job, the operation and the machine. One stands in for another."""
    label = [*plan.having("operation"), *plan.having("job"), 0][0]
    return [*plan.having("job"), label][0], label, [*plan.having("machine"), label][0]


def _sort_rows(plan: Plan, rows: list[Row]) -> None:
    job_at, label_at, machine_at = _key_columns(plan)
    work_at = [job_at, label_at, *plan.having("duration")]
    rows_of = Counter(filled_down(cells[job_at] for _, cells in rows))
    skipped = []
    for number, cells in rows:
        job, label, machine = cells[job_at], cells[label_at], cells[machine_at]
        if label.isdecimal():  # the operations' numbers may have been summed with the times
            is_skipped = _is_total(job) and rows_of[job] == 1 and label not in ("0", "1")
        else:
            is_skipped = _is_total_or_remark(cells, label, machine)
        if cells == plan.headings:
            plan.warn(f"the header comes again at {plan.place(number)}. All was read as one shop.")
        elif plan.own and machine:
            is_work = any(cells[column] for column in work_at)
            (plan.rows if is_work else plan.stops).append((number, cells))
        elif is_skipped:
            skipped.append((number, cells))
        else:
            plan.rows.append((number, cells))
    if skipped:
        places = some(f"{plan.place(n)} ({next(filter(None, cells)):.20})" for n, cells in skipped)
        has_numbers = any(is_number(cell) for _, cells in skipped for cell in cells)
        start = "Warning: skipped" if has_numbers else "Skipped"
        plan.notes.append(f"{start} as totals or remarks: {places}.")


def _is_total(cell: str) -> bool:
    return _TOTAL.fullmatch(cell[:100]) is not None


def _is_total_or_remark(cells: list[str], label: str, machine: str) -> bool:
    first = next(filter(None, cells))
    if machine in ("", label, first) and _is_total(label or first):
        return True
    stands_alone = set(cells) <= {"", first}
    return bool(_NO_DATA.match(first) or (stands_alone and _REMARK.match(first)))


def _keep_one_shop(plan: Plan, options: Options) -> None:
    """Of columns such as 'dataset' and 'instance', the one with most names tells shops apart."""

    def names_in(column: int) -> list[str]:
        return list(dict.fromkeys(filter(None, plan.cells(column))))

    column = max(plan.having("instance"), key=lambda each: len(names_in(each)))
    names = names_in(column)
    if len(names) > 1 or options.instance is not None:
        with at(plan.place(plan.line, column)):
            wanted = names[which_shop("instance", options.instance, names)]
        plan.notes.append(f"Chose the instance {wanted:.40}.")
        shops = filled_down(plan.cells(column))
        plan.rows = [row for row, shop in zip(plan.rows, shops, strict=True) if shop == wanted]
    for other in plan.having("instance"):
        if len(names_in(other)) > 1:
            raise plan.fault("These rows hold several shops. Give each its own file.", column=other)


def _tidy(plan: Plan, number: int, cells: list[str]) -> list[str]:
    """Without stray spaces, and as wide as the header."""
    width = len(plan.headings)
    if len(cells) > width and plan.sheet.delimiter == ",":
        cells = _rejoin_lists(cells)
    if plan.sheet.delimiter == " " and 1 < len(cells) < width and is_number(cells[-1]):
        raise plan.fault("A cell is missing, and it is unclear which. Type - for a blank.", number)
    cells = list(map(clean, cells)) + [""] * (width - len(cells))
    if extra := next(filter(None, cells[width:]), ""):
        advice = 'Give its column one. In CSV, put a list or a decimal comma in quotes: "2,5".'
        raise plan.fault(f"{extra!r:.40} has no heading. {advice}", number)
    return cells[:width]


def _rejoin_lists(cells: list[str]) -> list[str]:
    """A list such as [3,4,1], typed without quotation marks, has been cut up at its commas."""
    joined: list[str] = []
    for cell in cells:
        if joined and joined[-1].startswith("[") and "]" not in joined[-1]:
            joined[-1] += f",{cell}"
        else:
            joined.append(cell)
    return joined


def _refuse_if_oversized(plan: Plan) -> None:
    """A quick first pass, so that a million rows are refused before they are studied."""
    job_at, label_at, machine_at = _key_columns(plan)
    last = max(job_at, label_at, machine_at)
    rows = (cells for _, cells in plan.below() if len(cells) > last)
    if plan.layout in BY_JOB:
        numbers = 0
        for cells in rows:
            numbers += sum(cell[:1].isdigit() for cell in cells)
            check_counts(numbers // 4)  # an operation is a number or two, and some are neither
        return
    operations, machines, job = set(), set[str](), ""
    for (name, label), run in groupby(rows, itemgetter(job_at, label_at)):
        job, label = name.strip().lower() or job, label.strip().lower()
        if label and not _is_total(label):
            operations.add((job, label))
        machines.update(map(itemgetter(machine_at), run))
        check_counts(len(operations))
        if len(machines) > 2 * MAX_OPERATIONS:  # each operation may have a list of its own
            check_counts(machines=len(machines))
