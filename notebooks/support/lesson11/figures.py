"""The worked example and the pictures of lesson 11."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes

from fjsp_teach.files import load
from fjsp_teach.plots.figures import LINE_COLOURS, as_typed, axes_or_new
from fjsp_teach.shop import Schedule, machine_loads, non_dominated, plan_change, scores


def tiny_plan() -> Schedule:
    """A shortest plan for the shop `tiny`, fixed here so that it can be repaired by hand."""
    jobs = [  # (machine, start, end) for each operation
        [(0, 2, 5), (1, 6, 8), (2, 8, 10)],
        [(0, 0, 2), (1, 2, 6), (0, 6, 8)],
        [(1, 0, 2), (2, 2, 5)],
    ]
    entries = [(j, o, *slot) for j, job in enumerate(jobs) for o, slot in enumerate(job)]
    return Schedule(load("tiny"), entries)


def plot_loads(plan: Schedule) -> Axes:
    """A bar for each machine, under a line at the makespan."""
    ax, shop = axes_or_new(None, 9, 3), plan.shop
    ax.bar(range(shop.n_machines), machine_loads(plan), color=LINE_COLOURS[0], label="load")
    ax.axhline(plan.makespan, color=LINE_COLOURS[1], linestyle="--", label="makespan")
    ax.set_xticks(range(shop.n_machines), shop.machine_names, size=8, **as_typed())
    ax.margins(x=0.01)
    return _finish(ax, "machine", _in_unit("time", plan))


def plot_trade_off(plans: Sequence[Schedule]) -> Axes:
    """Total load against makespan. Dominance counts the bottleneck load too."""
    ax, front = axes_or_new(None, 8, 4), [scores(plan) for plan in non_dominated(plans)]
    beaten = [point for point in map(scores, plans) if point not in front]
    for points, label, colour, marker in [
        (beaten, "dominated", "#888888", "x"),
        (front, "non-dominated", LINE_COLOURS[0], "o"),
    ]:
        x, y = [p.makespan for p in points], [p.total_load for p in points]
        ax.scatter(x, y, color=colour, marker=marker, label=label)
    return _finish(ax, _in_unit("makespan", plans[0]), _in_unit("total load", plans[0]))


def plot_repairs(plan: Schedule, repairs: Mapping[str, Sequence[Schedule]]) -> Axes:
    """A small mark for each repair of `plan`, and a large one for each policy's mean."""
    ax = axes_or_new(None, 8, 4)
    for (name, repaired), colour, mark in zip(
        repairs.items(), LINE_COLOURS, "os^Dv<>", strict=False
    ):
        moved = [plan_change(plan, repair).moved for repair in repaired]
        delay = [repair.makespan - plan.makespan for repair in repaired]
        ax.scatter(moved, delay, 20, colour, marker=mark, alpha=0.5, linewidths=0)
        ax.scatter(np.mean(moved), np.mean(delay), 130, colour, marker=mark, ec="black", label=name)
    ax.set_title("Small marks: one breakdown each. Large marks: the mean.", loc="left", size=10)
    return _finish(ax, "operations moved", _in_unit("rise in makespan", plan))


def _in_unit(what: str, plan: Schedule) -> str:
    return f"{what} ({plan.shop.unit})" if plan.shop.unit else what


def _finish(ax: Axes, x: str, y: str) -> Axes:
    ax.set_xlabel(x, **as_typed())
    ax.set_ylabel(y, **as_typed())
    ax.set_axisbelow(True)
    ax.grid(color="#EEEEEE")
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(fontsize=9, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, labelspacing=1)
    return ax
