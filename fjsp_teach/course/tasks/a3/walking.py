"""Roll, dance and forage as swaps of neighbours, towards a landmark or away from it."""

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.task import Part, Task, left_unchanged
from fjsp_teach.course.tasks.a3.beetles import BEETLE, FIRST_PLACE, Beetle, repeating, single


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
    """The job at the front has two operations side by side, and there is room for every step."""
    first, second, third = dice.shuffled(range(3))
    middle = dice.shuffled([first, second, second])
    last = [third] * dice.roll(1, 2)
    x = [first, first, second, first, *middle, *last]
    landmark = [first, first, second, first, *dice.shuffled(middle), *last]
    return _case(x, landmark, True, [0.0] * dice.roll(3, 6))


def too_long(dice: Dice) -> Case:
    """Five operations of three jobs make only eight pairs that can be reversed."""
    x = repeating(dice, 5, 5)
    return _case(x, dice.shuffled(x), dice.roll(0, 2) > 0, [0.0] * dice.roll(9, 10))


TASK = Task(
    "Roll, dance and forage",
    20,
    BEETLE,
    [
        Part(
            "Towards the landmark",
            towards,
            slips={
                "stale": "lists the useful swaps only once. Each step changes which are useful.",
                "first pair": "never looks at swap 0, of the first two places.",
            },
            count=10,
        ),
        Part("Away from the landmark", leaving, count=10),
        Part(
            "The draw chooses the swap",
            drawn,
            slips={
                "rounded": "rounds u * n to the nearest whole number. Round it down, with int.",
                "one short": "multiplies u by n - 1, so it never takes the last useful swap.",
                "first swap": "always takes the first useful swap, whatever the draw.",
            },
            count=10,
        ),
        Part(
            "Jobs with several operations",
            whole_jobs,
            slips={
                "same job": "spends a step on swapping two operations of one job.",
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
        "wrong way": "mixes up towards and away.",
    },
)
