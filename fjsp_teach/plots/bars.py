"""A schedule laid out as bars. Figures (gantt_chart.py) and widgets (svg.py) both draw it."""

import unicodedata
from collections.abc import Iterable, Sized
from functools import lru_cache
from typing import Any, NamedTuple

from fjsp_teach.errors import InputError, one_of, real_number
from fjsp_teach.shop import Entry, Instance, Schedule, measures
from fjsp_teach.shop.instance import as_list

# Seven of Paul Tol's "light" colours, which stay distinct for colour-blind readers and carry black
# text. With four patterns they tell 28 jobs apart; the labels do the rest.
COLOURS = ("#77AADD", "#EE8866", "#EEDD88", "#44BB99", "#FFAABB", "#99DDFF", "#AAAA00")
PATTERNS = ("", "///", "...", "\\\\\\")
INK, DOWN = "#222222", "#666666"
OPTIONS = ("critical_path", "highlight", "ghosts", "now", "horizon", "title", "legend")
MOST_JOBS_IN_LEGEND = 56


class Bar(NamedTuple):
    entry: Entry
    style: str  # plain, marked (a heavy outline), faded, or ghost (a dashed outline)
    labels: tuple[str, ...]  # from longest to shortest: use the first that fits
    hover: str


class Chart(NamedTuple):
    shop: Instance
    bars: list[Bar]
    horizon: float
    now: float | None
    title: str
    axis: str
    machines: list[str]
    jobs: list[str]  # for the legend; empty when there are too many


def lay_out(
    schedule: Schedule,
    *,
    critical_path: bool = False,
    highlight: Iterable[Entry] = (),
    ghosts: Iterable[Entry] = (),
    now: float | None = None,
    horizon: float | None = None,
    title: str | None = None,
    **unknown: Any,
) -> Chart:
    """Decide what a Gantt chart shows.

    `highlight` outlines some entries, and `critical_path` also fades all that are not on it.
    `ghosts` are dashed slots that are not part of the schedule. `now` draws a line at that time and
    fades the work not yet begun. `horizon` extends the time axis, so that two charts compare.
    """
    if not isinstance(schedule, Schedule):
        raise InputError(f"A Gantt chart needs a schedule, such as run.schedule: {schedule!r:.60}.")
    for name in unknown:
        one_of("Gantt chart option", name, OPTIONS)
    for name, time in {"now": now, "horizon": horizon}.items():
        if time is not None:
            real_number(name, time)
    shop = schedule.shop
    marked = set(_checked_entries("highlight", highlight))
    if critical_path:
        marked.update(measures.critical_path(schedule))

    def style(entry: Entry) -> str:
        if now is not None and entry.start >= now and now < schedule.makespan:
            return "faded"
        return "marked" if entry in marked else "faded" if critical_path else "plain"

    bars = [_bar(shop, entry, style(entry)) for entry in schedule]
    bars += [_bar(shop, entry, "ghost") for entry in _checked_entries("ghosts", ghosts)]
    if title is None:
        title = f"{shop.name}: makespan {schedule.makespan} {shop.unit}".strip()
        title += ", critical path outlined" if critical_path else ""
    jobs = [
        name if name == f"J{number}" else f"{number}: {shorten(name)}"
        for number, name in enumerate(shop.job_names, 1)
    ]
    return Chart(
        shop,
        bars,
        horizon=max([horizon or 0, now or 0, *(bar.entry.end for bar in bars)]) or 1,
        now=now,
        title=shorten(str(title), 130),
        axis=f"time ({shorten(shop.unit)})" if shop.unit else "time",
        machines=[shorten(name) for name in shop.machine_names],
        jobs=jobs if shop.n_jobs <= MOST_JOBS_IN_LEGEND else [],
    )


def job_colour(job: int) -> str:
    return COLOURS[job % len(COLOURS)]


def job_pattern(job: int) -> int:
    return job // len(COLOURS) % len(PATTERNS)


def shorten(text: str, most: int = 20) -> str:
    """A user's text on one line, cut to fit, and without characters that SVG forbids."""
    text = "".join(" " if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)
    return text if len(text) <= most else text[: most - 1] + "…"


@lru_cache(4096)
def text_width(text: str) -> float:
    """Roughly how wide text is, in font sizes."""
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    thin = sum(c in "(),.: il" for c in text)
    return 0.64 * len(text) + 0.36 * wide - 0.28 * thin


def _checked_entries(option: str, given: Any) -> list[Entry]:
    rows = as_list(option, given)
    if not all(isinstance(row, Sized) and len(row) == 5 for row in rows):
        raise InputError(f"{option} must be a list of a schedule's entries, not {given!r:.60}.")
    return [Entry(*row) for row in rows]


def _bar(shop: Instance, entry: Entry, style: str) -> Bar:
    job, operation, machine, start, end = entry
    pair = f"{job + 1},{operation + 1}"
    what = shop.label(job, operation)
    if style != "ghost" and (name := shop.jobs[job][operation].name):  # a ghost may be made up
        what += f" ({shorten(name, 60)})"
    hover = f"{what} on {shop.machine_names[machine]}: {start} to {end}"
    labels = (f"P({pair})", pair, str(job + 1))
    return Bar(entry, style, labels, shorten(f"{hover} {shop.unit}".strip(), 200))
