"""The least electricity bill of one job."""

from numbers import Real

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task

_SPIKE = 30  # the price of the first and the last hour, in the parts that are not about them


def _job(dice: Dice, route: list[dict[int, int]] | None = None, slack: int = 3) -> Case:
    """Two or three operations, with `slack` hours or more to spare on their slowest machines."""
    route = route or dice.several(lambda: {dice.roll(0, 2): dice.roll(1, 3)}, 2, 3)
    hours = sum(max(operation.values()) for operation in route) + slack + dice.roll(0, 2)
    prices = [_SPIKE, *(dice.roll(1, 9) for _ in range(hours - 1)), _SPIKE]
    power = dice.shuffled([1, 2, dice.roll(3, 5)])
    return {"route": route, "power": power, "prices": prices, "busy": [], "release": 0}


def _choice(dice: Dice) -> Case:
    """A quicker machine needs more energy, so the prices decide which is cheaper."""
    kinds = dice.shuffled([(2, 3), (4, 2), (12, 1)])  # power and duration

    def operation() -> dict[int, int]:
        return {machine: kinds[machine][1] for machine in sorted(dice.shuffled(range(3))[:2])}

    case = _job(dice, dice.several(operation, 2, 3))
    return case | {"power": [power for power, _ in kinds]}


def _busy(dice: Dice) -> Case:
    """Others have booked around a way through, so that there is one."""
    case, start = _job(dice, slack=6), 1
    prices, way = case["prices"], set()
    for operation in case["route"]:
        ((machine, time),) = operation.items()
        start += dice.roll(0, 2)
        way |= {(machine, hour) for hour in range(start, start + time)}
        start += time
    for machine in range(3):
        hour = dice.roll(0, 2)
        while hour < len(prices) - 2:
            end = hour + dice.roll(1, 2)
            if not way & {(machine, hour), (machine, end - 1)}:
                case["busy"].append((machine, hour, end))
            hour = end + dice.roll(1, 2)
    return case | {"busy": dice.shuffled(case["busy"])}


def _edges(dice: Dice) -> Case:
    """The hours before the release are cheap, and so are the first after it and the last."""
    case, release = _job(dice, slack=1), dice.roll(1, 3)
    middle = [dice.roll(3, 9) for _ in case["prices"][2:]]
    return case | {"prices": [1] * release + [2, *middle, 1], "release": release}


def _perhaps_none(dice: Dice) -> Case:
    case, kind = _job(dice), dice.roll(0, 3)
    route, hours = case["route"], len(case["prices"])
    if kind == 0:
        work = sum(sum(operation.values()) for operation in route)
        return case | {"prices": case["prices"][: work - 1]}
    if kind == 1:
        return case | {"busy": [(min(dice.pick(route)), 0, hours)]}
    return case


def _number_or_none(value: object) -> bool:
    return value is None or isinstance(value, Real)


TASK = Task(
    "The cheapest way for one job",
    15,
    Form("one number, such as 14, or None if the job does not fit", _number_or_none),
    [
        Part(
            "Waiting for cheap hours",
            _job,
            slips={
                "pause": "leaves an hour between two operations. One may start as the other ends.",
            },
        ),
        Part(
            "A choice of machines",
            _choice,
            slips={
                "quickest": "tries only the quickest machine of each operation.",
                "thriftiest": "tries only the machine that needs least energy. A quicker one may"
                " fit into cheaper hours.",
            },
        ),
        Part(
            "Busy machines",
            _busy,
            slips={
                "unbooked": "ignores busy.",
                "touching": "does not let an operation touch a booking."
                " One may start as the other ends.",
                "everywhere": "applies each booking to every machine.",
                "start_only": "checks only that the machine is free in the operation's first hour.",
            },
        ),
        Part(
            "The release and the last hour",
            _edges,
            slips={
                "unreleased": "ignores the release time.",
                "late": "does not let the job start at its release time.",
                "short": "never uses the last hour. An operation may end at len(prices).",
            },
        ),
        Part(
            "A job that does not fit",
            _perhaps_none,
            slips={
                "infinite": "returns infinity, not None, for a job that does not fit.",
            },
        ),
    ],
    mistakes={
        "eager": "starts each operation as early as it can. Waiting may be cheaper.",
        "greedy": "gives each operation in turn its cheapest hours. That can leave only dear"
        " hours, or none, for the next.",
        "powerless": "does not multiply the prices by the machine's power.",
        "first_price": "charges all of an operation's hours at the price of the first.",
    },
)
