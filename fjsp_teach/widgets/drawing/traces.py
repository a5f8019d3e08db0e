"""Searches in progress, as curves."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.plots.markup import svg_picture
from fjsp_teach.widgets.drawing.charts import Plot, legend, pen, round_ticks

_TOP, _HEIGHT = 28, 150
#: Each chart's field of `Point`, title, left edge and width.
_CHARTS = (
    ("best", "Best makespan so far", 52, 320),
    ("mean", "Mean of the beetles", 436, 188),
    ("accepted", "Worse moves accepted (%)", 684, 188),
)
Falls = Sequence[tuple[int, float]]  # evaluations so far, and the best makespan then


class Point(NamedTuple):
    evaluations: int
    best: float
    mean: float
    accepted: float  # NaN for a method that does not anneal


def traces_svg(traces: Mapping[int, Sequence[Point]], names: Sequence[str], budget: int) -> str:
    """Three charts with a line for each numbered run. The last run's line is the heaviest."""
    pens = [numbered_pen(number - 1, 2.6 if number == max(traces) else 1.4) for number in traces]
    parts = []
    for field, title, left, width in _CHARTS:
        lines = [[getattr(point, field) for point in trace] for trace in traces.values()]
        ticks = round_ticks([] if field == "accepted" else sum(lines, []))
        plot = Plot((left, _TOP, width, _HEIGHT), (0, budget // 2, budget), ticks)
        parts.append(plot.axes(title, "evaluations"))
        for trace, line, look in zip(traces.values(), lines, pens, strict=True):
            spent = [point.evaluations for point in trace]
            parts.append(plot.line(spent, line, f'class="{field}" {look}', stairs=field == "best"))
    key, height = legend(zip(names, pens, strict=True), 20, _TOP + _HEIGHT + 48, 870)
    return svg_picture(
        "".join(parts) + key, 900, height, kind="traces", label="Each run's progress"
    )


def race_svg(
    title: str, lines: Mapping[str, tuple[int, Falls]], budget: int, known: float | None
) -> str:
    """The best so far of each method, which has a number for its colour, and the best `known`."""
    heights = [best for _, line in lines.values() for _, best in line]
    ticks = round_ticks(heights if known is None else [*heights, known], 7)
    plot = Plot((60, _TOP, 580, 250), [budget * n // 4 for n in range(5)], ticks)
    parts, pens = [plot.axes(f"Best makespan so far on {title}", "evaluations")], []
    for label, (number, line) in lines.items():
        spent, best = zip(*line, strict=True)
        look = numbered_pen(number, 2)
        parts.append(plot.line(spent, best, look, stairs=True))
        x, y = plot.at(spent[-1], best[-1])
        parts.append(f'<circle cx="{x}" cy="{y}" r="4" fill="{_colour(number)}"/>')
        pens.append((f"{label:.22}: {best[-1]:.10g}", look))
    if known is not None:
        pens.append((f"best known: {known}", pen("#777", 1.5, "2 4")))
        parts.append(plot.line([0, budget], [known, known], pens[-1][1]))
    parts.append(legend(pens, 668, _TOP + 6, 0)[0])
    return svg_picture("".join(parts), 900, 320, kind="race", label=f"A race on {title}")


def numbered_pen(number: int, width: float) -> str:
    """A colour for each number and, on a second lap of the colours, dashes."""
    return pen(_colour(number), width, "7 5" if number // len(LINE_COLOURS) % 2 else "none")


def _colour(number: int) -> str:
    return LINE_COLOURS[number % len(LINE_COLOURS)]
