"""Figures for lesson 09."""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from IPython.display import HTML
from matplotlib import pyplot
from matplotlib.ticker import MaxNLocator

from fjsp_teach.course.figures import step_axes
from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.shop import Instance, critical_path
from fjsp_teach.shop.orders import Key, Orders, earliest_schedule
from fjsp_teach.solvers import Run

from .disjunctive import graph_svg


def draw_undecided(shop: Instance, operations: Orders) -> HTML:
    """The disjunctive graph, given the operations of each machine."""
    return HTML(graph_svg(shop, operations, "The orders are not yet decided", decided=False))


def draw_decided(shop: Instance, orders: Orders) -> HTML:
    """The graph of these orders, with a longest path marked, or else a cycle."""
    if cycle := _cycle(shop, orders):
        title = "These orders have no schedule"
        return HTML(graph_svg(shop, orders, title, marked=cycle, marked_as="a cycle"))
    plan = earliest_schedule(shop, orders)
    path = [(entry.job, entry.operation) for entry in critical_path(plan)]
    title = f"These orders have a makespan of {plan.makespan}"
    return HTML(graph_svg(shop, orders, title, marked=path, marked_as="a longest path"))


def _cycle(shop: Instance, orders: Orders) -> list[Key]:
    routes = [[(j, o) for o in range(len(job))] for j, job in enumerate(shop.jobs)]
    graph: TopologicalSorter[Key] = TopologicalSorter()
    for chain in routes + orders:
        for first, second in pairwise(chain):
            graph.add(second, first)
    try:
        graph.prepare()
    except CycleError as error:
        return list(error.args[1])
    return []


def plot_squeeze(runs: Mapping[int, Run]) -> None:
    """The best schedule and the proven bound, for runs with rising budgets."""
    ax = pyplot.figure(figsize=(8, 2.9), layout="constrained").subplots()
    x = range(len(runs))
    found, proved = [run.cost for run in runs.values()], [run.bound or 0 for run in runs.values()]
    ax.plot(x, found, "v-", color=LINE_COLOURS[1], label="best schedule found")
    ax.fill_between(x, proved, found, color="#E5E5E5", label="the optimum is in here")
    ax.plot(x, proved, "^-", color=LINE_COLOURS[0], label="lower bound proved")
    ax.set_xticks(x, [f"{budget:,}" for budget in runs])
    ax.set(xlabel="work allowed (evaluations)", ylabel="makespan")
    ax.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    ax.spines[["top", "right"]].set_visible(False)
    ax.legend(fontsize=9, frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))


def plot_steps(paths: Mapping[str, Sequence[float]], optimum: float | None) -> None:
    """The makespan after each step of some searches, side by side."""
    axes = step_axes(paths)
    for ax, path in zip(axes, paths.values(), strict=True):
        ax.plot(path, ".-", color=LINE_COLOURS[0], lw=1, label="the schedule now")
        if optimum is not None:
            ax.axhline(optimum, color="#777777", ls="--", lw=1, label="the optimum")
    axes[0].legend(fontsize=9, frameon=False)
