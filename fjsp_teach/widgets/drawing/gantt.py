"""A Gantt chart for a `Stage`: its bars glide, it can be zoomed, and things can be added to it."""

from collections.abc import Mapping
from html import escape
from typing import Any

from fjsp_teach.plots.bars import Bar, lay_out
from fjsp_teach.plots.markup import svg_text
from fjsp_teach.plots.svg import TOP, Canvas
from fjsp_teach.shop import Entry, Schedule

WIDTH = 900
MOST_UNZOOMED = 30  # operations
ZOOMS = (1, 2, 4, 8, 16, 32)


class LiveGantt(Canvas):
    """`options` are those of `gantt`. `things` gives some entries the `marks` of a thing.

    What is added to `under` and `over` is drawn below and above the bars. Gestures arrive as
    (time, machine), where a row's middle is a whole number.
    """

    def __init__(
        self,
        schedule: Schedule,
        *,
        room: int = 260,
        tallest: int = 34,
        things: Mapping[Entry, str] | None = None,
        **options: Any,
    ) -> None:
        super().__init__(lay_out(schedule, **options), WIDTH, room, tallest)
        self.id = "live-gantt"  # the browser makes it unique
        self.things = things or {}
        self.zooms = ZOOMS if schedule.shop.n_operations > MOST_UNZOOMED else ZOOMS[:1]
        self.under: list[str] = []
        self.over: list[str] = []

    def along_time(self) -> str:
        horizon, rows = self.chart.horizon, len(self.chart.machines)
        field = (
            f'<rect data-field="0 {horizon} -0.5 {rows - 0.5}" x="{self.left:.1f}" y="{TOP}"'
            f' width="{horizon * self.scale:.1f}" height="{self.bottom - TOP}" fill="none"/>'
        )
        parts = [field, *self.ticks(), *self.under, *self.stops(), *self.bars(), *self.over]
        if len(self.zooms) == 1:
            return "".join(parts)
        steps = " ".join(f"{self.tick_step(zoom):g}" for zoom in self.zooms)
        return (
            f'<clipPath id="{self.id}"><path d="M{self.left - 3:.1f} 0H{WIDTH}V99999H'
            f'{self.left - 3:.1f}Z"/></clipPath><g data-clip="url(#{self.id})" data-steps="{steps}"'
            f' data-zoom="{self.left:.1f} {self.x(horizon):.1f} {horizon}">{"".join(parts)}</g>'
        )

    def bar(self, bar: Bar, marks: str = "") -> str:
        job, operation, machine, _, _ = bar.entry
        key = f"{job},{operation}" + (f",{machine}" if bar.style == "ghost" else "")
        marks = self.things.get(bar.entry, "") + f' data-op="{job},{operation}" data-key="{key}"'
        if bar.style == "ghost":  # it lies outside its job's group
            marks += f' data-job="{job}"'
        return super().bar(bar, marks)

    def label(
        self, machine: int, start: float, end: float, texts: tuple[str, ...], ink: str
    ) -> str:
        """With the longer labels for which zooming makes room."""
        fits = [self.fitting(texts, (end - start) * zoom) for zoom in self.zooms]
        look = f'font-size="{self.font}" fill="{ink}"'
        for level in range(1, len(fits)):
            if fits[level] != fits[level - 1]:
                look += f' data-zoom{level}="{escape(fits[level])}"'
        return svg_text(self.x((start + end) / 2), self.y(machine), fits[0], "middle", look)

    def pin(self, time: float, machine: float, shape: str, marks: str, hover: str) -> None:
        """Add a shape, made of paths around (0, 0), that keeps its size when zoomed."""
        place = f'x="{self.x(time):.1f}" y="{self.y(machine):.1f}" overflow="visible"'
        self.over.append(f"<svg {place}><g{marks}><title>{escape(hover)}</title>{shape}</g></svg>")

    def grip(self, time: float, machine: int, marks: str, hover: str) -> None:
        """Add a handle, by which the end of a bar is pulled."""
        half = min(self.row / 2, 12)
        shape = (
            f'<path d="M-4 {-half}h8v{2 * half}h-8Z" fill="#0072B2" stroke="#fff"/>'
            '<path d="M-1.2-4v8M1.2-4v8" stroke="#fff"/>'
        )
        self.pin(time, machine, shape, marks, hover)
