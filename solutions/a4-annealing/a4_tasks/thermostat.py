"""Steering the temperature by the share of worse moves that are accepted."""

from collections.abc import Callable
from typing import Any

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.guard import unwatched
from fjsp_teach.course.marking.task import Part, Task

Move = tuple[int, bool]


def observe(
    function: Callable[..., Any],
    moves: list[Move],
    first: float,
    targets: list[float],
    window: int,
    factor: float,
) -> dict[str, Any]:
    given: list[float] = []

    def step(T: float) -> Move:
        given.append(T)
        # Past the script's end the moves are worse, so a loop that waits for a full window stops.
        return moves[len(given) - 1] if len(given) <= len(moves) else (1, False)

    result = function(unwatched(step), first, targets, window, factor)
    return {"given": given[: len(moves)], "steps taken": len(given), "returned": result}


def temperatures(seen: dict[str, Any]) -> dict[str, Any]:
    """If they never change, only the result can show whether the answer steers at all."""
    shown = {"temperatures given to step": seen["given"]}
    steady = all(seen["given"][0] == T for T in seen["given"])
    return shown | {"returned": seen["returned"]} if steady else shown


def ending(seen: dict[str, Any]) -> dict[str, Any]:
    return {key: seen[key] for key in ("steps taken", "returned")}


def worse(dice: Dice, window: int, accepted: int) -> list[Move]:
    return dice.shuffled([(dice.roll(1, 9), move < accepted) for move in range(window)])


def script(dice: Dice, moves: list[Move], targets: list[float], window: int) -> Case:
    return {
        "moves": moves,
        "first": dice.pick([8, 16, 24, 40, 64]),
        "targets": targets,
        "window": window,
        "factor": dice.pick([2, 4]),
    }


def windows(dice: Dice, window: int, accepted: list[int], target: float) -> Case:
    """One more move follows the windows, to show the temperature that the last one leaves."""
    moves = [move for count in accepted for move in worse(dice, window, count)]
    moves += worse(dice, 1, 0)
    return script(dice, moves, [target] * len(moves), window)


def one_window(dice: Dice) -> Case:
    window = dice.roll(2, 4)
    accepted = dice.pick([0, 0, window - 1, window])
    return windows(dice, window, [accepted], dice.pick([0.3, 0.4]))


def there_and_back(dice: Dice) -> Case:
    """The second window just misses the target, on the other side from the first."""
    window = dice.roll(2, 3)
    if dice.roll(0, 1):
        return windows(dice, window, [0, window - 1, dice.roll(0, window)], 0.4)
    return windows(dice, window, [window, 1, dice.roll(0, window)], 0.6)


def with_harmless(dice: Dice) -> Case:
    case = there_and_back(dice)
    for delta in 0, -dice.roll(1, 5):
        case["moves"].insert(dice.roll(0, case["window"] - 1), (delta, True))
        case["targets"].append(case["targets"][0])
    return case


def on_target(dice: Dice) -> Case:
    window = dice.pick([2, 4])
    exact = dice.roll(1, window - 1)  # halves and quarters have no floating-point dust
    return windows(dice, window, dice.shuffled([exact, dice.pick([0, window])]), exact / window)


def moving_target(dice: Dice) -> Case:
    """The target crosses the share at the very step that fills a window, and then crosses back."""
    case = windows(dice, 2, [1, 1], 0)
    high, low = dice.pick([0.9, 0.8, 0.7]), dice.pick([0.1, 0.2, 0.3])
    one, other = dice.shuffled([high, low])
    return case | {"targets": [one, other, one, one, other]}


def any_ending(dice: Dice) -> Case:
    window = dice.roll(2, 3)
    hot = dice.roll(0, 1)
    moves = [move for _ in range(3) for move in worse(dice, window, hot * window)]
    moves = moves[: len(moves) - dice.pick([0, 1, window])]
    return script(dice, moves, [0.4] * len(moves), window)


TASK = Task(
    "A thermostat",
    15,
    Form("the last temperature, a number such as 4.0", float),
    [
        Part(
            "Cooler or warmer",
            one_window,
            temperatures,
            {
                "backwards": "warms when it should cool, and cools when it should warm.",
                "never warms": "cools, but never warms.",
                "late": "waits for one worse move too many before it looks at the share.",
                "first given": "works out the new temperatures, but always gives step the first.",
            },
            count=10,
        ),
        Part(
            "Each window starts afresh",
            there_and_back,
            temperatures,
            {
                "all so far": "takes the share of all the worse moves so far, not of this window.",
                "accepted kept": "does not set the count of accepted moves back to 0.",
                "one window": "changes the temperature after the first window only. Start counting"
                " again from 0 after each one.",
            },
            count=10,
        ),
        Part(
            "Better and level moves",
            with_harmless,
            temperatures,
            {
                "level": "counts a level move as a worse one.",
                "every move": "counts every move, not only the worse ones.",
                "all accepted": "counts better and level moves among the accepted ones.",
            },
            count=10,
        ),
        Part(
            "Exactly on target",
            on_target,
            temperatures,
            {
                "tie cools": "cools when the share equals the target.",
                "tie warms": "warms when the share equals the target.",
            },
            count=10,
        ),
        Part(
            "A target that moves",
            moving_target,
            temperatures,
            {"first target": "compares every share with the first target."},
            count=10,
        ),
        Part(
            "The number of steps, and the result",
            any_ending,
            ending,
            {
                "last used": "returns the temperature of the last step, without the change that"
                " may follow it.",
                "unfinished": "also changes the temperature for a last window that is not full.",
                "extra step": "takes one step too many.",
            },
            count=10,
        ),
    ],
    mistakes={"schedule": "cools after every step, whatever was accepted."},
    observe=observe,
)
