"""Figures for lesson 06."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib import pyplot

from fjsp_teach.course.figures import step_axes
from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.solvers import Run


def plot_changes(deltas: Mapping[str, np.ndarray]) -> None:
    """For each kind of move, a histogram of the change in makespan."""
    figure = pyplot.figure(figsize=(9, 2.6), layout="constrained")
    axes = figure.subplots(1, len(deltas), sharex=True, sharey=True, squeeze=False)[0]
    for ax, (name, changes) in zip(axes, deltas.items(), strict=True):
        values, counts = np.unique(changes, return_counts=True)
        for sign, label, colour in (-1, "better", 2), (0, "level", 0), (1, "worse", 1):
            part = np.sign(values) == sign
            shares = 100 * counts[part] / len(changes)
            ax.bar(values[part], shares, 1, color=LINE_COLOURS[colour])
            ax.fill([], [], color=LINE_COLOURS[colour], label=f"{label}: {shares.sum():.1f}%")
        ax.set(title=name, xlabel="Δ, the change in makespan")
        ax.spines[["top", "right"]].set_visible(False)
        ax.legend(fontsize=9, frameon=False, loc="upper right")
    axes[0].set_ylabel("share of moves (%)")


def plot_walks(paths: Mapping[str, Sequence[float]]) -> None:
    """The makespan after each step of some walks, side by side."""
    axes = step_axes(paths)
    for ax, path in zip(axes, paths.values(), strict=True):
        ax.plot(path, color=LINE_COLOURS[4], lw=0.8, label="the beetle now")
        ax.plot(np.minimum.accumulate(path), color=LINE_COLOURS[0], lw=1.8, label="best so far")
    axes[0].legend(fontsize=9, frameon=False)


def plot_cooling(run: Run) -> None:
    """How many worse moves a run accepted, beside how far it got."""
    left, right = pyplot.figure(figsize=(9, 3.3), layout="constrained").subplots(1, 2)
    history = run.history
    iterations, best = history["iteration"], f"best so far: {run.cost:.10g}"
    left.plot(iterations, history["acceptance"], color="black", lw=1.2)
    left.set_ylim(-0.03, 1.03)
    left.set_yticks([0, 0.25, 0.5, 0.75, 1], ["0", "25%", "50%", "75%", "100%"])
    right.axhline(history["mean"][0], color="#777777", ls="--", lw=1, label="mean at the start")
    right.plot(iterations, history["mean"], color=LINE_COLOURS[4], label="mean of the beetles")
    right.step(iterations, history["best"], where="post", color=LINE_COLOURS[2], label=best)
    right.legend(fontsize=9, frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
    for ax, title in (left, "Worse moves accepted"), (right, "Makespan"):
        ax.set_title(title, fontsize=10)
        ax.set_xlabel("iteration", fontsize=9)
        ax.set_xlim(0, run.iterations)
        ax.tick_params(labelsize=9)
        ax.spines[["top", "right"]].set_visible(False)
