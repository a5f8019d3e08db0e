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

_TOP = 30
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

    It brings its own white ground, so it reads the same in a dark theme.
    """
    chart = lay_out(schedule, **options)
    real_number("width", width, 1)
    canvas = _Canvas(chart, width)
    parts = [*canvas.axes(), *map(canvas.bar, chart.bars)]
    if chart.now is not None:
        x = canvas.x(chart.now)
        parts.append(
            f'<path d="M{x:.1f} {_TOP - 3}V{canvas.bottom}" stroke="#C00" stroke-width="2"/>'
        )
    key, height = canvas.legend() if legend else ("", canvas.bottom + 40)
    patterns = "".join(
        f'<pattern id="{canvas.id}-{n}" width="6" height="6" patternUnits="userSpaceOnUse">{tile}'
        "</pattern>"
        for n, tile in enumerate(_TILES, 1)
    )
    content = f"<defs>{patterns}</defs>{''.join(parts)}{key}"
    return svg_picture(content, width, height, kind="gantt", label=chart.title)


class _Canvas:
    """Where things go, in pixels."""

    def __init__(self, chart: Chart, width: int) -> None:
        self.chart, self.width = chart, width
        self.id = f"gantt-{os.getpid()}-{next(_chart_numbers)}"  # all charts share one page
        self.left = 16 + 12 * max(map(text_width, chart.machines))
        self.scale = (width - self.left - 18) / chart.horizon
        self.row = max(17, min(34, 260 // len(chart.machines)))
        self.bottom = _TOP + self.row * len(chart.machines)

    def x(self, time: float) -> float:
        return self.left + time * self.scale

    def box(self, machine: int, start: float, end: float) -> str:
        y, width = _TOP + self.row * machine + 1.5, max((end - start) * self.scale, 1.5)
        return f'x="{self.x(start):.1f}" y="{y}" width="{width:.1f}" height="{self.row - 3}"'

    def axes(self) -> Iterator[str]:
        chart = self.chart
        yield svg_text(8, 15, chart.title, look='font-size="13" font-weight="bold"')
        for time in _ticks(chart.horizon, self.width // 60, chart.shop.scale):
            yield f'<path d="M{self.x(time):.1f} {_TOP}V{self.bottom + 4}" stroke="#ddd"/>'
            yield svg_text(self.x(time), self.bottom + 13, f"{time:.10g}", "middle")
        yield svg_text(self.x(chart.horizon / 2), self.bottom + 29, chart.axis, "middle")
        for machine, name in enumerate(chart.machines):
            yield svg_text(self.left - 6, _TOP + self.row * (machine + 0.5), name, "end")
        for machine, start, end in chart.shop.downtime:
            if start < chart.horizon:
                shown = min(end, chart.horizon)
                yield f'<g><title>down from {start} to {end}</title><rect fill="{DOWN}"'
                yield f" {self.box(machine, start, shown)}/>"
                yield self.label(machine, start, shown, ("down",), "#fff") + "</g>"

    def bar(self, bar: Bar) -> str:
        job, _, machine, start, end = bar.entry
        shape = self.swatch(job, self.box(machine, start, end), bar.style)
        label = self.label(
            machine, start, end, bar.labels, DOWN if bar.style == "faded" else "#000"
        )
        return f'<g class="bar {bar.style}"><title>{escape(bar.hover)}</title>{shape}{label}</g>'

    def swatch(self, job: int, box: str, style: str = "plain") -> str:
        shape = f'<rect {box} fill="{job_colour(job)}" stroke="{INK}" {_OUTLINES[style]}/>'
        if pattern := job_pattern(job):
            shape += f'<rect {box} fill="url(#{self.id}-{pattern})"/>'
        return shape

    def label(
        self, machine: int, start: float, end: float, texts: tuple[str, ...], ink: str
    ) -> str:
        size, room = 12 if self.row > 24 else 10, (end - start) * self.scale - 1
        for text in texts:
            if text_width(text) * size <= room:
                look = f'font-size="{size}" fill="{ink}"'
                return svg_text(
                    self.x((start + end) / 2),
                    _TOP + self.row * (machine + 0.5),
                    text,
                    "middle",
                    look,
                )
        return ""

    def legend(self) -> tuple[str, float]:
        step = 34 + 11 * max(map(text_width, self.chart.jobs), default=0)
        columns, y = max(1, int((self.width - 16) // step)), self.bottom + 48
        parts = []
        for job, name in enumerate(self.chart.jobs):
            x, y = 8 + step * (job % columns), self.bottom + 48 + 17 * (job // columns)
            parts.append(self.swatch(job, f'x="{x:.1f}" y="{y - 6}" width="20" height="12"'))
            parts.append(svg_text(x + 23, y, name, look='font-size="11"'))
        small = 'font-size="11"'
        parts.append(svg_text(self.width - 8, self.bottom + 29, "P(job, operation)", "end", small))
        return "".join(parts), y + 14


def _ticks(horizon: float, most: int, scale: int) -> list[float]:
    """Round times along the axis, no finer than the shop's own."""
    least = max(horizon / max(most, 1), 1 / scale)
    power = 10 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)
    return [step * n for n in range(int(horizon / step + 1e-9) + 1)]
