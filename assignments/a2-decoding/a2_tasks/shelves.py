"""A planner's plan as two layers, with each shelf of an oven as a machine of its own."""

from collections.abc import Callable

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task

Stay = tuple[int, int, int]  # machine, start, end


def _stays(
    dice: Dice, machine: int, shelves: int, *, wait: int = 1, leaving: int = 1, together: int = 1
) -> list[Stay]:
    """The machine fills up. Then, twice, `leaving` loads come out, and others go in after a `wait`.

    The first `together` loads go in at one time. No other two do. They have a long head start and
    one of them comes out first, so the shelf with the least work is not the one that is free.
    """
    clock = dice.roll(1, 3)
    inside = [clock] * together
    clock += 8
    stays: list[Stay] = []
    for turn in range(3):
        while len(inside) < shelves:
            clock += dice.roll(1, 2) if turn == 0 else wait
            inside.append(clock)
        for _ in range(shelves if turn == 2 else leaving):
            clock += dice.roll(1, 2)
            choice = len(inside) if stays else together
            stays.append((machine, inside.pop(dice.roll(0, choice - 1)), clock))
    return stays


def _case(dice: Dice, stays: list[Stay], shelves: list[int], *, returns: bool = False) -> Case:
    """Each stay is a job of its own, unless a job that has come out `returns` for another."""
    jobs: list[list[Stay]] = []
    for stay in sorted(stays, key=lambda stay: stay[1]):
        out = [job for job in jobs if returns and job[-1][2] <= stay[1]]
        if out:
            dice.pick(out).append(stay)
        else:
            jobs.append([stay])
    entries = [
        (job, operation, *stay)
        for job, route in enumerate(dice.shuffled(jobs))
        for operation, stay in enumerate(route)
    ]
    return {"entries": entries, "shelves": shelves}


def _one_oven(*, returns: bool = False, **pattern: int) -> Callable[[Dice], Case]:
    def make(dice: Dice) -> Case:
        shelves = dice.roll(1 + pattern.get("together", 1), 3)
        return _case(dice, _stays(dice, 0, shelves, **pattern), [shelves], returns=returns)

    return make


def handover(dice: Dice) -> Case:
    """The plan starts at time 0. Spare shelves give an answer that is too strict a way out."""
    shelves = dice.roll(2, 3)
    stays = _stays(dice, 0, shelves, wait=0)
    first = min(start for _, start, _ in stays)
    return _case(dice, [(0, start - first, end - first) for _, start, end in stays], [shelves + 2])


def several_machines(dice: Dice) -> Case:
    """Each machine has the times of its own remainder, so that no two starts are equal."""
    shelves = dice.pick([[2, 1], [1, 2, 1], [2, 3], [3, 1], [2, 2], [2, 1, 2]])
    step = len(shelves)
    stays = [
        (machine, step * start + machine, step * end + machine)
        for machine, count in enumerate(shelves)
        for _, start, end in _stays(dice, machine, count)[: None if count > 1 else 1]
    ]
    return _case(dice, stays, shelves, returns=True)


TASK = Task(
    "A plan back into genes",
    20,
    Form("a pair (genes, layer), such as ([2, 1, 3], [1, 0, 2])", ([int], [int])),
    [
        Part(
            "The order of the two layers",
            _one_oven(returns=True),
            slips={
                "ranks": "gives each operation its rank in time. The genes say instead which"
                " operation comes first, which second, and so on.",
                "from_zero": "counts genes from 0. They count from 1.",
                "swapped": "returns the layer first. The pair is `(genes, layer)`.",
                "layer_by_time": "lists the layer in order of time, not in the order of `entries`.",
            },
            count=12,
        ),
        Part(
            "Several machines",
            several_machines,
            slips={
                "own_numbers": "numbers each machine's shelves from 0 again.",
                "from_one": "numbers the shelves from 1. They count from 0.",
                "machine_plus": "adds the machine's index to the shelf's. Add the number of shelves"
                " in all the machines before it.",
            },
            count=10,
        ),
        Part(
            "The lowest free shelf",
            _one_oven(leaving=2),
            slips={
                "highest": "takes the highest free shelf.",
                "takes_all": "fills every free shelf of the machine with one load. Stop looking at"
                " the first free shelf.",
                "last_shelf": "always takes a machine's last shelf. Stop looking at the first free"
                " one.",
                "longest_free": "takes the shelf that has been free for longest.",
            },
            count=12,
        ),
        Part(
            "One load out, the next in",
            handover,
            slips={
                "lingers": "counts a shelf as still taken at the time when its load comes out.",
                "lingers_last": "counts a shelf as still taken at time 0, and when its load comes"
                " out.",
                "lingers_unplaced": "counts a shelf as still taken when its load comes out, and"
                " books no shelf for a load that starts at time 0.",
            },
            count=12,
        ),
        Part(
            "Equal starts",
            _one_oven(together=2),
            slips={
                "by_end": "settles equal starts by the earlier end.",
                "last_first": "settles equal starts in favour of the later entry.",
            },
            count=12,
        ),
    ],
    mistakes={
        "no_shelves": "gives each operation its machine's first shelf, even when that is taken.",
        "end_order": "goes through the operations in order of their ends, not of their starts.",
        "unsorted": "goes through the operations in the order of `entries`, not of their starts.",
    },
)
