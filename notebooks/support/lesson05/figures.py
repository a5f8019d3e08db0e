"""Figures for lesson 05."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib import pyplot

from fjsp_teach.plots import convergence, gantt
from fjsp_teach.plots.figures import BEHAVIOUR_COLOURS, LINE_COLOURS, as_typed, axes_or_new
from fjsp_teach.shop import Schedule
from fjsp_teach.solvers import Run


def before_and_after(before: Schedule, after: Schedule) -> None:
    """Two Gantt charts on the same scale."""
    _, axes = pyplot.subplots(1, 2, figsize=(9, 2.5), layout="constrained")
    horizon = max(before.makespan, after.makespan)
    for ax, when, schedule in zip(axes, ("Before", "After"), (before, after), strict=True):
        gantt(schedule, ax=ax, horizon=horizon, title=f"{when}: makespan {schedule.makespan}")


def show_history(run: Run, others: Mapping[str, Run]) -> None:
    """A run's convergence, and its diversity beside that of some other runs."""
    _, (left, right) = pyplot.subplots(1, 2, figsize=(9, 3.2), layout="constrained")
    convergence(run, ax=left)
    for number, (name, each) in enumerate({"dbo on the shop": run, **others}.items()):
        look = {
            "color": LINE_COLOURS[number % len(LINE_COLOURS)],
            "ls": ("-", "-.", ":")[number % 3],
        }
        right.plot(each.history["evaluations"], each.history["diversity"], label=name, **look)
    right.set(xlabel="evaluations", ylabel="diversity", ylim=(0, 0.32))
    right.grid(color="#EEEEEE")
    right.spines[["top", "right"]].set_visible(False)
    for text in right.legend(fontsize=9).get_texts():
        text.set(**as_typed())


def show_trials(results: Mapping[str, Sequence[float]]) -> None:
    """A row for each setting: a dot for every run, and a bar at their mean."""
    ax = axes_or_new(None, 8, 1.1 + 0.36 * len(results))
    for line, costs in enumerate(map(np.sort, results.values())):
        # Equal results would hide one another, so stack them about the row's line.
        first, last = np.searchsorted(costs, costs), np.searchsorted(costs, costs, "right") - 1
        stack = np.arange(len(costs)) - (first + last) / 2
        heights = line + stack * min(0.16, 0.36 / max(stack.max(), 1))
        dots = ax.plot(costs, heights, "o", ms=4, color=LINE_COLOURS[0])
        mean = ax.plot(costs.mean(), line, "|", ms=17, mew=2.5, color=LINE_COLOURS[1], zorder=1.9)
    labels = [f"{name}: {np.mean(costs):.1f}" for name, costs in results.items()]
    ax.set_yticks(range(len(results)), labels, **as_typed())
    ax.set(xlabel="makespan (shorter is better)", ylim=(len(results) - 0.4, -0.6))
    ax.locator_params("x", integer=True)
    ax.grid(axis="y", color="#EEEEEE")
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(
        dots + mean, ["one run", "mean"], loc="center left", bbox_to_anchor=(1, 0.5), frameon=False
    )


def show_inheritance(families: Mapping[str, tuple[np.ndarray, np.ndarray]]) -> None:
    """For each behaviour, a dot for each place: its gene before a move, and after the repair."""
    figure = pyplot.figure(figsize=(9, 2.4), layout="constrained")
    axes = figure.subplots(1, len(families), sharex=True, sharey=True, squeeze=False)[0]
    for ax, (name, (parent, child)) in zip(axes, families.items(), strict=True):
        ax.plot(parent, child, "o", ms=2.5, color=BEHAVIOUR_COLOURS.get(name, "black"))
        ax.set_title(
            f"{name}\n{np.sum(parent == child)} of {len(child)} unchanged",
            fontsize=10,
            **as_typed(),
        )
        ax.set(aspect="equal", xlabel="parent's gene")
    axes[0].set_ylabel("new gene")
