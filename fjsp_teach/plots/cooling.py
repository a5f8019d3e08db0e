"""How a cooling run behaves."""

from matplotlib.axes import Axes

from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.solvers import Run


def acceptance(ax: Axes, run: Run) -> None:
    """The share of worse moves that the run accepted, iteration by iteration."""
    ax.plot(run.history["iteration"], run.history["acceptance"], color="black", lw=1.2)
    ax.set(xlim=(0, run.iterations), xlabel="iteration")
    label_shares(ax, "Worse moves accepted")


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


def label_shares(ax: Axes, title: str) -> None:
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
