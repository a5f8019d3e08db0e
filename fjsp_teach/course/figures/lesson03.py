"""Pictures for lesson 03."""

from collections.abc import Sequence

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
