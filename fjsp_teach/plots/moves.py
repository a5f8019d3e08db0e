"""The geometry of a behaviour: one move term by term, beside a cloud of many."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, Rectangle
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Bbox

from fjsp_teach.plots.terrain import cost_bar, terrain
from fjsp_teach.solvers import Landscape, Scene, region
from fjsp_teach.solvers.swarm import BEHAVIOURS

SIZE, TRIES = (9, 3.9), 300
#: The places that each behaviour looks at, and the one that its region surrounds.
LOOKS_AT = {
    "roll": ("x", "x_prev", "worst"),
    "dance": ("x", "x_prev"),
    "breed": ("x", "local"),
    "forage": ("x", "best"),
    "steal": ("x", "local", "best"),
}
CENTRES = {"breed": "local", "forage": "best"}
#: Random numbers that are easy to follow by hand.
ROUND_DRAWS: dict[str, dict[str, Any]] = {
    "roll": {"a": 1},
    "dance": {"theta": np.pi / 4},
    "breed": {"b1": np.array([0.5, 0.5]), "b2": np.array([0.2, 0.5])},
    "forage": {"c1": -1, "c2": np.array([0.5, 0.5])},
    "steal": {"g": np.array([-0.5, 1])},
}
_MARKS = {"x": "o", "x_prev": "o", "worst": "X", "local": "s", "best": "*", "lo": ".", "hi": "."}
_TERM_COLOURS = ("#0072B2", "#D55E00", "#555555")
_KEPT, _REFUSED, _REGION = "#007A58", "#C2578F", "#9A6A00"


class Term(NamedTuple):
    label: str
    step: np.ndarray


def valley() -> Landscape:
    """The bowl on which the behaviours are shown. Its lowest point is (6, 3)."""
    return Landscape(
        lambda x: np.sum((x - [6, 3]) ** 2, axis=-1), [-10] * 2, [10] * 2, vectorised=True
    )


def example_scene() -> Scene:
    """One beetle in the valley, half-way through a run."""
    places = np.array([[1.0, 5], [-1, 6], [-7, 8], [4, 2], [6, 4]])
    x, x_prev, worst, local, best = places
    return Scene(x, x_prev, worst, local, best, 0.5, valley().lower, valley().upper, 0.1, 0.3, 0.5)


def terms(name: str, s: Scene) -> tuple[np.ndarray, list[Term]]:
    """Where the equation starts, and the steps that it adds, with the `ROUND_DRAWS`."""
    draw = ROUND_DRAWS[name]
    if name == "roll":
        onwards = Term("a * k * x_prev", draw["a"] * s.k * s.x_prev)
        return s.x, [onwards, Term("b * abs(x - worst)", s.b * abs(s.x - s.worst))]
    if name == "dance":
        step = np.tan(draw["theta"]) * abs(s.x - s.x_prev)
        return s.x, [Term("tan(theta) * abs(x - x_prev)", step)]
    if name == "steal":
        from_local = Term("S * g * abs(x - local)", s.S * draw["g"] * abs(s.x - s.local))
        from_best = Term("S * g * abs(x - best)", s.S * draw["g"] * abs(s.x - s.best))
        return s.best, [from_local, from_best]
    lo, hi = _region(name, s)
    steps = [
        Term(f"{factor} * (x - {corner})", draw[factor] * (s.x - place))
        for factor, corner, place in zip(draw, ("lo", "hi"), (lo, hi), strict=True)
    ]
    if name == "forage":
        return s.x, steps
    egg = s.local + steps[0].step + steps[1].step
    return s.local, [*steps, Term("clip to the region", np.clip(egg, lo, hi) - egg)]


def cloud(name: str, s: Scene, landscape: Landscape) -> tuple[np.ndarray, np.ndarray]:
    """Many tries from the same place, and which of them are improvements."""
    many = s._replace(x=np.tile(s.x, (TRIES, 1)), x_prev=np.tile(s.x_prev, (TRIES, 1)))
    tried = np.clip(BEHAVIOURS[name](many, np.random.default_rng(0)), s.lower, s.upper)
    return tried, landscape.costs(tried) < landscape.costs(s.x)


def draw_behaviour(figure: Figure, name: str, s: Scene, landscape: Landscape) -> None:
    """Fill a figure of `SIZE`. The layout is fixed, so nothing jumps as a slider moves."""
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
        key.append(Rectangle((0, 0), 1, 1, fill=False, ec=_REGION, ls="--", label="region"))
    figure.legend(
        handles=key, loc="center left", bbox_to_anchor=(0.765, 0.5), fontsize=9, frameon=False
    )


def _region(name: str, s: Scene) -> tuple[np.ndarray, np.ndarray]:
    return region(getattr(s, CENTRES[name]), s.R, s.lower, s.upper)


def _one_move(ax: Axes, name: str, s: Scene) -> list[Any]:
    start, steps = terms(name, s)
    path, key = np.cumsum([start, *(term.step for term in steps)], axis=0), []
    for term, tail, head, colour in zip(steps, path, path[1:], _TERM_COLOURS, strict=False):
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

    near = [getattr(s, place) for place in LOOKS_AT[name] if place != "worst"]
    seen = np.array([*path, *near, *(_region(name, s) if name in CENTRES else ())])
    middle, half = (seen.min(0) + seen.max(0)) / 2, np.ptp(seen, axis=0).max() / 2 + 1.2
    draws = ", ".join(f"{k} = {_written(k, v)}" for k, v in ROUND_DRAWS[name].items())
    ax.set(xlim=middle[0] + [-half, half], ylim=middle[1] + [-half, half])
    ax.set(xlabel="$x_1$", ylabel="$x_2$", axisbelow=True)
    ax.set_title(f"One {name}, close up\n{draws}", fontsize=10)
    ax.grid(color="#E6E6E6")
    return key


def _written(symbol: str, value: Any) -> str:
    if symbol == "theta":
        return f"{np.degrees(value):g}°"
    return f"({value[0]:g}, {value[1]:g})" if np.ndim(value) else f"{value:g}"


def _many_moves(ax: Axes, name: str, s: Scene, landscape: Landscape) -> list[Any]:
    tried, better = cloud(name, s, landscape)
    ax.set_title(
        f"{TRIES} tries from the same place\n{better.sum()} are better than x", fontsize=10
    )
    ax.set_ylabel("")
    ax.locator_params(nbins=4)
    size = 3.5 if len(np.unique(tried, axis=0)) > 2 else 7  # a whole cloud on one spot must show
    look: dict[str, Any] = {"ms": size, "clip_on": False, "zorder": 3}
    return [
        *ax.plot(*tried[better].T, "o", mew=0, color=_KEPT, label="better: kept", **look),
        *ax.plot(*tried[~better].T, "x", color=_REFUSED, label="not better: refused", **look),
    ]


def _places(ax: Axes, name: str, s: Scene) -> None:
    places = {place: getattr(s, place) for place in LOOKS_AT[name]}
    if name in CENTRES:
        places["lo"], places["hi"] = lo, hi = _region(name, s)
        ax.add_patch(Rectangle(tuple(lo), *(hi - lo), fill=False, ec=_REGION, ls="--", lw=1.3))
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
