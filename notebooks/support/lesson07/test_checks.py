"""Lesson 07's checks name the typical mistakes, and accept right answers however written."""

import numpy as np
import pytest

from fjsp_teach.coding import makespans
from fjsp_teach.course.exercises import check
from fjsp_teach.solvers import exchange, reverse


def climber(move=exchange, stale=False, seeded=True, iterations=10**9, size=10, one_by_one=False):
    def solver(shop, search):
        first = search.sample(1)[0]
        search.evaluate(first)
        yield
        rng = search.rng if seeded else np.random.default_rng()
        for _ in range(iterations):
            places = rng.integers(shop.n_operations, size=(size, 2))
            tries = (move(first if stale else search.best, i, j) for i, j in places)
            for batch in tries if one_by_one else [list(tries)]:
                search.evaluate(batch)
            yield

    return solver


def keeps_its_own_books(shop, search):
    while True:
        makespans(shop, search.sample(10))
        yield


def never_yields(shop, search):
    while True:
        search.evaluate(search.sample(10))


def has_no_best_yet(shop, search):
    yield search.evaluate(search.best)


def takes_the_table_for_a_beetle(shop, search):
    first = search.sample(1)
    search.evaluate(first)
    yield
    search.evaluate(exchange(first, 3, 5))


def test_a_crash_shows_its_line():
    assert "exchange(first, 3, 5)" in check("07-climber", takes_the_table_for_a_beetle).case


@pytest.mark.parametrize(
    ("exercise", "answer"),
    [
        ("07-by-hand", np.array([47.0, 56, 45, 49])),
        ("07-climber", climber()),
        ("07-climber", climber(one_by_one=True)),
        ("07-count", lambda n, steps, iterations: n * (1 + iterations + iterations * steps)),
        ("07-rescue", {"temperature": 0, "steps": 9, "population": 100}),
    ],
)
def test_right(exercise, answer):
    assert check(exercise, answer).status == "right"


@pytest.mark.parametrize(
    ("exercise", "answer", "said"),
    [
        ("07-by-hand", [49, 56, 45, 49], "A does not end at 49. Δ is measured from"),
        ("07-by-hand", [47, 52, 45, 49], "can accept a worse neighbour"),
        ("07-by-hand", [47, 56, 48, 49], "always accepted"),
        ("07-by-hand", [47, 56, 45, 50], "only if it is better"),
        ("07-by-hand", 47, "four makespans"),
        ("07-climber", keeps_its_own_books, "never calls search.evaluate"),
        ("07-climber", takes_the_table_for_a_beetle, "a table with one row"),
        ("07-climber", never_yields, "no yield"),
        ("07-climber", has_no_best_yet, "no best position until"),
        ("07-climber", climber(iterations=1), "stopped before its budget"),
        ("07-climber", climber(size=1), "ten neighbours for each yield"),
        ("07-climber", climber(stale=True), "Read search.best afresh"),
        ("07-climber", climber(move=reverse), "two genes exchanged"),
        ("07-climber", climber(seeded=False), "search.rng"),
        ("07-count", lambda n, steps, its: its * n * (1 + steps), "first population, which"),
        ("07-count", lambda n, steps, its: n + its * n * steps, "left out the DBO move"),
        ("07-count", lambda n, steps, its: n + its * n * 2 * steps, "not one in each step"),
        ("07-rescue", {"steps": 9}, "too hot"),
        ("07-rescue", {"evaluations": 10**6}, "Leave evaluations out"),
        ("07-rescue", {"population": 10}, "Leave population out"),
        ("07-rescue", {"temperature": "fit"}, "as a number"),
        ("07-rescue", {"temprature": 1}, "Did you mean 'temperature'"),
    ],
)
def test_wrong(exercise, answer, said):
    feedback = check(exercise, answer)
    assert feedback.status == "wrong" and said in feedback.text
