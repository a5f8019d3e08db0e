"""Figures for lesson 07."""

from typing import TYPE_CHECKING

import numpy as np
from matplotlib import pyplot
from matplotlib.ticker import MaxNLocator

from fjsp_teach.plots.figures import LINE_COLOURS, as_typed

if TYPE_CHECKING:
    import pandas as pd

_STAGES = (
    ("Start", "random beetles", "N evaluations"),
    ("Move (DBO)", "each tries its behaviour,\nand keeps it if better", "N evaluations"),
    ("Anneal (SA)", "each tries a neighbour,\nby the Metropolis rule", "N evaluations"),
    ("Cool", "T becomes 0.97 T", "no evaluations"),
)


def plot_flow() -> None:
    """The stages of DBO+SA, and what each costs."""
    ax = pyplot.figure(figsize=(9, 1.9)).add_axes((0, 0, 1, 1))
    ax.set(xlim=(-0.5, 3.5), ylim=(-1.15, 0.65))
    ax.axis("off")
    arrow = {"arrowstyle": "-|>", "color": "black", "shrinkA": 0, "shrinkB": 0}
    for x, (name, action, cost) in enumerate(_STAGES):
        ax.fill(
            x + 0.42 * np.array([-1, 1, 1, -1]), [-0.55, -0.55, 0.55, 0.55], fc="#F2F2F2", ec="k"
        )
        ax.text(x, 0.36, name, ha="center", va="center", weight="bold")
        ax.text(x, 0, action, ha="center", va="center", size=9)
        ax.text(x, -0.38, cost, ha="center", va="center", size=9, style="italic")
        if x:
            ax.annotate("", (x - 0.42, 0), (x - 0.58, 0), arrowprops=arrow)
    ax.plot([3, 3, 1], [-0.55, -0.85, -0.85], color="black", lw=1)
    ax.annotate("", (1, -0.55), (1, -0.85), arrowprops=arrow)
    ax.text(2, -1, "next iteration, until the budget is spent", ha="center", va="center", size=9)


def plot_runs(results: "pd.DataFrame") -> None:
    """A dot for each row of a table with the columns shop, method and makespan."""
    methods, shops = list(results["method"].unique()), results.groupby("shop", sort=False)
    figure = pyplot.figure(figsize=(9, 1.2 + 0.38 * len(methods)), layout="constrained")
    axes = figure.subplots(1, len(shops), sharey=True, squeeze=False)[0]
    for ax, (shop, runs) in zip(axes, shops, strict=True):
        rows = runs["method"].map(methods.index)
        # Runs that tie would hide each other, so each seed has its own height.
        lift = runs.groupby("method").cumcount()
        rows = rows + 0.4 * (lift - lift.mean()) / max(lift.max(), 1)
        ax.plot(runs["makespan"], rows, "o", color=LINE_COLOURS[0], ms=5, label="one run")
        means = runs.groupby("method")["makespan"].mean().reindex(methods)
        ax.plot(means, range(len(methods)), "|", color="black", ms=18, mew=2, label="mean")
        ax.set_title(str(shop), **as_typed())
        ax.set(xlabel="makespan", ylim=(len(methods) - 0.5, -0.5))
        ax.xaxis.set_major_locator(MaxNLocator(7, integer=True))
        ax.spines[["top", "right"]].set_visible(False)
    axes[0].set_yticks(range(len(methods)), methods, **as_typed())
    axes[-1].legend(fontsize=9, frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
