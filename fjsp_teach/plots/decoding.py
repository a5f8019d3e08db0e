"""The decoder's three tables, part of the way through a beetle."""

from collections.abc import Sequence
from typing import Any

from fjsp_teach.coding.tracing import Step
from fjsp_teach.plots.bars import shorten
from fjsp_teach.plots.tables import html_table
from fjsp_teach.shop import Instance

MOST_ROWS = 8


def three_tables(shop: Instance, done: Sequence[Step], *, mark_last: bool = False) -> str:
    """The tables after these steps of `trace`, as HTML. `mark_last` points at what just changed."""
    machines = [shorten(name) for name in shop.machine_names]
    jobs = [shorten(name) for name in shop.job_names]
    if done:
        timetables, progress, table = done[-1].timetables, done[-1].progress, done[-1].table
    else:
        timetables = tuple(
            tuple((stop.start, stop.end) for stop in shop.downtime if stop.machine == machine)
            for machine in range(shop.n_machines)
        )
        progress, table = (0,) * shop.n_jobs, ()
    busy = [
        [name, ", ".join(f"{start}–{end}" for start, end in timetable) or "not yet"]
        for name, timetable in zip(machines, timetables, strict=True)
    ]
    placed = [
        [name, f"{count} of {len(route)}"]
        for name, count, route in zip(jobs, progress, shop.jobs, strict=True)
    ]
    rows: list[list[Any]] = [
        [jobs[e.job], machines[e.machine], e.operation + 1, e.start, e.end]
        for e in table[-MOST_ROWS:]
    ]
    if mark_last and table:
        for row in busy[table[-1].machine], placed[table[-1].job], rows[-1]:
            row[0] = f"► {row[0]}"
    cut = f" (the last {MOST_ROWS} rows)" if len(table) > MOST_ROWS else ""
    parts = [
        html_table(["machine", "busy"], busy, "Timetables"),
        html_table(["job", "placed"], placed, "Progress table"),
        html_table(["job", "machine", "operation", "start", "end"], rows, f"Decoding table{cut}"),
    ]
    return f'<div style="display:flex;flex-wrap:wrap;gap:0 16px">{"".join(parts)}</div>'
