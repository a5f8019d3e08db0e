"""Checks for lesson 04."""

from typing import Any

import numpy as np

from fjsp_teach.feedback.calling import call, running
from fjsp_teach.feedback.reference import solve_fully
from fjsp_teach.feedback.wrong import Crashed, Wrong
from fjsp_teach.solvers import Scene, StandardLandscape, breed, forage, region, roll


def roll_by_hand(answer: Any) -> str:
    x, x_prev, worst, k, b = np.array([2, 4]), np.array([5, 10]), np.array([-8, 9]), 0.1, 0.3
    given = _numbers(answer, (2,), "Give the new position as two numbers, such as [1.5, -2].")
    right = roll(x, x_prev, worst, -1, k, b)
    if _same(given, right):
        return (
            "The second coordinate gained 1.5 from the last term: that is towards the worst place."
        )
    slips = {
        "You used a = +1. This beetle is knocked off course, so a = -1.": roll(
            x, x_prev, worst, 1, k, b
        ),
        "You left out the absolute value: |4 - 9| is 5, not -5.": x - k * x_prev + b * (x - worst),
        "k multiplies x_prev, not x.": roll(x, x, worst, -1, k, b),
        "k multiplies x_prev itself, not the step x - x_prev.": roll(
            x, x - x_prev, worst, -1, k, b
        ),
        "That is the step. Add it to x to get the new position.": right - x,
        "k and b have changed places.": roll(x, x_prev, worst, -1, b, k),
        "The bars mean the absolute value of each coordinate, not the length of the vector.": (
            x - k * x_prev + b * np.linalg.norm(x - worst)
        ),
    }
    for what, slip in slips.items():
        if _same(given, slip, 0.05):
            raise Wrong(what)
    if _same(given[0], right[0]):
        raise Wrong(
            "The first coordinate is right, but not the second.", "4 + (-1)(0.1)(10) + 0.3 |4 - 9|"
        )
    raise Wrong("The first coordinate is not right.", "2 + (-1)(0.1)(5) + 0.3 |2 - (-8)|")


def keep(function: Any) -> str:
    swarms = [
        ([[1, 2]], [5], [[3, 4]], [2]),
        ([[1, 2]], [5], [[3, 4]], [8]),
        ([[1, 2]], [5], [[3, 4]], [5]),
        ([[1, 2], [3, 4]], [5, 5], [[6, 7], [8, 9]], [2, 8]),
        ([[1, 2], [3, 4], [5, 6]], [1, 9, 4], [[7, 8], [9, 0], [2, 2]], [3, 6, 2]),
    ]
    for swarm in swarms:
        x, costs, tried, new_costs = (np.array(part, float) for part in swarm)
        case = "x = {}, costs = {}\ntried = {}, tried_costs = {}".format(*swarm)
        answer = _call_on_arrays(function, x, costs, tried, new_costs, case=case)
        got = _numbers(answer, x.shape, "Return only the positions: a row for each beetle.", case)
        better = new_costs < costs
        right = np.where(better[:, None], tried, x)
        if _same(got, right):
            continue
        what = "Compare each beetle's try with that same beetle's own cost."
        if len(x) == 1:
            what = {
                -1: "The try costs less, so the beetle should move there. Lower is better.",
                0: "The try is only as good, not better, so the beetle should stay. Use <, not <=.",
                1: "The try costs more, so the beetle should stay where it is.",
            }[int(np.sign(new_costs - costs)[0])]
        elif len(x) == 2 and _same(got, np.where(better, tried, x)):
            what = (
                "Your test chose columns (coordinates), not rows (beetles)."
                " Make the test a column, with [:, None]."
            )
        raise Wrong(what, f"{case}\nyours:    {got.tolist()}\nexpected: {right.tolist()}")
    return "No beetle ever gets worse. Lesson 06 asks whether that is always wise."


def fair_region(function: Any) -> str:
    for centre, R, lower, upper in [
        ([4], 0.2, [-10], [10]),
        ([0], 0.5, [-10], [10]),
        ([9], 0.2, [-10], [10]),
        ([-9], 0.2, [-10], [10]),
        ([7], 0.25, [4], [12]),
        ([-3, 50], 0.1, [-10, 0], [10, 100]),
    ]:
        case = f"centre = {centre}, R = {R}, lower = {lower}, upper = {upper}"
        c, low, high = (np.array(part, float) for part in (centre, lower, upper))
        answer = _call_on_arrays(function, c, R, low, high, case=case)
        got = _numbers(answer, (2, len(c)), "Return two vectors, lo and hi.", case)
        reach = R * (high - low) / 2
        right = np.clip([c - reach, c + reach], low, high)
        if _same(got, right):
            continue
        slips = {
            "The region sticks out of the box. Cut it to lower and upper.": [c - reach, c + reach],
            "The ends have changed places. Return lo first.": right[::-1],
            "The reach still depends on the centre. Use the width of the box.": region(
                c, R, low, high
            ),
            "The reach is twice too long. Use half the width.": [c - 2 * reach, c + 2 * reach],
            "hi is the smaller of centre + reach and upper: use np.minimum.": [right[0], high],
            "The width of the box is upper - lower. It need not be centred on 0.": np.clip(
                [c - R * high, c + R * high], low, high
            ),
        }
        general = "The region should reach R * (upper - lower) / 2 each way from its centre."
        what = next((what for what, slip in slips.items() if _same(got, slip)), general)
        ends = "lo = {}, hi = {}".format
        raise Wrong(
            what, f"{case}\nyours:    {ends(*got.tolist())}\nexpected: {ends(*right.tolist())}"
        )
    centred, shifted = (_cost_with(function, shift) for shift in (0, 0.1))
    return (
        f"With your region, DBO's median cost over 15 seeds is {centred:.0f} with no shift, and"
        f" {shifted:.0f} with a shift of 0.1. The origin is no longer special."
    )


def _cost_with(own_region: Any, shift: float) -> float:
    """The lesson's experiment, with the learner's region in place of the paper's."""

    def breeding(s: Scene, rng: np.random.Generator) -> np.ndarray:
        lo, hi = np.array(own_region(s.local.copy(), s.R, s.lower.copy(), s.upper.copy()))
        return breed(s.x, s.local, lo, hi, rng.random(s.x.shape), rng.random(s.x.shape))

    def foraging(s: Scene, rng: np.random.Generator) -> np.ndarray:
        lo, hi = np.array(own_region(s.best.copy(), s.R, s.lower.copy(), s.upper.copy()))
        return forage(s.x, lo, hi, rng.standard_normal((len(s.x), 1)), rng.random(s.x.shape))

    sphere, own = StandardLandscape("sphere", 20, shift), {"breed": breeding, "forage": foraging}
    settings: dict[str, Any] = {"population": 30, "evaluations": 3000}
    with running(own_region):
        runs = [
            solve_fully(sphere, "dbo", behaviours=own, seed=seed, **settings) for seed in range(15)
        ]
    return float(np.median([run.cost for run in runs]))


def _call_on_arrays(function: Any, *arguments: Any, case: str) -> Any:
    """NumPy's own advice for this error, to use any() or all(), leads away from the answer."""
    try:
        return call(function, *arguments, case=case)
    except Crashed as crash:
        if "truth value of an array" not in crash.text:
            raise
        raise Wrong(
            "Python's if, min and max compare single numbers, and these are arrays."
            " np.where, np.minimum and np.maximum work item by item.",
            crash.detail,
        ) from None


def _numbers(answer: Any, shape: tuple[int, ...], form: str, case: str = "") -> np.ndarray:
    try:
        array = np.array(answer, float)
    except (TypeError, ValueError):
        raise Wrong(form, case) from None
    if array.shape != shape:
        raise Wrong(form, case)
    return array


def _same(a: Any, b: Any, within: float = 1e-6) -> bool:
    return bool(np.allclose(a, b, rtol=0, atol=within))


CHECKS = {"04-roll": roll_by_hand, "04-keep": keep, "04-region": fair_region}
