"""The least climb that leads from a plan to a cheaper one."""

from itertools import pairwise

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task


def landscape(dice: Dice, heights: list[int], *routes: range | list[int]) -> Case:
    """Plans at `heights` above the first, joined along `routes`, then numbered at random."""
    base, number = dice.roll(10, 20), dice.shuffled(range(len(heights)))
    costs = [0] * len(heights)
    neighbours: list[list[int]] = [[] for _ in heights]
    for plan, height in enumerate(heights):
        costs[number[plan]] = base + height
    for route in routes:
        for a, b in pairwise(route):
            neighbours[number[a]].append(number[b])
            neighbours[number[b]].append(number[a])
    return {"costs": costs, "neighbours": [sorted(row) for row in neighbours], "start": number[0]}


def line(dice: Dice, heights: list[int]) -> Case:
    return landscape(dice, heights, range(len(heights)))


def hill(dice: Dice) -> list[int]:
    """Its top is never the first plan on it, so a look at the start's neighbours is not enough."""
    foot = dice.roll(1, 3)
    return [foot, foot + dice.roll(1, 6), *dice.several(lambda: dice.roll(1, 6), 0, 2)]


def one_hill(dice: Dice) -> Case:
    return line(dice, [0, *hill(dice), -dice.roll(1, 4)])


def over_the_top(dice: Dice) -> Case:
    """The ground may fall further, so that the first cheaper plan is not just the cheapest."""
    heights = hill(dice)
    down = [dice.roll(1, max(heights) - 1), -dice.roll(1, 4), -5]
    return line(dice, [0, *heights, *down[: dice.roll(2, 3)]])


def two_passes(dice: Dice) -> Case:
    """A long route and a short one meet before the goal. The long one is usually the lower."""
    long = hill(dice)
    short = max(long) + dice.pick([1, 2, 3, 4, -1])
    heights = [0, *long, dice.roll(1, max(long) - 1), -dice.roll(1, 4), short]
    meeting, top = len(long) + 1, len(heights) - 1
    if short < max(long):  # the lower pass must not be plain to see from the start
        return landscape(dice, [*heights, 1], range(top), [0, top + 1, top, meeting])
    return landscape(dice, heights, range(top), [0, top, meeting])


def two_valleys(dice: Dice) -> Case:
    near = hill(dice)
    return line(dice, [0, *near, -dice.roll(1, 3), max(near) + dice.roll(1, 4), -dice.roll(4, 7)])


def level(dice: Dice) -> Case:
    if dice.roll(0, 4) == 4:
        return line(dice, [0] * dice.roll(5, 7) + [-dice.roll(1, 4)])
    bump = dice.several(lambda: 1, 0, 1)
    return line(dice, [0, *bump, 0, *hill(dice), -dice.roll(1, 4)])


def slope(dice: Dice) -> Case:
    if dice.roll(0, 4) < 3:
        return one_hill(dice)
    heights = [0, *hill(dice), -dice.roll(1, 4)]
    return landscape(dice, heights, [*range(len(heights)), 0])


def shut_in(dice: Dice) -> Case:
    kind = dice.roll(0, 4)
    if kind > 1:
        return one_hill(dice)
    heights = [0, *hill(dice)]
    ring = [*range(len(heights)), 0]
    if kind == 0:
        return landscape(dice, heights, ring)
    return landscape(dice, [*heights, -1, 2], ring, [len(heights), len(heights) + 1])


TASK = Task(
    "How deep is the valley?",
    20,
    Form("a number, such as 3, or math.inf if there is no way out", float),
    [
        Part(
            "A climb of several moves",
            over_the_top,
            slips={
                "from zero": "returns the highest cost on the route, without subtracting the"
                " start's cost.",
                "last plan": "measures the last plan before the cheaper one, not the highest.",
                "goal": "measures the cheaper plan at the end of the route. Keep the highest cost"
                " that you have met on the way.",
            },
            count=12,
        ),
        Part(
            "The lowest of several routes",
            two_passes,
            slips={"fewest moves": "takes the route with the fewest moves, not the lowest route."},
            count=12,
        ),
        Part(
            "Any cheaper plan will do",
            two_valleys,
            slips={"cheapest": "goes on to the cheapest plan of all. Any cheaper plan will do."},
            count=12,
        ),
        Part(
            "Level ground",
            level,
            slips={"level": "stops at a plan that costs the same as the start."},
            count=12,
        ),
        Part(
            "Sometimes no climb is needed",
            slope,
            slips={"negative": "leaves the start out of the route, and so finds a depth below 0."},
            count=12,
        ),
        Part(
            "Sometimes there is no way out",
            shut_in,
            slips={
                "zero": "returns 0 when no cheaper plan can be reached.",
                "top": "returns the highest climb that it tried when no cheaper plan is found.",
            },
            count=12,
        ),
    ],
    mistakes={
        "first move": "looks no further than the start's own neighbours.",
        "steepest": "measures the largest single move uphill, not the height above the start.",
        "total": "adds up all the moves uphill. Only the highest plan on the route counts.",
    },
)
