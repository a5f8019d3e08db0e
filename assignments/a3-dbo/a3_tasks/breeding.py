"""An egg that follows its mother's order, with every operation near its place in the leader."""

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.task import Part, Task, left_unchanged

from .beetles import BEETLE, FIRST_PLACE, repeating, single


def eager(dice: Dice) -> Case:
    """The mother wants the leader's last few operations near the front.

    With a reach of 1 the other limit binds too, which tells a slip on one side from one on both.
    """
    local, reach = single(dice, 7, 9), dice.roll(1, 3)
    start = dice.roll(0, len(local) - 7)
    moved = 3 if reach == 1 else 2
    x = local[:start] + dice.shuffled(local[-moved:]) + local[start:-moved]
    return {"x": x, "local": local, "reach": reach}


def lagging(dice: Dice) -> Case:
    """The mirror image: she wants the leader's first few operations near the end."""
    case = eager(dice)
    return case | {"x": case["x"][::-1], "local": case["local"][::-1]}


def opposed(dice: Dice) -> Case:
    local = single(dice, 6, 9)
    x = dice.shuffled(local[3:]) + dice.shuffled(local[:3])
    return {"x": x, "local": local, "reach": dice.roll(1, 2)}


def whole_jobs(dice: Dice) -> Case:
    local = repeating(dice, 7, 10)
    late_first = list(dict.fromkeys(local))[::-1]
    x = sorted(local, key=late_first.index)
    return {"x": x, "local": local, "reach": dice.roll(1, 2)}


TASK = Task(
    "Breed",
    15,
    BEETLE,
    [
        Part(
            "No operation comes too early",
            eager,
            slips={
                "early by one": "never lets an operation come exactly reach places early.",
                "one too early": "lets an operation come reach + 1 places early.",
                "any time early": "lets an operation come any number of places early.",
            },
            count=10,
        ),
        Part(
            "No operation comes too late",
            lagging,
            slips={
                "late by one": "never lets an operation come exactly reach places late.",
                "one too late": "lets an operation come reach + 1 places late.",
                "any time late": "lets an operation come any number of places late. One that has"
                " reached its last allowed place must go there.",
            },
            count=10,
        ),
        Part(
            "Both limits at once",
            opposed,
            slips={
                "narrow": "takes the region to be one place narrower on both sides.",
                "wide": "takes the region to be one place wider on both sides.",
                "last allowed": "takes the last waiting operation that the region allows, and not"
                " the first. A loop must stop when it has found one.",
            },
            count=10,
        ),
        Part(
            "Jobs with several operations", whole_jobs, slips={"first place": FIRST_PLACE}, count=10
        ),
        left_unchanged("The arguments are left unchanged", opposed),
    ],
    mistakes={
        "exchanged": "mixes up x and local. The region lies round local.",
        "order of local": "returns local, whatever x is. Look at the waiting operations in"
        " x's order.",
    },
)
