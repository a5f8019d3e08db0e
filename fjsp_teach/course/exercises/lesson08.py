"""Checks for lesson 08."""

import math
from collections.abc import Callable
from itertools import accumulate
from typing import Any

import numpy as np
import pandas as pd

from fjsp_teach.course.feedback.calling import call
from fjsp_teach.course.feedback.wrong import Wrong
from fjsp_teach.experiments import Results, load_results, quoted
from fjsp_teach.experiments.plan import LIMITS
from fjsp_teach.experiments.statistics import holm
from fjsp_teach.plots.tables import html_table
from fjsp_teach.solvers.methods import METHODS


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
            (scores.sum(), "That is the number of wins. Divide it by the number of pairings."),
            (100 * scores.mean(), "Give a share from 0 to 1, not a percentage."),
            (scores.diagonal().mean(), "Each run of a must meet every run of b, not just one."),
            (scores.sum() / (len(a) + len(b)), "There are len(a) * len(b) pairings."),
        ]
        named = (words for value, words in slips if math.isclose(got, value))
        rows = [[f"a: {x}", *(f"{s:g}" for s in row)] for x, row in zip(a, scores, strict=True)]
        raise Wrong(
            next(named, "The share should be the mean of the table below."),
            f"a = {a}, b = {b}: you gave {got:g}, and the share is {scores.mean():g}.",
            html_table(["", *(f"b: {y}" for y in b)], rows, "What a scores in each pairing"),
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


def ablation(results: Any) -> str:
    if not isinstance(results, Results):
        if isinstance(results, pd.DataFrame):
            raise Wrong("Give check what compare(...) returns, not one of its tables.")
        raise Wrong("Run your two methods with compare(...), and give check what it returns.")
    if len(results.methods) != 2:
        raise Wrong(f"Compare exactly two methods. You have {len(results.methods)}.")
    if results.measure != "makespan":
        raise Wrong("A landscape has no machines, so the rule cannot matter there. Use a shop.")
    a, b = (_with_defaults(results.settings[method]) for method in results.methods)
    case = "\n".join(f"{method}: {results.settings[method]}" for method in results.methods)
    changed = sorted(key for key in {*a, *b} if a.get(key) != b.get(key))
    if "rule" not in changed:
        raise Wrong("Both use the same machine rule. Give one of them rule='earliest-start'.", case)
    if {*changed} & {*LIMITS}:
        raise Wrong("The budgets differ. Give the budget to compare, not to a variant.", case)
    if others := [key for key in changed if key != "rule"]:
        raise Wrong(
            f"Besides the rule, you also changed: {', '.join(others)}. If the results differ, you"
            " cannot tell which change did it.",
            case,
        )
    if a["method"] in ("dispatch", "tabu", "cp-sat", "milp", "exhaustive"):
        raise Wrong(f"{a['method']} does not use the decoder, so the rule cannot matter.", case)
    if (seeds := results.table["seed"].nunique()) < 5:
        raise Wrong(f"With runs={seeds}, luck could explain almost any result. Use 5 or more.")
    gaps = results.overall()["gap"]
    figures = " and ".join(f"{gap:.1f}% for {method}" for method, gap in gaps.items())
    return f"One change, one budget, {seeds} seeds. The mean gap is {figures}."


def _with_defaults(settings: dict[str, Any]) -> dict[str, Any]:
    usual = METHODS.get(settings["method"], METHODS["dbo-sa"])
    return {"rule": usual.rule, "repair": "round"} | settings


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
    "08-ablation": ablation,
    "08-audit": audit,
}
