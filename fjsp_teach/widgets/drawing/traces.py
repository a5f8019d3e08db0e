"""Searches in progress as SVG curves: quick enough to redraw ten times a second."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from matplotlib.ticker import MaxNLocator

from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.plots.markup import svg_picture, svg_text

_WIDTH, _TOP, _BOTTOM = 900, 28, 178
#: Each chart's field of `Point`, title, and left and right edges.
_CHARTS = (
    ("best", "Best makespan so far", 52, 372),
    ("mean", "Mean of the beetles", 436, 624),
    ("accepted", "Worse moves accepted (%)", 684, 872),
)


class Point(NamedTuple):
    evaluations: int
    best: float
    mean: float
    accepted: float  # NaN for a method that does not anneal


def traces_svg(traces: dict[int, Sequence[Point]], budget: int) -> str:
    """Three charts with a line for each numbered run. The last run's line is the heaviest."""
    parts = [part for chart in _CHARTS for part in _chart(traces, budget, *chart)]
    for place, number in enumerate(traces):
        x, y = 52 + 90 * place, _BOTTOM + 48
        parts.append(f'<path d="M{x} {y}h22" stroke="{_colour(number)}" stroke-width="3"/>')
        parts.append(svg_text(x + 27, y, f"run {number}"))
    label = "How each run progressed"
    return svg_picture("".join(parts), _WIDTH, _BOTTOM + 62, kind="traces", label=label)


def _chart(
    traces: dict[int, Sequence[Point]], budget: int, field: str, title: str, left: int, right: int
) -> Iterator[str]:
    lines = {
        number: [(p.evaluations, y) for p in trace if math.isfinite(y := getattr(p, field))]
        for number, trace in traces.items()
    }
    heights = [y for line in lines.values() for _, y in line]
    low, high = (min(heights), max(heights)) if heights and field != "accepted" else (0, 100)
    if low == high:
        low, high = low - 1, high + 1
    ticks = MaxNLocator(5, steps=[1, 2, 5, 10], integer=True).tick_values(low, high)

    def place(evaluations: float, value: float) -> tuple[float, float]:
        up = (value - ticks[0]) / (ticks[-1] - ticks[0])
        return left + (right - left) * evaluations / budget, _BOTTOM - (_BOTTOM - _TOP) * up

    yield svg_text((left + right) / 2, 12, title, "middle", 'font-weight="bold"')
    for tick in ticks:
        y = place(0, tick)[1]
        yield f'<path d="M{left} {y:.1f}H{right}" stroke="#ddd"/>'
        yield svg_text(left - 5, y, f"{tick:g}", "end")
    for evaluations in 0, budget // 2, budget:
        yield svg_text(place(evaluations, 0)[0], _BOTTOM + 13, f"{evaluations:,}", "middle")
    yield svg_text((left + right) / 2, _BOTTOM + 28, "evaluations", "middle")
    for number, line in lines.items():
        if line:
            spots = [place(*point) for point in line]
            # The best so far holds its value until it falls, so it is drawn as stairs.
            step = "H{:.1f}V{:.1f}" if field == "best" else "L{:.1f} {:.1f}"
            path = "M{:.1f} {:.1f}".format(*spots[0]) + "".join(step.format(*s) for s in spots)
            width = 2.4 if number == max(lines) else 1.3
            look = f'stroke="{_colour(number)}" stroke-width="{width}" stroke-linecap="round"'
            yield f'<path class="{field}" d="{path}" fill="none" {look} stroke-linejoin="round"/>'


def _colour(number: int) -> str:
    return LINE_COLOURS[(number - 1) % len(LINE_COLOURS)]
