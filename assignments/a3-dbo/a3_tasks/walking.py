"""Roll, dance and forage as swaps of neighbours, towards a landmark or away from it."""

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.task import Part, Task, left_unchanged

from .beetles import BEETLE, FIRST_PLACE, Beetle, single


def _case(x: Beetle, landmark: Beetle, away: bool, draws: list[float]) -> Case:
    return {"x": x, "landmark": landmark, "away": away, "draws": draws}


def _cut(dice: Dice, beetle: Beetle) -> Beetle:
    """The halves change places, so at least four pairs are reversed. Each half is shuffled."""
    half = len(beetle) // 2
    return dice.shuffled(beetle[half:]) + dice.shuffled(beetle[:half])


def towards(dice: Dice) -> Case:
    x = single(dice, 4, 7)
    return _case(x, _cut(dice, x), False, [0.0] * dice.roll(2, 3))


def leaving(dice: Dice) -> Case:
    x = single(dice, 4, 7)
    return _case(x, _cut(dice, x)[::-1], True, [0.0] * dice.roll(2, 3))


def drawn(dice: Dice) -> Case:
    x = single(dice, 6, 8)
    draws = dice.several(lambda: dice.pick([0.95, 0.85, 0.65, 0.45, 0.35, 0.15]), 3, 5)
    return _case(x, _cut(dice, x), False, draws)


def whole_jobs(dice: Dice) -> Case:
    """The first step puts two operations of one job side by side, and the walk must pass them.

    No such pair lies before that first swap, so all ways of using a stale order look alike.
    """
    a, b, c = dice.shuffled(range(3))
    rest = dice.shuffled([b, c, *dice.several(lambda: a, 0, 1)])
    return _case([c, a, b, a, c, *rest], [a, b, c, c, a, *rest], True, [0.0] * dice.roll(2, 4))


def too_long(dice: Dice) -> Case:
    """Five operations of three jobs make only eight pairs that can be reversed."""
    a, b, c = dice.shuffled(range(3))
    x, landmark = [c, a, b, *dice.shuffled([a, b])], [a, b, c, *dice.shuffled([a, b])]
    return _case(x, landmark, dice.roll(0, 2) > 0, [0.0] * dice.roll(9, 10))


TASK = Task(
    "Roll, dance and forage",
    20,
    BEETLE,
    [
        Part(
            "Towards the landmark",
            towards,
            slips={
                "stale": "finds the useful swaps from the order that x had at the start. After each"
                " step, both the operations' places and the useful swaps have changed.",
                "first pair": "never looks at swap 0, of the first two places.",
            },
            count=10,
        ),
        Part(
            "Away from the landmark",
            leaving,
            slips={"wrong way": "mixes up towards and away."},
            count=10,
        ),
        Part(
            "The draw chooses the swap",
            drawn,
            slips={
                "rounded": "rounds u * n to the nearest whole number. Round it down, with int.",
                "one short": "multiplies u by n - 1, so it never takes the last useful swap.",
                "first swap": "always takes the first useful swap, whatever the draw.",
                "index": "makes swap number int(u * n), useful or not. That number is an index"
                " into your list of useful swaps.",
            },
            count=10,
        ),
        Part(
            "Jobs with several operations",
            whole_jobs,
            slips={
                "same job": "spends a step on swapping two operations of one job.",
                "stuck": "gets no further once it meets two neighbours of one job. Their swap"
                " changes nothing, and is never useful.",
                "first place": FIRST_PLACE,
            },
            count=10,
        ),
        Part(
            "No useful swap is left",
            too_long,
            slips={"last pair": "never looks at the swap of the last two places."},
            count=10,
        ),
        left_unchanged("The arguments are left unchanged", drawn),
    ],
    mistakes={
        "always towards": "walks towards the landmark even when away is True.",
    },
)
