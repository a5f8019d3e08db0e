"""Pictures that several lessons use."""

from collections.abc import Mapping, Sequence

import numpy as np
from IPython.display import HTML
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from fjsp_teach.coding import gene_jobs
from fjsp_teach.coding.genes import checked_genes
from fjsp_teach.plots.figures import LINE_COLOURS, axes_or_new
from fjsp_teach.plots.strips import Box, gene_rows, strip_svg
from fjsp_teach.shop import Instance


def show_beetle(shop: Instance, beetle: ArrayLike) -> HTML:
    genes = checked_genes(shop, beetle)[0].tolist()
    rows, owner = gene_rows(shop, genes), gene_jobs(shop)
    owners = [Box(shop.job_names[owner[gene - 1]], owner[gene - 1]) for gene in genes]
    return HTML(strip_svg({"gene": rows["gene"], "belongs to": owners} | rows))


def histograms(
    samples: dict[str, ArrayLike], counted: str, lines: dict[str, float] | None = None
) -> Axes:
    """Each named sample of whole makespans, on shared bins. `lines` marks makespans of note."""
    ax = axes_or_new(None, 8, 3.2)
    arrays = {name: np.asarray(sample) for name, sample in samples.items()}
    low, high = min(a.min() for a in arrays.values()), max(a.max() for a in arrays.values())
    width = 1 + (high - low) // 70  # a whole number, so that all bins hold as many makespans
    bins = (np.arange(low, high + width + 1, width) - 0.5).tolist()
    for (name, sample), colour in zip(arrays.items(), LINE_COLOURS, strict=False):
        label = f"{name}: mean {sample.mean():.1f}"
        ax.hist(sample, bins, color=colour, alpha=0.75, edgecolor="white", lw=0.4, label=label)
    for (name, value), dashes in zip((lines or {}).items(), ("--", ":", "-."), strict=False):
        ax.axvline(value, color="black", linestyle=dashes, label=f"{name}: {value:g}")
    ax.set(xlabel="makespan", ylabel=f"number of {counted}", ylim=(0, 1.25 * ax.get_ylim()[1]))
    ax.xaxis.set_major_locator(MaxNLocator(12, steps=[1, 2, 5, 10], integer=True))
    ax.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=True))
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(loc="upper right", framealpha=1, edgecolor="white")
    return ax


def step_axes(paths: Mapping[str, Sequence[float]]) -> list[Axes]:
    """One for each path, side by side, with its name and its best makespan above it."""
    figure = pyplot.figure(figsize=(9, 2.7), layout="constrained")
    axes = figure.subplots(1, len(paths), sharey=True, squeeze=False)[0]
    for ax, (name, path) in zip(axes, paths.items(), strict=True):
        ax.set(title=f"{name}: best {min(path):g}", xlabel="step")
        ax.yaxis.set_major_locator(MaxNLocator(6, integer=True))
        ax.spines[["top", "right"]].set_visible(False)
    axes[0].set_ylabel("makespan")
    return list(axes)
