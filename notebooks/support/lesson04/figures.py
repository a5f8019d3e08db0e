"""Figures for lesson 04."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np
from IPython.display import HTML, display

from fjsp_teach.errors import one_of
from fjsp_teach.plots.figures import LINE_COLOURS, as_typed, axes_or_new
from fjsp_teach.plots.markup import svg_picture
from fjsp_teach.solvers import Landscape
from fjsp_teach.widgets.drawing.behaviour import behaviour_svg, landmark
from fjsp_teach.widgets.drawing.ground import ground, map_of
from fjsp_teach.widgets.drawing.moves import LOOKS_AT, example_scene


def show_valley(f: Callable[[np.ndarray], float], **places: np.ndarray) -> None:
    """The map of `f` from -10 to 10, with some named places on it."""
    landscape = Landscape(f, [-10, -10], [10, 10])
    plot = map_of(landscape, (62, 20, 300, 300))
    content = ground(landscape, plot)
    content += "".join(landmark(plot, name, point) for name, point in places.items())
    display(HTML(svg_picture(content, 430, 360, kind="map", label="A map of the cost")))


def show_move(behaviour: str) -> None:
    """The lesson's example move, beside a cloud of others from the same place."""
    name = one_of("behaviour", behaviour, LOOKS_AT)
    display(HTML(behaviour_svg(name, example_scene(), movable=False)))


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
