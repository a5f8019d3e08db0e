"""How many swaps of neighbours part two beetles, and how many of them can change the schedule."""

from collections.abc import Callable
from operator import itemgetter
from typing import Any

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task
from fjsp_teach.shop import Instance

from .beetles import FIRST_PLACE, repeating, single, unlike


def pairs(*, repeats: bool, options: int = 1, machines: int = 2) -> Callable[[Dice], Case]:
    def make(dice: Dice) -> Case:
        def operation() -> dict[int, int]:
            able = sorted(dice.shuffled(range(machines))[:options])
            return {machine: dice.roll(1, 5) for machine in able}

        a = repeating(dice, 6, 9) if repeats else single(dice, 4, 7)
        routes = [[operation() for _ in range(a.count(job))] for job in range(max(a) + 1)]
        return {"shop": Instance(routes), "a": a, "b": unlike(dice, a)}

    return make


def observe(function: Callable[..., Any], *case: Any) -> dict[str, Any]:
    distance, rivals = function(*case)
    return {"swaps": {"distance": distance}, "rivals": {"reversed pairs of rivals": rivals}}


TASK = Task(
    "How far apart are two beetles?",
    15,
    Form("two whole numbers, the distance and the rivals, such as (3, 1)", (int, int)),
    [
        Part(
            "Distance, with one operation in each job",
            pairs(repeats=False),
            itemgetter("swaps"),
            {
                "twice": "counts each reversed pair twice, once from each end.",
                "misses last": "leaves out the pairs that hold the last operation of a."
                " Remember that range(i, n) stops at n - 1.",
                "same order": "counts the pairs that a and b have in the same order, and not the"
                " reversed ones.",
                "exchanged": "returns the rivals first. The distance comes first.",
            },
            count=10,
        ),
        Part(
            "Distance, with several operations in a job",
            pairs(repeats=True),
            itemgetter("swaps"),
            {"first place": FIRST_PLACE},
            count=10,
        ),
        Part(
            "Rivals for one machine",
            pairs(repeats=True),
            itemgetter("rivals"),
            {
                "first operation": "looks up the machines of a job's first operation, whichever"
                " operation it has. Use shop.jobs[job][k].",
                "every pair": "counts pairs of rivals whether or not they are reversed.",
            },
            count=10,
        ),
        Part(
            "Rivals with a choice of machines",
            pairs(repeats=False, options=2, machines=4),
            itemgetter("rivals"),
            {
                "each machine": "counts a pair once for each machine that the two have in common.",
                "all machines": "takes two operations for rivals only if all their machines are"
                " the same. One machine in common is enough.",
            },
            count=10,
        ),
    ],
    mistakes={
        "places": "counts the places at which the beetles differ, and not the reversed pairs.",
        "all rivals": "takes every reversed pair for rivals, even with no machine in common.",
    },
    observe=observe,
)
