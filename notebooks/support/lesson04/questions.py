"""Self-test for lesson 04: a behaviour's equation, the region, and the greedy keep."""

from collections.abc import Iterable, Mapping

import numpy as np

from fjsp_teach.course.quizzes.question import Question
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.solvers import dance, region, steal
from fjsp_teach.widgets.drawing.charts import BOLD, HALO, Plot, pen, placed

WALL = 10
LOWER, UPPER = np.full(2, -WALL), np.full(2, WALL)
_MAP = Plot((150, 34, 280, 280), range(-WALL, WALL + 1, 5), range(-WALL, WALL + 1, 5))
_ANSWER = "#D55E00"


def thief_lands(rng: np.random.Generator) -> Question:
    while True:
        x, local, best = rng.integers(-6, 7, (3, 2))
        g = rng.choice([-2, -1, 1, 2], 2)
        width = np.abs(x - local) + np.abs(x - best)
        new = steal(x, local, best, g, S=0.5)
        signs_matter = (width != (x - local) + (x - best)).any()
        if signs_matter and _on_the_grid(new) and _apart(x, local, best, new):
            break
    line = _line(best, new)
    return Question(
        text=f"A thief is at x = {_written(x)}, with local = {_written(local)} and best ="
        f" {_written(best)}. It draws g = {_written(g)}, and S is 0.5. Where does its try land?",
        case="<p>x<sub>new</sub> = best + S g (|x − local| + |x − best|)</p>",
        answer=_whole(new),
        why=f"Coordinate by coordinate, |x − local| is {_written(np.abs(x - local))} and |x − best|"
        f" is {_written(np.abs(x - best))}. Their sum is {_written(width)}. Times S g, that is"
        f" {_written(new - best)}. Add it to best, not to x.",
        picture=_drawn(
            "A thief starts from best", line, {"x": x, "local": local, "best": best}, new
        ),
    )


def region_corner(rng: np.random.Generator) -> Question:
    while True:
        T = int(rng.choice([20, 40, 100]))
        t = T * int(rng.choice([1, 3])) // 4
        R = 1 - t / T
        centre = rng.choice([-8, -4, 4, 8], 2)
        signs_matter = centre.min() < 0  # so that c (1 - R) is not the answer
        time_matters = centre.max() > -8  # at -8, lo is on the wall for either R
        if signs_matter and time_matters:
            break
    lo, hi = region(centre, R, LOWER, UPPER)
    reach = np.abs(centre) * R
    cut = f" The wall cuts that to {_written(lo)}." if (centre - reach < LOWER).any() else ""
    (left, bottom), (right, top) = _MAP.at(*lo), _MAP.at(*hi)
    box = f'<path d="M{left} {bottom}H{right}V{top}H{left}Z" fill="none" {pen(_ANSWER, 2, "5 4")}/>'
    return Question(
        text=f"It is iteration {t} of {T}, and local = {_written(centre)}. The map runs from"
        f" −{WALL} to {WALL} in both coordinates. What is lo, the lower corner of the breeders'"
        " region, with the corners kept in order?",
        answer=_whole(lo),
        why=f"R = 1 − {t}/{T} = {R:g}, so the reach is |local| R = {_written(reach)}. Take that"
        f" from local to get {_written(centre - reach)}.{cut}",
        picture=_drawn("The region", box, {"local": centre}, lo, "lo"),
    )


def after_the_keep(rng: np.random.Generator) -> Question:
    while True:
        x, x_prev, lowest = rng.integers(-5, 6, (3, 2))
        quarters = int(rng.choice([1, 3]))
        tried = np.rint(dance(x, x_prev, quarters * np.pi / 4))
        cost, tried_cost = np.sum((x - lowest) ** 2), np.sum((tried - lowest) ** 2)
        last_step_helped = cost < np.sum((x_prev - lowest) ** 2)
        possible = last_step_helped and _on_the_grid(tried) and _apart(x, x_prev, lowest, tried)
        if possible and cost != tried_cost and (tried_cost < cost or rng.random() < 0.5):
            break
    kept = tried_cost < cost
    places = {"x_prev": x_prev, "lowest": lowest} | ({"x": x} if kept else {"refused": tried})
    return Question(
        text=f"A position's cost is the square of its distance from {_written(lowest)}. A beetle"
        f" at x = {_written(x)}, with x_prev = {_written(x_prev)}, dances with tan(θ) ="
        f" {'1' if quarters == 1 else '−1'}. Where does it stand after the greedy keep?",
        case="<p>x<sub>new</sub> = x + tan(θ) |x − x<sub>prev</sub>|</p>",
        answer=_whole(tried if kept else x),
        why=f"|x − x_prev| is {_written(np.abs(x - x_prev))}, so the try is {_written(tried)}. It"
        f" costs {tried_cost:g}, and x costs {cost}. So the beetle"
        f" {'moves' if kept else 'stays where it is'}.",
        picture=_drawn("The dance", _line(x, tried), places, tried if kept else x),
    )


def _on_the_grid(point: np.ndarray) -> bool:
    return bool((point % 1 == 0).all() and (np.abs(point) <= WALL).all())


def _apart(*points: np.ndarray) -> bool:
    """Points at different heights, so that their names do not overlap."""
    return len({point[1] for point in points}) == len(points)


def _whole(point: Iterable[float]) -> list[int]:
    return [round(number) for number in point]


def _written(point: Iterable[float]) -> str:
    return "({}, {})".format(*_whole(point)).replace("-", "−")


def _line(start: np.ndarray, end: np.ndarray) -> str:
    return _MAP.line([start[0], end[0]], [start[1], end[1]], pen(_ANSWER))


def _drawn(
    title: str,
    shape: str,
    places: Mapping[str, np.ndarray],
    answer: np.ndarray,
    name: str = "answer",
) -> str:
    """The map, with a `shape` on it, some named places, and the answer in colour."""
    parts = [_MAP.axes(title, ""), shape]
    for place, point in places.items():
        label = svg_text(9, 0, f"{place} {_written(point)}", look=HALO)
        parts.append(placed(_MAP.at(*point), '<circle r="4"/>' + label))
    label = svg_text(-9, 0, f"{name} {_written(answer)}", "end", f"{HALO} {BOLD}")
    parts.append(placed(_MAP.at(*answer), f'<circle r="5" fill="{_ANSWER}"/>' + label))
    return svg_picture("".join(parts), 560, 340, kind="map", label=title)


QUESTIONS = [thief_lands, region_corner, after_the_keep]
