"""A behaviour as a figure: one move term by term, beside a cloud of many."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from fjsp_teach.plots.moves import (
    CENTRES,
    KEPT,
    LOOKS_AT,
    REFUSED,
    REGION_COLOUR,
    TERM_COLOURS,
    TRIES,
    close_up,
    cloud,
    region_of,
    terms,
    written_draws,
)
from fjsp_teach.plots.terrain import cost_bar, terrain
from fjsp_teach.solvers import Landscape, Scene
from fjsp_teach.solvers.swarm import BEHAVIOURS

SIZE = 9, 3.9
_MARKS = {"x": "o", "x_prev": "o", "worst": "X", "local": "s", "best": "*", "lo": ".", "hi": "."}


def draw_behaviour(figure: Figure, name: str, s: Scene, landscape: Landscape) -> None:
    """Fill a figure of `SIZE`."""
    figure.set_layout_engine(None)  # not "none", with which savefig draws everything twice
    near = figure.add_axes((0.055, 0.125, 0.3, 0.3 * SIZE[0] / SIZE[1] + 0.05))
    whole = figure.add_axes((0.405, 0.125, 0.3, 0.3 * SIZE[0] / SIZE[1] + 0.05))
    bands = terrain(landscape, whole, points=61)
    cost_bar(bands, figure.add_axes((0.722, 0.14, 0.012, 0.66)))
    key = _one_move(near, name, s) + _many_moves(whole, name, s, landscape)
    for ax in (near, whole):
        ax.set_aspect("equal")
        ax.apply_aspect()  # the names are measured before the figure is drawn
        ax.tick_params(labelsize=8)
        _places(ax, name, s)
    if name in CENTRES:
        key.append(Rectangle((0, 0), 1, 1, fill=False, ec=REGION_COLOUR, ls="--", label="region"))
    figure.legend(
        handles=key, loc="center left", bbox_to_anchor=(0.765, 0.5), fontsize=9, frameon=False
    )


def _one_move(ax: Axes, name: str, s: Scene) -> list[Any]:
    path, across, up = close_up(name, s)
    steps, key = terms(name, s)[1], []
    for term, tail, head, colour in zip(steps, path, path[1:], TERM_COLOURS, strict=False):
        key += ax.plot(
            [], [], color=colour, lw=2, label=term.label.replace("theta) * ", "theta) *\n")
        )
        if np.abs(term.step).max() > 1e-9:
            look: dict[str, Any] = {
                "arrowstyle": "-|>",
                "mutation_scale": 13,
                "shrinkA": 0,
                "shrinkB": 0,
            }
            ax.add_patch(FancyArrowPatch(tail, head, color=colour, lw=2, zorder=5, **look))
    key += ax.plot(*path[-1], "D", ms=8, mfc="#F0E442", mec="k", zorder=4, label="new position")

    ax.set(xlim=across, ylim=up)
    ax.set(xlabel="$x_1$", ylabel="$x_2$", axisbelow=True)
    ax.set_title(f"One {name}, close up\n{written_draws(name)}", fontsize=10)
    ax.grid(color="#E6E6E6")
    return key


def _many_moves(ax: Axes, name: str, s: Scene, landscape: Landscape) -> list[Any]:
    tried, better = cloud(BEHAVIOURS[name], s, landscape)
    ax.set_title(
        f"{TRIES} tries from the same place\n{better.sum()} are better than x", fontsize=10
    )
    ax.set_ylabel("")
    ax.locator_params(nbins=4)
    size = 3.5 if len(np.unique(tried, axis=0)) > 2 else 7  # a whole cloud on one spot must show
    look: dict[str, Any] = {"ms": size, "clip_on": False, "zorder": 3}
    return [
        *ax.plot(*tried[better].T, "o", mew=0, color=KEPT, label="better: kept", **look),
        *ax.plot(*tried[~better].T, "x", color=REFUSED, label="not better: refused", **look),
    ]


def _places(ax: Axes, name: str, s: Scene) -> None:
    places = {place: getattr(s, place) for place in LOOKS_AT[name]}
    if name in CENTRES:
        places["lo"], places["hi"] = lo, hi = region_of(name, s)
        ax.add_patch(
            Rectangle(tuple(lo), *(hi - lo), fill=False, ec=REGION_COLOUR, ls="--", lw=1.3)
        )
    mark_places(ax, places)


def mark_places(ax: Axes, places: dict[str, np.ndarray]) -> None:
    """Mark each place, and write its name beside it, clear of the other names."""
    halo = [withStroke(linewidth=2.5, foreground="white")]
    written: list[Bbox] = []
    for place, point in places.items():
        face, size = "white" if place == "x_prev" else "black", 11 if place == "best" else 7
        ax.plot(*point, _MARKS.get(place, "o"), ms=size, mfc=face, mec="black", zorder=4)
        label = ax.annotate(
            place,
            tuple(point),
            (0, 0),
            textcoords="offset points",
            ha="center",
            va="center",
            fontsize=9,
            path_effects=halo,
            zorder=6,
        )
        heights = (9, -11, 20, -22) if place in ("x_prev", "worst", "hi") else (-11, 9, -22, 20)
        for height in heights:
            label.set_position((0, height))
            box = label.get_window_extent()
            if not box.padded(1).count_overlaps(written):
                break
        written.append(box)
