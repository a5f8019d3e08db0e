"""A Gantt chart as a matplotlib figure."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation

from fjsp_teach.plots.bars import (
    DOWN,
    INK,
    PATTERNS,
    Chart,
    job_colour,
    job_pattern,
    lay_out,
    text_width,
)
from fjsp_teach.plots.figures import as_typed, axes_or_new
from fjsp_teach.shop import Instance, Schedule

_OUTLINES = {"plain": (0.5, 1), "marked": (2, 1), "faded": (0.2, 0.25), "ghost": (1.2, 0.2)}
_MOST_ROW_LABELS = 100


def gantt(
    schedule: Schedule, *, ax: Axes | None = None, legend: bool = True, **options: Any
) -> Axes:
    """Draw a row for each machine and a bar P(job, operation) for each operation.

    A bar too short for its label shows `job,operation`, or just the job. `options` are
    `critical_path=True`, `highlight`, `ghosts`, `now`, `horizon` and `title`: see `bars.lay_out`.
    """
    chart = lay_out(schedule, **options)
    ax = axes_or_new(ax, *chart_size(chart.shop))
    inches = ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi
    size = 9 if len(chart.machines) <= 8 else 7.5
    fonts_per_time = inches * 72 / size / chart.horizon

    def label(machine: int, start: float, end: float, texts: tuple[str, ...], ink: str) -> None:
        for text in texts:
            if text_width(text) <= (end - start) * fonts_per_time:
                middle = (start + end) / 2
                look: dict[str, Any] = {"ha": "center", "va": "center_baseline", "in_layout": False}
                ax.text(middle, machine, text, size=size, color=ink, **look)
                return

    for machine, start, end in chart.shop.downtime:
        ax.add_artist(Rectangle((start, machine - 0.42), end - start, 0.84, facecolor=DOWN))
        label(machine, start, min(end, chart.horizon), ("down",), "white")
    for (job, _, machine, start, end), style, labels, _ in chart.bars:
        for patch in _patches(job, style, start, machine - 0.42, end - start):
            ax.add_artist(patch)
        label(machine, start, end, labels, DOWN if style == "faded" else "black")
    if chart.now is not None:
        ax.axvline(chart.now, color="#CC0000", linewidth=1.5)
    _frame(ax, chart)
    if legend and chart.jobs:
        _legend(ax, chart, inches)
    return ax


def chart_size(shop: Instance) -> tuple[float, float]:
    """A figure size, in inches, that leaves each machine a readable row."""
    rows = min(shop.n_machines, _MOST_ROW_LABELS)
    return 11 if shop.n_operations > 30 else 8, 1.6 + rows * max(0.21, min(0.36, 2.6 / rows))


def _patches(job: int, style: str, x: float, y: float, width: float) -> tuple[Rectangle, ...]:
    """The colour, the pattern in white over it, and the outline."""
    line, strength = _OUTLINES[style]
    face, hatch = to_rgba(job_colour(job), strength), PATTERNS[job_pattern(job)]
    fill = Rectangle((x, y), width, 0.84, fc=face, ec=(1, 1, 1, 0.6), hatch=hatch, lw=0)
    dashes = "--" if style == "ghost" else "-"
    outline = Rectangle((x, y), width, 0.84, fill=False, ec=INK, lw=line, ls=dashes, zorder=1.5)
    fill.set_in_layout(False)
    outline.set_in_layout(False)
    return fill, outline


def _frame(ax: Axes, chart: Chart) -> None:
    rows = range(0, len(chart.machines), -(-len(chart.machines) // _MOST_ROW_LABELS))
    ax.set(xlim=(0, chart.horizon * 1.005), ylim=(len(chart.machines) - 0.5, -0.5), axisbelow=True)
    ax.set_yticks(rows, [chart.machines[row] for row in rows], size=9, **as_typed())
    ax.xaxis.set_major_locator(MaxNLocator("auto", steps=[1, 2, 5], integer=chart.shop.scale == 1))
    ax.set_xlabel(chart.axis, **as_typed())
    ax.set_title(chart.title, loc="left", size=11, **as_typed())
    ax.grid(axis="x", color="#DDDDDD")
    ax.spines[["top", "right"]].set_visible(False)


def _legend(ax: Axes, chart: Chart, inches: float) -> None:
    columns = max(1, int(inches * 72 / 8 / (3.6 + max(map(text_width, chart.jobs)))))
    rows = -(-len(chart.jobs) // columns)
    columns = -(-len(chart.jobs) // rows)
    # A legend fills column by column, and people read row by row.
    jobs = sorted(range(len(chart.jobs)), key=lambda job: job % columns)
    key = ax.legend(
        [_patches(job, "plain", 0, 0, 1) for job in jobs],
        [chart.jobs[job] for job in jobs],
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=ax.transAxes + ScaledTranslation(0, -0.4, ax.figure.dpi_scale_trans),
        ncols=columns,
        frameon=False,
        fontsize=8,
        columnspacing=0.9,
        handleheight=1.2,
        handletextpad=0.4,
    )
    for text in key.get_texts():
        text.set(**as_typed())
