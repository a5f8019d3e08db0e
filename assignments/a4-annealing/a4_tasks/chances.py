"""The exact chance of each plan after some steps of annealing."""

from collections.abc import Sequence

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task, left_unchanged

_NUDGE = 1e-10  # a chance such as 1/32 lies on a tie, where dust would decide the rounding


def rounded(chances: list[float]) -> list[float]:
    return [round(chance + _NUDGE, 4) for chance in chances]


def ring(dice: Dice, temperatures: Sequence[float], *, spread: bool = False) -> Case:
    """Every plan has two neighbours and its own cost. A sure start is on the side of a hill."""
    size = dice.roll(3, 4)
    costs = dice.shuffled(range(10, 16))[:size]
    neighbours = [sorted([(plan - 1) % size, (plan + 1) % size]) for plan in range(size)]
    start = costs.index(sorted(costs)[1])
    chances: list[float] = [int(plan == start) for plan in range(size)]
    if spread:
        chances = dice.shuffled([0.5, 0.3, 0.2, 0][:size])
    return {
        "costs": costs,
        "neighbours": neighbours,
        "chances": chances,
        "temperatures": temperatures,
    }


def one_step(dice: Dice) -> Case:
    return ring(dice, [dice.roll(2, 6)])


def star(dice: Dice) -> Case:
    case = one_step(dice)
    plans = range(len(case["costs"]))
    hub = dice.pick(plans)
    spokes = [plan for plan in plans if plan != hub]
    return case | {"neighbours": [spokes if plan == hub else [hub] for plan in plans]}


def steady(dice: Dice) -> Case:
    return ring(dice, [dice.roll(2, 6)] * dice.roll(2, 4), spread=True)


def cooling(dice: Dice) -> Case:
    return ring(dice, [dice.roll(6, 9), dice.roll(3, 5), 2, 1][: dice.roll(2, 4)])


def cold(dice: Dice) -> Case:
    case = ring(dice, [dice.pick([0, 0, 0.001])], spread=True)
    likeliest = case["chances"].index(0.5)
    case["costs"][likeliest - 1] = case["costs"][likeliest]
    return case


TASK = Task(
    "Annealing without luck",
    20,
    Form("a list with one chance for each plan, such as [0.25, 0.75, 0]", [float]),
    [
        Part(
            "One step",
            one_step,
            rounded,
            {
                "vanishes": "loses the chance of a refused move. The walker then stays where it"
                " is, so the chances must still add up to 1.",
                "uncapped": "uses exp(-delta / T) for better moves too, where it is above 1.",
                "rounded": "rounds the chances to three decimal places. Do not round them.",
            },
            count=10,
        ),
        Part(
            "Different numbers of neighbours",
            star,
            rounded,
            {"their count": "divides by the number of neighbours of the wrong plan."},
            count=10,
        ),
        Part(
            "Several steps",
            steady,
            rounded,
            {
                "last step only": "begins every step from the first chances, not from those of"
                " the step before.",
                "in place": "changes the chances while it is still reading them, so that a walker"
                " can move twice in one step. Fill a new list in each step.",
            },
            count=10,
        ),
        Part(
            "Cooling",
            cooling,
            rounded,
            {"first temperature": "uses the first temperature in every step."},
            count=10,
        ),
        Part(
            "At 0, or very nearly",
            cold,
            rounded,
            {
                "level refused": "refuses a level move when T is 0.",
                "frozen": "refuses every move when T is 0, even a better one.",
            },
            count=10,
        ),
        left_unchanged("Arguments left unchanged", steady),
    ],
    mistakes={
        "tries again": "tries again until a move is accepted. A refused move uses up the step.",
        "descent": "never accepts a worse move.",
    },
)
