"""A loop that gives each turn to the behaviour with the best record.

The behaviours of a case all read from one script, so a wrong choice among them changes no beetle.
"""

from collections.abc import Callable
from itertools import permutations
from typing import Any

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.guard import unwatched
from fjsp_teach.course.marking.judges import plain
from fjsp_teach.course.marking.task import Part, Task

from .beetles import Beetle

_BEETLES = sorted(set(permutations([0, 0, 1, 2])))
_UNKNOWN_COST = 99  # of a beetle that is not in the script


def script(dice: Dice) -> Case:
    """All beetles and costs differ. The first try takes the lead, and the second one wins too."""
    size = dice.roll(2, 3)
    turns = dice.roll(2 * size + 2, 9)
    beetles = [list(beetle) for beetle in dice.shuffled(_BEETLES)]
    start_costs = dice.shuffled([31, 35, 39])[:size]
    later = dice.shuffled([12, 14, 16, 26, 33, 37, 42, 44, 46, 48])
    return {
        "start": beetles[:size],
        "start_costs": start_costs,
        "number_of_behaviours": dice.roll(2, 3),
        "proposals": beetles[size : size + turns],
        "proposal_costs": [dice.roll(20, 22), dice.roll(23, 25), *later][:turns],
    }


def standing_still(dice: Dice) -> Case:
    """Two beetles move. Then one proposes itself, and the other a worse beetle."""
    case = script(dice)
    size = len(case["start"])
    for name in ("proposals", "proposal_costs"):
        case[name][size] = case[name][0]
    case["proposal_costs"][size + 1] = dice.pick([27, 50])
    return case


def level(dice: Dice) -> Case:
    """A beetle's first try costs what it does. No two beetles ever have the same cost."""
    case = script(dice)
    beetle = dice.roll(0, 1)
    case["proposal_costs"][beetle] = case["start_costs"][beetle]
    return case


def late_lead(dice: Dice) -> Case:
    """The very last try often takes the lead."""
    case = script(dice)
    if dice.roll(0, 2) < 2:
        case["proposal_costs"][-1] = 10
    return case


def observe(
    function: Callable[..., Any],
    start: list[Beetle],
    start_costs: list[int],
    number_of_behaviours: int,
    proposals: list[Beetle],
    proposal_costs: list[int],
) -> dict[str, Any]:
    costs = dict(zip(map(tuple, start + proposals), start_costs + proposal_costs, strict=True))
    turns = len(proposals)
    called: list[int] = []
    given: list[Any] = []

    def cost(beetle: Beetle) -> int:
        return costs.get(tuple(beetle), _UNKNOWN_COST)

    def scripted(number: int) -> Callable[..., Beetle]:
        def behaviour(x: Beetle, x_prev: Beetle, worst: Beetle, best: Beetle) -> Beetle:
            called.append(number)
            given.append(plain([x, x_prev, worst, best]))
            return list(proposals[(len(called) - 1) % turns])

        return unwatched(behaviour)

    behaviours = [scripted(number) for number in range(number_of_behaviours)]
    best, wins, tries = function([list(x) for x in start], behaviours, unwatched(cost), turns)
    seen = {"behaviour called in each turn": called}
    for place, name in enumerate(["x", "x_prev", "worst", "best"]):
        seen[f"{name} in each turn"] = [arguments[place] for arguments in given[:turns]]
    returned = {"best returned": best, "wins": wins, "tries": tries}
    return seen | returned | {"sum of wins": sum(wins)}


def only(*names: str) -> Callable[[dict[str, Any]], dict[str, Any]]:
    return lambda seen: {name: seen[name] for name in names}


TASK = Task(
    "Share the turns by success",
    20,
    Form(
        "a beetle and two lists of counts, such as ([1, 0, 0], [2, 0], [3, 1])",
        ([int], [int], [int]),
    ),
    [
        Part(
            "Choosing the behaviour",
            script,
            only("behaviour called in each turn", "wins", "tries"),
            {
                "last in a tie": "chooses the last of the behaviours with the highest rate.",
                "no head start": "works out a rate as wins / tries, and as 0 before the first try.",
                "record only": "counts a win only if the try beats the best beetle, and not x.",
                "extra turn": "plays one turn too many.",
                "no wins": "never counts a win. Compare the try with what x cost before it moved.",
                "tries first": "returns the tries before the wins.",
            },
            count=8,
        ),
        Part(
            "The worst and the best beetle",
            late_lead,
            only("worst in each turn", "best in each turn", "best returned"),
            {
                "stale": "finds worst and best only once in each round of the swarm. Find them"
                " again in every turn.",
                "old cost": "moves a beetle, but keeps the cost of the place where it started.",
                "exchanged": "passes best before worst.",
                "early best": "returns the beetle that was best before the last turn. That turn"
                " can find a better one.",
            },
            count=8,
        ),
        Part(
            "The previous position",
            standing_still,
            only("x_prev in each turn"),
            {
                "every turn": "sets x_prev in each of a beetle's turns, even if it does not move.",
                "standstill": "takes it for a move when a try is the same as x.",
            },
            count=8,
        ),
        Part(
            "Equal costs",
            level,
            only("x in each turn", "sum of wins"),
            {
                "strict": "refuses a try that costs the same as x.",
                "level wins": "counts a win for a try that only costs the same as x.",
            },
            count=8,
        ),
    ],
    mistakes={"always moves": "moves a beetle to its try even if that costs more."},
    observe=observe,
)
