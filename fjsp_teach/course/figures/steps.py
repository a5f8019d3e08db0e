"""Axes for the makespan after each step of a search."""

from collections.abc import Mapping, Sequence

from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator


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
