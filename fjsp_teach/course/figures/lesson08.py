"""Pictures and tables for lesson 08."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from matplotlib.ticker import MaxNLocator

from fjsp_teach.experiments import Results, quoted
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


def beside_table_3(stored: Results) -> "pd.DataFrame":
    """Mean makespans: the paper's Table 3, and our runs at the same settings."""
    import pandas as pd

    paper = (
        quoted().query("source == 'Table 3'").pivot(index="shop", columns="method", values="mean")
    )
    ours = stored.table.groupby(["shop", "method"])["makespan"].mean().unstack()
    table = pd.DataFrame(
        {
            "best known": pd.Series(stored.reference),
            "DBO, quoted": paper["DBO"],
            "DBO, ours": ours["dbo, half budget"],
            "DBO+SA, quoted": paper["DBO+SA"],
            "DBO+SA, ours": ours["dbo-sa"],
        }
    )
    table.loc["mean gap (%)"] = 100 * (table.div(table["best known"], axis=0) - 1).mean()
    return table.round(1)
