"""Lesson 14's check of a slot finder that fills gaps and respects set-ups."""

from collections.abc import Iterator
from numbers import Real
from typing import Any

import numpy as np

from fjsp_teach.feedback.calling import call
from fjsp_teach.feedback.wrong import Wrong
from fjsp_teach.shop import Entry
from fjsp_teach.widgets.drawing.due_dates import Table

from .figures import one_machine, plan_svg

Case = tuple[list[Entry], int, int, int, Table]


def _cases() -> Iterator[Case]:
    """(row, j, ready, p, setup), with the shortest rows first."""
    rng = np.random.default_rng(0)
    for number in range(400):
        setup = rng.integers(1, 7, size=(4, 4))
        np.fill_diagonal(setup, 0)
        j, *others = rng.permutation(4).tolist()
        row: list[Entry] = []
        for job in others[: min(3, (number + 95) // 100)]:
            free = row[-1].end + setup[row[-1].job, job] if row else 0
            start = int(free + rng.integers(8))
            row.append(Entry(job, 0, 0, start, start + int(rng.integers(1, 4))))
        yield row, j, int(rng.integers(12)), int(rng.integers(1, 4)), setup.tolist()
    # J2 is a short cut from J1 to J3: only the booking directly before may count.
    short_cut = [[0, 1, 9, 9], [1, 0, 1, 9], [9, 1, 0, 9], [9, 9, 9, 0]]
    yield [Entry(0, 0, 0, 0, 2), Entry(1, 0, 0, 3, 4)], 2, 0, 2, short_cut


def _obstacle(start: float, row: list[Entry], j: int, ready: int, p: int, setup: Table) -> str:
    """Why the operation cannot start then, or nothing if it can."""
    before = [entry for entry in row if entry.end <= start]
    after = [entry for entry in row if entry.start >= start + p]
    if start < ready:
        return "The operation starts before its job is ready."
    if len(before) + len(after) < len(row):
        return "The operation overlaps a booking."
    if before and start < before[-1].end + setup[before[-1].job][j]:
        return "The operation has no room for its own set-up, after the booking before it."
    if after and start + p + setup[j][after[0].job] > after[0].start:
        return "There is no room to set the machine up for the booking that comes next."
    return ""


def earliest_start(row: list[Entry], j: int, ready: int, p: int, setup: Table) -> int:
    return next(start for start in range(100) if not _obstacle(start, row, j, ready, p, setup))


def _too_late(start: float, row: list[Entry], j: int, ready: int, p: int, setup: Table) -> str:
    right = earliest_start(row, j, ready, p, setup)
    before = [entry for entry in row if entry.end <= right]
    after = row[len(before) :]
    said = f"The operation can start at {right}."
    if before and start == ready + setup[before[-1].job][j]:
        return f"{said} A set-up does not wait for the job: only the operation does."
    if len(before) > 1 and any(start == e.end + setup[e.job][j] for e in before[:-1]):
        return f"{said} Only the booking directly before it decides its set-up."
    if after and right + p + setup[j][after[0].job] == after[0].start:
        return f"{said} A gap that fits exactly is long enough."
    return f"{said} You passed over a gap that is long enough." if after else said


def gap(find_start: Any) -> str:
    for case in _cases():
        row, j, ready, p, setup = case
        shown = f"j={j} (J{j + 1}), ready={ready}, p={p}, setup={setup}"
        start = call(find_start, *case, case=shown)
        if isinstance(start, bool) or not isinstance(start, Real) or not abs(float(start)) < 1000:
            raise Wrong("Return one number: the start.", f"It returned {start!r:.60}.")
        start = round(float(start), 3)
        if start == earliest_start(*case):
            continue
        what = _obstacle(start, *case) or _too_late(start, *case)
        if _fills_no_gap(find_start):
            what = f"The operation can start at {earliest_start(*case)}. You never use a gap."
        elif _right_when_symmetric(find_start):
            what += " Check which way round you read the table: it is setup[before][after]."
        times = [next((e.end - e.start for e in row if e.job == job), p) for job in range(4)]
        plan = one_machine(times, {e.job: e.start for e in row} | {j: max(start, 0)})
        mine = [entry for entry in plan if entry.job == j]
        picture = plan_svg(plan, setup=setup, highlight=mine, title="Your slot is outlined")
        raise Wrong(what, f"{shown} gave {start:g}", picture)
    return "Now decode(..., find_start=safe_gap) fills gaps, and the checker finds no fault."


def _fills_no_gap(find_start: Any) -> bool:
    """Whether it always gives the earliest start after the whole row."""
    for row, j, ready, p, setup in _cases():
        free = row[-1].end + setup[row[-1].job][j] if row else 0
        if call(find_start, row, j, ready, p, setup) != max(ready, free):
            return False
    return True


def _right_when_symmetric(find_start: Any) -> bool:
    """If so, its only mistake can be the direction in which it reads the table."""
    for row, j, ready, p, setup in _cases():
        case = row, j, ready, p, np.minimum(setup, np.transpose(setup)).tolist()
        if call(find_start, *case) != earliest_start(*case):
            return False
    return True
