"""Task 3: the job bound, when the piece has to travel."""

from functools import partial

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task

from .forge import BACKWARDS, FROM_M1, travel_table


def _moving(dice: Dice, widths: list[int], machines: int = 4, one_way: bool = False) -> Case:
    """Operations with so many machines each. The piece can never stay where it is."""
    job: list[dict[int, int]] = []
    for width in widths:
        others = [machine for machine in range(machines) if not job or machine not in job[-1]]
        job.append({machine: dice.roll(1, 4) for machine in sorted(dice.shuffled(others)[:width])})
    return {"job": job, "travel": travel_table(dice, machines, 1, 7, one_way=one_way)}


def _short(dice: Dice) -> Case:
    case = _moving(dice, [1, 3])
    return case if dice.roll(0, 4) else case | {"job": case["job"][1:]}


def _ahead(dice: Dice) -> Case:
    """Twice, the machine on which an operation ends soonest is far from the next operation's."""
    quick, near, second, last = dice.shuffled(range(4))
    travel = travel_table(dice, 4, 1, 5, one_way=False)
    for goal in (second, last):
        travel[quick][goal] = travel[goal][quick] = travel[near][goal] + dice.roll(2, 4)
    time, again = dice.roll(1, 4), dice.roll(1, 4)
    detour = travel[second][quick] - travel[second][near]
    job = [
        {quick: time, near: time + 1},
        {second: dice.roll(1, 4)},
        {quick: again, near: again + detour + 1},
        {last: dice.roll(1, 4)},
    ]
    return {"job": [dict(sorted(operation.items())) for operation in job], "travel": travel}


def _staying(dice: Dice) -> Case:
    """Two operations share their machines, and then the piece must move on."""
    case = _moving(dice, [2, 2])
    first, last = case["job"]
    again = {machine: dice.roll(1, 6) for machine in first}
    return case | {"job": [{machine: dice.roll(1, 9) for machine in first}, again, last]}


TASK = Task(
    "The quickest route",
    20,
    Form("a list with one time for each operation, such as [2, 7]", [float]),
    [
        Part(
            "One or two operations",
            _short,
            slips={"from M1": FROM_M1, "no first": "leaves the first operation out of the list."},
        ),
        Part(
            "Looking ahead",
            _ahead,
            slips={
                "stale": "lets a piece come from a machine that only an earlier operation can use."
            },
        ),
        Part(
            "The way back takes another time",
            partial(_moving, widths=[2, 2], one_way=True),
            slips={"backwards": BACKWARDS},
        ),
        Part(
            "Staying on a machine",
            _staying,
            slips={
                "in place": "overwrites the previous operation's times while it still needs them."
                " Fill a new dict for each operation."
            },
        ),
        Part(
            "Long jobs, with too many routes to try",
            partial(_moving, widths=[3] * 18, machines=6),
            count=4,
        ),
    ],
    mistakes={
        "no travel": "adds up the shortest durations and ignores travel, as lesson 01 does.",
        "fastest": "always takes the fastest machine, however far away it is.",
        "greedy": "keeps only the machine on which an operation ends soonest."
        " A later end may be nearer to the next machine.",
        "greedy later": "from the second operation on, goes on only from the machine with the"
        " soonest end. Keep a time for every machine: a later one may be nearer to the next.",
        "greedy first": "goes on only from the first operation's fastest machine."
        " A slower one may be nearer to the next machine.",
        "apart": "adds the shortest durations to the shortest journeys."
        " These may not lie on one route.",
    },
    seconds=1,
)
