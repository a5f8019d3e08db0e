"""Pictures for lesson 03."""

from collections.abc import Sequence
from typing import Any

from IPython.display import HTML
from numpy.typing import ArrayLike

from fjsp_teach.coding import trace
from fjsp_teach.errors import whole_number
from fjsp_teach.plots.decoding import three_tables
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.shop import Instance, Schedule

Interval = tuple[float, float]


def show_state(shop: Instance, beetle: ArrayLike, placed: int) -> HTML:
    """The plan and the three tables after the first `placed` genes."""
    steps = trace(shop, beetle)
    done = steps[: whole_number("placed", placed, 0, len(steps))]
    chart = gantt_svg(
        Schedule(shop, [step.choice for step in done]),
        horizon=max(entry.end for entry in steps[-1].table),
        title=f"After {placed} of {len(steps)} genes",
    )
    return HTML(f'<div style="max-width:900px">{chart}{three_tables(shop, done)}</div>')


def timetable_svg(busy: Sequence[Interval], tries: dict[str, Interval], title: str) -> str:
    """A machine's bookings, with each named try dashed on a row of its own."""
    others = [{0: end - start} for start, end in busy]
    shop = Instance([others, [{0: 1}]], machine_names=["machine", *tries])
    booked = Schedule(shop, [(0, step, 0, *times) for step, times in enumerate(busy)])
    ghosts = [(1, 0, row, *times) for row, times in enumerate(tries.values(), 1)]
    return gantt_svg(booked, ghosts=ghosts, legend=False, horizon=20, title=title)


def show_timetable(busy: Sequence[Interval]) -> HTML:
    return HTML(timetable_svg(busy, {}, f"A machine that is busy at {list(busy)}"))


def show_left_shifts(shop: Instance) -> HTML:
    """Three plans for the lesson's shop of two jobs. Each is the one above, after left shifts."""

    def plan(starts: list[int]) -> Schedule:
        entries = []
        for place, start in enumerate(starts):
            job, operation = divmod(place, 2)
            [(machine, duration)] = shop.jobs[job][operation].items()
            entries.append((job, operation, machine, start, start + duration))
        return Schedule(shop, entries)

    def chart(schedule: Schedule, title: str, **marks: Any) -> str:
        return gantt_svg(schedule, horizon=9, legend=False, title=title, width=700, **marks)

    loose, tight, active = plan([0, 3, 6, 8]), plan([0, 3, 5, 7]), plan([0, 3, 0, 3])
    charts = [
        chart(loose, "Not semi-active: P(2,1) can slide from 6 to 5", highlight=[loose.entries[2]]),
        chart(
            tight,
            "Semi-active, but not active: P(2,1) can jump into the dashed slot",
            highlight=[tight.entries[2]],
            ghosts=[active.entries[2]],
        ),
        chart(active, "Active: no bar can start earlier, unless another gives way"),
    ]
    return HTML(f'<div style="max-width:700px">{"".join(charts)}</div>')
