"""Task 1: operations that start before the piece arrives, or after it has gone cold."""

from functools import partial

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task
from fjsp_teach.shop import Entry

from .forge import BACKWARDS, travel_table

_MACHINES = 3
_MOVES = {"easy": (0, 2), "not made": (0, 1), "left lying": (0, 0)}  # 0 stays on the machine


def _pause(dice: Dice, kind: str, there: int, back: int, limit: int) -> int:
    """The time between two operations of a job. Only the kinds called "just" meet a limit."""
    least, most = {
        "easy": (max(there, back) + 1, limit - 1),
        "on the way": (0, there - 1),
        "not made": (-1, -1),
        "one way": (min(there, back) + 1, max(there, back) - 1),
        "cool": (limit + 1, limit + there - 1),
        "cold": (limit + there + 1, limit + there + 3),
        "left lying": (limit + 1, limit + 3),
        "just there": (there, there),
        "just warm": (limit, limit),
    }[kind]
    return dice.roll(least, most)


def _plan(dice: Dice, kinds: list[str], spare: tuple[str, ...] = ("easy",)) -> Case:
    """One hand-over of each of the `kinds`, and perhaps some `spare` ones, dealt out to jobs."""
    travel = travel_table(dice, _MACHINES, 2, 4, one_way="one way" in kinds)
    kinds = dice.shuffled(kinds + dice.several(lambda: dice.pick(spare), 0, 2))
    hot_for: list[int] = []
    entries: list[Entry] = []
    while kinds:
        job, steps = len(hot_for), dice.roll(1, 2)
        hot_for.append(max(map(max, travel)) + dice.roll(2, 6))
        start = entries[-1].end if entries else 0  # so that no machine is booked twice
        entries.append(Entry(job, 0, dice.roll(0, _MACHINES - 1), start, start + dice.roll(2, 4)))
        for kind in kinds[:steps]:
            last = entries[-1]
            least, most = _MOVES.get(kind, (1, 2))
            machine = (last.machine + dice.roll(least, most)) % _MACHINES
            there, back = travel[last.machine][machine], travel[machine][last.machine]
            start = last.end + _pause(dice, kind, there, back, hot_for[job])
            entries.append(Entry(job, last.operation + 1, machine, start, start + dice.roll(2, 4)))
        kinds = kinds[steps:]
    return {"entries": entries, "travel": travel, "hot_for": hot_for}


def _any_order(dice: Dice) -> Case:
    case = _plan(dice, ["on the way", "on the way", "cold"])
    return case | {"entries": dice.shuffled(case["entries"][::-1])}


def _often_right(dice: Dice) -> Case:
    return _plan(dice, [dice.pick(["easy", "on the way", "on the way"])])


TASK = Task(
    "Hand-overs",
    15,
    Form(
        'a list of (job, operation, kind), such as [(0, 1, "late")], or [] if there is no fault',
        [(int, int, str)],
    ),
    [
        Part(
            "Starting before the piece is there",
            partial(_plan, kinds=["on the way", "not made", "easy"]),
            slips={
                "previous": "names the operation before the hand-over, not the one after it.",
                "from one": "counts jobs and operations from 1. Indices start at 0.",
                "from start": "measures a pause from the previous operation's start, not its end.",
                "to end": "measures a pause up to the next operation's end, not its start.",
                "first only": "stops at the first fault. Report them all.",
            },
            count=8,
        ),
        Part(
            "The way back takes another time",
            partial(_plan, kinds=["on the way", "one way", "one way"]),
            slips={"backwards": BACKWARDS},
            count=8,
        ),
        Part(
            "Pieces that go cold",
            partial(_plan, kinds=["cool", "easy"], spare=("cool", "cold", "left lying")),
            slips={"from arrival": "lets a piece cool only after it arrives. It cools on the way."},
            count=8,
        ),
        Part(
            "Exactly at a limit",
            partial(_plan, kinds=["just there", "just warm", "on the way"], spare=("cold",)),
            slips={
                "just there": "calls a start at the very moment of arrival early.",
                "just warm": "calls a pause of exactly hot_for[job] late.",
            },
            count=8,
        ),
        Part(
            "Entries in any order",
            _any_order,
            slips={"unsorted": "reports faults in the order of the entries. Sort the result."},
            count=8,
        ),
        Part("Plans that may have no fault", _often_right, count=16),
    ],
    mistakes={
        "no travel": "ignores the travel times, as rule 3 of lesson 01 does.",
        "no cooling": "never finds a late start.",
    },
)
