"""The three stories that an animated Gantt chart can tell."""

from collections.abc import Iterator
from typing import Any

from fjsp_teach.errors import InputError, one_of
from fjsp_teach.shop import Schedule
from fjsp_teach.solvers import Run

Frame = tuple[Schedule, dict[str, Any]]  # with its options for `gantt` or `gantt_svg`


def stories(subject: Run | Schedule) -> list[str]:
    """search: each new best of a run. build: one operation after another. clock: time passing."""
    if not isinstance(subject, Run | Schedule):
        raise InputError(f"Only a run or a schedule can be animated, not {subject!r:.60}.")
    searched = isinstance(subject, Run) and len(subject.improvements) > 1
    return ["search", "build", "clock"] if searched else ["build", "clock"]


def frames(subject: Run | Schedule, story: str, most: int) -> Iterator[Frame]:
    """At most `most` frames. The last shows the finished schedule."""
    one_of("story", story, stories(subject))
    schedule = subject.schedule if isinstance(subject, Run) else subject
    end, unit = schedule.makespan, f" {schedule.shop.unit}".rstrip()
    if isinstance(subject, Run) and story == "search":
        found = subject.improvements
        for iteration, best in (found[i] for i in _spread(len(found), most)):
            title = f"{subject.method}, iteration {iteration}: makespan {best.makespan}{unit}"
            yield best, {"title": title, "horizon": found[0][1].makespan}
    elif story == "build":
        for placed in _spread(len(schedule) + 1, most):
            title = f"{placed} of {len(schedule)} operations placed"
            title += f": makespan {end}{unit}" if placed == len(schedule) else ""
            newest = schedule.entries[placed - 1 : placed] if placed < len(schedule) else ()
            so_far = Schedule(schedule.shop, schedule.entries[:placed])
            yield so_far, {"title": title, "horizon": end, "highlight": newest}
    else:
        for tick in _spread(schedule.shop.ticks(end) + 1, most):
            now = tick / schedule.shop.scale
            busy = sum(entry.start <= now < entry.end for entry in schedule)
            title = f"Time {now:.10g} of {end}{unit}. Machines at work: {busy}"
            yield schedule, {"title": title, "now": now}


def _spread(count: int, most: int) -> list[int]:
    """Up to `most` numbers from 0 to count - 1, evenly spread, with both ends."""
    steps = max(min(count, most) - 1, 1)
    return sorted({(count - 1) * step // steps for step in range(steps + 1)})
