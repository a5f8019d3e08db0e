"""Figures that stand in prose. Each sentence is found by its words, and `{}` marks a figure."""

import re

import fjsp_teach as ft
from fjsp_teach.experiments.table_3 import mean_makespans, scored_readings, table_3
from tools.reproduce.stored import Stored

_FIGURE = r"\d(?:[\d,.]*\d)?"


def filled(text: str, sentence: str, *figures: str) -> str:
    """A line may break at any space. The words must occur, so that no figure is lost sight of."""
    words = [r"\s+".join(map(re.escape, piece.split(" "))) for piece in sentence.split("{}")]
    pattern = _FIGURE.join(f"({piece})" for piece in words)

    def rewritten(found: re.Match[str]) -> str:
        return "".join(a + b for a, b in zip(found.groups(), [*figures, ""], strict=True))

    text, count = re.subn(pattern, rewritten, text)
    if not count:
        raise ValueError(f"{sentence!r} is gone: reword it in tools/reproduce/sentences.py too")
    return text


def by_page(stored: Stored) -> dict[str, list[tuple[str, ...]]]:
    """Each sentence, followed by its figures."""
    mk, literal, factory = stored.mk, stored.literal, stored.factory

    def p_value(*methods: str) -> str:
        return f"{mk.only(methods=methods).rank_tests(by_shop=False)['p'].item():.3f}"

    optimum = f"{ft.known_bounds(ft.load('factory'))[1]:g}"
    usual, long = stored.spent(mk, "dbo-sa"), stored.spent(literal, "dbo-sa-literal")
    mk10 = mean_makespans(literal)["dbo-sa-literal"]["mk10"] / table_3()["DBO+SA"]["mk10"] - 1
    dispatched = f"{factory.summary()['mean']['factory', 'dispatch']:.0f}"
    return {
        "docs/results.md": [
            ("test across the shops, p = {})", p_value("dbo-keys", "random")),
            ("keys beat `dbo-sa` (p = {})", p_value("dbo-keys under annealing", "dbo-sa")),
            ("which is {} evaluations for DBO", stored.spent(mk, "dbo, half budget")),
            ("MK10 stays {}% off", f"{100 * abs(mk10):.0f}"),
            ("`earliest-start` and {} evaluations", long),
            (" at {} evaluations", usual),
            ("Every search has {} evaluations", stored.spent(factory, "dbo-sa")),
            ("iterations take {}.", stored.spent(factory, "dbo-sa-literal")),
            ("The optimum is [{} h]", optimum),
        ],
        "docs/method.md": [
            ("Every iteration, to {} |", f"{stored.mk03['final_temperature']:.0f}"),
            ("100 iterations | {} | {} |", usual, long),
            ("[a grid of {}]", str(len(scored_readings()))),
        ],
        "docs/data.md": [("Its optimum is {} h", optimum)],
        "docs/performance.md": [("the dispatcher's {} h", dispatched)],
    }
