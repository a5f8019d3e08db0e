"""Task 3: the job bound, when the part has to travel."""

from functools import partial

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task
from fjsp_teach.course.tasks.a1.forge import BACKWARDS, FROM_M1, travel_table


def _moving(dice: Dice, widths: list[int], machines: int = 4, one_way: bool = False) -> Case:
    """Operations with so many machines each. The part can never stay where it is."""
    job: list[dict[int, int]] = []
    for width in widths:
        others = [machine for machine in range(machines) if not job or machine not in job[-1]]
        job.append({machine: dice.roll(1, 4) for machine in sorted(dice.shuffled(others)[:width])})
    return {"job": job, "travel": travel_table(dice, machines, 1, 7, one_way=one_way)}


def _ahead(dice: Dice) -> Case:
    """The first operation's quicker machine is far from the second's."""
    case = _moving(dice, [2, 1, *dice.several(lambda: 2, 1, 2)])
    first, (goal,) = case["job"][:2]
    quick, near = dice.shuffled(list(first))
    first[near] = first[quick] + 1
    travel = case["travel"]
    travel[quick][goal] = travel[goal][quick] = travel[near][goal] + dice.roll(2, 4)
    return case


def _staying(dice: Dice) -> Case:
    """Two operations share their machines, and then the part must move on."""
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
            "Two operations",
            partial(_moving, widths=[1, 3]),
            slips={"from M1": FROM_M1},
        ),
        Part(
            "Looking ahead",
            _ahead,
            slips={
                "stale": "lets a part come from a machine that only an earlier operation can use."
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
        "apart": "adds the shortest durations to the shortest journeys."
        " These may not lie on one route.",
    },
    seconds=1,
)
