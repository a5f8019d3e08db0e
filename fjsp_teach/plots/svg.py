"""A Gantt chart as SVG text: quick enough to animate, and with hover text."""

import itertools
import math
import os
from collections.abc import Iterator
from html import escape
from typing import Any

from fjsp_teach.errors import real_number
from fjsp_teach.plots.bars import (
    DOWN,
    INK,
    Bar,
    Chart,
    job_colour,
    job_pattern,
    lay_out,
    text_width,
)
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.shop import Schedule

TOP = 30
_HOVER = "<style>.gantt .jobs:hover > :not(:hover){opacity:.3}</style>"
_chart_numbers = itertools.count()
_TILES = (
    '<path d="M0 6L6 0" stroke="#fff" stroke-opacity=".7" stroke-width="1.3"/>',
    '<circle cx="3" cy="3" r="1.3" fill="#fff" fill-opacity=".8"/>',
    '<path d="M0 0L6 6" stroke="#fff" stroke-opacity=".7" stroke-width="1.3"/>',
)
_OUTLINES = {
    "plain": 'stroke-width=".6"',
    "faded": 'stroke-width=".6" stroke-opacity=".3" fill-opacity=".25"',
    "marked": 'stroke-width="2.4"',
    "ghost": 'stroke-width="1.4" stroke-dasharray="4 3" fill-opacity=".2"',
}


def gantt_svg(schedule: Schedule, *, width: int = 900, legend: bool = True, **options: Any) -> str:
    """The chart as an <svg> element for a notebook or widget. `options` are those of `gantt`.

    It brings its own white ground, so it reads the same in a dark theme. Resting the pointer on a
    bar lights its job.
    """
    chart = lay_out(schedule, **options)
    real_number("width", width, 1)
    return Canvas(chart, width).svg(legend)


class Canvas:
    """Where things go, in pixels. The machines' rows share about `room`, up to `tallest` each."""

    def __init__(self, chart: Chart, width: int, room: int = 260, tallest: int = 34) -> None:
        self.chart, self.width = chart, width
        self.id = f"gantt-{os.getpid()}-{next(_chart_numbers)}"  # all charts share one page
        self.left = 16 + 12 * max(map(text_width, chart.machines))
        self.scale = (width - self.left - 18) / chart.horizon
        self.row = max(17, min(tallest, room // len(chart.machines)))
        self.font = 12 if self.row > 24 else 10
        self.bottom = TOP + self.row * len(chart.machines)

    def x(self, time: float) -> float:
        return self.left + time * self.scale

    def y(self, machine: float) -> float:
        """The middle of a machine's row."""
        return TOP + self.row * (machine + 0.5)

    def box(self, machine: int, start: float, end: float) -> str:
        y, width = TOP + self.row * machine + 1.5, max((end - start) * self.scale, 1.5)
        return f'x="{self.x(start):.1f}" y="{y}" width="{width:.1f}" height="{self.row - 3}"'

    def svg(self, legend: bool = True) -> str:
        key, height = self.legend() if legend else ("", self.bottom + 40)
        patterns = "".join(
            f'<pattern id="{self.id}-{n}" width="6" height="6" patternUnits="userSpaceOnUse">{tile}'
            "</pattern>"
            for n, tile in enumerate(_TILES, 1)
        )
        content = f"<defs>{patterns}</defs>{''.join(self.names())}{self.along_time()}{key}"
        return svg_picture(content, self.width, height, kind="gantt", label=self.chart.title)

    def names(self) -> Iterator[str]:
        chart = self.chart
        yield svg_text(8, 15, chart.title, look='font-size="13" font-weight="bold"')
        yield svg_text(self.x(chart.horizon / 2), self.bottom + 29, chart.axis, "middle")
        for machine, name in enumerate(chart.machines):
            yield svg_text(self.left - 6, self.y(machine), name, "end")

    def along_time(self) -> str:
        """All that has a place on the time axis."""
        return _HOVER + "".join([*self.ticks(), *self.stops(), *self.bars()])

    def tick_step(self, zoom: int = 1) -> float:
        """A round time between two ticks, no finer than the shop's own."""
        most = zoom * max(self.width // 60, 1)
        least = max(self.chart.horizon / most, 1 / self.chart.shop.scale)
        power = 10 ** math.floor(math.log10(least))
        return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)

    def ticks(self) -> Iterator[str]:
        step = self.tick_step()
        yield '<g class="ticks">'
        for number in range(int(self.chart.horizon / step + 1e-9) + 1):
            time = step * number
            text = svg_text(self.x(time), self.bottom + 13, f"{time:.10g}", "middle")
            yield "<g>" + self.upright(time, 'stroke="#ddd"') + text + "</g>"
        yield "</g>"

    def upright(self, time: float, look: str) -> str:
        x = f"{self.x(time):.1f}"
        return f'<line x1="{x}" x2="{x}" y1="{TOP - 2}" y2="{self.bottom + 4}" {look}/>'

    def stops(self) -> Iterator[str]:
        for machine, start, end in self.chart.shop.downtime:
            if start < self.chart.horizon:
                shown = min(end, self.chart.horizon)
                yield f'<g><title>down from {start} to {end}</title><rect fill="{DOWN}"'
                yield f" {self.box(machine, start, shown)}/>"
                yield self.label(machine, start, shown, ("down",), "#fff") + "</g>"

    def bars(self) -> Iterator[str]:
        """A group for each job, so that the pointer can light it. Then what lies over them."""
        solid = sorted(bar for bar in self.chart.bars if bar.style != "ghost")
        yield '<g class="jobs">'
        for job, bars in itertools.groupby(solid, lambda bar: bar.entry.job):
            yield f'<g data-job="{job}">{"".join(map(self.bar, bars))}</g>'
        yield "</g>"
        yield from (self.bar(bar) for bar in self.chart.bars if bar.style == "ghost")
        if self.chart.now is not None:
            line = self.upright(self.chart.now, 'stroke="#C00" stroke-width="2"')
            yield f'<g data-key="now">{line}</g>'

    def bar(self, bar: Bar, marks: str = "") -> str:
        job, _, machine, start, end = bar.entry
        shape = self.swatch(job, self.box(machine, start, end), bar.style)
        ink = DOWN if bar.style == "faded" else "#000"
        label = self.label(machine, start, end, bar.labels, ink)
        title = f"<title>{escape(bar.hover)}</title>"
        return f'<g{marks} class="bar {bar.style}">{title}{shape}{label}</g>'

    def swatch(self, job: int, box: str, style: str = "plain") -> str:
        shape = f'<rect {box} fill="{job_colour(job)}" stroke="{INK}" {_OUTLINES[style]}/>'
        if pattern := job_pattern(job):
            shape += f'<rect {box} fill="url(#{self.id}-{pattern})"/>'
        return shape

    def label(
        self, machine: int, start: float, end: float, texts: tuple[str, ...], ink: str
    ) -> str:
        text = self.fitting(texts, end - start)
        look = f'font-size="{self.font}" fill="{ink}"'
        middle = self.x((start + end) / 2)
        return svg_text(middle, self.y(machine), text, "middle", look) if text else ""

    def fitting(self, texts: tuple[str, ...], duration: float) -> str:
        """The first of the texts for which so long a bar has room."""
        room = duration * self.scale - 1
        return next((text for text in texts if text_width(text) * self.font <= room), "")

    def legend(self) -> tuple[str, float]:
        step = 34 + 11 * max(map(text_width, self.chart.jobs), default=0)
        columns, y = max(1, int((self.width - 16) // step)), self.bottom + 48
        parts, small = [], 'font-size="11"'
        for job, name in enumerate(self.chart.jobs):
            x, y = 8 + step * (job % columns), self.bottom + 48 + 17 * (job // columns)
            swatch = self.swatch(job, f'x="{x:.1f}" y="{y - 6}" width="20" height="12"')
            text = svg_text(x + 23, y, name, look=small)
            parts.append(f'<g data-job="{job}">{swatch}{text}</g>')
        parts.append(svg_text(self.width - 8, self.bottom + 29, "P(job, operation)", "end", small))
        return "".join(parts), y + 14
