"""A hybrid that gives each turn to the phase that has lately paid best."""

from collections.abc import Callable
from functools import partial
from itertools import cycle
from typing import Any

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.guard import unwatched
from fjsp_teach.course.marking.task import Part, Task
from fjsp_teach.feedback.wrong import Wrong

PRICES = (1, 2, 4, 8)  # powers of two, so that every score is exact
START = 900
SHOWN = 6  # turns. Only the part on the budget looks at how a run ends.
NEVER = 99  # a patience that no case uses up


def scripted(
    function: Callable[..., Any],
    drops: list[list[int]],
    prices: list[int],
    best: int,
    total: int,
    patience: int,
) -> dict[str, Any]:
    """Each call of phase i returns the best makespan so far, less the next of `drops[i]`."""
    scripts, lowest, spent = [cycle(script) for script in drops], best, 0

    def take_turn(phase: int) -> int:
        nonlocal lowest, spent
        spent += prices[phase]
        if spent > 5 * total + 50:
            raise Wrong("Your code goes on calling the phases long after the budget is spent.")
        found = lowest - next(scripts[phase])
        lowest = min(lowest, found)
        return found

    phases = [unwatched(partial(take_turn, phase)) for phase in range(len(drops))]
    turns = function(phases, list(prices), best, total, patience)
    return {"turns": turns, "evaluations spent": spent}


def opening(seen: dict[str, Any]) -> dict[str, Any]:
    return {f"first {SHOWN} turns": seen["turns"][:SHOWN]}


def _case(drops: list[list[int]], prices: list[int], patience: int = NEVER, total: int = 0) -> Case:
    total = total or (SHOWN + 2) * max(prices)
    return {"drops": drops, "prices": prices, "best": START, "total": total, "patience": patience}


def _one_price(dice: Dice, phases: int = 2) -> list[int]:
    return [dice.pick(PRICES)] * phases


def fading(dice: Dice) -> Case:
    """One phase starts well and then gains little, so its early gain keeps it ahead for a time."""
    early = [dice.roll(24, 60), *(dice.roll(1, 4) for _ in range(3))]
    steady = [2 * dice.roll(3, 7) + 1, dice.roll(5, 15)]
    return _case(dice.shuffled([early, steady]), _one_price(dice))


def priced(dice: Dice) -> Case:
    """The dearer phase gains more in a turn, but nearly always less for each evaluation."""
    cheap, dear = [2 * dice.roll(3, 5) + 1], [2 * dice.roll(6, 10) + 1]
    pairs = dice.shuffled([(cheap, dice.pick([1, 2])), (dear, dice.pick([4, 8]))])
    return _case([script for script, _ in pairs], [price for _, price in pairs])


def setbacks(dice: Dice) -> Case:
    """The leader fails, which just costs it the lead. It comes back when the other fails too."""
    gain = 2 * dice.roll(6, 9) + 1
    if not dice.roll(0, 2):  # or the very first turn fails, which leaves a score of 0
        return _case([[-dice.roll(1, 9), gain], [1, *[-dice.roll(1, 9)] * 3]], [1, 1])
    other = [gain, gain - dice.roll(1, 2), -dice.roll(1, 9)]
    leader = [2 * gain - dice.pick([3, 5]), -dice.roll(15, 25), 1]
    return _case(dice.shuffled([leader, other]), _one_price(dice))


def tied(dice: Dice) -> Case:
    """The first turns all gain the same. Whichever phase wins that tie then keeps the lead."""
    first, phases = dice.roll(2, 9), dice.roll(2, 3)
    drops = [[first, *(dice.roll(10, 19) for _ in range(3))] for _ in range(phases)]
    prices = _one_price(dice, phases)
    if dice.roll(0, 1):  # gains of 0 tie at any price, and do so again and again
        drops = [[0, 0, *script[2:]] for script in drops]
        prices = dice.shuffled(PRICES)[:phases]
    return _case(drops, prices)


def neglected(dice: Dice) -> Case:
    """One phase always has the highest score, so the others get their turns by waiting."""
    phases, patience = dice.pick([(2, 2), (2, 3), (3, 3), (3, 1)])  # the last has two overdue
    weak = [[gain] for gain in dice.shuffled(range(1, 8))[: phases - 1]]
    drops = dice.shuffled([[dice.roll(20, 30)], *weak])
    return _case(drops, _one_price(dice, phases), patience)


def _priced_out(dice: Dice) -> Case:
    """The first phase is out of reach when it has never run, or is overdue and level on score."""
    if dice.roll(0, 1):
        return _case([[30], [dice.roll(1, 9)]], [8, 2], total=dice.roll(2, 7))
    rate = dice.roll(1, 4)
    return _case([[8 * rate], [rate]], [8, 1], patience=3, total=8 + dice.roll(5, 7))


def running_out(dice: Dice) -> Case:
    """The dearer phase is the better one, and may be out of reach while some budget is left."""
    if dice.roll(0, 2) == 2:
        return _priced_out(dice)
    cheap, dear = dice.pick([2, 4]), 8
    pairs = dice.shuffled([([dice.roll(1, 4)], cheap), ([dice.roll(30, 40)], dear)])
    total = cheap * dice.roll(1, 3) + dear * dice.roll(3, 4) + dice.pick([0, 0, 1])
    if not dice.roll(0, 4):
        total = cheap - 1
    return _case([script for script, _ in pairs], [price for _, price in pairs], total=total)


TASK = Task(
    "A hybrid that steers itself",
    30,
    Form(
        "a list with (phase, evaluations used, best makespan) for each turn,"
        " such as [(0, 4, 92), (1, 6, 89)]",
        [(int, int, float)],
    ),
    [
        Part(
            "Scores that remember",
            fading,
            opening,
            {
                "no gain": "gives a phase no credit for a better makespan. Its gain is the old best"
                " minus what it found, so work that out before you update the best.",
                "stale": "measures each gain from the makespan at the start, not the best so far.",
                "all fade": "halves the scores of the waiting phases too. They stay as they are.",
                "latest": "scores a phase by its latest turn alone. Half of the old score stays.",
                "sum": "adds up a phase's rates without halving, so old gains never fade.",
                "mean": "scores a phase by the plain mean of all its turns."
                " The latest turn must count for half.",
                "first": "does not halve a phase's first rate. Its score starts at 0.",
                "whole": "rounds the scores down, as // or an array of integers does.",
                "from one": "numbers the phases from 1. Their indices start at 0.",
                "before": "records the evaluations used before each turn, not after it.",
            },
            count=8,
        ),
        Part(
            "Gain for each evaluation",
            priced,
            opening,
            {"per turn": "does not divide the gain by the price, which favours costly phases."},
            count=6,
        ),
        Part(
            "A turn that finds nothing better",
            setbacks,
            opening,
            {
                "negative": "lets a gain be negative. A turn that finds nothing better gains 0.",
                "forgets": "lets a worse makespan replace the best so far.",
                "found": "records what the turn found, in place of the best so far.",
                "unscored": "leaves the score as it was after a turn that gains nothing."
                " It must be halved.",
                "unrun": "treats a phase with a score of 0 as if it had never run.",
            },
            count=8,
        ),
        Part(
            "Equal scores",
            tied,
            opening,
            {"last": "gives a tie between scores to the highest index."},
            count=6,
        ),
        Part(
            "Patience",
            neglected,
            opening,
            {
                "late": "calls a waiting phase back one turn late."
                " Sitting out exactly `patience` turns is enough.",
                "early": "calls a waiting phase back one turn early."
                " A phase that has just run has sat out 0 turns.",
                "never": "never calls a waiting phase back.",
                "lowest": "calls back the overdue phase with the lowest index,"
                " not the one that has waited longest.",
            },
            count=12,
        ),
        Part(
            "The end of the budget",
            running_out,
            slips={
                "exact": "refuses a turn that would use up the budget exactly.",
                "overspends": "starts a turn that the budget cannot pay for.",
                "gives up": "stops when one phase costs too much, though a cheaper one fits.",
            },
            count=12,
        ),
    ],
    mistakes={"in turn": "runs the phases in turn, as the paper does, whatever they gain."},
    observe=scripted,
)
