"""A swarm on a landscape, in two layers: a map that is drawn once, and beetles that glide on it."""

import base64
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from fjsp_teach.plots.figures import png
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.plots.terrain import BEHAVIOUR_COLOURS, cost_bar, terrain
from fjsp_teach.solvers import StandardLandscape

GLIDE_MILLISECONDS = 450
_WIDTH, _HEIGHT = 900, 440
_MAP = 62, 14, 380, 380  # left, top, width, height
_CURVE = 596, 250, 288, 144
_FLOOR = 1e-12  # a logarithmic axis cannot show 0
_SHAPES = {
    "roll": "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
    "dance": "M0-7L6 0 0 7-6 0Z",
    "breed": "M-4.5-4.5h9v9h-9Z",
    "forage": "M0-6L6 5H-6Z",
    "steal": "M0 6L6-5H-6Z",
}
_TARGET = (
    '<path d="M-11 0H11M0-11V11M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0" fill="none" stroke="#000"/>'
)
_REGION = 'fill="none" stroke="#9A6A00" stroke-width="1.6" stroke-dasharray="6 3"'
# The browser fills in the frames between two iterations, so the kernel sends only one.
_STYLE = (
    "<style>@keyframes fjsp-glide{from{transform:var(--from)}}"
    "@media (prefers-reduced-motion:no-preference){"
    f".fjsp-beetle{{animation:fjsp-glide {GLIDE_MILLISECONDS}ms ease-in-out}}}}</style>"
)


class Moment(NamedTuple):
    """The swarm at the end of an iteration, and what it tried on the way."""

    x: np.ndarray
    roles: list[str]
    tried: np.ndarray
    region: tuple[np.ndarray, np.ndarray] | None
    R: float
    best_cost: float
    kept: Mapping[str, int]  # moves so far, by behaviour


def ground_svg(landscape: StandardLandscape) -> str:
    """The lower layer."""
    figure = Figure(figsize=(_WIDTH / 100, _HEIGHT / 100), dpi=150, facecolor="white")
    left, top, width, height = _MAP
    bottom, tall = 1 - (top + height) / _HEIGHT, height / _HEIGHT
    ax = figure.add_axes((left / _WIDTH, bottom, width / _WIDTH, tall))
    ax.tick_params(labelsize=8)
    key = figure.add_axes(((left + width + 12) / _WIDTH, bottom, 0.012, tall - 0.05))
    cost_bar(terrain(landscape, ax, points=193), key)
    data = base64.b64encode(png(figure)).decode()
    image = f'<image width="{_WIDTH}" height="{_HEIGHT}" href="data:image/png;base64,{data}"/>'
    return _layer(image, f"A map of {landscape.name}")


def swarm_svg(
    landscape: StandardLandscape,
    moments: Sequence[Moment],
    iteration: int,
    *,
    glide_from: int,
    refused: bool = True,
) -> str:
    """The upper layer. The beetles set out from where they were at iteration `glide_from`."""

    def pixels(x: np.ndarray) -> np.ndarray:
        share = (x - landscape.lower) / (landscape.upper - landscape.lower)
        return np.round([_MAP[0], _MAP[1] + _MAP[3]] + share * [_MAP[2], -_MAP[3]], 1)

    now, before = moments[iteration], moments[max(iteration - 1, 0)]
    parts, roles = [_STYLE], now.roles
    if now.region:
        (x1, y1), (x2, y2) = map(pixels, now.region)
        parts.append(f'<path d="M{x1} {y1}H{x2}V{y2}H{x1}Z" {_REGION}/>')
    for role, (x0, y0), (x1, y1), kept in zip(
        roles, pixels(before.x), pixels(now.tried), (now.tried == now.x).all(axis=1), strict=True
    ):
        line = f'<path d="M{x0} {y0}L{x1} {y1}" stroke="{BEHAVIOUR_COLOURS[role]}"'
        if kept:
            parts.append(f'{line} stroke-width="1.5"/>')
        elif refused:
            parts.append(f'{line} class="refused" stroke-dasharray="2 3" opacity=".7"/>')
    for role, here, there in zip(roles, pixels(now.x), pixels(moments[glide_from].x), strict=True):
        dx, dy = there - here
        glide = f'class="fjsp-beetle" style="--from:translate({dx:.1f}px,{dy:.1f}px)"'
        parts.append(_at(here, _beetle(role, glide)))
    parts.append(_at(pixels(landscape.optimum), _TARGET))
    title = f"Iteration {iteration}: R = {now.R:.2f}, best cost {now.best_cost:.3g}"
    parts.append(svg_text(540, 20, title, look='font-size="13" font-weight="bold"'))
    parts += [*_legend(now), *_curve([moment.best_cost for moment in moments], iteration)]
    return _layer("".join(parts), title)


def _legend(now: Moment) -> Iterator[str]:
    yield svg_text(670, 48, "beetles", "end") + svg_text(800, 48, "moves kept so far", "end")
    for line, role in enumerate(_SHAPES):
        y = 68 + 19 * line
        yield _at((550, y), _beetle(role)) + svg_text(566, y, role)
        yield svg_text(670, y, str(now.roles.count(role)), "end")
        yield svg_text(800, y, str(now.kept[role]), "end")
    yield '<path d="M540 172h20" stroke="#222" stroke-width="1.5"/>'
    yield svg_text(566, 172, "move kept")
    yield '<path d="M680 172h20" stroke="#222" stroke-dasharray="2 3"/>'
    yield svg_text(706, 172, "move refused")
    yield _at((550, 196), _TARGET) + svg_text(566, 196, "lowest point")
    yield f'<path d="M680 190h20v12h-20Z" {_REGION}/>' + svg_text(706, 196, "region")


def _curve(costs: list[float], iteration: int) -> Iterator[str]:
    left, top, width, height = _CURVE
    powers = np.log10(np.maximum(costs, _FLOOR))
    low, high = int(np.floor(powers.min())), int(np.floor(powers.max())) + 1
    xs, ys = (
        np.linspace(left, left + width, len(costs)),
        top + height * (high - powers) / (high - low),
    )
    yield svg_text(540, top - 18, "Best cost so far")
    for power in range(high, low - 1, -((high - low) // 5 + 1)):
        y = top + height * (high - power) / (high - low)
        yield f'<path d="M{left} {y:.1f}h{width}" stroke="#ddd"/>'
        yield svg_text(left - 6, y, f"{10.0**power:g}", "end")
    for t in range(0, len(costs), 10):
        yield svg_text(xs[t], top + height + 14, str(t), "middle")
    yield svg_text(left + width / 2, top + height + 32, "iteration", "middle")
    points = [f"{x:.1f},{y:.1f}" for x, y in zip(xs, ys, strict=True)]
    for shown, colour in ((points, "#BBB"), (points[: iteration + 1], "#222")):
        yield f'<path d="M{" ".join(shown)}" fill="none" stroke="{colour}" stroke-width="2"/>'
    yield _at((xs[iteration], ys[iteration]), '<circle r="4"/>')


def _beetle(role: str, look: str = "") -> str:
    colour = BEHAVIOUR_COLOURS[role]
    return f'<path d="{_SHAPES[role]}" fill="{colour}" stroke="#222" stroke-width=".8" {look}/>'


def _at(point: Iterable[float], shape: str) -> str:
    x, y = point
    return f'<g transform="translate({x:.1f} {y:.1f})">{shape}</g>'


def _layer(content: str, label: str) -> str:
    return svg_picture(content, _WIDTH, _HEIGHT, kind="swarm", label=label, ground=False)
