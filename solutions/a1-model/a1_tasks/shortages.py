"""Task 2: the stretches of time in which a plan needs more operators than there are."""

from typing import Any

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task
from fjsp_teach.shop import Entry

Booking = tuple[int, int, int]  # machine, start, end

# Any two machines leave somebody free and any three are too many, so no test of pairs will do.
_CREWS = [(5, [2, 2, 2, 2]), (7, [3, 3, 3, 2]), (8, [4, 3, 3, 3]), (9, [4, 4, 3, 3])]

_CLOSED = "still counts an operation at its end"
_ZERO = "Remember that `if` treats 0 as it treats None."


def _without_ends(shortages: Any) -> Any:
    """Only one part looks at the ends, because a slip there shows in many ways and every case."""
    return [{"start": start, "missing": missing} for start, _, missing in shortages]


def _times(dice: Dice, count: int, after: int = -1) -> list[int]:
    times = [after + dice.roll(1, 3)]
    while len(times) < count:
        times.append(times[-1] + dice.roll(1, 3))
    return times


def _rush(dice: Dice, count: int, after: int = -1) -> list[Booking]:
    """So many machines start, one by one, before any of them ends. No two times are equal."""
    machines, times = dice.shuffled(range(4))[:count], _times(dice, 2 * count, after)
    return list(zip(machines, times[:count], dice.shuffled(times[count:]), strict=True))


def _end(bookings: list[Booking]) -> int:
    return max(end for _, _, end in bookings)


def _case(dice: Dice, bookings: list[Booking]) -> Case:
    """The entries come in the order of their ends."""
    crew, needs = dice.pick(_CREWS)
    bookings = sorted(bookings, key=lambda booking: booking[2])
    entries = [Entry(job, 0, *booking) for job, booking in enumerate(bookings)]
    return {"entries": entries, "needs": dice.shuffled(needs), "crew": crew}


def _one(dice: Dice) -> Case:
    return _case(dice, _rush(dice, 3))


def _just_enough(dice: Dice) -> Case:
    bookings = _rush(dice, 3)
    case = _case(dice, bookings)
    (first, _, _), (second, _, _), (third, _, _) = bookings
    needs = case["needs"]
    needs[third] = dice.roll(1, min(needs))
    return case | {"crew": needs[first] + needs[second]}


def _ending(dice: Dice) -> Case:
    """One machine takes over from another, in the middle of a shortage or just avoiding one."""
    a, b, c = dice.shuffled(range(4))[:3]
    t = _times(dice, 7)
    if dice.roll(0, 1):
        before, last = [(c, t[2], t[3])], [(a, t[0], t[6]), (b, t[1], t[5]), (c, t[3], t[4])]
    else:
        before, last = [(a, t[0], t[4]), (b, t[1], t[2]), (c, t[2], t[3])], _rush(dice, 3, t[4])
    if dice.roll(0, 1):
        makespan = max(start for _, start, _ in last) + dice.roll(1, 2)
        last = [(machine, start, makespan) for machine, start, _ in last]
    return _case(dice, before + last)


def _changing(dice: Dice) -> Case:
    bookings = _rush(dice, 4)
    start, end = _times(dice, 2, bookings[1][1])
    case = _case(dice, [*bookings, (4, start, end)])  # an automatic machine runs meanwhile
    return case | {"needs": [*case["needs"], 0]}


def _several(dice: Dice) -> Case:
    first = _rush(dice, 3)
    last = _rush(dice, 3, _end(first))
    if dice.roll(0, 1):
        first = [(machine, 0, end) for machine, _, end in first]
    for _ in range(dice.pick([0, 0, 1, 2])):
        last += _rush(dice, 3, _end(last))
    case = _case(dice, first + last)
    # A machine that works only in the first shortage makes that one the worse.
    for machine in {booking[0] for booking in first} - {booking[0] for booking in last}:
        case["needs"][machine] = max(case["needs"]) + 1
    return case | {"entries": dice.shuffled(case["entries"])}


def _often_none(dice: Dice) -> Case:
    return _case(dice, _rush(dice, dice.pick([2, 3, 3])))


TASK = Task(
    "Short of hands",
    20,
    Form(
        "a list of (start, end, missing), such as [(1, 5, 2)], or [] if there is no shortage",
        [(int, int, int)],
    ),
    [
        Part(
            "One shortage",
            _one,
            _without_ends,
            slips={
                "demand": "gives the whole demand, not the number of operators who are missing.",
                "after start": "does not count an operation at its start, only after it.",
            },
            count=8,
        ),
        Part(
            "Exactly enough operators",
            _just_enough,
            _without_ends,
            slips={"equal": "sees a shortage when the demand equals the crew."},
            count=8,
        ),
        Part(
            "Where operations and shortages end",
            _ending,
            slips={
                "closed": f"{_CLOSED}, when its operators are free.",
                "closed, cut": f"{_CLOSED}, except at the makespan. Its operators are free then.",
                "closed, lost": f"{_CLOSED}, and loses a shortage that reaches the makespan.",
                "open": "loses a shortage that lasts until the makespan.",
                "last unit": "ends a shortage one unit too soon. An interval excludes its end.",
            },
            count=12,
        ),
        Part(
            "A shortage that changes in size",
            _changing,
            _without_ends,
            slips={
                "split": "begins a new shortage whenever the demand changes. Join them into one.",
                "not worst": "gives the number missing at a shortage's start, not the most.",
                "last size": "gives the number missing as a shortage ends, not the most.",
            },
            count=8,
        ),
        Part(
            "Several shortages, from time 0, with entries in any order",
            _several,
            _without_ends,
            slips={
                "not reset": "carries the number missing over from one shortage to the next.",
                "zero, lost": f"reports nothing if a shortage starts at time 0. {_ZERO}",
                "zero, endless": f"never ends a shortage that starts at time 0. {_ZERO}",
                "zero, late": f"moves a shortage's start from time 0 to time 1. {_ZERO}",
                "last entry": "misses the shortages that come after the end of the last entry in"
                " the list. Another entry may end later.",
            },
            count=12,
        ),
        Part("Plans that may have no shortage", _often_none, _without_ends, count=16),
    ],
    mistakes={"units": "reports each unit of time as a shortage of its own."},
)
