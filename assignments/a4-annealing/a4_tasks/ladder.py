"""Replica exchange: walkers at fixed temperatures, which swap places."""

from collections.abc import Callable, Sequence
from typing import Any

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.guard import unwatched
from fjsp_teach.course.marking.task import Part, Task

Walker = tuple[str, int]
NAMES = "ABCDE"

#: Two temperatures, a gap in cost, and draws just below and just above the chance of a swap.
CLOSE_CALLS = [
    (1, 4, 2, 0.2, 0.25),
    (1, 2, 1, 0.58, 0.63),
    (1, 2, 3, 0.2, 0.25),
    (2, 4, 3, 0.45, 0.5),
    (2, 5, 4, 0.28, 0.33),
    (1, 5, 2, 0.18, 0.23),
    (4, 8, 2, 0.75, 0.8),
]


def observe(
    function: Callable[..., Any],
    walkers: list[Walker],
    temperatures: list[float],
    draws: list[list[float]],
    new_costs: dict[str, int],
) -> dict[str, Any]:
    """A step turns plan "A0" into "A1". Its cost stays the same, unless `new_costs` has one."""
    met: dict[str, list[float]] = {plan[0]: [] for plan, _ in walkers}

    def step(walker: Walker, T: float) -> Walker:
        plan, cost = walker
        met[plan[0]].append(T)
        new = f"{plan[0]}{int(plan[1:]) + 1}"
        return new, new_costs.get(new, cost)

    result = function(unwatched(step), walkers, temperatures, draws)
    return {"returned": result, "temperatures met": met, "walkers after the call": walkers}


def story(seen: dict[str, Any]) -> dict[str, Any]:
    return {key: seen[key] for key in ("returned", "temperatures met")}


def places(seen: dict[str, Any]) -> dict[str, Any]:
    return {"walkers, coldest first": [plan[:1] for plan, _ in seen["returned"]]}


def places_and_costs(seen: dict[str, Any]) -> dict[str, Any]:
    return {"walkers, coldest first": [(plan[:1], cost) for plan, cost in seen["returned"]]}


def argument(seen: dict[str, Any]) -> dict[str, Any]:
    return {"walkers after the call": seen["walkers after the call"]}


def ladder(
    dice: Dice, costs: list[int], temperatures: Sequence[float], draws: list[list[float]]
) -> Case:
    base, names = dice.roll(10, 30), dice.shuffled(NAMES)
    return {
        "walkers": [(f"{name}0", base + cost) for name, cost in zip(names, costs, strict=False)],
        "temperatures": temperatures,
        "draws": draws,
        "new_costs": {},
    }


def one_swap(dice: Dice, costs: list[int], temperatures: list[float], draw: float) -> Case:
    """One round, in which a third walker stays put. It is often the cheapest, so sorting fails.

    It usually has a partner, too dear to swap with. So code that crashes on a rung with no
    partner can still show what it does with the first pair.
    """
    third, rungs = dice.pick([-2, -1, -1, 4]), dice.pick([4, 4, 3])
    draws = [draw, dice.roll(30, 99) / 100, 0.99][: rungs - 1]
    return ladder(dice, [*costs, third, 40][:rungs], [*temperatures, 10, 20][:rungs], [draws])


def any_draw(dice: Dice) -> float:
    return dice.roll(1, 99) / 100


def cheaper_above(dice: Dice) -> Case:
    costs = [dice.pick([0, 2, 3, 5, 7]), 0]
    return one_swap(dice, costs, [dice.roll(1, 2), dice.roll(3, 8)], any_draw(dice))


def dearer_above(dice: Dice) -> Case:
    cold, hot, gap, below, above = dice.pick(CLOSE_CALLS)
    return one_swap(dice, [0, gap], [cold, hot], dice.pick([below, below, above, above, 0.04]))


def stepping(dice: Dice) -> Case:
    """The first step makes the second walker cheaper than the first.

    Only some cases have a second round, because that always leaves a rung with no partner.
    """
    temperatures: list[float] = [dice.roll(1, 2), dice.roll(4, 8), 10, 20]
    draws = [[dice.pick([0.9, 0.9, 0.01]), 0.99, 0.99], [dice.pick([0.01, 0.99]), 0.99, 0.99]]
    rounds = dice.pick([2, 1, 1, 1, 2])
    case = ladder(dice, [0, dice.roll(4, 9), -5, 40], temperatures, draws[:rounds])
    (_, cost), (second, _), *_ = case["walkers"]
    return case | {"new_costs": {f"{second[0]}1": cost - dice.roll(1, 4)}}


def taking_turns(dice: Dice) -> Case:
    """The draws are so low or so high that the exact chance hardly matters."""
    rungs = dice.roll(3, 5)
    draws = [
        [dice.pick([0.01, 0.01, 0.99]) for _ in range(rungs - 1)] for _ in range(dice.roll(2, 4))
    ]
    draws[0][0] = draws[1][1] = 0.01
    return ladder(dice, [0, 1, 2, 3, 4][:rungs], [1, 2, 4, 8, 16][:rungs], draws)


def very_cold(dice: Dice) -> Case:
    costs = dice.pick([[dice.roll(1, 9), 0], [dice.roll(1, 9), 0], [0, dice.roll(10, 19)]])
    return one_swap(dice, costs, [0.001, dice.roll(1, 2)], any_draw(dice))


TASK = Task(
    "A ladder of temperatures",
    20,
    Form(
        'a list of walkers (plan, cost), coldest first, such as [("B1", 7), ("A1", 9)]',
        [(str, float)],
    ),
    [
        Part(
            "A walker that is no dearer moves down",
            cheaper_above,
            places_and_costs,
            {
                "sign": "has the exponent's sign the wrong way round, so cheap walkers move up.",
                "plans only": "swaps two plans, but leaves their costs behind.",
            },
            count=12,
        ),
        Part(
            "A dearer walker moves down by chance",
            dearer_above,
            places,
            {
                "one temperature": "uses the Metropolis rule at the colder temperature. The chance"
                " of a swap depends on both temperatures.",
                "above": "swaps when the draw is above the chance. It must be below.",
                "difference": "divides by the difference of the temperatures. That is not the"
                " same as multiplying by the difference of 1 / T.",
            },
            count=12,
        ),
        Part(
            "Steps come first, at the rung's temperature",
            stepping,
            story,
            {
                "swaps first": "offers the swaps before the steps of a round.",
                "old costs": "decides a swap by the costs from before the round's steps.",
                "own temperature": "lets a walker keep its first temperature after a swap.",
            },
            count=8,
        ),
        Part(
            "The pairs take turns",
            taking_turns,
            places,
            {
                "every pair": "offers a swap to every pair of rungs in every round.",
                "even only": "offers swaps to the same pairs in every round.",
                "odd first": "begins with the pair (1, 2). Round 0 begins with the pair (0, 1).",
                "top pair": "never offers a swap to the two hottest rungs.",
                "next draw": "takes a round's draws one after another. The pair (k, k + 1) must"
                " use the draw at index k.",
            },
            count=12,
        ),
        Part("A very cold rung", very_cold, places, count=10),
        Part(
            "walkers left unchanged",
            cheaper_above,
            argument,
            {"in place": "changes the list of walkers that it was given. Work on a copy."},
            count=8,
            alone=False,
        ),
    ],
    mistakes={
        "no swaps": "never swaps two walkers.",
        "greedy": "never lets a dearer walker move down, however low the draw.",
    },
    observe=observe,
)
