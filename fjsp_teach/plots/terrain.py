"""A two-dimensional landscape seen from above, and the colours that tell the beetles apart."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.contour import QuadContourSet

from fjsp_teach.errors import InputError
from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.solvers import Landscape
from fjsp_teach.solvers.swarm import BEHAVIOURS

BEHAVIOUR_COLOURS = dict(zip(BEHAVIOURS, LINE_COLOURS, strict=False))
# Pale and nearly grey, so that whatever is drawn on top stands out.
SHADES = ListedColormap(colormaps["bone"](np.linspace(0.7, 1, 32)))


def survey(landscape: Landscape, points: int) -> tuple[np.ndarray, ...]:
    """A grid of places, the cost at each, and the costs at which the map changes its shade."""
    if not isinstance(landscape, Landscape) or len(landscape.lower) != 2:
        raise InputError(f"A map needs a landscape of two dimensions, not {landscape!r:.60}.")
    x1, x2 = np.meshgrid(*np.linspace(landscape.lower, landscape.upper, points).T)
    heights = landscape.costs(np.column_stack([x1.ravel(), x2.ravel()])).reshape(x1.shape)
    # Bands by area, narrowest at the bottom, show the valley however steep the walls are.
    levels = np.unique(np.quantile(heights, np.linspace(0, 1, 11) ** 2))
    return x1, x2, heights, levels if len(levels) > 1 else levels + [0, 1]


def terrain(landscape: Landscape, ax: Axes, points: int = 121) -> QuadContourSet:
    """Shade the landscape, darker where it is lower, and draw the axes through the origin."""
    x1, x2, heights, levels = survey(landscape, points)
    bands = ax.contourf(x1, x2, heights, levels, cmap=SHADES, norm=BoundaryNorm(levels, SHADES.N))
    ax.axhline(0, color="#777777", lw=0.6)
    ax.axvline(0, color="#777777", lw=0.6)
    (left, bottom), (right, top) = landscape.lower, landscape.upper
    ax.set(xlim=(left, right), ylim=(bottom, top), xlabel="$x_1$", ylabel="$x_2$")
    return bands


def cost_bar(bands: QuadContourSet, ax: Axes) -> None:
    """The key to `terrain`'s shades, drawn in `ax`."""
    ticks = list(np.asarray(bands.levels)[1::3])
    bar = ax.figure.colorbar(bands, cax=ax, ticks=ticks)
    bar.set_ticks(ticks, labels=[f"{float(f'{tick:.2g}'):g}" for tick in ticks], fontsize=8)
    ax.set_title("cost", fontsize=9)
