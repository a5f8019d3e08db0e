"""Checks for lesson 08."""

import math
from collections.abc import Callable
from itertools import accumulate
from typing import Any

import numpy as np
import pandas as pd

from fjsp_teach.experiments import Results, load_results, quoted
from fjsp_teach.experiments.statistics import holm
from fjsp_teach.feedback.calling import call
from fjsp_teach.feedback.wrong import Wrong
from fjsp_teach.plots.tables import html_table

from .ablations import comparisons


def share_of_wins(function: Callable[..., Any]) -> str:
    cases = [([5], [7]), ([7], [5]), ([5], [5]), ([5, 8], [6, 9]), ([5, 7, 9], [7, 8])]
    cases += [([1, 2], [3, 4, 5]), ([123, 126, 124, 126], [125, 126, 128])]
    for a, b in cases:
        got, scores = float(call(function, a, b)), (np.sign(np.subtract.outer(b, a)).T + 1) / 2
        if math.isclose(got, scores.mean()):
            continue
        slips = [
            (1 - scores.mean(), "That is b's share. The run with the shorter makespan wins."),
            ((scores == 1).mean(), "You count a tie as a loss. It is half a win."),
            ((scores > 0).mean(), "You count a tie as a win. It is half a win."),
            (scores.sum(), "That is the number of wins. Divide it by the number of meetings."),
            (100 * scores.mean(), "Give a share from 0 to 1, not a percentage."),
            (scores.diagonal().mean(), "Each run of a must meet every run of b, not just one."),
            (scores.sum() / (len(a) + len(b)), "There are len(a) * len(b) meetings."),
        ]
        named = (words for value, words in slips if math.isclose(got, value))
        rows = [[f"a: {x}", *(f"{s:g}" for s in row)] for x, row in zip(a, scores, strict=True)]
        raise Wrong(
            next(named, "The share should be the mean of the table below."),
            f"a = {a}, b = {b}: you gave {got:g}, and the share is {scores.mean():g}.",
            html_table(["", *(f"b: {y}" for y in b)], rows, "What a scores in each meeting"),
        )
    return "A share of 0.5 means that the methods are level. The kit's tables call it wins."


def corrected(function: Callable[..., Any]) -> str:
    cases = [[0.03], [0.01, 0.04], [0.04, 0.01], [0.03, 0.04], [0.6, 0.7], [0.2, 0.001, 0.02]]
    for p in [*cases, [0.02, 0.3, 0.02, 0.004, 0.021]]:
        got, right = np.array(list(call(function, p)), float), holm(np.array(p))
        case = f"p = {p}: you gave {got.round(6).tolist()}, not {right.round(6).tolist()}."
        if got.shape != right.shape:
            raise Wrong("Return one corrected value for each p-value.", case)
        if np.allclose(got, right):
            continue
        n, places = len(p), np.argsort(np.argsort(p))
        products = np.sort(p) * np.arange(n, 0, -1)
        rising = np.array(list(accumulate(products, max)))
        slips: list[tuple[Any, str]] = [
            (p, "These are not corrected yet."),
            (np.sort(right), "The values are right, but put them back in the order given."),
            (rising[places], "A chance cannot be more than 1."),
            (products[places], "No value may be less than that of a smaller p-value (step 3)."),
            (np.multiply(p, n), "That is Bonferroni's correction. Only the smallest gets n."),
            (p * np.arange(n, 0, -1), "Sort first: the smallest p-value is multiplied by n."),
            (p * (places + 1), "The factors run the wrong way: the smallest p-value gets n."),
            (p * (n - 1 - places), "The factors run from n down to 1, not from n - 1 down to 0."),
        ]
        named = (words for value, words in slips if np.allclose(got, value))
        rows = zip(
            np.sort(p), range(n, 0, -1), products.round(6), np.sort(right).round(6), strict=True
        )
        table = html_table(["p, sorted", "factor", "product", "corrected"], rows)
        raise Wrong(next(named, "Follow the steps through this table."), case, table)
    return "Now the chance of even one false winner among all the tests is at most 0.05."


def signed_ranks(answer: Any) -> str:
    if not isinstance(answer, dict) or answer.keys() != {"W", "p"}:
        raise Wrong("Keep the dict's two keys, 'W' and 'p'.")
    if answer["W"] is ...:
        raise NotImplementedError
    if answer["W"] != 1.5:
        slips = {
            8.5: "That is the sum of the other ranks. W adds those of the shops where A is worse.",
            1: "Two differences have the same size. They share the mean of their two ranks.",
            2: "Two differences have the same size. They share the mean of their two ranks.",
            2.5: "A shop with a difference of 0 is left out before you rank.",
            4: "Rank the sizes, without their signs, and give rank 1 to the smallest.",
            3.5: "Rank 1 goes to the smallest size, not to the largest.",
        }
        advice = "Subtract in each column, leave out the 0, and rank the sizes of the rest."
        raise Wrong(f"W is not {answer['W']}. {slips.get(answer['W'], advice)}")
    if answer["p"] is ...:
        raise Wrong("W is right. Now fill in 'p' as well.")
    if not math.isclose(answer["p"], 6 / 16, abs_tol=0.006):
        slips = {
            3 / 16: "Count both directions: a large W is as lopsided as a small one.",
            4 / 16: "Either of the two shops with rank 1.5 could be the one on which A is worse.",
            2 / 16: "Count the ways that are exactly as lopsided as ours too.",
            37.5: "Give a share from 0 to 1, not a percentage.",
        }
        named = (words for p, words in slips.items() if abs(answer["p"] - p) < 0.006)
        advice = "Four ranks can get their signs in 16 ways. How many are as far from 5 as W is?"
        raise Wrong(f"W is right, but p is not {answer['p']:g}. {next(named, advice)}")
    return "Six of the 16 ways are at least so lopsided. Luck could easily have done this."


def ablation(results: Any) -> str:
    if not isinstance(results, Results):
        if isinstance(results, pd.DataFrame):
            raise Wrong("Give check what compare(...) returns, not one of its tables.")
        raise Wrong("Run your methods with compare(...), and give check what it returns.")
    if len(results.methods) < 2:
        raise Wrong("One method has nothing to be compared with. Add a variant of it.")
    if (seeds := results.table["seed"].nunique()) < 5:
        raise Wrong(f"With runs={seeds}, luck could explain almost any result. Use 5 or more.")
    score = results.overall().iloc[:, 0]
    measure = "mean gap (%)" if results.measure == "makespan" else "mean rank"
    pairs = [
        f"{score[a]:.1f} for {a!r} and {score[b]:.1f} for {b!r}, which differ in {thing}"
        for a, b, thing in comparisons(results)
    ]
    return (
        f"One change at a time, and {seeds} seeds. The {measure}: {'; '.join(pairs)}. Could that"
        " be luck? Ask rank_tests()."
    )


def audit(answer: Any) -> str:
    if not isinstance(answer, dict) or answer.keys() != {"disagree", "impossible"}:
        raise Wrong("Keep the dict's two keys, 'disagree' and 'impossible'.")
    if all(value is ... for value in answer.values()):
        raise NotImplementedError
    best = quoted().pivot(index="shop", columns=["source", "method"], values="best").drop("factory")
    three, four = best["Table 3", "DBO+SA"], best["Table 4", "DBO+SA"]
    lowest, known = best["Table 4"].min(axis=1), load_results("brandimarte").reference
    questions = {
        "disagree": (
            {shop for shop in known if three[shop] != four[shop]},
            "compare DBO+SA's best in Table 3 with its best in Table 4, in both directions",
            lambda shop: f"Table 3 has {three[shop]:g} and Table 4 has {four[shop]:g}.",
        ),
        "impossible": (
            {shop for shop in known if lowest[shop] < known[shop]},
            "look at every method in Table 4, not only at DBO+SA",
            lambda shop: (
                f"Table 4's lowest is {lowest[shop]:g}; the best known is {known[shop]:g}."
            ),
        ),
    }
    for key, (right, advice, figures) in questions.items():
        if answer[key] is ...:
            raise Wrong(f"Now fill in {key!r} as well.")
        names = [answer[key]] if isinstance(answer[key], str) else answer[key]
        given = {str(name).lower() for name in names}
        for name in sorted(given - right):
            if name not in known:
                raise Wrong(f"Give names of shops, such as 'mk01'. {name!r} is not one of them.")
            raise Wrong(f"{name} does not belong under {key!r}.", figures(name))
        if given != right:
            raise Wrong(f"{key!r} lacks {len(right - given)} of its shops: {advice}.")
    return (
        "Neither check needed a single run. Make both on your own tables before you hand them in."
    )


CHECKS = {
    "08-wins": share_of_wins,
    "08-holm": corrected,
    "08-signed-ranks": signed_ranks,
    "08-ablation": ablation,
    "08-audit": audit,
}
