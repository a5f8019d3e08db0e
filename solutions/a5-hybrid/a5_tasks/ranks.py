"""An exact rank test over several shops.

One part alone looks at the p-value, and the others at the counts behind it. The observed total is
always exactly as far out as itself, so `>` for `>=` changes every p-value that there is.
"""

from collections.abc import Callable
from typing import Any

from fjsp_teach.course.marking.cases import Case, Dice
from fjsp_teach.course.marking.forms import Form, has_shape
from fjsp_teach.course.marking.task import Part, Task

Runs = list[int | None]
SIZES = ((1, 2), (2, 1), (2, 2), (1, 3), (3, 1), (2, 3), (3, 2))


def _is_tally(value: Any) -> bool:
    return isinstance(value, dict) and has_shape([*value, *value.values()], [float])


def counts(result: Any) -> dict[str, Any]:
    observed, ways, _ = result
    return {"observed": observed, "ways": {t: ways[t] for t in sorted(ways) if ways[t]}}


def summary(result: Any) -> dict[str, Any]:
    observed, ways, _ = result
    return {
        "observed": observed,
        "ways[observed]": ways.get(observed, 0),
        "sum of all the ways": sum(ways.values()),
    }


def p_value(result: Any) -> dict[str, Any]:
    return counts(result) | {"p": result[2]}


def _makespans(dice: Dice) -> list[int]:
    least = 10 * dice.roll(2, 20)
    return [least + extra for extra in dice.shuffled(range(9))]


def _distinct(dice: Dice, runs: int) -> Runs:
    return [*_makespans(dice)[:runs]]


def _with_ties(dice: Dice, runs: int) -> Runs:
    makespans = _distinct(dice, runs - 1)
    makespans.append(dice.pick(makespans))
    if runs > 3 and dice.roll(0, 1):
        makespans[0] = makespans[-1]
    if dice.roll(0, 4) == 4:  # failed runs are equal too
        makespans = [None if run == makespans[-1] else run for run in makespans]
    return dice.shuffled(makespans)


def _with_failure(dice: Dice, runs: int) -> Runs:
    scale = dice.pick([1, 1000])  # so that 999 or 9999 cannot stand in for infinity
    return dice.shuffled([run and scale * run for run in [*_distinct(dice, runs - 1), None]])


def studies(
    makespans: Callable[[Dice, int], Runs], least: int = 2, most: int = 2, first_size: int = 0
) -> Callable[[Dice], Case]:
    def make(dice: Dice) -> Case:
        a, b = [], []
        for _ in range(dice.roll(least, most)):
            ours, theirs = dice.pick(SIZES[first_size:])
            runs = makespans(dice, ours + theirs)
            a.append(runs[:ours])
            b.append(runs[ours:])
        return {"a": a, "b": b}

    return make


def for_p_values(dice: Dice) -> Case:
    """Only equal makespans make the two tails differ. They are rare, to keep the parts apart."""
    if dice.roll(0, 4) != 3:
        return studies(_distinct)(dice)
    first, second = _makespans(dice)[0], _makespans(dice)[0]
    step, (ours, other) = dice.pick([-1, 1]), dice.shuffled([0, 1])
    return {
        "a": [[first], [second + step * ours]],
        "b": [[first + step] * 3, [second + step * other, second + step * 2]],
    }


TASK = Task(
    "One exact test for many shops",
    25,
    Form(
        "(observed, ways, p), with ways as a dict, such as (2, {2: 1, 3: 2, 4: 1}, 0.5)",
        (float, _is_tally, float),
    ),
    [
        Part(
            "Ranks and ways, shop by shop",
            studies(_distinct),
            counts,
            {
                "from zero": "starts the ranks at 0. The shortest makespan has rank 1.",
                "itself": "counts a makespan as shorter than itself, so every rank is too high.",
                "longest": "gives rank 1 to the longest makespan, not to the shortest.",
                "of b": "adds up the ranks of b, not those of a.",
                "choose b": "chooses as many ranks as b has runs. Choose as many as a has.",
                "overwrites": "overwrites a total's count when it meets that total again."
                " Add to it.",
                "ones": "adds 1 to a new total's count, however many ways led to the old total."
                " Add all of those ways.",
                "last shop": "gives only the last shop's ranks as `observed`. Add up all shops.",
                "shares": "puts shares in `ways`. It must hold counts.",
            },
            count=6,
        ),
        Part(
            "Equal makespans",
            studies(_with_ties),
            counts,
            {
                "in order": "gives equal makespans different ranks. They share the mean.",
                "lowest": "gives equal makespans the lowest of their ranks. They share the mean.",
                "highest": "gives equal makespans the highest of their ranks. They share the mean.",
                "merged": "counts two choices as one when their ranks are equal.",
            },
            count=6,
        ),
        Part(
            "Failed runs",
            studies(_with_failure),
            counts,
            {
                "dropped": "leaves failed runs out, which flatters a method that fails.",
                "first": "ranks a failed run first. It comes last.",
            },
            count=6,
        ),
        Part(
            "The p-value",
            for_p_values,
            p_value,
            {
                "strict": "counts only the totals that are further out than the observed one."
                " Those that are just as far out count too: use >=, not >.",
                "lower": "counts only the totals up to the observed one. Count both directions.",
                "one side": "counts only the observed side of the middle. Count both directions.",
                "totals": "counts each total once, however many ways lead to it.",
                "low middle": "puts the middle too low, as k * n / 2 does. Use k * (n + 1) / 2.",
                "rounded": "rounds each shop's share of the middle down. Use /, not //.",
                "doubled": "doubles the smaller tail. With equal makespans the two tails differ,"
                " so count each.",
            },
            count=10,
        ),
        Part("Many shops", studies(_distinct, 11, 12, first_size=5), summary, count=2),
    ],
    mistakes={"pooled": "ranks the runs of all the shops together. Rank each shop by itself."},
    ban=["scipy"],
    seconds=1,
)
