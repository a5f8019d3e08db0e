"""Checks for lesson 05."""

from collections.abc import Mapping
from functools import cache
from numbers import Real
from typing import Any

import numpy as np

from fjsp_teach.feedback.calling import call
from fjsp_teach.feedback.reference import solve_fully
from fjsp_teach.feedback.wrong import Wrong
from fjsp_teach.files import load
from fjsp_teach.solvers import Run, Scene, whole_beetles
from fjsp_teach.solvers.swarm import BEHAVIOURS, SHARES

MARGIN = 3  # by which a learner's behaviour must beat random sampling; luck gives about 1


def share_out(answer: Any) -> str:
    population = 16
    if isinstance(answer, Mapping):
        answer = [answer.get(name, 0) for name in BEHAVIOURS]
    if np.shape(answer) != (5,) or not all(isinstance(count, Real) for count in answer):
        raise Wrong("Give five numbers, in the order roll, dance, breed, forage, steal.")
    given, exact = list(answer), np.multiply(SHARES, population)
    case = f"exact shares of {population}: {exact.round(2).tolist()}"
    if given == whole_beetles(SHARES, population):
        return (
            "Dance's 0.48 rounds to 0, yet it is the second largest remainder, and wins a beetle."
        )
    if any(count % 1 for count in given):
        raise Wrong("Beetles come in whole numbers. Round each share down first.", case)
    if given == np.floor(exact).tolist():
        raise Wrong("Rounding down is the first step. Now give out the two spare beetles.", case)
    if given == np.rint(exact).tolist():
        raise Wrong("You rounded to the nearest whole number, and that loses a beetle.", case)
    if sum(given) != population:
        raise Wrong(f"Your counts add up to {sum(given):g}, not {population}.", case)
    raise Wrong(
        "The total is right. But each spare beetle goes to the largest remainder (the part after"
        " the point), not to the largest share.",
        case,
    )


def filled_at_random(function: Any) -> str:
    cases: list[tuple[list[float], int, str]] = [
        ([2, 1, 3], 0, "This is already a permutation, so the repair fills no place."),
        ([2, 2, 3], 1, "A number's first occurrence stays. Count only the later ones."),
        ([1, 1, 1], 2, "Count places, not numbers: the 1 is repeated in two places."),
        ([2.1, 1.9, 3], 1, "Round to the nearest whole number first: 2.1 and 1.9 both become 2."),
        ([1, 3, 7], 1, "Clip to [1, L] first. L is the vector's length, 3, so the 7 becomes a 3."),
        ([-4, 1, 2], 1, "Clip at the lower end too: the -4 becomes 1."),
        ([0.2, 1, 2], 1, "Genes start at 1, not 0, so 0.2 is clipped to 1."),
        ([4.2, 9, 3.8, 5, 1], 2, "L is the length of the vector, and here it is 5."),
    ]
    for vector, right, lesson in cases:
        case = f"moved = {vector}"
        got = call(function, np.array(vector, float), case=case)
        if not isinstance(got, Real):
            raise Wrong("Return one number: how many places.", f"{case}\nyours: {got!r:.80}")
        if got != right:
            if right == 0 and got == len(vector):
                lesson = "You counted the places that are kept. Count the others."
            elif right and np.isclose(float(got), right / len(vector)):
                lesson = "That is the share of the places. Return their number."
            raise Wrong(lesson, f"{case}\nyours: {got}, expected: {right}")
    return f"On the large shop, the places filled at random are: {_shares_filled(function)}."


def _shares_filled(function: Any) -> str:
    """Watch one whole run, and apply the learner's count to every move in it."""
    shares: dict[str, list[float]] = {name: [] for name in BEHAVIOURS}

    def watched(name: str) -> Any:
        def behaviour(scene: Scene, rng: np.random.Generator) -> np.ndarray:
            moved = BEHAVIOURS[name](scene, rng)
            shares[name].append(call(function, moved[0], case=f"a move of {name}") / moved.shape[1])
            return moved

        return behaviour

    _run("dbo", 0, behaviours={name: watched(name) for name in BEHAVIOURS})
    return ", ".join(f"{name} {np.mean(found):.0%}" for name, found in shares.items())


class _Uncopied(np.random.Generator):
    """`call` copies its arguments, but a copy of a generator would repeat the same numbers."""

    def __deepcopy__(self, memo: Any) -> "_Uncopied":
        return self


def own_behaviour(function: Any) -> str:
    def behaviour(scene: Scene, rng: np.random.Generator) -> np.ndarray:
        case = "scene.x has {} rows of {} genes".format(*scene.x.shape)
        moved = call(function, scene, _Uncopied(rng.bit_generator), case=case)
        if np.shape(moved) != scene.x.shape:
            raise Wrong(
                "Return a row for every beetle: draw random numbers of shape scene.x.shape.",
                f"yours has shape {np.shape(moved)}, and scene.x has shape {scene.x.shape}",
            )
        if np.isnan(moved := np.asarray(moved, float)).any():
            raise Wrong("Your new positions contain NaN. Is there a division of 0 by 0?")
        rounded = np.rint(np.clip(moved, scene.lower, scene.upper))
        changed.append(min(np.mean(rounded != scene.x), np.mean(rounded != scene.best)))
        return moved

    changed: list[float] = []
    mean, rival = _mean("dbo", behaviours={"own": behaviour}, shares={"own": 1}), _random_mean()
    score = f"Your mean makespan is {mean:.1f}, and random sampling's is {rival:.1f}."
    if round(rival - mean, 6) >= MARGIN:
        return f"{score} Your moves change {np.mean(changed):.0%} of the genes."
    if not any(changed):
        advice = "Your moves change no gene: a step of less than 0.5 is rounded away."
    elif np.mean(changed) > 0.25:
        advice = (
            f"Your moves change {np.mean(changed):.0%} of the genes. Keep more of a good beetle."
        )
    else:
        advice = "Your moves are small, which is good. Start from scene.best, or vary their size."
    raise Wrong(f"{score} The target is {rival - MARGIN:.1f} or less. {advice}")


def _run(method: str, seed: int, **settings: Any) -> Run:
    settings |= {"population": 30, "evaluations": 3000}
    return solve_fully(load("large"), method, seed=seed, **settings)


def _mean(method: str, **settings: Any) -> float:
    return float(np.mean([_run(method, seed, **settings).cost for seed in range(10)]))


@cache
def _random_mean() -> float:
    return _mean("random")


CHECKS = {"05-shares": share_out, "05-filled": filled_at_random, "05-behaviour": own_behaviour}
