"""Task 4: two lower bounds that come from the size of the crew."""

from collections.abc import Callable
from typing import Any

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task

from .forge import shop_of


def _only(key: str) -> Callable[[Any], Any]:
    return lambda result: {key: result[key]}


def _case(dice: Dice, operations: list[dict[int, int]], needs: list[int], crew: int) -> Case:
    """The operations are dealt out to jobs, and the machines get new numbers."""
    old = dice.shuffled(range(len(needs)))
    left = [{old.index(m): time for m, time in op.items()} for op in dice.shuffled(operations)]
    jobs = []
    while left:
        length = dice.pick([1, 1, 2, 3])
        jobs.append(left[:length])
        left = left[length:]
    return {"shop": shop_of(jobs, len(needs)), "needs": [needs[m] for m in old], "crew": crew}


def _on(dice: Dice, *machines: int) -> dict[int, int]:
    return {machine: dice.roll(1, 9) for machine in machines}


def _least_effort(dice: Dice) -> Case:
    """Every duration is a multiple of the crew, so that there is nothing to round."""
    crew = dice.roll(3, 5)
    quick = dice.roll(2, 3)
    operations = [{0: quick + 1, 2: quick}, {0: dice.roll(3, 6), 1: 1}]
    operations += dice.several(lambda: _on(dice, *dice.shuffled(range(3))[:2]), 0, 3)
    if dice.roll(0, 1):
        operations.append(_on(dice, dice.roll(0, 2), 3))
    scaled = [{machine: time * crew for machine, time in op.items()} for op in operations]
    return _case(dice, scaled, [1, 2, 3, 0], crew)


def _rounding(dice: Dice) -> Case:
    operations = dice.several(lambda: _on(dice, dice.roll(0, 1)), 2, 4)
    return _case(dice, operations, [2, 3], dice.roll(3, 5))


def _with_large(dice: Dice, operations: list[dict[int, int]], few: int = 1) -> Case:
    """Machines 0 and 1 need most of the crew, and machine 2 only `few` operators."""
    crew = dice.pick([5, 7])
    return _case(dice, operations, [crew - 1, dice.roll(crew - 1, crew), few], crew)


def _choices(dice: Dice) -> Case:
    operations = [_on(dice, 0, 1), _on(dice, dice.roll(0, 1), 2)]
    operations += dice.several(lambda: _on(dice, *dice.pick([[0], [1], [2], [0, 1]])), 0, 3)
    return _with_large(dice, operations, few=dice.roll(0, 1))


def _half(dice: Dice) -> Case:
    half = dice.roll(1, 3)
    operations = [_on(dice, 0), _on(dice, 1), _on(dice, 2)]
    operations += dice.several(lambda: _on(dice, *dice.pick([[0], [2], [0, 1]])), 0, 2)
    crew = 2 * half + dice.roll(0, 1)
    return _case(dice, operations, [half + 1, dice.roll(half + 1, crew), half], crew)


def _often_none(dice: Dice) -> Case:
    operations = dice.several(lambda: _on(dice, 2), 1, 2)
    if dice.roll(0, 2):
        operations += [_on(dice, 0), _on(dice, 1)]
    return _with_large(dice, operations)


TASK = Task(
    "Two bounds from the crew",
    15,
    Form(
        'a dict of two numbers, such as {"effort": 6, "large": 4}',
        {"effort": float, "large": float},
    ),
    [
        Part(
            "The least effort",
            _least_effort,
            _only("effort"),
            slips={
                "fastest": "takes the effort on the fastest machine. A slower one may need less.",
                "apart": "multiplies the shortest duration by the smallest need, though these may"
                " belong to different machines.",
                "minded": "counts an operator for a machine that needs nobody.",
            },
            count=8,
        ),
        Part(
            "Rounding up",
            _rounding,
            _only("effort"),
            slips={
                "down": "rounds the effort bound down.",
                "nearest": "rounds the effort bound to the nearest whole number, not up.",
                "fraction": "does not round the effort bound.",
                "plus one": "adds 1 to the effort bound even when the division is exact.",
            },
            count=8,
        ),
        Part(
            "Large operations",
            _choices,
            _only("large"),
            slips={
                "any": "calls an operation large if any of its machines needs over half the crew."
                " All of them must.",
                "longest": "adds up the longest durations of the large operations.",
            },
            count=8,
        ),
        Part(
            "Half the crew, or nearly",
            _half,
            _only("large"),
            slips={
                "half": "counts exactly half the crew as large. Two such teams can work at once.",
                "half down": "counts half the crew, rounded down, as large. It takes more.",
                "well over": "does not count the smallest team that is over half the crew.",
            },
            count=12,
        ),
        Part("Shops that may have no large operation", _often_none, _only("large"), count=16),
    ],
    mistakes={
        "no needs": "adds up durations, as the load bound does, and not the operators' effort.",
        "machines": "shares the effort among the machines, not among the operators.",
    },
)
