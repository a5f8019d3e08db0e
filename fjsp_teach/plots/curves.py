"""How a run improved."""

from matplotlib.axes import Axes

from fjsp_teach.errors import InputError, one_of
from fjsp_teach.plots.figures import LINE_COLOURS, as_typed, axes_or_new
from fjsp_teach.shop import Instance
from fjsp_teach.solvers import Run


def convergence(
    run: Run,
    *,
    ax: Axes | None = None,
    against: str = "evaluations",
    mean: bool = True,
    label: str | None = None,
) -> Axes:
    """Plot the best so far and, dashed, the population's mean. Pass the `ax` on to add more runs.

    `against` is `evaluations` (the fair way to compare methods), `iteration` or `seconds`.
    """
    if not isinstance(run, Run):
        raise InputError(f"convergence needs the result of solve(), not {run!r:.60}.")
    one_of("axis", against, ("evaluations", "iteration", "seconds"))
    ax, history, label = axes_or_new(ax), run.history, label or run.method
    drawn = sum(line.get_linestyle() == "-" for line in ax.lines)
    colour, x = LINE_COLOURS[drawn % len(LINE_COLOURS)], history[against]
    dot = "o" if len(history) == 1 else ""
    ax.step(
        x, history["best"], where="post", color=colour, marker=dot, label=f"{label}: best so far"
    )
    if mean and "mean" in history:
        ax.plot(x, history["mean"], "--", color=colour, lw=1, label=f"{label}: population mean")
    if isinstance(shop := run.problem, Instance):
        ax.set_ylabel(f"makespan ({shop.unit})" if shop.unit else "makespan", **as_typed())
    else:
        ax.set_ylabel("cost")
    ax.set_xlabel(against)
    ax.grid(color="#EEEEEE")
    ax.spines[["top", "right"]].set_visible(False)
    for text in ax.legend(fontsize=9).get_texts():
        text.set(**as_typed())
    return ax
