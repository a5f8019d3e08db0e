"""Figures for lesson 04."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from matplotlib import pyplot

from fjsp_teach.errors import one_of
from fjsp_teach.plots.figures import LINE_COLOURS, as_typed, axes_or_new
from fjsp_teach.plots.moves import LOOKS_AT, example_scene, valley
from fjsp_teach.plots.terrain import cost_bar, terrain
from fjsp_teach.solvers import Landscape

from .moves import SIZE, draw_behaviour, mark_places


def show_valley(f: Callable[[np.ndarray], float], **places: np.ndarray) -> None:
    """The map of `f` from -10 to 10, with some named places on it."""
    _, (ax, key) = pyplot.subplots(
        1, 2, figsize=(4.7, 3.9), width_ratios=[25, 1], layout="constrained"
    )
    cost_bar(terrain(Landscape(f, [-10, -10], [10, 10]), ax, points=61), key)
    ax.set_aspect("equal")
    ax.locator_params(nbins=4)
    mark_places(ax, places)


def show_move(behaviour: str) -> None:
    """The lesson's example move, beside a cloud of others from the same place."""
    name = one_of("behaviour", behaviour, LOOKS_AT)
    draw_behaviour(pyplot.figure(figsize=SIZE), name, example_scene(), valley())


def show_shifts(shifts: Sequence[float], costs: Mapping[str, Sequence[float]]) -> None:
    """A line for each method: the cost that it reached at each shift."""
    ax = axes_or_new(None, 7, 3.3)
    for number, (name, reached) in enumerate(costs.items()):
        colour, marker = LINE_COLOURS[number % len(LINE_COLOURS)], "os^vD"[number % 5]
        ax.semilogy(reached, color=colour, marker=marker, label=name)
    ax.set_xticks(range(len(shifts)), [f"{shift:g}" for shift in shifts])
    ax.set(xlabel="shift (share of the way to the wall)", ylabel="cost reached (lower is better)")
    ax.grid(color="#EEEEEE")
    ax.spines[["top", "right"]].set_visible(False)
    for text in ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False).get_texts():
        text.set(**as_typed())
