"""Pictures for lesson 02."""

import numpy as np
from IPython.display import HTML
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from fjsp_teach.coding import gene_jobs
from fjsp_teach.plots.figures import LINE_COLOURS, axes_or_new
from fjsp_teach.plots.strips import Box, strip_svg
from fjsp_teach.shop import Instance


def show_owners(shop: Instance) -> HTML:
    owner = gene_jobs(shop)
    rows = {
        "gene": [Box(str(gene), job) for gene, job in enumerate(owner, 1)],
        "belongs to": [Box(shop.job_names[job], job) for job in owner],
    }
    return HTML(strip_svg(rows))


def show_repair(x: ArrayLike, repaired: ArrayLike) -> HTML:
    """A vector, its rounding, and what the `round` repair made of that."""
    values, genes = np.asarray(x, float), np.asarray(repaired).tolist()
    rounded = np.rint(np.clip(values, 1, len(values))).astype(int).tolist()
    again = [number in rounded[:place] for place, number in enumerate(rounded)]

    def boxes(numbers: list[int], style: str) -> list[Box]:
        pairs = zip(numbers, again, strict=True)
        return [Box(str(n), None, style if repeat else "plain") for n, repeat in pairs]

    rows = {
        "x": [Box(f"{value:.1f}") for value in values],
        "clipped and rounded": boxes(rounded, "faded"),
        "repaired": boxes(genes, "marked"),
    }
    return HTML(
        strip_svg(rows, "Faded: a repeat. Heavy outline: a missing number, placed at random.")
    )


def plot_damage(sizes: ArrayLike, distances: dict[str, ArrayLike]) -> Axes:
    """How far each repair moves the genes, against the size of the move that was asked for."""
    ax = axes_or_new(None, 7, 3.3)
    for (name, moved), colour, marker in zip(distances.items(), LINE_COLOURS, "os", strict=False):
        ax.plot(sizes, moved, color=colour, marker=marker, label=f"after the {name} repair")
    ax.plot(sizes, np.divide(sizes, 2), "k--", linewidth=1, label="before any repair")
    ax.set(xlabel="size of the nudge", ylabel="mean change in a gene")
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(frameon=False)
    return ax
