"""From a table's job and operation cells to jobs whose operations are in the right order."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import Choices, plain, some
from fjsp_teach.files.options import check_counts
from fjsp_teach.files.tables.headings import Table
from fjsp_teach.files.tables.labels import Rank, rank_of, unfuse
from fjsp_teach.files.tables.names import Names
from fjsp_teach.files.tables.sheets import Row

_DITTO = {'"', "''", "〃", "”", "同上", "ditto", "-", "–", "—"}


@dataclass
class Step:
    """One operation, and the rows that describe it."""

    label: str
    rank: Rank | None  # None if the label is a word, such as Turning
    sequence: str
    rows: list[Row] = field(default_factory=list)
    choices: Choices = field(default_factory=dict)


def group(
    table: Table, rows: list[Row], jobs: Names, one_row_each: bool, notes: list[str]
) -> list[list[Step]]:
    """Each job's operations, in the order in which they must run."""
    job_at, step_at, sequence_at = map(table.columns.get, ("job", "operation", "sequence"))
    if job_at is None or step_at is None:
        labels = unfuse(table, rows, job_at or step_at or 0)
        notes.append("Each label gives both the job and the operation.")
    else:
        labels = [(cells[job_at], cells[step_at]) for _, cells in rows]
    routes: dict[int, dict[object, Step]] = {}
    job: int | None = None
    step: Step | None = None
    count, stated, implied = 0, Counter[int](), list[int]()
    for row, (job_cell, label) in zip(rows, labels, strict=True):
        number, cells = row
        try:
            job_cell = "" if job_cell in _DITTO and not jobs.exact else job_cell
            if job_cell:
                previous, job = job, jobs.index(job_cell)
                step = step if job == previous else None
            if job is None:
                raise InputError("The job is missing. Name each job on its first row.")
            route = routes.setdefault(job, {})
            sequence = "" if sequence_at is None else cells[sequence_at]
            if not label and len({*cells} - {""}) == 1 and job_cell:
                continue  # a job's name on a row of its own
            if not label and (job_cell or one_row_each or step is None):
                raise InputError("The operation is missing. (Label a row of totals 'Total'.)")
            if label:
                rank = rank_of(label)
                key = (rank or (number if one_row_each else plain(label)), sequence)
                if key not in route:
                    check_counts(count := count + 1)
                    route[key] = Step(label, rank, sequence)
                elif one_row_each or (
                    route[key] is not step and not (job_cell and (rank or sequence))
                ):
                    raise InputError(
                        f"Operation {label:.40} of {jobs.names[job]:.40} was already given at"
                        f" {table.sheet.place(route[key].rows[0][0])}. Give each operation its"
                        " own number, and name each job on its first row."
                    )
                step = route[key]
                stated[job] += bool(job_cell)
                implied += [] if job_cell else [number]
            assert step is not None
            step.rows.append(row)
        except InputError as error:
            raise InputError(f"{table.sheet.place(number)}: {error}") from None
    if implied and max(stated.values()) > 1:
        place = table.sheet.place(implied[0])
        notes.append(f"Warning: {place} names no job, and was given to the job above it.")
    elif implied:
        notes.append("A blank job cell continues the job above it.")
    ordered = [_in_order(table, jobs.names[j], [*route.values()]) for j, route in routes.items()]
    if any(step.rank is None for route in ordered for step in route):
        notes.append("The operations have no numbers, so they run in the order of their rows.")
    moved = [jobs.names[j] for j, route in enumerate(ordered) if route != [*routes[j].values()]]
    if moved:  # the numbers may be codes for kinds of work, and not an order
        notes.append(
            f"Warning: the operations of {some(moved)} were put in the order of their numbers,"
            " which is not the order of their rows."
        )
    _warn_of_gaps(ordered, jobs.names, notes)
    return ordered


def _in_order(table: Table, job: str, steps: list[Step]) -> list[Step]:
    if not steps:
        raise InputError(
            f"The job {job!r:.60} has no operations. If it is a remark, start it with #."
        )
    if (column := table.columns.get("sequence")) is not None:
        ranks = [rank_of(step.sequence) for step in steps]
        if None not in ranks and len(set(ranks)) == len(ranks):
            for step, rank in zip(steps, ranks, strict=True):
                step.rank = rank
        elif not plain(table.headings[column]).startswith("order"):  # perhaps a customer's order
            raise InputError(
                f"{table.sheet.place(steps[0].rows[0][0], column)}: The operations of {job:.40}"
                " need distinct sequence numbers, as they run one after another."
            )
    if all(step.rank is None for step in steps):
        return steps
    for before, step in pairwise(steps):
        if len(before.rank or ()) != len(step.rank or ()):
            raise InputError(
                f"{table.sheet.place(step.rows[0][0])}: It is unclear whether {step.label!r:.40}"
                f" comes before or after {before.label!r:.40}. Number the operations 1, 2, 3."
            )
    steps = sorted(steps, key=lambda step: step.rank or ())
    for before, step in pairwise(steps):
        if before.rank == step.rank:
            place = table.sheet.place(step.rows[0][0])
            raise InputError(f"{place}: {job:.40} has two operations {step.label!r:.40}.")
    return steps


def _warn_of_gaps(routes: list[list[Step]], names: list[str], notes: list[str]) -> None:
    """1, 2, 4 suggests a lost row; 10, 20, 40 does not."""
    numbers = [[step.rank[-1] for step in route if step.rank] for route in routes]
    strides = [{b - a for a, b in pairwise(job)} for job in numbers]
    restarts = sum(job[:1] == [1] for job in numbers) > len(numbers) / 2
    if any(1 in job for job in strides):
        late = [restarts and job and job[0] > 1 and len(numbers) > 1 for job in numbers]
        odd = [
            name for name, job, lag in zip(names, strides, late, strict=True) if job - {1} or lag
        ]
        if odd:
            notes.append(f"Warning: operation numbers are skipped in {some(odd)}. Is a row lost?")
