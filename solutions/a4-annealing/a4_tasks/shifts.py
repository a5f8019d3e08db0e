"""Shifting one operation without passing another of its job."""

from collections.abc import Callable
from operator import itemgetter
from typing import Any

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.judges import plain
from fjsp_teach.course.marking.task import Part, Task, left_unchanged

Orders = list[list[int]]


def observe(function: Callable[..., Any], order: list[int], place: int) -> dict[str, Orders]:
    """The two directions are kept apart, so that a slip in one does not show in the other."""
    results = sorted(plain(function(list(order), place)))
    new = [list(result) for result in dict.fromkeys(map(tuple, results)) if list(result) != order]
    earlier = [result for result in new if result[:place] != order[:place]]
    later = [result for result in new if result not in earlier]
    # Passing a neighbour of the same job also gives the unchanged order, but that is another slip.
    touching = order[max(place - 1, 0) : place + 2].count(order[place]) > 1
    # Passing one further off repeats an order. `cramped` has at most two orders without that slip.
    changed = [result for result in results if result != order]
    every = new if touching or len(new) > 2 else changed
    if order in results and not touching:
        every = sorted([*every, order])
    return {"shifted earlier": earlier, "shifted later": later, "new": new, "all": every}


def only(key: str) -> Callable[[dict[str, Orders]], dict[str, Orders]]:
    return lambda seen: {key: seen[key]}


def others(dice: Dice, least: int, most: int) -> list[int]:
    return dice.several(lambda: dice.roll(1, 3), least, most)


def fenced(dice: Dice, least: int, most: int) -> list[int]:
    """One side of an operation of job 0, read outwards: room, its own job, and more beyond."""
    beyond = [dice.roll(1, 3), *dice.several(lambda: 0, 0, 1)]
    return [*others(dice, least, most), 0, *beyond]


def between(dice: Dice, before: list[int], after: list[int]) -> Case:
    jobs = dice.shuffled(range(4))
    return {"order": [jobs[job] for job in [*before[::-1], 0, *after]], "place": len(before)}


def room_before(dice: Dice) -> Case:
    return between(dice, fenced(dice, 1, 3), [0])


def room_after(dice: Dice) -> Case:
    return between(dice, [0], fenced(dice, 1, 3))


def room_on_both_sides(dice: Dice) -> Case:
    return between(dice, fenced(dice, 1, 2), fenced(dice, 1, 2))


def open_ended(dice: Dice) -> Case:
    """Other jobs lie at the far end too, where an index that falls below 0 would land."""
    far = [*fenced(dice, 0, 1), dice.roll(1, 3)] if dice.roll(0, 4) else others(dice, 1, 2)
    return between(dice, *dice.shuffled([others(dice, 0, 3), far]))


def cramped(dice: Dice) -> Case:
    room = dice.pick([0, 0, 1, 1, 1])
    return between(dice, fenced(dice, room, room), fenced(dice, room, room))


TASK = Task(
    "Shift an operation",
    15,
    Form("a list of orders, such as [[1, 0, 2], [1, 2, 0]], or [] if there are none", [[int]]),
    [
        Part(
            "Earlier, up to the job's previous operation",
            room_before,
            only("shifted earlier"),
            {
                "passes previous": "lets the operation pass its job's previous operation.",
                "furthest previous": "stops at the job's first operation, not at the previous one.",
                "short of previous": "stops one place too soon when it shifts earlier.",
                "furthest only": "gives only the furthest shift in each direction. If you append a"
                " list and then change it, your result changes too: append a copy.",
            },
            count=10,
        ),
        Part(
            "Later, up to the job's next operation",
            room_after,
            only("shifted later"),
            {
                "passes next": "lets the operation pass its job's next operation.",
                "short of next": "stops one place too soon when it shifts later."
                " Remember that range(a, b) leaves out b.",
            },
            count=10,
        ),
        Part(
            "A job's first or last operation",
            open_ended,
            itemgetter("new"),
            {
                "never first": "never shifts an operation to place 0.",
                "never last": "never shifts an operation to the last place.",
            },
        ),
        Part(
            "Only new orders, if there are any",
            cramped,
            itemgetter("all"),
            {"itself": "counts the unchanged order as one of its own neighbours."},
        ),
        left_unchanged("order left unchanged", room_on_both_sides),
    ],
    mistakes={
        "anywhere": "inserts the operation anywhere, even past the others of its job.",
        "exchange": "exchanges two operations. In a shift, those in between all move by one place.",
    },
    observe=observe,
)
