"""Choosing each shop's setting on shops of other families."""

from collections.abc import Sequence
from typing import TypeVar

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task

#: Each shop's best makespan. With different primes, two mean gaps are never equal by accident.
ALIKE = (101, 103, 107, 109, 113, 127)
SMALL, LARGE = (23, 29, 31), (401, 601, 809)
EXACT = (32, 64, 64, 128)  # gaps from these carry no rounding error, so a tie is a tie

Cell = TypeVar("Cell")


def _table(dice: Dice, bests: Sequence[int], settings: int, widest: int = 20) -> list[list[int]]:
    """The settings take turns to be best, so that no one choice suits every shop."""
    winners = dice.shuffled(range(settings))
    table = []
    for shop, best in enumerate(bests):
        excesses = dice.shuffled(range(1, widest + 1))[: settings - 1]
        row = [best + excess * max(1, best // 100) for excess in excesses]
        row.insert(winners[shop % settings], best)
        table.append(row)
    return table


def _settings_in(order: list[int], rows: Sequence[Sequence[Cell]]) -> list[list[Cell]]:
    return [[row[setting] for setting in order] for row in rows]


def _unrelated(table: Sequence[Sequence[int | None]]) -> Case:
    return {"table": table, "families": list("ABCDEF"[: len(table)])}


def alike(dice: Dice) -> Case:
    return _unrelated(_table(dice, ALIKE[: dice.roll(3, 4)], dice.roll(3, 4)))


def _from_percents(dice: Dice, bests: Sequence[int], percents: list[list[int]]) -> list[list[int]]:
    percents = _settings_in(dice.shuffled(range(len(percents[0]))), percents)
    return [
        [best + best * percent // 100 for percent in row]
        for best, row in zip(bests, percents, strict=True)
    ]


def _uneven(dice: Dice) -> list[list[int]]:
    """One setting is fair everywhere. Another is the best on large shops and poor on the small."""
    bests = [dice.pick(SMALL), *LARGE[:2]]
    percents = [[dice.roll(32, 36), dice.roll(80, 85), 0]]
    percents += [[dice.roll(33, 37), 0, dice.roll(90, 95)] for _ in bests[1:]]
    return _from_percents(dice, bests, percents)


def _with_outlier(dice: Dice) -> list[list[int]]:
    """A hopeless setting on one shop must not shrink that shop's other gaps."""
    percents = [[0, dice.roll(30, 35), 150], [dice.roll(20, 24), 0, 25], [0, dice.roll(5, 9), 30]]
    return _from_percents(dice, LARGE, percents)


def small_and_large(dice: Dice) -> Case:
    if dice.roll(0, 2):
        return _unrelated(dice.shuffled(dice.pick([_uneven, _with_outlier])(dice)))
    bests = [*SMALL[: dice.roll(1, 2)], *LARGE[: dice.roll(2, 3)]]
    return _unrelated(_table(dice, dice.shuffled(bests), 3))


def related(dice: Dice) -> Case:
    names = dict(zip("ABC", dice.shuffled(["L1", "L12", "L2"]), strict=True))
    pattern = dice.shuffled(dice.pick(["AABB", "AABC", "AAABB", "AABBC", "AABBCC"]))
    families = [names[letter] for letter in pattern]
    return {"table": _table(dice, ALIKE[: len(families)], 3), "families": families}


def tied(dice: Dice) -> Case:
    """Two settings are the best on every shop but one, where they are poor and unequal."""
    shops, order = dice.roll(3, 4), dice.shuffled(range(3))
    rows = [[best, best, best + dice.roll(1, 3)] for best in EXACT[1:shops]]
    odd = EXACT[0]
    rows.append([odd + dice.roll(9, 12), odd + dice.roll(5, 8), odd])
    return _unrelated(_settings_in(order, dice.shuffled(rows)))


def _one_failure(dice: Dice) -> Case:
    """A setting fails once, and is otherwise best. Its rival's gaps lie on either side of 1.

    One is just above 1. The other is just below it, or else tiny.
    """
    small, large = dice.pick(ALIKE), dice.pick(LARGE)
    below = dice.pick([2, large * dice.roll(90, 97) // 100])
    rows: list[list[int | None]] = [[None, dice.pick(SMALL)], [large, large + below]]
    rows.append([small, 2 * small + dice.roll(3, 9)])
    order = dice.shuffled(range(2))
    return _unrelated(_settings_in(order, dice.shuffled(rows)))


def failures(dice: Dice) -> Case:
    if dice.roll(0, 1):
        return _one_failure(dice)
    table: list[list[int | None]] = []
    bests = dice.shuffled([*SMALL[:2], *LARGE[:2]])[: dice.roll(3, 4)]
    for shop, row in enumerate(_table(dice, bests, 3, widest=5)):
        table.append(list(row))
        if shop == 0 or dice.roll(0, 2):
            table[-1][dice.pick([s for s in range(3) if row[s] != min(row)])] = None
    return _unrelated(dice.shuffled(table))


TASK = Task(
    "Tuning when shops are few",
    15,
    Form("a list with the index of a setting for each shop, such as [1, 1, 0]", [int]),
    [
        Part(
            "A shop has no say in its own setting",
            alike,
            slips={
                "from one": "numbers the settings from 1. Their indices start at 0.",
                "highest": "chooses the highest mean gap. The lowest is the best.",
            },
            count=10,
        ),
        Part(
            "Small and large shops",
            small_and_large,
            slips={
                "hours": "compares makespans, not gaps, so the large shops decide.",
                "divisor": "divides by the setting's own makespan. Divide by the shop's best.",
                "one best": "measures gaps from the best makespan of the whole table."
                " Each shop has its own best.",
            },
        ),
        Part(
            "Families",
            related,
            slips={"relatives": "leaves out the shop itself, but not the rest of its family."},
            count=10,
        ),
        Part("Equal mean gaps", tied, slips={"last": "gives a tie to the highest index."}, count=8),
        Part(
            "Failed runs",
            failures,
            slips={
                "skipped": "leaves failed runs out of the mean, which flatters a setting that"
                " fails. Each counts as a gap of 1.",
                "free": "makes a failed run look as good as the shop's best run."
                " The best run must have a gap of 0, and a failed run a gap of 1.",
                "per cent": "makes a failed run look hardly worse than the shop's best run."
                " Its gap of 1 means 100%, so keep the other gaps as fractions.",
                "harsh": "weighs a failed run too heavily against the other gaps."
                " It counts as 1, just as a makespan of twice the shop's best does.",
            },
            count=20,
        ),
    ],
    mistakes={
        "hindsight": "tunes on all the shops, so each has a say in its own setting.",
        "own": "tunes on the shop's own family. Those are the shops to leave out.",
    },
)
