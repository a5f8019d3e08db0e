"""Beetles for the cases of all five tasks. A beetle names a job once for each of its operations."""

from fjsp_teach.course.marking.cases import Dice
from fjsp_teach.course.marking.forms import Form

Beetle = list[int]

BEETLE = Form("a list of job numbers, such as [1, 0, 2, 0]", [int])
FIRST_PLACE = (
    "gives all of a job's operations the place of its first one, as list.index(job) does."
    " Tell them apart with operations()."
)


def single(dice: Dice, least: int, most: int) -> Beetle:
    """Every job has one operation."""
    return dice.shuffled(range(dice.roll(least, most)))


def repeating(dice: Dice, least: int, most: int) -> Beetle:
    """Three jobs, with nearly the same number of operations each."""
    return dice.shuffled([place % 3 for place in range(dice.roll(least, most))])


def unlike(dice: Dice, beetle: Beetle) -> Beetle:
    """Another order of the same operations, which starts with another job."""
    rest = list(beetle)
    first = dice.pick([job for job in beetle if job != beetle[0]])
    rest.remove(first)
    return [first, *dice.shuffled(rest)]
