"""A thief that searches only the pairs of operations on which it disagrees with the leader."""

from collections.abc import Callable
from typing import Any

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.task import Part, Task, left_unchanged

from .beetles import BEETLE, FIRST_PLACE, single, unlike


def pieces(
    *, repeats: bool = False, real: bool = False, fork: bool = False
) -> Callable[[Dice], Case]:
    """x has the pieces of best in the opposite order. So the front of each unfinished piece is
    free, and no skip need be too long. With `fork`, the first piece is abc in best and acb in x.
    """

    def make(dice: Dice) -> Case:
        jobs = iter(dice.shuffled(range(7)))
        groups = [[next(jobs), next(jobs)] for _ in range(dice.roll(2, 3))]
        if repeats:
            groups = [[one, other, one] for one, other in groups]
        best = [job for group in groups for job in group]
        # Each free operation stands here as the list of those that it sets free.
        fronts: list[Any] = [[[[]]] if repeats else [[]] for _ in groups]
        if fork:
            best.insert(2, next(jobs))
            groups[0].insert(1, best[2])
            fronts[0] = [[], []]
        names, skips = sorted(set(best)), []
        for place in range(len(best)):
            skip = dice.roll(0 if place else 1, len(fronts) - 1)
            fronts[skip : skip + 1] = fronts[skip]
            skips.append(skip)
        x = [job for group in reversed(groups) for job in group]
        S = dice.pick([0.5, 2.0]) if real else 1.0
        g = [float(skip) for skip in skips]
        if real:
            g = [round((skip + dice.pick([0.7, 0.6, 0.2])) / S, 2) for skip in skips]
            g = [-g[0], *(dice.pick([1, -1]) * number for number in g[1:])]
        x, best = ([names.index(job) for job in beetle] for beetle in (x, best))
        return {"x": x, "best": best, "g": g, "S": S}

    return make


def tangled(dice: Dice) -> Case:
    best = single(dice, 6, 8)
    g = [6.0, *(dice.pick([0.0, 0.0, 1.0, 2.0, 4.0]) for _ in best[1:])]
    return {"x": unlike(dice, best), "best": best, "g": g, "S": 1.0}


TASK = Task(
    "Steal",
    20,
    BEETLE,
    [
        Part(
            "Only free operations are chosen",
            pieces(fork=True),
            slips={
                "order of x": "lists the free operations in x's order, and not in best's.",
                "previous only": "compares a waiting operation only with the one just before it in"
                " best. Any of the earlier ones can keep it from being free.",
            },
            count=10,
        ),
        Part(
            "Jobs with several operations",
            pieces(repeats=True),
            slips={"first place": FIRST_PLACE},
            count=10,
        ),
        Part(
            "From g and S to a skip",
            pieces(real=True),
            slips={
                "signed": "forgets the absolute value of g. A negative index counts from the end.",
                "rounded": "rounds the skip to the nearest whole number. Round it down, with int.",
                "no S": "leaves S out.",
            },
            count=10,
        ),
        Part(
            "A skip that is too long",
            tangled,
            slips={
                "wraps": "starts again at the first free operation when a skip is too long.",
                "no skip": "takes the first free operation when a skip is too long, not the last.",
            },
            count=10,
        ),
        left_unchanged("The arguments are left unchanged", pieces()),
    ],
    mistakes={"all free": "takes every waiting operation to be free, so that x has no effect."},
)
