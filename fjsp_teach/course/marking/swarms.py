"""Cases and judges for assignment 3. The library's DBO says what is right.

A behaviour is judged by where many beetles land, so the order of its random draws does not matter.
"""

import math
from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np

from fjsp_teach.course.feedback.reference import solve_fully
from fjsp_teach.course.feedback.wrong import Wrong
from fjsp_teach.course.marking.budget import Budget
from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.guard import unwatched
from fjsp_teach.course.marking.judges import Judge, plain, require_same, same, show
from fjsp_teach.solvers import Landscape, Scene
from fjsp_teach.solvers.swarm import BEHAVIOURS

#: What a behaviour may take from the library.
REGION = ("solvers.behaviours.region",)

COPIES, REFERENCE_COPIES = 2_500, 10_000
#: Two samples of one distribution differ by more than this about once in 10^8 comparisons
#: (the Kolmogorov-Smirnov bound), and their rank correlations more rarely still.
LARGEST_DISTANCE = 3.1 * math.sqrt(1 / COPIES + 1 / REFERENCE_COPIES)
LARGEST_CORRELATION_ERROR = 0.16


def scenes(dice: Dice) -> Case:
    """Two beetles in three dimensions, with no two landmarks in one place."""
    columns = [dice.shuffled([-7, -5, -4, -2, 3, 5, 6, 8])[:7] for _ in range(3)]
    x1, x2, p1, p2, worst, local, best = np.array(columns, float).T
    lower, upper = np.array([-8.0, -9, -10]), np.array([10.0, 9, 8.5])
    R, k, b, S = (dice.pick(v) for v in ([0.6, 0.8], [0.2, 0.4], [0.5, 0.7], [0.25, 1.5]))
    scene = Scene(
        np.array([x1, x2]), np.array([p1, p2]), worst, local, best, R, lower, upper, k, b, S
    )
    return scene._asdict() | {"_seed": dice.roll(0, 10**6)}


def lands_like(name: str, *, jointly: bool = False) -> Judge:
    """Compare each coordinate's distribution and, if `jointly`, how coordinates move together."""

    def judge(function: Callable[..., Any], *case: Any) -> None:
        scene, seed = Scene(*case[:-1]), case[-1]
        got = _landings(function, scene, COPIES, seed)
        expected = _landings(BEHAVIOURS[name], scene, REFERENCE_COPIES, seed + 1)
        if (got == got[0]).all():
            raise Wrong(
                "The beetles do not land where they should: all the copies of one land on one spot."
                " Each beetle must draw random numbers of its own."
            )
        for beetle in range(len(scene.x)):
            _compare_coordinates(got[:, beetle], expected[:, beetle], beetle)
            if jointly:
                _compare_correlations(got[:, beetle], expected[:, beetle])
        once, again = (_landings(function, scene, 20, seed) for _ in range(2))
        if jointly and not np.array_equal(once, again):
            raise Wrong("The same seed gave two results. Draw every random number from rng.")

    return judge


def _landings(behaviour: Callable[..., Any], scene: Scene, copies: int, seed: int) -> np.ndarray:
    x, x_prev = np.tile(scene.x, (copies, 1)), np.tile(scene.x_prev, (copies, 1))
    crowd = Scene._make(np.copy(v) if np.ndim(v) else v for v in scene._replace(x=x, x_prev=x_prev))
    copied = f"The test copies these beetles, so scene.x had the shape {x.shape}."
    try:
        moved = np.asarray(behaviour(crowd, np.random.default_rng(seed)), float)
    except Wrong as wrong:  # NumPy's message names shapes that the case shown does not have
        raise Wrong(wrong.kind, f"{copied}\n{wrong.detail}") from None
    if moved.shape != x.shape or not np.isfinite(moved).all():
        detail = f"{copied} Your result has the shape {moved.shape}."
        raise Wrong("The result must be finite numbers in the shape of scene.x.", detail)
    if not (np.array_equal(crowd.x, x) and np.array_equal(crowd.x_prev, x_prev)):
        raise Wrong("Your function changed the scene. Return a new array.")
    return moved.reshape(copies, *scene.x.shape).round(7)


def _compare_coordinates(got: np.ndarray, expected: np.ndarray, beetle: int) -> None:
    for coordinate, (mine, right) in enumerate(
        zip(np.sort(got.T), np.sort(expected.T), strict=True)
    ):
        points = np.concatenate([mine, right])
        share, right_share = (np.searchsorted(s, points, "right") / len(s) for s in (mine, right))
        worst = np.abs(share - right_share).argmax()
        if abs(share[worst] - right_share[worst]) > LARGEST_DISTANCE:
            raise Wrong(
                "The beetles do not land where they should.",
                f"Of many copies of beetle x[{beetle}], {right_share[worst]:.0%} should end with"
                f" coordinate {coordinate} at or below {points[worst]:.4g}, but {share[worst]:.0%}"
                " of yours do.",
            )


def _compare_correlations(got: np.ndarray, expected: np.ndarray) -> None:
    for pair in combinations(range(got.shape[1]), 2):
        mine, right = (_rank_correlation(*sample[:, pair].T) for sample in (got, expected))
        if abs(mine - right) > LARGEST_CORRELATION_ERROR:
            fault = "too much" if abs(mine) > abs(right) else "too little"
            fault = "in the wrong direction" if mine * right < -0.05 else fault
            raise Wrong(
                f"A beetle's coordinates move together {fault}.",
                f"Coordinates {pair} should have rank correlation {right:.2f}, not {mine:.2f}.",
            )


def _rank_correlation(*samples: np.ndarray) -> float:
    """Spearman's, but with ties drawing it towards 0, so that rare values cannot make it noisy."""
    a, b = (
        sum(np.searchsorted(np.sort(s), s, side) for side in ("left", "right")) / len(s) - 1
        for s in samples
    )
    return float(3 * np.mean(a * b))


def searches(*, flat: bool = False, ragged: bool = False) -> Callable[[Dice], Case]:
    """Small searches. `flat` ones have many equal costs; `ragged` ones end in mid-iteration."""

    def make(dice: Dice) -> Case:
        sizes = dice.several(lambda: dice.roll(1, 3), 1, 3)
        total = sum(sizes) * dice.roll(2, 6) + (dice.roll(-sum(sizes), 0) if ragged else 0)
        return {
            "group sizes": sizes,
            "budget.total": total,
            "_flat": flat,
            "_seed": dice.roll(0, 999),
        }

    return make


class _Story:
    """Behaviours that ignore their scene and note it, so that one slip does not cause others."""

    def __init__(self, sizes: list[int], flat: bool, seed: int) -> None:
        self.sizes, self.flat, self.seed = sizes, flat, seed
        self.scenes: list[list[dict[str, Any]]] = [[] for _ in sizes]
        self.evaluated: list[list[float]] = []
        self.behaviours = [self._behaviour(group) for group in range(len(sizes))]

    def height(self, position: Any) -> float:
        distance = float(np.abs(np.asarray(position) - (3.01, 4.002)).sum())
        return distance // 5 if self.flat else distance

    def cost(self, position: Any) -> float:
        if np.shape(position) != (2,):
            raise Wrong("budget.cost takes one position at a time.")
        self.evaluated.append(plain(position))
        return self.height(position)

    def _behaviour(self, group: int) -> Callable[..., np.ndarray]:
        @unwatched
        def behaviour(scene: Scene, rng: np.random.Generator) -> np.ndarray:
            self.scenes[group].append(plain(scene._asdict()))
            script = np.random.default_rng([self.seed, group, len(self.scenes[group])])
            return script.uniform(-2, 12, (self.sizes[group], 2)).round(1)

        return behaviour


def loops_like_dbo(*aspects: str) -> Judge:
    """`aspects` are fields of the scenes, or "evaluated" or "result"."""

    def judge(function: Callable[..., Any], sizes: list[int], total: int, *more: Any) -> None:
        right, mine = _Story(sizes, *more), _Story(sizes, *more)
        land = Landscape(right.cost, [0, 0], [10, 10])
        behaviours = {f"group {group}": move for group, move in enumerate(right.behaviours)}
        shares = {name: size / sum(sizes) for name, size in zip(behaviours, sizes, strict=True)}
        settings = {"population": sum(sizes), "behaviours": behaviours, "shares": shares}
        solve_fully(land, "dbo", seed=right.seed, evaluations=total, **settings)

        start = np.array(right.evaluated[: sum(sizes)])
        groups = list(zip(mine.behaviours, sizes, strict=True))
        box, rng = (land.lower.copy(), land.upper.copy()), np.random.default_rng(0)
        result = function(start, groups, *box, Budget(mine.cost, total), rng)
        if "evaluated" in aspects:
            require_same(len(mine.evaluated), total, "The budget is not used up.")
            require_same(mine.evaluated, right.evaluated, "The wrong positions were evaluated.")
        if "result" in aspects:
            best = min(right.evaluated, key=right.height)
            require_same(result, (best, right.height(best)), "The result is not the best found.")
        for field in (aspect for aspect in aspects if aspect in Scene._fields):
            _compare_scenes(mine, right, field)

    return judge


def _compare_scenes(mine: _Story, right: _Story, field: str) -> None:
    for group, (got, expected) in enumerate(zip(mine.scenes, right.scenes, strict=True)):
        if len(got) < len(expected):
            raise Wrong("A behaviour was called too few times. Call each once an iteration.")
        for t, (seen, due) in enumerate(zip(got, expected, strict=False), 1):
            if not same(seen[field], due[field]):
                raise Wrong(
                    f"A behaviour was given the wrong scene.{field}.",
                    f"In iteration {t}, for group {group}:\nExpected {_short(due[field])}"
                    f"\nbut got  {_short(seen[field])}\nPositions evaluated, with their costs: "
                    + show([[_short(x), round(mine.height(x), 2)] for x in mine.evaluated]),
                )


def _short(numbers: Any) -> Any:
    return np.round(numbers, 3).tolist()
