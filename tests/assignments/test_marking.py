"""The shared machinery: the guard, shrinking, budgets and reports."""

import gc
import importlib
import sys

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fjsp_teach as ft
from fjsp_teach.coding import decode as renamed
from fjsp_teach.coding import gene_jobs
from fjsp_teach.course.marking import Budget, Dice, Marker, Wrong, equals, random_plan, random_shop
from fjsp_teach.course.marking.cases import _simpler
from fjsp_teach.course.marking.judges import show
from fjsp_teach.feedback.calling import call

SHOP, GENES = ft.load("trap"), [1, 2, 3, 4]


def lists(dice):
    return {"numbers": dice.several(lambda: dice.roll(0, 100), 0, 20)}


def earned(answer, seed=None):
    marker = Marker(answer, seed)
    marker.part(5, "Sums", lists, equals(sum), "Add them all.")
    return marker.earned


def swallowing():
    try:
        renamed(SHOP, "not genes")
    except BaseException:
        return


@pytest.mark.parametrize(
    "borrow",
    [
        lambda: ft.decode(SHOP, GENES),
        lambda: renamed(SHOP, GENES),
        lambda: importlib.import_module("fjsp_teach.coding").trace(SHOP, GENES),
        lambda: list(map(renamed, [SHOP], [GENES])),
        swallowing,
        lambda: call(renamed, SHOP, GENES),
        lambda: Wrong("An answer may not write its own feedback."),
    ],
)
def test_the_guard_sees_a_call_however_it_is_made(borrow):
    assert earned(lambda numbers: (borrow(), sum(numbers))[1]) == 0


def test_the_guard_allows_the_model_and_leaves_nothing_behind():
    def answer(numbers):
        ft.violations(ft.Schedule(SHOP, [])), gene_jobs(SHOP), ft.decode
        return sum(numbers)

    before = sys.getprofile()
    assert earned(answer) == 5
    assert sys.getprofile() is before


def test_the_kits_garbage_is_not_taken_for_a_call():
    dice = Dice()
    dice.roll(5, 9), dice.roll(5, 9)
    cycle = [_simpler(dice)]
    next(cycle[0]), cycle.append(cycle)  # a generator of the kit's, left half done
    holder = [cycle]
    del cycle
    marker = Marker(lambda: holder.clear() or bool(gc.collect()))
    marker.examples(1, "Collects", "", [(True,)])
    assert marker.earned == 1


def test_borrowing_in_a_later_part_forfeits_the_earlier_ones():
    marker = Marker(lambda n: n or renamed(SHOP, GENES))
    marker.examples(1, "First", "n", [(1, 1)])
    assert marker.earned == 1
    marker.examples(1, "Second", "n", [(0, 0)])
    assert marker.earned == 0


def test_a_failure_shrinks_to_the_smallest_case(capsys):
    assert earned(lambda numbers: sum(n for n in numbers if n < 40)) == 0
    assert "numbers = [40]\n" in capsys.readouterr().out


def test_a_hidden_test_gives_no_case_away(capsys):
    def answer(numbers):
        print("Feedback:", numbers)
        raise KeyError(numbers)

    assert earned(answer, seed=1) == 0
    said = capsys.readouterr().out
    assert said == "Feedback: Sums: 0 of 5. Your code raised KeyError.\n"


@pytest.mark.parametrize(("seed", "shown"), [(None, True), (1, False)])
def test_an_interrupted_test_shows_its_case_unless_it_is_hidden(seed, shown, capsys):
    def answer(numbers):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        earned(answer, seed)
    assert ("numbers = [" in capsys.readouterr().out) == shown


def test_a_new_seed_gives_new_cases_and_the_same_seed_the_same():
    seen = [[], [], []]
    for cases, seed in zip(seen, (1, 1, 2), strict=True):
        earned(lambda numbers, cases=cases: cases.append(numbers) or sum(numbers), seed)
    assert seen[0] == seen[1] != seen[2]


@given(st.lists(st.integers(0, 20), max_size=80))
def test_any_throws_make_a_feasible_plan_that_can_be_typed_back_in(throws):
    dice = Dice(throws=throws)
    shop = random_shop(dice, release=True, downtime=True, durations=(0, 1, 5))
    plan = ft.Schedule(shop, random_plan(dice, shop))
    assert ft.violations(plan) == []
    assert eval(show(plan)) == plan


def test_a_budget_counts_and_refuses():
    budget = Budget(SHOP, 11)
    assert budget.cost(GENES) == budget.schedule(GENES).makespan == renamed(SHOP, GENES).makespan
    assert (budget.used, budget.left) == (11, 0)
    with pytest.raises(Wrong, match="more evaluations"):
        budget.cost(GENES)
