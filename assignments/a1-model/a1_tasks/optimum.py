"""Task 5: the optimum of a very small shop, with travel and a crew."""

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task

from .forge import BACKWARDS, FROM_M1, shop_of, travel_table

_COUNT = 8  # each case is a whole exhaustive search


def _travelling(dice: Dice) -> Case:
    """Two jobs compete for a machine. There is an operator for every machine, or one in all."""
    a, b, c = dice.shuffled(range(3))
    jobs = [[{a: dice.roll(1, 6)}, {b: dice.roll(3, 6)}], [{b: dice.roll(3, 6)}]]
    if dice.roll(0, 1):
        jobs[0].append({c: dice.roll(1, 3)})
    else:
        jobs[1].insert(0, {a: dice.roll(1, 6), c: dice.roll(1, 6)})
    if not dice.roll(0, 3):  # or one job alone, which has only two recipes
        jobs = [[{a: dice.roll(1, 6)}, {b: dice.roll(1, 6), c: dice.roll(1, 6)}]]
    travel = travel_table(dice, 3, 1, 3, one_way=True)
    shop = shop_of(dice.shuffled(jobs), 3)
    return {"shop": shop, "travel": travel, "needs": [1] * 3, "crew": dice.pick([3, 3, 1])}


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
    case = _crowded(dice, [1, 1, 1], dice.pick([1, 2, 2]))
    if dice.roll(0, 1):
        return case
    return case | {"shop": shop_of([[op] for job in case["shop"].jobs for op in job], 3)}


def _teams(dice: Dice) -> Case:
    return _crowded(
        dice, *dice.pick([([2, 2, 1], 2), ([2, 2, 2], 3), ([3, 2, 2], 4), ([3, 2, 1], 3)])
    )


def _automatic(dice: Dice) -> Case:
    """Half the time, the automatic machine must start while the longest operation is running."""
    if dice.roll(0, 1):
        return _crowded(dice, [1, 1, 0], 1)
    machines = short, automatic, slow, quick = dice.shuffled(range(4))
    steps = [{machine: dice.roll(2, 4)} for machine in (short, short, automatic)]
    longest = sum(sum(step.values()) for step in steps) + dice.roll(1, 3)
    jobs = [steps, [{slow: longest, quick: longest - 1}]]  # the quick one takes the whole crew
    needs = [[1, 0, 1, 2][machines.index(machine)] for machine in range(4)]
    travel = [[0] * 4 for _ in range(4)]
    return {"shop": shop_of(dice.shuffled(jobs), 4), "travel": travel, "needs": needs, "crew": 2}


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
                " A piece can travel while its next machine is busy.",
                "no machine": "does not wait for the machine to be free. Rule 4 still holds.",
                "no piece": "does not wait for the job's previous operation. Rule 3 still holds.",
            },
            count=_COUNT,
        ),
        Part(
            "More machines than operators",
            _sharing,
            slips={
                "last end": "takes the end of the operation placed last as a plan's makespan."
                " Another may end later.",
                # These two agree on this part's cases. Those of the next part tell them apart.
                "unsorted": "takes the first k operators in the list, and waits only for the last"
                " of these. Sort the list each time, so that those free soonest come first.",
                "same people": "runs only one operation with operators at a time, even when others"
                " are free. Take those who are free soonest.",
                "books others": "waits for the operators who are free soonest, but always books"
                " the first ones in the list.",
            },
            count=_COUNT,
        ),
        Part(
            "Machines that need several operators",
            _teams,
            slips={
                "one each": "books only one operator for a machine that needs several.",
                "keeps one": "waits for enough operators, but then keeps only one of them busy.",
                "adds": "adds the duration to the time at which an operator was free."
                " Operators are free again only when the operation ends.",
                "first free": "starts as soon as one operator is free, though several are needed.",
            },
            count=_COUNT,
        ),
        Part(
            "Machines that need nobody",
            _automatic,
            slips={
                "minded": "books an operator for a machine that needs nobody.",
                "waits for all": "makes a machine that needs nobody wait for the whole crew."
                " If k is 0, the index k - 1 means the last item of a list.",
            },
            count=_COUNT,
        ),
    ],
    mistakes={
        "no crew": "never waits for operators.",
        "no travel": "ignores the travel times.",
        "fastest": "tries only the fastest machine of each operation.",
        "one order": "tries only one order, with all of J1 first, then all of J2, and so on.",
    },
)
