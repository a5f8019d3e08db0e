"""From a table's job and operation cells to jobs whose operations are in the right order."""

from dataclasses import dataclass, field
from itertools import pairwise

from fjsp_teach.errors import InputError
from fjsp_teach.files.cells import Choices, plain
from fjsp_teach.files.options import check_counts, some
from fjsp_teach.files.tables.labels import Rank, rank_of
from fjsp_teach.files.tables.names import Names
from fjsp_teach.files.tables.plan import Plan
from fjsp_teach.spreadsheets import Row

_DITTO = {'"', "''", "〃", "”", "同上", "ditto", "-", "–", "—"}


@dataclass
class Step:
    """One operation, and the rows that describe it."""

    label: str
    rank: Rank | None  # None if the label is a word, such as Turning
    sequence: str
    rows: list[Row] = field(default_factory=list)
    choices: Choices = field(default_factory=dict)


class _Routes:
    """Gathers rows into operations. A blank job or operation continues the one above."""

    def __init__(self, plan: Plan, jobs: Names) -> None:
        self.plan, self.jobs = plan, jobs
        self.steps: dict[int, dict[object, Step]] = {}  # by job
        self.job, self.count = -1, 0
        self.step: Step | None = None
        self.one_row_each = plan.layout != "long"
        self.sequence_at = plan.column("sequence")

    def add(self, row: Row, name: str, label: str) -> None:
        if name and self.jobs.index(name) != self.job:
            self.job, self.step = self.jobs.index(name), None
            self.steps.setdefault(self.job, {})
        if self.job < 0:
            raise InputError("The job is missing. Name each job on its first row.")
        if label:
            self.step = self._step(row, label, names_job=bool(name))
        elif name and len(set(row[1]) - {""}) == 1:
            return  # a job's name on a row of its own
        elif name or self.one_row_each:
            self.step = None
        if self.step is None:
            raise InputError("The operation is missing. (Label a row of totals 'Total'.)")
        self.step.rows.append(row)

    def _step(self, row: Row, label: str, names_job: bool) -> Step:
        number, cells = row
        route, rank = self.steps[self.job], rank_of(label)
        sequence = "" if self.sequence_at is None else cells[self.sequence_at]
        # A word such as Turn may come twice in a job, if each row is a new operation.
        key = rank or (number if self.one_row_each else plain(label)), sequence
        if key not in route:
            self.count += 1
            check_counts(self.count)
            route[key] = Step(label, rank, sequence)
            return route[key]
        is_certain = route[key] is self.step or (names_job and (rank or sequence))
        if self.one_row_each or not is_certain:
            raise InputError(
                f"Operation {label:.40} of {self.jobs.names[self.job]:.40} was already given at"
                f" {self.plan.place(route[key].rows[0][0])}. Give each its own number."
            )
        return route[key]


def group(plan: Plan, jobs: Names) -> list[list[Step]]:
    """Each job's operations, in the order in which they must run."""
    gathered, named, unnamed = _Routes(plan, jobs), [], []
    for row, (name, label) in zip(plan.rows, plan.labels, strict=True):
        name = "" if name in _DITTO and not plan.own else name
        try:
            gathered.add(row, name, label)
        except InputError as error:
            hint = f" Note that {plan.doubt}" if plan.doubt else ""
            raise plan.fault(f"{error}{hint}", row[0]) from None
        if label and name:
            named.append(gathered.job)
        elif label:
            unnamed.append(row[0])
    if unnamed and len(set(named)) < len(named):  # elsewhere, a job's name is repeated
        plan.warn(f"{plan.place(unnamed[0])} names no job, and was given to the job above it.")
    routes = [list(route.values()) for route in gathered.steps.values()]
    ordered = [_in_order(plan, jobs.names[job], route) for job, route in enumerate(routes)]
    if any(step.rank is None for route in ordered for step in route):
        plan.notes.append("The operations have no numbers, so they run in the order of their rows.")
    moved = [jobs.names[j] for j, route in enumerate(ordered) if route != routes[j]]
    if moved:  # the numbers may be codes for kinds of work, and not an order
        plan.warn(
            f"operations go by number, which is not the order of their rows in {some(moved)}."
        )
    _warn_of_gaps(plan, ordered, jobs.names)
    return ordered


def _in_order(plan: Plan, job: str, steps: list[Step]) -> list[Step]:
    if not steps:
        raise InputError(f"The job {job!r:.60} has no operations. Start a remark with #.")
    for column in plan.having("sequence"):
        ranks = [rank_of(step.sequence) for step in steps]
        if None not in ranks and len(set(ranks)) == len(ranks):
            for step, rank in zip(steps, ranks, strict=True):
                step.rank = rank
        elif not plain(plan.headings[column]).startswith("order"):  # perhaps a customer's order
            fault = f"The operations of {job:.40} run in turn, and need distinct sequence numbers."
            raise plan.fault(fault, steps[0].rows[0][0], column)
    steps = sorted(steps, key=lambda step: step.rank or ())
    for before, step in pairwise(steps):
        differ_in_form = len(before.rank or ()) != len(step.rank or ())
        if differ_in_form or (step.rank and before.rank == step.rank):
            fault = f"It is unclear whether {step.label!r:.40} comes after {before.label!r:.40}."
            raise plan.fault(f"{fault} Number the operations 1, 2, 3.", step.rows[0][0])
    return steps


def _warn_of_gaps(plan: Plan, routes: list[list[Step]], names: list[str]) -> None:
    """1, 2, 4 suggests a lost row; 10, 20, 40 does not."""
    numbers = [[step.rank[-1] for step in route if step.rank] for route in routes]
    if sum(job[:1] == [1] for job in numbers) > len(numbers) / 2:  # then each should start at 1
        numbers = [[0, *job] if job[:1] > [1] else job for job in numbers]
    strides = [{b - a for a, b in pairwise(job)} for job in numbers]
    odd = [name for name, job in zip(names, strides, strict=True) if job - {1}]
    if odd and any(1 in job for job in strides):
        plan.warn(f"operation numbers are skipped in {some(odd)}. Is a row lost?")
