"""The chance of reaching a target, from runs that were stopped at different moments."""

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task

History = list[tuple[int, int]]
Run = tuple[History, int]  # with the moment at which it was stopped


def _miss(dice: Dice, target: int, stop: int) -> Run:
    history = [(1, target + dice.roll(5, 9))]
    if dice.roll(0, 1):
        history.append((dice.roll(2, stop), target + dice.roll(1, 4)))
    return history, stop


def _hit(dice: Dice, target: int, moment: int) -> Run:
    history = [(1, target + dice.roll(1, 9)), (moment, target - dice.roll(1, 4))]
    return history, moment + 10 * dice.roll(0, 3) + 2


def _study(dice: Dice) -> tuple[int, list[int], list[Run]]:
    """A target, the moments of the successes, and the runs: first those that succeed, in order.

    One run is stopped before the last success, and one outlasts them all. No two things happen at
    once, because successes come at multiples of 10, and stops never do.
    """
    target = dice.roll(30, 60)
    moments = sorted(dice.shuffled(range(10, 100, 10))[: dice.roll(2, 3)])
    runs = [_hit(dice, target, moment) for moment in moments]
    for _ in range(dice.roll(1, 2)):
        runs.append(_miss(dice, target, dice.pick(moments) - 5))
    runs.append(_miss(dice, target, moments[-1] + 5))
    return target, moments, runs


def _case(runs: list[Run], target: int) -> Case:
    histories, stops = zip(*runs, strict=True)
    return {"histories": list(histories), "stops": list(stops), "target": target}


def stopped_early(dice: Dice) -> Case:
    target, _, runs = _study(dice)
    return _case(runs, target)


def on_target(dice: Dice) -> Case:
    """One run meets the target exactly. Another beats it, and improves again much later."""
    target, moments, runs = _study(dice)
    exact, again = dice.roll(1, len(moments) - 1), moments[-1] + 1
    lead_up = dice.pick([[], [(1, target + 6), (4, target + 2)]])
    runs[exact] = [*lead_up, (moments[exact], target)], runs[exact][1]
    runs[0] = [*runs[0][0], (again, target - dice.roll(5, 9))], again + 1
    return _case(runs, target)


def together(dice: Dice) -> Case:
    target, moments, runs = _study(dice)
    twin = dice.roll(0, len(moments) - 1)
    for _ in range(dice.roll(1, 2)):
        runs.insert(twin, _hit(dice, target, moments[twin]))
    return _case(runs, target)


def last_moment(dice: Dice) -> Case:
    """A run is stopped just as another succeeds, or just as it succeeds itself."""
    target, moments, runs = _study(dice)
    if not dice.roll(0, 3):
        runs.pop()  # so that the race may end with a success
    runs.append(_miss(dice, target, dice.pick(moments)))
    if dice.roll(0, 1):
        runs[0] = runs[0][0], moments[0]
    return _case(runs, target)


def any_order(dice: Dice) -> Case:
    target, _, (first, second, *rest) = _study(dice)
    runs = dice.shuffled([first, *rest])
    runs.insert(dice.roll(0, runs.index(first)), second)
    return _case(runs, target)


def out_of_reach(dice: Dice) -> Case:
    target, _, runs = _study(dice)
    return _case(runs, target - 5 * dice.roll(0, 1))


TASK = Task(
    "The chance of reaching a target",
    20,
    Form("a list of pairs (evaluations, chance), such as [(20, 0.25), (50, 1.0)]", [(int, float)]),
    [
        Part(
            "Runs that were stopped early",
            stopped_early,
            slips={
                "missing": "gives the chance of still missing the target. Subtract it from 1.",
                "stays": "goes on counting a run as in the race after it has succeeded.",
                "alone": "gives each moment's share by itself. Multiply it into those before.",
                "adds": "adds up the moments' shares. Multiply the chances of missing instead.",
                "last pair": "takes a run that never succeeds out of the race after its last pair."
                " It stays in until its stop.",
                "stops too": "gives a pair for a moment at which a run only stops."
                " Only a success makes a pair.",
            },
            count=6,
        ),
        Part(
            "The moment of success",
            on_target,
            slips={
                "strict": "does not count a makespan that equals the target as a success.",
                "last": "takes a run's last pair that meets the target, not its first.",
                "every": "counts a success at every pair that meets the target."
                " Only a run's first such pair counts, so stop looking there.",
                "lingers": "keeps a run in the race while it improves after its success.",
            },
            count=6,
        ),
        Part(
            "Several successes at once",
            together,
            slips={
                "twice": "applies a moment once for every run that succeeds then.",
                "one by one": "gives a pair for each success. A moment has only one pair.",
                "single": "counts only one success at each moment.",
            },
            count=6,
        ),
        Part(
            "Who is still in the race",
            last_moment,
            slips={
                "stopped": "takes a run out of the race at the moment of its stop."
                " It leaves just afterwards.",
                "ended": "takes a run out of the race at the moment of its success."
                " A run leaves only just after its success or its stop.",
            },
            count=8,
        ),
        Part(
            "Runs in any order",
            any_order,
            slips={
                "unsorted": "takes the moments in the order of the runs. Sort them.",
                "set": "takes the moments in the order of a set. Sort them.",
            },
            count=6,
        ),
        Part(
            "A target that may be out of reach",
            out_of_reach,
            slips={"zero": "returns [(0, 0)] when no run succeeds. That curve is an empty list."},
            count=6,
        ),
    ],
    mistakes={
        "share": "gives the plain share of all the runs, as if a stopped run could never succeed.",
        "dropped": "ignores the runs that never succeed, which flatters the method.",
    },
)
