"""Pictures for lesson 01."""

from collections.abc import Sequence

from IPython.display import HTML

from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.shop import Instance, Schedule

Interval = Sequence[int]


def intervals_svg(a: Interval, b: Interval, title: str = "", width: int = 440) -> str:
    """Two bookings on rows of their own, so that neither hides the other."""
    shop = Instance([[{0: a[1] - a[0]}], [{1: b[1] - b[0]}]], machine_names=["a", "b"])
    both = Schedule(shop, [(0, 0, 0, *a), (1, 0, 1, *b)])
    title = title or f"a = {tuple(a)}, b = {tuple(b)}"
    return gantt_svg(both, width=width, legend=False, horizon=8, title=title)


def show_overlaps() -> HTML:
    cases = [
        ((1, 5), (3, 7), "(1, 5) and (3, 7) overlap, from 3 to 5"),
        ((1, 4), (4, 7), "(1, 4) and (4, 7) only touch, which is allowed"),
    ]
    pictures = "".join(intervals_svg(*case) for case in cases)
    return HTML(f'<div style="display:flex;gap:10px;max-width:890px">{pictures}</div>')


def show_see_through(schedule: Schedule) -> HTML:
    """Solid bars would hide an overlap."""
    title = f"A claimed makespan of {schedule.makespan}. The bars are see-through."
    return HTML(gantt_svg(Schedule(schedule.shop, []), ghosts=schedule, title=title))
