"""What the cases of several tasks are made of."""

from itertools import combinations

from fjsp_teach.course.marking.cases import Dice
from fjsp_teach.shop import Instance

BACKWARDS = "reads the travel table the wrong way round. The way from a to b is travel[a][b]."
FROM_M1 = "makes a job travel to its first machine. It is there at time 0."


def travel_table(
    dice: Dice, machines: int, least: int, most: int, *, one_way: bool
) -> list[list[int]]:
    """With `one_way`, no journey takes as long as the journey back. Without, every one does."""
    table = [[0] * machines for _ in range(machines)]
    for a, b in combinations(range(machines), 2):
        table[a][b] = table[b][a] = dice.roll(least, most)
        if one_way:
            origin, goal = dice.shuffled([a, b])
            table[origin][goal] += dice.roll(2, 3)
    return table


def shop_of(jobs: list[list[dict[int, int]]], machines: int) -> Instance:
    return Instance(jobs, machine_names=[f"M{number + 1}" for number in range(machines)])
