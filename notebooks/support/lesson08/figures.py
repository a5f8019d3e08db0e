"""Pictures and tables for lesson 08."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.ticker import MaxNLocator

from fjsp_teach.experiments import Results
from fjsp_teach.experiments.table_3 import mean_makespans, scored_readings, table_3
from fjsp_teach.plots.figures import LINE_COLOURS, axes_or_new

if TYPE_CHECKING:
    import pandas as pd


def show_ranks(a: Sequence[float], b: Sequence[float]) -> None:
    """Two methods' runs, all different, on one line of makespans."""
    ax, ordered = axes_or_new(None, 6.5, 1.7), sorted([*a, *b])
    for row, runs in enumerate((a, b)):
        ax.plot(runs, [row] * len(runs), "o", markersize=10, color=LINE_COLOURS[row])
        for x in runs:
            ax.text(x, row - 0.25, f"rank {ordered.index(x) + 1}", ha="center")
    ax.set_yticks([0, 1], ["method A", "method B"])
    ax.set(ylim=(1.4, -0.7), xlabel="makespan")
    ax.margins(x=0.1)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True))
    ax.spines[["top", "right"]].set_visible(False)


def show_pairs(a: Sequence[float], b: Sequence[float]) -> None:
    """Two methods' gaps, shop by shop, and the rank of each difference. No two sizes are equal."""
    ax, sizes = axes_or_new(None, 8, 2.8), sorted(abs(x - y) for x, y in zip(a, b, strict=True))
    rows, right = range(len(a)), 1.08 * max(*a, *b)
    ax.hlines(rows, a, b, color="grey")
    ax.plot(a, rows, "o", markersize=9, color=LINE_COLOURS[0], label="method A")
    ax.plot(b, rows, "s", markersize=8, color=LINE_COLOURS[1], label="method B")
    for row, (x, y) in enumerate(zip(a, b, strict=True)):
        words = f"d = {x - y:+g},  rank {sizes.index(abs(x - y)) + 1}".replace(
            "-", "\N{MINUS SIGN}"
        )
        ax.text(right, row, words, va="center", weight="bold" if x > y else "normal")
    ax.set_yticks(rows, [f"shop {row + 1}" for row in rows])
    ax.set(xlim=(0, right), ylim=(len(a) - 0.5, -0.5), xlabel="mean gap (%)")
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    ax.spines[["top", "right"]].set_visible(False)


def show_ways(totals: Sequence[float], W: float) -> None:
    """A dot for each way to give the ranks their signs, stacked over its total."""
    ax, middle = axes_or_new(None, 8, 1.9), max(totals) / 2
    heights = [totals[:n].count(total) for n, total in enumerate(totals)]
    x, y = np.array(totals), np.array(heights)
    far = abs(x - middle) >= abs(W - middle)
    ax.plot(x[far], y[far], "o", ms=11, color="black", label="at least as lopsided as ours")
    ax.plot(x[~far], y[~far], "o", ms=11, color="grey", mfc="white", label="the other ways")
    ax.set(xlabel="W", xticks=range(int(2 * middle) + 1), yticks=[], ylim=(-0.6, y.max() + 1.8))
    ax.legend(loc="upper center", ncols=2, frameon=False, borderaxespad=0)
    ax.spines[["top", "right", "left"]].set_visible(False)


def show_readings() -> None:
    """Each reading's distance from the two columns of Table 3."""
    scores = scored_readings()
    labels = [
        f"{steps} step{'s' * (steps > 1)},\ncooled each\n{when}"
        for steps, when in zip(scores["steps"], scores["cool_every"], strict=True)
    ]
    by_rule = scores.assign(label=labels).groupby("rule", sort=False)
    rows = [[each["DBO"].iloc[0], *each["DBO+SA"]] for _, each in by_rule]
    ax = axes_or_new(None, 9, 3.3)
    ax.imshow(rows, cmap="Blues_r", vmin=1, vmax=7, aspect="auto")
    for y, row in enumerate(rows):
        for x, distance in enumerate(row):
            colour = "white" if distance < 3.5 else "black"
            ax.text(x, y, f"{distance:.1f}", ha="center", va="center", color=colour)
    ax.axvline(0.5, color="black", linewidth=3)
    ax.set_xticks(range(len(rows[0])), ["DBO\nalone", *dict.fromkeys(labels)], size=9)
    names = [f"earliest {rule}".replace(", ", ", ties: ") for rule, _ in by_rule]
    ax.set_yticks(range(len(rows)), names)
    ax.set_title("Distance from the paper's Table 3 (%). Darker is closer.")


def beside_table_3(stored: Results, literal: Results | None = None) -> "pd.DataFrame":
    """Mean makespans: the paper's Table 3, and our default reading or, if given, the literal."""
    import pandas as pd

    paper, ours = table_3(), mean_makespans(stored)
    dbo, hybrid = ours["dbo, half budget"], ours["dbo-sa"]
    if literal is not None:
        dbo = ours["dbo, half budget, earliest-start"]
        hybrid = mean_makespans(literal)["dbo-sa-literal"]
    table = pd.DataFrame(
        {
            "best known": pd.Series(stored.reference),
            "DBO, quoted": paper["DBO"],
            "DBO, ours": dbo,
            "DBO+SA, quoted": paper["DBO+SA"],
            "DBO+SA, ours": hybrid,
        }
    )
    table.loc["mean gap (%)"] = 100 * (table.div(table["best known"], axis=0) - 1).mean()
    return table.round(1)
