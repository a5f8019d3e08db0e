"""Pictures of an experiment."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from fjsp_teach.errors import InputError, one_of
from fjsp_teach.experiments import Results
from fjsp_teach.experiments.results import NO_ERROR
from fjsp_teach.plots.figures import LINE_COLOURS, as_typed, axes_or_new

_GRID_POINTS = 400


def box_plot(results: Results, shop: str | None = None, *, ax: Axes | None = None) -> Axes:
    """A box for each method and a dot for each seed: its makespan on one shop, or its mean gap
    over them all. The box spans the middle half of the dots, and the line in it is their median.
    """
    shop = _chosen_shop(results, shop)
    results = results.only(shop)
    table, measure = results.table, results.measure if shop else "gap"
    by_seed = table.groupby(["method", "seed"])[measure].mean()
    samples = [by_seed[method] for method in results.methods]
    ax = axes_or_new(ax, 7, 1.2 + 0.42 * len(samples))
    rows = np.arange(len(samples))
    look: dict[str, Any] = {"widths": 0.7, "whis": (0, 100), "medianprops": {"color": "black"}}
    ax.boxplot(samples, positions=rows, orientation="horizontal", manage_ticks=False, **look)
    for row, sample in enumerate(samples):
        same = sample.groupby(sample)  # equal runs are stacked, so that each can be seen
        places = same.cumcount() - (same.transform("size") - 1) / 2
        step = min(0.11, 0.6 / same.size().max())
        ax.plot(sample, row + step * places, "o", ms=3.5, alpha=0.8, color=line_look(row)["color"])
    _name_rows(ax, results.methods)
    if measure == "cost":
        ax.set_xscale(**_scale_for(table["cost"]))
        ax.autoscale(axis="x")
        if ax.get_xscale() != "linear":
            ax.locator_params(axis="x", numticks=8)
    return _finish(ax, f"{measure} on {shop}" if shop else "mean gap (%)")


def convergence_bands(
    results: Results,
    shop: str | None = None,
    *,
    ax: Axes | None = None,
    against: str = "evaluations",
) -> Axes:
    """The best so far: a line for the median run, and a band for the middle half of the runs.

    It shows makespans on one shop or, for each seed, the mean gap over them all. `against` is
    `evaluations` or `seconds`.
    """
    shop = _chosen_shop(results, shop)
    one_of("axis", against, ("evaluations", "seconds"))
    results = results.only(shop)
    curves, end = results.curves, results.table[against].max()
    if curves[against].isna().any():
        raise InputError("These results were saved without seconds. Plot them against evaluations.")
    if not shop:
        curves["best"] = 100 * ((curves["best"] / curves["shop"].map(results.reference)) - 1)
    ax = axes_or_new(ax)
    for number, (method, steps) in enumerate(curves.fillna(0).groupby("method", sort=False)):
        # A line begins once every run has a schedule. A run that ends early keeps its best.
        x = np.linspace(steps.groupby(["seed", "shop"])[against].min().max(), end, _GRID_POINTS)
        by_seed = [
            np.mean([_best_at(x, run, against) for _, run in runs.groupby("shop")], axis=0)
            for _, runs in steps.groupby("seed")
        ]
        low, median, high = np.percentile(by_seed, [25, 50, 75], axis=0)
        look = line_look(number)
        ax.fill_between(x, low, high, step="post", color=look["color"], alpha=0.15, linewidth=0)
        ax.step(x, median, where="post", marker="o" if x[0] == end else "", label=method, **look)
    name_lines(ax, title="median and middle half", loc="upper left", bbox_to_anchor=(1, 1))
    ax.set_ylabel(f"best {results.measure} on {shop}" if shop else "mean gap (%)", **as_typed())
    if results.measure == "cost":  # a landscape's name may be too long for that axis
        ax.set_yscale(**_scale_for(curves["best"]))
        ax.set_ylabel("best cost")
        ax.set_title(str(shop), **as_typed())
    ax.locator_params(axis="x", nbins=5)  # the counts are long numbers
    return _finish(ax, against)


def gap_intervals(results: Results, *, ax: Axes | None = None) -> Axes:
    """Each method's mean gap (or rank, on landscapes), best first, with its 95% interval."""
    overall = _require_results(results).overall()
    score = "mean gap (%)" if "gap" in overall else "mean rank"
    ax, rows = axes_or_new(ax, 7, 1.1 + 0.3 * len(overall)), np.arange(len(overall))
    ax.barh(rows, overall.iloc[:, 0], height=0.6, color=LINE_COLOURS[5])
    ax.hlines(rows, overall["low"], overall["high"], color="black", linewidth=2)
    for row, (gap, _, high) in enumerate(overall.to_numpy()):
        place = np.fmax(gap, high), row
        ax.annotate(f"{gap:.1f}", place, (4, 0), textcoords="offset points", va="center", size=9)
    ax.margins(x=0.08)
    _name_rows(ax, list(overall.index))
    return _finish(ax, f"{score}, with its 95% interval in black")


def line_look(number: int) -> dict[str, Any]:
    """A colour for each method and, when the colours run out, dashes."""
    lap, colour = divmod(number, len(LINE_COLOURS))
    return {"color": LINE_COLOURS[colour], "linestyle": ("-", "--", ":", "-.")[lap % 4]}


def name_lines(ax: Axes, **options: Any) -> None:
    """A legend that takes each label as typed, even one that starts with an underscore."""
    lines = list(ax.lines)
    legend = ax.legend(lines, ["?"] * len(lines), fontsize=9, title_fontsize=9, **options)
    for text, line in zip(legend.get_texts(), lines, strict=True):
        text.set(text=line.get_label(), **as_typed())


def _scale_for(costs: Any) -> dict[str, Any]:
    """Costs on a landscape can differ by many powers of ten, and still reach 0."""
    least = max(costs.min(), NO_ERROR)
    if costs.min() < -NO_ERROR or costs.max() < 100 * least:
        return {"value": "linear"}
    return {"value": "log"} if least > NO_ERROR else {"value": "symlog", "linthresh": NO_ERROR}


def _best_at(x: np.ndarray, run: Any, against: str) -> np.ndarray:
    return run["best"].to_numpy()[np.searchsorted(run[against].to_numpy(), x, side="right") - 1]


def _require_results(results: Results) -> Results:
    if not isinstance(results, Results):
        raise InputError(f"This plot needs the result of compare(), not {results!r:.60}.")
    return results


def _chosen_shop(results: Results, shop: str | None) -> str | None:
    if shop is None and len(_require_results(results).shops) == 1:
        return results.shops[0]
    if shop is None and results.measure == "cost":
        raise InputError(
            f"Costs on different landscapes cannot be added. Name one: {results.shops}."
        )
    if shop is None:
        results.require_every_run()
        return None
    return one_of("shop", getattr(shop, "name", shop), _require_results(results).shops)


def _name_rows(ax: Axes, names: list[str]) -> None:
    ax.set_yticks(range(len(names)), names, **as_typed())
    ax.set_ylim(len(names) - 0.4, -0.6)


def _finish(ax: Axes, x_label: str) -> Axes:
    ax.set_xlabel(x_label, **as_typed())
    ax.grid(color="#EEEEEE")
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    return ax
