"""What a temperature does to the chance of a worse move."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from fjsp_teach.plots.cooling import label_shares

_HOT_TO_COLD = (("#D55E00", "-"), ("#CC79A7", "--"), ("#0072B2", ":"))


def chances(ax: Axes, temperatures: Mapping[str, float], worsenings: Sequence[float]) -> None:
    """exp(-delta / T) for up to three named temperatures, over the worsenings that really occur."""
    widest = float(np.quantile(worsenings, 0.99)) if len(worsenings) else 1.0
    if len(worsenings):
        # Whole-number worsenings need bins of a whole width, or the bars come out ragged.
        whole = np.all(np.mod(worsenings, 1) == 0)
        width = np.ceil(widest / 20) if whole else widest / 20
        edges = np.arange(0.5 if whole else 0, widest + width, width)
        counts, _ = np.histogram(worsenings, edges)
        heights = 0.5 * counts / counts.max()
        ax.stairs(heights, edges, fill=True, color="#CCCCCC", label="how common each Δ is")
    delta = np.linspace(0, widest, 200)[1:]
    for (name, T), (colour, dashes) in zip(temperatures.items(), _HOT_TO_COLD, strict=False):
        chance = np.exp(-delta / T) if T > 0 else 0 * delta
        ax.plot(delta, chance, dashes, color=colour, lw=2, label=f"{name}: T = {T:.4g}")
    ax.set(xlim=(0, widest), xlabel="Δ, how much worse the move is")
    label_shares(ax, "Chance of acceptance")
