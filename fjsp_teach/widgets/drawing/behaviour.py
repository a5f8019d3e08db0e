"""One behaviour as SVG: a move term by term, beside a map on which its landmarks can be dragged."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.solvers import Scene
from fjsp_teach.solvers.swarm import BEHAVIOURS, Behaviour
from fjsp_teach.widgets.drawing import moves
from fjsp_teach.widgets.drawing.charts import BOLD, HALO, Plot, pen, placed
from fjsp_teach.widgets.drawing.ground import REGION, ground, map_of, region_box
from fjsp_teach.widgets.stage import marks

PLACES = ("worst", "x_prev", "local", "best", "x")  # the last lies on top
STEP = 0.5
_TERM_COLOURS = "#0072B2", "#D55E00", "#555555"
MAP = map_of(moves.valley(), (420, 44, 400, 400))
_NEAR = 40, 44, 290, 290
_DISC = "M-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0"
#: Each place's shape and fill, and where its name goes, so that names stay apart on one spot.
_LOOKS = {
    "x": (_DISC, "#000", 0, 19),
    "x_prev": (_DISC, "#fff", 0, -19),
    "worst": ("M-6-3l3-3 3 3 3-3 3 3-3 3 3 3-3 3-3-3-3 3-3-3 3-3Z", "#000", 0, -31),
    "local": ("M-5-5h10v10h-10Z", "#000", -28, 0),
    "best": ("M0-8L2-2.5 8-2.5 3 1.5 5 7 0 3.5-5 7-3 1.5-8-2.5-2-2.5Z", "#000", 27, 0),
    "lo": ("M-2-2h4v4h-4Z", "#000", -11, 11),
    "hi": ("M-2-2h4v4h-4Z", "#000", 11, -11),
}
_KEPT = '<circle r="2.6" fill="#007A58"/>'
_REFUSED = '<path d="M-2.5-2.5l5 5m0-5l-5 5" stroke="#C2578F" stroke-width="1.3"/>'
_NEW = '<path d="M0-7L7 0 0 7-7 0Z" fill="#F0E442" stroke="#000"/>'


def behaviour_svg(name: str, s: Scene, own: Behaviour | None = None, *, movable: bool) -> str:
    """Of a student's `own` behaviour, we know the tries but not the terms."""
    tried, better = moves.cloud(own or BEHAVIOURS[name], s, moves.valley())
    title = f"{len(tried)} tries from the same place: {better.sum()} are better than x"
    middle = MAP.left + MAP.width / 2
    parts = [_valley(), svg_text(middle, 13, title, "middle", BOLD)]
    if movable:
        parts.append(svg_text(middle, 30, "Drag whatever has a blue ring.", "middle"))
    spots = {(MAP.at(*point), kept) for point, kept in zip(tried.tolist(), better, strict=True)}
    size = 1 if len(spots) > 2 else 2  # a whole cloud on one spot must show
    cloud = [
        f'<g transform="translate({x} {y}) scale({size})">{_KEPT if kept else _REFUSED}</g>'
        for (x, y), kept in sorted(spots)
    ]
    parts.append(f'<g class="cloud">{"".join(cloud)}</g>')
    key = [(_KEPT, "better: kept"), (_REFUSED, "not better: refused")]
    if own:
        parts.append(svg_text(_NEAR[0], 60, f"Your behaviour: {name:.30}", look=BOLD))
    else:
        parts += [f"<g>{''.join(_corners(MAP, name, s))}</g>", *_one_move(name, s)]
        key = [*_key(name, s), *key]
    top = 90 if own else 382
    for line, (shape, text) in enumerate(key):
        y = top + 16 * line
        parts.append(placed((_NEAR[0] + 10, y), shape) + svg_text(_NEAR[0] + 28, y, text))
    shown = [place for place in PLACES if own or place in moves.LOOKS_AT[name]]
    where = ", ".join("{} ({:g}, {:g})".format(place, *getattr(s, place)) for place in shown[::-1])
    parts.append(svg_text(middle, MAP.bottom + 46, where, "middle"))
    for place in shown:
        point = getattr(s, place)
        parts.append(_handle(place, point) if movable else landmark(MAP, place, point))
    return svg_picture("".join(parts), 900, 502, kind="behaviour", label=f"{name}: {title}")


@cache
def _valley() -> str:
    return ground(moves.valley(), MAP)


def landmark(plot: Plot, place: str, point: np.ndarray) -> str:
    return placed(plot.at(*point), _mark(place))


def _handle(place: str, point: np.ndarray) -> str:
    x, y = point
    ring = '<circle r="11" fill="#0072B2" fill-opacity=".12" stroke="#0072B2" stroke-width="2"/>'
    thing = marks("slide", "place", PLACES.index(place), at=(x, y), step=(STEP, -STEP))
    hover = f"<title>{place} = ({x:g}, {y:g})</title>"
    return placed(MAP.at(x, y), hover + ring + _mark(place), f'{thing} aria-label="{place}"')


def _mark(place: str) -> str:
    path, fill, x, y = _LOOKS.get(place, _LOOKS["x"])
    return f'<path d="{path}" fill="{fill}" stroke="#000"/>' + svg_text(x, y, place, "middle", HALO)


def _corners(plot: Plot, name: str, s: Scene) -> Iterator[str]:
    if name in moves.CENTRES:
        lo, hi = moves.region_of(name, s)
        yield region_box(plot, lo, hi)
        yield landmark(plot, "lo", lo) + landmark(plot, "hi", hi)


def _one_move(name: str, s: Scene) -> Iterator[str]:
    path, (left, right), (bottom, top) = moves.close_up(name, s)
    plot = Plot(_NEAR, (left, right), (bottom, top))
    middle = plot.left + plot.width / 2
    yield svg_text(middle, 13, f"One {name}, close up", "middle", BOLD)
    yield svg_text(middle, 30, moves.written_draws(name), "middle")
    yield f"<g>{''.join(_grid(plot))}</g><g>{''.join(_corners(plot, name, s))}"
    for place in moves.LOOKS_AT[name]:
        x, y = getattr(s, place)
        if left <= x <= right and bottom <= y <= top:
            yield landmark(plot, place, getattr(s, place))
    yield placed(plot.at(*path[-1]), _NEW)
    for tail, head, colour in zip(path, path[1:], _TERM_COLOURS, strict=False):
        yield _arrow(plot.at(*tail), plot.at(*head), colour)
    yield "</g>"


def _grid(plot: Plot) -> Iterator[str]:
    (left, right), (bottom, top) = plot.x, plot.y
    step = next(step for step in (1, 2, 5, 10, 20, 50) if (right - left) / step <= 8)
    for tick in range(math.ceil(left / step) * step, math.floor(right) + 1, step):
        x = plot.at(tick, top)[0]
        yield f'<path d="M{x} {plot.top}v{plot.height}" stroke="#e6e6e6"/>'
        yield svg_text(x, plot.bottom + 13, str(tick), "middle")
    for tick in range(math.ceil(bottom / step) * step, math.floor(top) + 1, step):
        y = plot.at(left, tick)[1]
        yield f'<path d="M{plot.left} {y}h{plot.width}" stroke="#e6e6e6"/>'
        yield svg_text(plot.left - 5, y, str(tick), "end")
    outline = f"M{plot.left} {plot.top}h{plot.width}v{plot.height}H{plot.left}Z"
    yield f'<path d="{outline}" fill="none" stroke="#555"/>'


def _arrow(tail: Sequence[float], head: Sequence[float], colour: str) -> str:
    dx, dy = head[0] - tail[0], head[1] - tail[1]
    if not (dx or dy):
        return ""
    turned = f"translate({head[0]} {head[1]}) rotate({math.degrees(math.atan2(dy, dx)):.1f})"
    shaft = f"M{-math.hypot(dx, dy):.1f} 0H-2"
    return f'<path transform="{turned}" d="{shaft}l-7-3v6l7-3" fill="{colour}" {pen(colour)}/>'


def _key(name: str, s: Scene) -> Iterator[tuple[str, str]]:
    for term, colour in zip(moves.terms(name, s)[1], _TERM_COLOURS, strict=False):
        yield _arrow((-10, 0), (12, 0), colour), term.label
    yield _NEW, "new position"
    if name in moves.CENTRES:
        yield f'<path d="M-10-5h20v10h-20Z" {REGION}/>', "region"
