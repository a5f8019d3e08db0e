"""Line charts as SVG. One takes a millisecond, where matplotlib takes a hundred."""

import math
from collections.abc import Callable, Iterable, Sequence

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from fjsp_teach.plots.bars import shorten, text_width
from fjsp_teach.plots.markup import svg_text

BOLD = 'font-weight="bold"'
HALO = 'stroke="#fff" stroke-width="3" paint-order="stroke"'  # keeps text readable over lines
Box = tuple[float, float, float, float]  # left, top, width, height
Span = Sequence[float]  # from its first number to its last


class Plot:
    """A box of pixels, in which `x` runs from left to right and `y` from bottom to top."""

    def __init__(self, box: Box, x: Span, y: Span) -> None:
        self.left, self.top, self.width, self.height = box
        self.bottom, self.x, self.y = self.top + self.height, x, y

    def at(self, x: float, y: float) -> tuple[float, float]:
        across = (x - self.x[0]) / (self.x[-1] - self.x[0])
        up = (y - self.y[0]) / (self.y[-1] - self.y[0])
        return round(self.left + self.width * across, 1), round(self.bottom - self.height * up, 1)

    def axes(
        self, title: str, across: str, written: Callable[[float], str] = "{:.6g}".format
    ) -> str:
        """A tick at every number of `x` and `y`. `written` makes the text for one of `y`."""
        middle = self.left + self.width / 2
        parts = [svg_text(middle, self.top - 16, title, "middle", BOLD)]
        for tick in self.y:
            y = self.at(self.x[0], tick)[1]
            parts.append(f'<path d="M{self.left} {y}h{self.width}" stroke="#ddd"/>')
            parts.append(svg_text(self.left - 5, y, written(tick), "end"))
        for tick in self.x:
            x = self.at(tick, self.y[0])[0]
            parts.append(svg_text(x, self.bottom + 13, f"{tick:,.6g}", "middle"))
        return "".join(parts) + svg_text(middle, self.bottom + 28, across, "middle")

    def line(self, xs: ArrayLike, ys: ArrayLike, look: str, *, stairs: bool = False) -> str:
        """A best so far holds its value until it falls, so it is drawn as `stairs`."""
        pairs = zip(np.asarray(xs).tolist(), np.asarray(ys).tolist(), strict=True)
        spots = [self.at(x, y) for x, y in pairs if math.isfinite(y)]
        if not spots:
            return ""
        step = "H{}V{}" if stairs else "L{} {}"
        path = "M{} {}".format(*spots[0]) + "".join(step.format(*spot) for spot in spots)
        return (
            f'<path d="{path}" fill="none" stroke-linecap="round" stroke-linejoin="round" {look}/>'
        )


def pen(colour: str, width: float = 2, dashes: str = "none") -> str:
    return f'stroke="{colour}" stroke-width="{width}" stroke-dasharray="{dashes}"'


def round_ticks(values: Iterable[float], most: int = 5, *, whole: bool = True) -> list[float]:
    """Round numbers that take in all the finite values."""
    finite = [value for value in values if math.isfinite(value)] or [0, 100]
    low, high = min(finite), max(finite)
    if low == high:
        low, high = low - 1, high + 1
    locator = MaxNLocator(most, steps=[1, 2, 5, 10], integer=whole)
    return [round(float(tick), 9) + 0.0 for tick in locator.tick_values(low, high)]


def legend(
    pens: Iterable[tuple[str, str]], left: float, top: float, width: float
) -> tuple[str, float]:
    """(name, pen) pairs, in as many lines as they need; and where the last line ends."""
    parts, x, y = [], left, top
    for name, look in pens:
        text = shorten(name, 110)
        needs = 44 + 11 * text_width(text)
        if x > left and x + needs > left + width:
            x, y = left, y + 17
        parts.append(f'<path d="M{x:.1f} {y}h22" {look}/>' + svg_text(x + 27, y, text))
        x += needs
    return "".join(parts), y + 12


def placed(point: Iterable[float], shape: str, marks: str = "") -> str:
    """A shape that is drawn around (0, 0), moved to a point."""
    x, y = point
    return f'<g{marks}><g transform="translate({x:.1f} {y:.1f})">{shape}</g></g>'
