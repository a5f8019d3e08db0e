"""Scripted searches, for judging the loops of assignments 4 and 5 without any luck.

Beetle n is the array [n]: the n-th that the story has made. It costs `costs[n]`, and when it is a
worse move, it is accepted if n is in `lucky`. The story notes what the loop does with it.
"""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from fjsp_teach.course.feedback.wrong import Wrong
from fjsp_teach.course.marking.budget import Budget
from fjsp_teach.course.marking.guard import unwatched
from fjsp_teach.course.marking.judges import Judge, plain, require_same

Notes = dict[str, Any]

_MISTAKES = {
    "evaluated": "The wrong beetles were evaluated.",
    "populations": "move was given the wrong beetles.",
    "costs": "move was given the wrong costs.",
    "perturbed": "neighbour was given the wrong beetles.",
    "deltas": "accept was given the wrong deltas.",
    "temperatures": "accept was given the wrong temperatures.",
    "result": "The result is wrong.",
}


class _Story:
    def __init__(self, costs: Sequence[float], lucky: Sequence[int], population: int) -> None:
        self.costs, self.lucky, self.made = costs, lucky, population
        self.budget: Budget | None = None
        self.notes: Notes = {aspect: [] for aspect in _MISTAKES}

    def cost(self, beetle: Any) -> float:
        number = _number(beetle)
        self.notes["evaluated"].append(number)
        if number >= len(self.costs):
            raise Wrong("Your loop takes more steps than it should.")
        return self.costs[number]

    def move(self, x: Any, costs: Any) -> np.ndarray:
        self.notes["populations"].append([_number(beetle) for beetle in x])
        self.notes["costs"].append(plain(costs))
        return self._new(len(x))

    def neighbour(self, beetle: Any) -> np.ndarray:
        self.notes["perturbed"].append(_number(beetle))
        return self._new(1)[0]

    def accept(self, delta: float, temperature: float) -> bool:
        # A loop need not ask about a move that is no worse, nor go on once its budget is spent.
        if delta > 0 and not (self.budget and self.budget.left == 0):
            self.notes["deltas"].append(delta)
            self.notes["temperatures"].append(temperature)
        return delta <= 0 or self.made - 1 in self.lucky

    def _new(self, count: int) -> np.ndarray:
        self.made += count
        if self.made > 10 * len(self.costs) + 100:
            raise Wrong("Your loop does not stop when the budget is spent.")
        return np.arange(self.made - count, self.made).reshape(count, 1)


def _number(beetle: Any) -> int:
    if np.shape(beetle) != (1,):
        raise Wrong("A function that takes one beetle was given something else.")
    return int(beetle[0])


def annealing_story(
    loop: Callable[..., Any], costs: list[int], lucky: list[int], patience: int
) -> Notes:
    """What an annealing loop does, at the temperatures 100, 99, 98 and so on."""
    story = _Story(costs, lucky, 1)
    temperatures = [100 - step for step in range(len(costs) - 1)]
    tools = unwatched(story.cost), unwatched(story.neighbour), unwatched(story.accept)
    return story.notes | {"result": loop(np.array([0]), temperatures, patience, *tools)}


def hybrid_story(
    loop: Callable[..., Any],
    costs: list[int],
    lucky: list[int],
    population: int,
    elite: int,
    steps: int,
) -> Notes:
    """What a hybrid does with one evaluation for each cost, as it cools from 16 to 1."""
    story = _Story(costs, lucky, population)
    start = np.arange(population).reshape(-1, 1)
    budget = story.budget = Budget(story.cost, len(costs))
    tools = unwatched(story.move), unwatched(story.neighbour), unwatched(story.accept)
    return story.notes | {"result": loop(start, *tools, elite, steps, 16.0, 1.0, budget)}


def retells(story: Callable[..., Notes], *aspects: str) -> Judge:
    """A case holds the story's arguments, and last the notes of a loop that is right."""

    def judge(function: Callable[..., Any], *case: Any) -> None:
        notes, expected = story(function, *case[:-1]), case[-1]
        for aspect in aspects:
            got = notes[aspect]
            if aspect in ("populations", "costs", "perturbed"):
                got = got[: len(expected[aspect])]  # one more, never evaluated, does no harm
            require_same(got, expected[aspect], _MISTAKES[aspect])

    return judge
