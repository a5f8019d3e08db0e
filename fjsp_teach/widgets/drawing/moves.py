"""The geometry of a behaviour: one move term by term, beside a cloud of many."""

from typing import Any, NamedTuple

import numpy as np

from fjsp_teach.solvers import Landscape, Scene, region
from fjsp_teach.solvers.swarm import Behaviour

TRIES = 300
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
    lo, hi = region_of(name, s)
    steps = [
        Term(f"{factor} * (x - {corner})", draw[factor] * (s.x - place))
        for factor, corner, place in zip(draw, ("lo", "hi"), (lo, hi), strict=True)
    ]
    if name == "forage":
        return s.x, steps
    egg = s.local + steps[0].step + steps[1].step
    return s.local, [*steps, Term("clip to the region", np.clip(egg, lo, hi) - egg)]


def cloud(behaviour: Behaviour, s: Scene, landscape: Landscape) -> tuple[np.ndarray, np.ndarray]:
    """Many tries from the same place, and which of them are improvements."""
    many = s._replace(x=np.tile(s.x, (TRIES, 1)), x_prev=np.tile(s.x_prev, (TRIES, 1)))
    tried = np.clip(behaviour(many, np.random.default_rng(0)), s.lower, s.upper)
    return tried, landscape.costs(tried) < landscape.costs(s.x)


def region_of(name: str, s: Scene) -> tuple[np.ndarray, np.ndarray]:
    return region(getattr(s, CENTRES[name]), s.R, s.lower, s.upper)


def close_up(name: str, s: Scene) -> tuple[np.ndarray, tuple[float, float], tuple[float, float]]:
    """The points that one move passes through, and the two spans of a square that shows them."""
    start, steps = terms(name, s)
    path = np.cumsum([start, *(term.step for term in steps)], axis=0)
    near = [getattr(s, place) for place in LOOKS_AT[name] if place != "worst"]
    seen = np.array([*path, *near, *(region_of(name, s) if name in CENTRES else ())])
    (x, y), half = (seen.min(0) + seen.max(0)) / 2, np.ptp(seen, axis=0).max() / 2 + 1.2
    return path, (x - half, x + half), (y - half, y + half)


def written_draws(name: str) -> str:
    draws = ROUND_DRAWS[name].items()
    return ", ".join(f"{symbol} = {_written(symbol, value)}" for symbol, value in draws)


def _written(symbol: str, value: Any) -> str:
    if symbol == "theta":
        return f"{np.degrees(value):g}°"
    return f"({value[0]:g}, {value[1]:g})" if np.ndim(value) else f"{value:g}"
