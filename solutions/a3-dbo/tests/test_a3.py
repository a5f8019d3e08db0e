"""Assignment 3's text is true: its examples, its claims, and its model answer's figures."""

import itertools
import re

import numpy as np
import pytest

import fjsp_teach as ft
from assignments import running
from fjsp_teach.course.marking.cases import Dice
from fjsp_teach.course.tasks.a3 import TASKS, sharing
from fjsp_teach.grading.authoring.masters import read_master

NAME = "a3-dbo"
JOBS = [0, 0, 1, 1, 2, 3]
BEETLES = [list(beetle) for beetle in sorted(set(itertools.permutations(JOBS)))]
SHOP = ft.Instance([[{0: 3}, {1: 2, 2: 4}], [{2: 1}, {0: 2, 3: 2}], [{1: 4, 3: 3}], [{3: 2}]])


@pytest.fixture(scope="module")
def names():
    return running.answers(NAME)


def pairs(count=25):
    dice = Dice(3)
    return [(dice.pick(BEETLES), dice.pick(BEETLES)) for _ in range(count)]


def fewest_swaps(start):
    """To every other beetle, by breadth-first search."""
    found, queue = {tuple(start): 0}, [tuple(start)]
    for beetle in queue:
        for i in range(len(beetle) - 1):
            swapped = (*beetle[:i], beetle[i + 1], beetle[i], *beetle[i + 2 :])
            if swapped not in found:
                found[swapped] = found[beetle] + 1
                queue.append(swapped)
    return found


def test_the_worked_examples_of_the_moves(names):
    assert names["operations"]([0, 1, 0, 2]) == [(0, 0), (1, 0), (0, 1), (2, 0)]
    shop = ft.Instance([[{0: 3}, {1: 2, 2: 4}], [{0: 2, 1: 5, 2: 1}], [{0: 4}]])
    assert names["swaps_apart"](shop, [0, 1, 0, 2], [2, 0, 0, 1]) == (4, 3)
    walk, x = names["walk_by_swaps"], [0, 0, 1, 2]
    path = [walk(x, x, True, [0.3, 0.7, 0.6][:steps]) for steps in (1, 2, 3)]
    assert path == [[0, 1, 0, 2], [0, 1, 2, 0], [0, 2, 1, 0]]
    assert fewest_swaps(x)[0, 2, 1, 0] == 3
    assert walk([0, 2, 1, 0], x, False, [0.9]) == [0, 2, 0, 1]
    assert names["egg_within_reach"]([2, 1, 0, 0], [0, 1, 0, 2], 1) == [1, 0, 2, 0]
    g = [-0.8, 0.3, 2.1, 0.1]
    assert names["steal_agreed"]([1, 2, 0, 0], [0, 1, 0, 2], g, 2) == [1, 0, 2, 0]


def test_the_worked_example_of_the_loop(names):
    A, B, C, D, E = BEETLES[:5]
    script = [C, D, E, C, D], [40, 25, 30, 40, 25]
    seen = sharing.observe(names["swarm_by_success"], [A, B], [30, 34], 2, *script)
    assert seen["behaviour called in each turn"] == [0, 1, 1, 1, 1]
    given = [seen[f"{name} in each turn"] for name in ("x", "x_prev", "worst", "best")]
    assert given == [[A, B, A, D, E], [A, B, A, B, A], [B, B, A, E, E], [A, A, D, D, D]]
    assert (seen["best returned"], seen["wins"], seen["tries"]) == (D, [0, 2], [1, 4])


def test_the_distance_is_the_fewest_swaps_and_each_step_changes_it_by_one(names):
    for a, b in pairs():
        fewest = fewest_swaps(b)
        distance = fewest[tuple(a)]
        assert names["swaps_apart"](SHOP, a, b)[0] == distance
        for steps in range(6):
            there = names["walk_by_swaps"](a, b, False, [0.6] * steps)
            assert fewest[tuple(there)] == max(distance - steps, 0)
        there = names["walk_by_swaps"](a, b, True, [0.6])
        assert there == a or fewest[tuple(there)] == distance + 1


def test_beetles_with_no_reversed_rivals_decode_to_the_same_schedule(names):
    def entries(beetle):
        return sorted(ft.decode(SHOP, np.argsort(np.argsort(beetle, kind="stable")) + 1).entries)

    alike = [
        (a, b) for a, _ in pairs(8) for b in BEETLES if not names["swaps_apart"](SHOP, a, b)[1]
    ]
    assert any(a != b for a, b in alike)
    assert all(entries(a) == entries(b) for a, b in alike)


@pytest.mark.parametrize("reach", [1, 2, 3])
def test_the_egg_is_the_regions_first_beetle_in_the_mothers_order(names, reach):
    operations = names["operations"]
    for x, local in pairs():
        home, wish = operations(local).index, operations(x).index
        region = [
            (list(map(wish, operations(beetle))), beetle)
            for beetle in BEETLES
            if all(abs(home(op) - place) <= reach for place, op in enumerate(operations(beetle)))
        ]
        assert names["egg_within_reach"](x, local, reach) == min(region)[1]


def test_a_thief_can_reach_exactly_the_beetles_on_the_shortest_ways_to_best(names):
    skips = list(itertools.product(range(4), range(4), range(4), range(3), range(2), [0]))
    for x, best in pairs(8):
        from_x, from_best = fewest_swaps(x), fewest_swaps(best)
        between = {b for b in from_x if from_x[b] + from_best[b] == from_x[tuple(best)]}
        assert {tuple(names["steal_agreed"](x, best, g, 1)) for g in skips} == between


def test_only_the_part_on_long_skips_has_any(names):
    source = running.edited(NAME, "thief", "min(skip, len(free) - 1)", "skip")
    own = dict(names)
    exec(source, own)
    for part in TASKS["thief"].parts:
        if part.title != "A skip that is too long":
            for case in part.hidden_cases(1):
                own["steal_agreed"](**case)


def test_the_model_answer_quotes_the_experiment(names, capsys):
    cells = {cell.id: cell.source for cell in read_master(running.master_path(NAME)).cells}
    exec(cells["experiment"], dict(names))
    said = re.sub(" +", " ", capsys.readouterr().out)
    for printed, quoted in [
        ("steal 97 wins in 1436 tries", "1,436 of the 2,000 turns"),
        ("breed 19 wins in 332 tries", "breed 332"),
        ("roll 0 wins in 66 tries\ndance 0 wins", "won only 3 times"),
        ("forage 3 wins", "won only 3 times"),
        ("by success 159 2 1 44.4 [45 43 45 45 44]", "159 evaluations"),
        ("equal shares 318 22 10 44.2 [45 43 44 44 45]", "318 with equal shares"),
        ("43.8 [43 43 45 44 44]", "43.8 for random beetles"),
    ]:
        assert printed in said and quoted in cells["rewards"]
