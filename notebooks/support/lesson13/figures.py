"""Pictures for lesson 13."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np
from IPython.display import HTML
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from fjsp_teach.coding import gene_jobs
from fjsp_teach.plots.figures import LINE_COLOURS, axes_or_new
from fjsp_teach.plots.strips import Box, strip_svg
from fjsp_teach.shop import Instance, Schedule, scores

Genes = Sequence[int]
Pair = Sequence[float]  # makespan, total load


def family_svg(
    shop: Instance, rows: Mapping[str, Genes], styles: Mapping[str, Sequence[str]], caption: str
) -> str:
    """Named rows of genes in their jobs' colours. A row that is not in `styles` is plain."""
    owner, boxes = gene_jobs(shop), {}
    for name, genes in rows.items():
        pairs = zip(genes, styles.get(name, ["plain"] * len(genes)), strict=True)
        boxes[name] = [Box(str(gene), owner[gene - 1], style) for gene, style in pairs]
    return strip_svg(boxes, caption)


def show_splice(shop: Instance, mother: Genes, father: Genes, cut: int) -> HTML:
    child, rest = [*mother[:cut], *father[cut:]], len(mother) - cut
    styles = {
        "mother": ["plain"] * cut + ["faded"] * rest,
        "father": ["faded"] * cut + ["plain"] * rest,
        "child": ["marked" if child.count(gene) > 1 else "plain" for gene in child],
    }
    rows = {"mother": mother, "father": father, "child": child}
    return HTML(family_svg(shop, rows, styles, "Faded: not passed on. Heavy outline: a repeat."))


def pox_svg(
    shop: Instance, mother: Genes, father: Genes, child: Genes, kept: Collection[int]
) -> str:
    kept_genes = {gene for gene, job in enumerate(gene_jobs(shop), 1) if job in kept}
    styles = {
        "mother": ["marked" if gene in kept_genes else "faded" for gene in mother],
        "child": ["marked" if gene in kept_genes else "plain" for gene in child],
        "father": ["faded" if gene in kept_genes else "plain" for gene in father],
    }
    rows = {"mother": mother, "child": child, "father": father}
    return family_svg(shop, rows, styles, "Heavy outline: a kept job. Faded: not passed on.")


def show_pox(
    shop: Instance, mother: Genes, father: Genes, child: Genes, kept: Collection[int]
) -> HTML:
    return HTML(pox_svg(shop, mother, father, child, kept))


def plot_sorting(plans: Mapping[str, Pair], fronts: Sequence[str], boxed: str) -> Axes:
    """Named plans, with a line along each front, such as "ABC". The plan `boxed` gets the box
    whose corners are its neighbours."""
    ax = axes_or_new(None, 7.5, 3.4)
    for number, (names, colour, mark) in enumerate(zip(fronts, LINE_COLOURS, "os^", strict=False)):
        x, y = np.array([plans[name] for name in names]).T
        ax.plot(x, y, marker=mark, color=colour, linewidth=1, label=f"front {number + 1}")
        if boxed in names:
            at = names.index(boxed)
            size = x[at + 1] - x[at - 1], y[at + 1] - y[at - 1]
            label = f"the room around {boxed}"
            ax.add_patch(Rectangle((x[at - 1], y[at - 1]), *size, alpha=0.12, label=label))
    for name, (across, up) in plans.items():
        text = f"{name} ({across}, {up})"
        ax.annotate(text, (across, up), xytext=(6, 5), textcoords="offset points")
    ax.margins(0.16)
    return _finish(ax)


def plot_fronts(fronts: Mapping[str, Sequence[Schedule]]) -> Axes:
    """Named sets of plans for one shop. The bottleneck load is not shown."""
    ax = axes_or_new(None, 8, 3.6)
    for (name, plans), colour, mark in zip(fronts.items(), LINE_COLOURS, "ox", strict=False):
        makespans, _, totals = np.array([scores(plan) for plan in plans]).T
        ax.scatter(makespans, totals, 18, colour, marker=mark, label=name)
    return _finish(ax)


def plot_area(points: Sequence[Pair], corner: Pair) -> Axes:
    """All that the points dominate, up to `corner`."""
    ax = axes_or_new(None, 6, 2.8)
    x, y = np.array(sorted(points, key=tuple)).T
    stairs = np.minimum.accumulate([*y, y[-1]])
    ax.fill_between([*x, corner[0]], stairs, corner[1], step="post", alpha=0.2, label="area")
    ax.scatter(x, y, color=LINE_COLOURS[0], label="plans")
    ax.scatter(corner[0], corner[1], color="black", marker="x", label="corner")
    return _finish(ax)


def _finish(ax: Axes) -> Axes:
    ax.set(xlabel="makespan", ylabel="total load", axisbelow=True)
    for axis in ax.xaxis, ax.yaxis:
        axis.set_major_locator(MaxNLocator(10, steps=[1, 2, 5, 10], integer=True))
    ax.grid(color="#EEEEEE")
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(fontsize=9, loc="upper left", bbox_to_anchor=(1, 1), frameon=False)
    return ax
