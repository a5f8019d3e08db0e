"""What a temperature does: the chance of a worse move, and how a cooling run behaves."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.solvers import Run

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
    _shares(ax, "Chance of acceptance")


def acceptance(ax: Axes, run: Run) -> None:
    """The share of worse moves that the run accepted, iteration by iteration."""
    ax.plot(run.history["iteration"], run.history["acceptance"], color="black", lw=1.2)
    ax.set(xlim=(0, run.iterations), xlabel="iteration")
    _shares(ax, "Worse moves accepted")


def progress(ax: Axes, run: Run) -> None:
    """The beetles' mean makespan and the best so far, beside the mean that they began with."""
    history = run.history
    ax.axhline(history["mean"][0], color="#777777", ls="--", lw=1, label="mean at the start")
    ax.plot(
        history["iteration"], history["mean"], color=LINE_COLOURS[4], label="mean of the beetles"
    )
    best = f"best so far: {run.cost:.10g}"
    ax.step(history["iteration"], history["best"], where="post", color=LINE_COLOURS[2], label=best)
    ax.set(xlim=(0, run.iterations), xlabel="iteration")
    _tidy(ax, "Makespan")


def _shares(ax: Axes, title: str) -> None:
    ax.set_ylim(-0.03, 1.03)
    ax.set_yticks([0, 0.25, 0.5, 0.75, 1], ["0", "25%", "50%", "75%", "100%"])
    _tidy(ax, title)


def _tidy(ax: Axes, title: str) -> None:
    ax.set_title(title, fontsize=10)
    ax.spines[["top", "right"]].set_visible(False)
    ax.tick_params(labelsize=9)
    ax.xaxis.label.set_fontsize(9)
    if ax.get_legend_handles_labels()[0]:
        ax.legend(fontsize=9, frameon=False, loc="upper center", bbox_to_anchor=(0.5, -0.2))
