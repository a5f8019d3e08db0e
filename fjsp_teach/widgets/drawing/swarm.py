"""A swarm on a landscape, at one iteration."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fjsp_teach.plots.bars import shorten
from fjsp_teach.plots.figures import BEHAVIOUR_COLOURS
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.solvers import StandardLandscape
from fjsp_teach.widgets.drawing.charts import BOLD, Plot, pen, placed, round_ticks
from fjsp_teach.widgets.drawing.ground import REGION, map_of, region_box

MAP = 62, 14, 380, 380  # left, top, width, height
_CURVE = 596, 260, 288, 134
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
_OWN_SHAPE = "M-2-6h4v4h4v4h-4v4h-4v-4h-4v-4h4Z"


class Moment(NamedTuple):
    """The swarm at the end of an iteration, and what it tried on the way."""

    x: np.ndarray
    roles: list[str]
    tried: np.ndarray
    region: tuple[np.ndarray, np.ndarray] | None
    R: float
    best_cost: float
    kept: Mapping[str, int]  # moves so far, by behaviour


def swarm_svg(
    landscape: StandardLandscape,
    ground: str,
    moments: Sequence[Moment],
    iteration: int,
    refused: bool = True,
) -> str:
    plot = map_of(landscape, MAP)
    now, before = moments[iteration], moments[max(iteration - 1, 0)]
    lines = [region_box(plot, *now.region)] if now.region else []
    for role, origin, tried, x in zip(now.roles, before.x, now.tried, now.x, strict=True):
        (x0, y0), (x1, y1) = plot.at(*origin), plot.at(*tried)
        line = f'<path d="M{x0} {y0}L{x1} {y1}" stroke="{_colour(role)}"'
        if (tried == x).all():
            lines.append(f'{line} stroke-width="1.5"/>')
        elif refused:
            lines.append(f'{line} class="refused" stroke-dasharray="2 3" opacity=".7"/>')
    beetles = [
        placed(plot.at(*x), _beetle(role), f' class="fjsp-beetle" data-key="{number}"')
        for number, (role, x) in enumerate(zip(now.roles, now.x, strict=True))
    ]
    title = f"Iteration {iteration}: R = {now.R:.2f}, best cost {now.best_cost:.3g}"
    parts = [ground, f"<g>{''.join(lines)}</g>", *beetles]
    parts.append(placed(plot.at(*landscape.optimum), _TARGET))
    parts.append(svg_text(540, 14, title, look=f'font-size="13" {BOLD}'))
    parts += [*_legend(now), *_curve([moment.best_cost for moment in moments], iteration)]
    return svg_picture("".join(parts), 900, 440, kind="swarm", label=title)


def _legend(now: Moment) -> Iterator[str]:
    yield svg_text(730, 40, "beetles", "end") + svg_text(880, 40, "moves kept so far", "end")
    roles = [*_SHAPES, *sorted(set(now.roles) - set(_SHAPES))]
    for line, role in enumerate(roles):
        y = 59 + min(18, 108 / len(roles)) * line
        yield placed((550, y), _beetle(role)) + svg_text(566, y, shorten(role))
        yield svg_text(730, y, str(now.roles.count(role)), "end")
        yield svg_text(880, y, str(now.kept[role]), "end")
    yield '<path d="M540 180h20" stroke="#222" stroke-width="1.5"/>'
    yield svg_text(566, 180, "move kept")
    yield '<path d="M680 180h20" stroke="#222" stroke-dasharray="2 3"/>'
    yield svg_text(706, 180, "move refused")
    yield placed((550, 204), _TARGET) + svg_text(566, 204, "lowest point")
    if now.region:
        yield f'<path d="M680 198h20v12h-20Z" {REGION}/>' + svg_text(706, 204, "region")


def _curve(costs: list[float], iteration: int) -> Iterator[str]:
    powers, iterations = np.log10(np.maximum(costs, _FLOOR)), np.arange(len(costs))
    ticks = round_ticks([np.floor(powers.min()), np.floor(powers.max()) + 1])
    plot = Plot(_CURVE, range(0, len(costs), 10), ticks)
    yield plot.axes("Best cost so far", "iteration", lambda power: f"{10**power:g}")
    yield plot.line(iterations, powers, pen("#BBB"))
    yield plot.line(iterations[: iteration + 1], powers[: iteration + 1], pen("#222"))
    yield placed(plot.at(iteration, powers[iteration]), '<circle r="4"/>')


def _beetle(role: str) -> str:
    shape = _SHAPES.get(role, _OWN_SHAPE)
    return f'<path d="{shape}" fill="{_colour(role)}" stroke="#222" stroke-width=".8"/>'


def _colour(role: str) -> str:
    return BEHAVIOUR_COLOURS.get(role, "#000")
