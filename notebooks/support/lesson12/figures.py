"""Figures for lesson 12."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np
from IPython.display import HTML

from fjsp_teach.coding.genes import checked_genes
from fjsp_teach.experiments import Results
from fjsp_teach.plots.figures import LINE_COLOURS, as_typed, axes_or_new
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.plots.strips import gene_rows
from fjsp_teach.shop import Instance
from fjsp_teach.widgets.drawing.family import BOX, LEFT, LINKS, linked_orders

if TYPE_CHECKING:
    import pandas as pd

MARKERS = "osD^vP"


def family_svg(shop: Instance, parent: Sequence[int], child: Sequence[int]) -> str:
    """Two beetles with their places and operations, and a line for each operation."""
    step, top = 60, 44
    below = top + 2 * BOX + LINKS + 12
    parts = [svg_text(LEFT - 5, 12, "place", "end")]
    rows = zip(*(gene_rows(shop, genes)["stands for"] for genes in (parent, child)), strict=True)
    for place, (before, after) in enumerate(rows):
        x = LEFT + step * (place + 0.5)
        for y, text in (12, str(place + 1)), (top - 11, before.text), (below, after.text):
            parts.append(svg_text(x, y, text, "middle"))
    parts.append(linked_orders(shop, parent, child, top, step * len(parent)))
    width = LEFT + step * len(parent) + 10
    return svg_picture("".join(parts), width, below + 14, kind="family", label="parent and child")


def show_family(shop: Instance, parent: Sequence[int], child: Sequence[int]) -> HTML:
    return HTML(family_svg(shop, *checked_genes(shop, [parent, child]).tolist()))


def show_kept(encodings: Mapping[str, "pd.DataFrame"]) -> None:
    """For each behaviour, a bar for each encoding: its table's column "kept"."""
    ax, width = axes_or_new(None, 8, 3.2), 0.8 / len(encodings)
    for number, (name, table) in enumerate(encodings.items()):
        at = np.arange(len(table)) - 0.4 + width * (number + 0.5)
        bars = ax.bar(at, 100 * table["kept"], width, color=LINE_COLOURS[number], label=name)
        ax.bar_label(bars, [f"{round(100 * share)}" for share in table["kept"]], padding=2)
        ax.set_xticks(range(len(table)), list(table.index))
    for level, name in (0, "a stranger"), (100, "a copy"):
        ax.axhline(level, color="black", linewidth=0.8)
        ax.text(1.01, level, name, va="center", transform=ax.get_yaxis_transform())
    ax.set(ylabel="order kept (%)")
    ax.margins(y=0.12)
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=len(encodings), frameon=False)


def show_leads(results: Results, rival: str) -> None:
    """Shop by shop, by how much each method's mean makespan is shorter than the rival's."""
    means = results.table.pivot_table("makespan", "shop", "method", sort=False)
    ax, shops = axes_or_new(None, 8, 3), np.arange(1, len(means) + 1)
    others = [method for method in results.methods if method != rival]
    for number, method in enumerate(others):
        lead = 100 * (1 - means[method] / means[rival])
        label = f"{method}: mean {lead.mean():.1f}%"
        ax.plot(shops, lead, MARKERS[number % 6], color=LINE_COLOURS[number % 6], label=label)
    ax.axhline(0, color="black", linewidth=0.8)
    ax.set(xlabel="shop", ylabel=f"lead over {rival} (%)", xticks=shops)
    ax.grid(axis="x", color="#EEEEEE")
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=len(others), frameon=False)


def show_rankings(contests: Mapping[str, "pd.Series"]) -> None:
    """A line for each method, through its mean rank in each contest. The best is at the top."""
    ax = axes_or_new(None, 8, 3.6)
    methods = sorted(next(iter(contests.values())).index)
    for number, method in enumerate(methods):
        ranks = [contest[method] for contest in contests.values()]
        ax.plot(ranks, marker=MARKERS[number % 6], color=LINE_COLOURS[number % 6], label=method)
    ax.set_xticks(range(len(contests)), list(contests), **as_typed())
    ax.set(ylabel="mean rank (1 is best)", ylim=(len(methods) + 0.1, 0.9))
    ax.set(xlim=(-0.3, len(contests) - 0.7), yticks=range(1, len(methods) + 1))
    ax.grid(color="#EEEEEE")
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False)
