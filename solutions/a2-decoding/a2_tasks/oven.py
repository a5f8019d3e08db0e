"""The first slot in an oven that holds several loads.

Outside the part on leaving and entering, loads come and go at multiples of 3, and a stay is one
unit short of such a multiple. So one unit more or less at the end of a stay changes nothing there.
"""

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task

Span = tuple[int, int]


def _case(
    loads: list[tuple[int, int, int]], room: int, size: int, ready: int, duration: int
) -> Case:
    """`room` is the most that the other loads may take up while the new load is inside."""
    return {
        "loads": sorted(loads, key=lambda load: load[0]),
        "capacity": room + size,
        "ready": ready,
        "duration": duration,
        "size": size,
    }


def _emptying(dice: Dice, *, exact: bool) -> Case:
    """Loads that are all inside at time 0, and leave one by one."""
    sizes = [dice.pick([4, 6]) for _ in range(dice.roll(3, 4))]
    ends = [3 * step for step in sorted(dice.shuffled(range(1, 9))[: len(sizes)])]
    gone = dice.roll(0, len(sizes) - 2) if exact else dice.pick([1, 2, len(sizes), 1])
    room = sum(sizes[gone:]) + (0 if exact else 1)
    loads = dice.shuffled([(0, end, size) for end, size in zip(ends, sizes, strict=True)])
    return _case(loads, room, sum(sizes) - room + dice.roll(1, 2), 0, dice.pick([2, 5]))


def _with_visitors(dice: Dice, long: Span, visits: list[Span], ready: int, duration: int) -> Case:
    """The new load fits beside the long load or beside a visitor, but not beside both."""
    base, visitor = dice.roll(3, 5), dice.roll(3, 5)
    room = max(base, visitor) + dice.roll(1, 2)
    loads = [(*long, base), *((*visit, visitor) for visit in visits)]
    return _case(loads, room, base + visitor - room + dice.roll(0, 1), ready, duration)


def _with_latecomer(case: Case) -> Case:
    """A small last load tells waiting for an empty oven from waiting for one load too many."""
    end = max(end for _, end, _ in case["loads"])
    return case | {"loads": [*case["loads"], (end + 1, end + 3, 1)]}


def whole_stay(dice: Dice) -> Case:
    free = 3 * dice.roll(1, 3)
    enters = free + 3 * dice.roll(1, 2)
    leaves = enters + dice.pick([3, 3, 6])
    visits = [(0, free), (enters, leaves)]
    return _with_latecomer(_with_visitors(dice, (0, leaves + 12), visits, 0, enters - free + 5))


def one_after_another(dice: Dice) -> Case:
    free = 3 * dice.pick([1, 2, 3, 0])
    first_leaves = free + 3 * dice.roll(1, 2)
    case = _with_visitors(dice, (0, first_leaves), [(0, free)], 0, first_leaves - free + 5)
    first, visitor = case["loads"]
    second = (first_leaves + 3, first_leaves + 3 * dice.roll(2, 4), visitor[2])
    return case | {"loads": [first, visitor, second] if free else [first, second]}


def touching(dice: Dice) -> Case:
    """After a gap that is far too short, one that is just long enough or one unit too short."""
    free, duration = dice.roll(7, 11), dice.roll(3, 4)
    enters = free + duration - dice.roll(0, 1)
    leaves = enters + dice.roll(3, 5)
    visits = [(0, 2), (3, free), (enters, leaves)]
    return _with_latecomer(_with_visitors(dice, (0, leaves + 6), visits, 0, duration))


def ready_later(dice: Dice) -> Case:
    enters = 3 * dice.roll(2, 4)
    leaves = enters + 3 * dice.roll(1, 2)
    ready = leaves + dice.pick([-2, -1, 8, -2, -1, 1, 2])
    case = _with_visitors(dice, (enters, leaves + 6), [(enters, leaves)], ready, dice.pick([2, 5]))
    return case | {"loads": []} if dice.roll(0, 6) == 1 else case


TASK = Task(
    "Room in the oven",
    20,
    Form("one whole number, the start time, such as 6", int),
    [
        Part("Sizes add up", lambda dice: _emptying(dice, exact=False)),
        Part(
            "Exactly full",
            lambda dice: _emptying(dice, exact=True),
            slips={"never_full": "does not let the oven be exactly full."},
        ),
        Part(
            "The whole stay",
            whole_stay,
            slips={
                "start_only": "looks for room only at the start. Other loads may enter later.",
                "both_ends": "looks for room only at the start and the end of the stay. A load may"
                " come and go in between.",
            },
        ),
        Part(
            "One load after another",
            one_after_another,
            slips={
                "all_at_once": "adds up every load that overlaps the stay, even those that are"
                " never in the oven together."
            },
        ),
        Part(
            "Leaving and entering",
            touching,
            slips={
                "lingers": "counts a load as still inside at its end time.",
                "next_end": "counts a load as still inside at its end time, and then waits for"
                " the next one to leave.",
                "long_stay": "needs room at `start + duration`, when the load has already left.",
                "late_look": "does not look for room in the first unit of the stay.",
                "short_stay": "misses a load that enters one unit before the new one leaves.",
            },
        ),
        Part(
            "The ready time",
            ready_later,
            slips={
                "from_zero": "searches from time 0, not from `ready`.",
                "after_ready": "searches from `ready + 1`. The load may go in at `ready`.",
                "ends_only": "tries only the times at which a load leaves. Try `ready` too.",
            },
        ),
    ],
    mistakes={
        "alone": "waits until the oven is empty, as for an ordinary machine.",
        "one_by_one": "lets the new load in when all the sizes together, with its own, are more"
        " than the capacity.",
    },
)
