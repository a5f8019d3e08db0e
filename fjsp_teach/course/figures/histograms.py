"""How makespans are spread, for lessons 01 to 03."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from fjsp_teach.plots.figures import LINE_COLOURS, axes_or_new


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
