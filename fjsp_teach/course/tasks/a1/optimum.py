"""Task 5: the optimum of a very small shop, with travel and a crew."""

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task
from fjsp_teach.course.tasks.a1.forge import BACKWARDS, FROM_M1, shop_of, travel_table

_COUNT = 6  # each case is a whole exhaustive search


def _travelling(dice: Dice) -> Case:
    """There are operators for every machine, and the two jobs compete for one of them."""
    a, b, c = dice.shuffled(range(3))
    jobs = [
        [{a: dice.roll(1, 6)}, {b: dice.roll(3, 6)}],
        [{a: dice.roll(1, 6), c: dice.roll(1, 6)}, {b: dice.roll(3, 6)}],
    ]
    travel = travel_table(dice, 3, 1, 3, one_way=True)
    return {"shop": shop_of(dice.shuffled(jobs), 3), "travel": travel, "needs": [1] * 3, "crew": 3}


def _crowded(dice: Dice, needs: list[int], crew: int) -> Case:
    """Three jobs that would all start at once if there were operators enough. No travel."""
    jobs = [[{machine: dice.roll(4, 9)}] for machine in range(3)]
    longer, flexible = dice.shuffled(range(3))[:2]
    jobs[longer].append({dice.roll(0, 2): dice.roll(1, 2)})
    jobs[flexible][0][longer] = jobs[flexible][0][flexible] - 1  # quicker, but in demand
    travel = [[0] * 3 for _ in range(3)]
    shop = shop_of(dice.shuffled(jobs), 3)
    return {"shop": shop, "travel": travel, "needs": dice.shuffled(needs), "crew": crew}


def _sharing(dice: Dice) -> Case:
    return _crowded(dice, [1, 1, 1], dice.pick([1, 2, 2]))


def _teams(dice: Dice) -> Case:
    return _crowded(
        dice, *dice.pick([([2, 2, 1], 2), ([2, 2, 2], 3), ([3, 2, 2], 4), ([3, 2, 1], 3)])
    )


def _automatic(dice: Dice) -> Case:
    return _crowded(dice, [1, 1, 0], 1)


TASK = Task(
    "The optimum",
    20,
    Form("one number, the shortest makespan, such as 9", float),
    [
        Part(
            "Travel between machines",
            _travelling,
            slips={
                "backwards": BACKWARDS,
                "from M1": FROM_M1,
                "sets off late": "adds the travel time after waiting for the machine."
                " A part can travel while its next machine is busy.",
            },
            count=_COUNT,
        ),
        Part("More machines than operators", _sharing, count=_COUNT),
        Part(
            "Machines that need several operators",
            _teams,
            slips={"one each": "books only one operator for a machine that needs several."},
            count=_COUNT,
        ),
        Part(
            "Machines that need nobody",
            _automatic,
            slips={"minded": "books an operator for a machine that needs nobody."},
            count=_COUNT,
        ),
    ],
    mistakes={
        "no crew": "never waits for operators.",
        "no travel": "ignores the travel times.",
        "same people": "always takes the same operators, not those who are free soonest.",
        "fastest": "tries only the fastest machine of each operation.",
        "one order": "tries only one order, with all of J1 first, then all of J2, and so on.",
    },
)
