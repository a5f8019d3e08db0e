"""DBO's settings on sliders, against the paper's settings and random sampling."""

from typing import Any

import ipywidgets as w
import numpy as np
from matplotlib.axes import Axes

from fjsp_teach.coding.decoder import RULES
from fjsp_teach.coding.genes import REPAIRS
from fjsp_teach.errors import InputError
from fjsp_teach.plots.figures import private_figure
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.plots.terrain import BEHAVIOUR_COLOURS
from fjsp_teach.shop.instance import Instance
from fjsp_teach.solvers import Run, solve
from fjsp_teach.solvers.swarm import BEHAVIOURS, SHARES, whole_beetles
from fjsp_teach.widgets.panel import Panel, Picture, button, labelled, row
from fjsp_teach.widgets.parts import shop_for_searching

POPULATION, EVALUATIONS, RUNS = 30, 3000, 5
_CONSTANTS = {"k": 0.1, "b": 0.3, "S": 0.5}
_LINES: dict[str, dict[str, Any]] = {
    "yours": {"color": "#000000", "lw": 2},
    "the paper's": {"color": "#56B4E9", "lw": 4, "zorder": 1},
    "random": {"color": "#777777", "lw": 1.5, "ls": "--"},
}


class DboMixer(Panel):
    """Set the shares, k, b and S, and see five runs of DBO on `shop` with their best schedule.

    The share sliders are weights: they are scaled to add up to 1.
    """

    def __init__(self, shop: Instance) -> None:
        super().__init__()
        self.shop = shop_for_searching(shop, "DboMixer", "solve(shop, 'dbo', shares=...)")
        self.weights = {name: w.IntSlider(max=100, **_look(name)) for name in BEHAVIOURS}
        self.constants = {
            name: w.FloatSlider(max=1, step=0.01, **_look(name)) for name in _CONSTANTS
        }
        self.repair = w.Dropdown(options=REPAIRS, **labelled("Repair"))
        self.rule = w.Dropdown(
            options=RULES, value="earliest-finish", **labelled("Machine rule", "230px")
        )
        self.seed = w.BoundedIntText(0, 0, 999, step=RUNS, **labelled("First seed", "150px"))
        self.reset = button("The paper's settings", "undo")
        self.curves, self.chart = Picture(), w.HTML()
        self._rivals: tuple[dict[str, Any], dict[str, list[Run]]] = {}, {}
        self._restore()
        self.watch(
            *self.weights.values(), *self.constants.values(), self.repair, self.rule, self.seed
        )
        self.watch(self.reset, then=self._restore)
        columns = (
            self.weights.values(),
            [*self.constants.values(), self.reset],
            [self.repair, self.rule, self.seed],
        )
        controls = row(*(w.VBox(list(column)) for column in columns))
        controls.layout.align_items = "flex-start"
        self.arrange([controls], [self.curves, self.chart])

    def _restore(self) -> None:
        self._restoring = True  # one set of runs at the end is enough
        for slider, share in zip(self.weights.values(), SHARES, strict=True):
            slider.value = round(100 * share)
        for name, value in _CONSTANTS.items():
            self.constants[name].value = value
        self._restoring = False

    def draw(self) -> None:
        if self._restoring:
            return
        weights = [slider.value for slider in self.weights.values()]
        if not any(weights):
            raise InputError("Every share is 0, so there are no beetles. Raise at least one.")
        shares = [weight / sum(weights) for weight in weights]
        constants = {name: slider.value for name, slider in self.constants.items()}
        common = {"seed": self.seed.value, "rule": self.rule.value, "repair": self.repair.value}
        if self._rivals[0] != common:
            rivals = {
                "the paper's": self._solve("dbo", **common),
                "random": self._solve("random", **common),
            }
            self._rivals = common, rivals
        yours = self._solve("dbo", shares=shares, **constants, **common)
        self.runs = {"yours": yours, **self._rivals[1]}

        figure = private_figure(9, 2.9)
        figure.set_layout_engine(None)  # fitting the layout would take as long as the runs
        axes = figure.subplots(1, 3, width_ratios=[5, 3, 3])
        figure.subplots_adjust(left=0.06, right=0.98, bottom=0.17, top=0.9, wspace=0.42)
        self._curves(axes[0], "best", f"Best makespan, mean of {RUNS} runs")
        self._curves(axes[1], "diversity", "Diversity")
        axes[0].legend(fontsize=9)
        axes[1].set_ylim(0, 0.32)
        _successes(axes[2], yours, whole_beetles(shares, POPULATION))
        for ax in axes:
            ax.spines[["top", "right"]].set_visible(False)
            ax.tick_params(labelsize=9)
        self.curves.show(figure)
        best = min(yours, key=lambda run: run.cost)
        ends = ", ".join(f"{run.cost:.10g}" for run in yours)
        self.chart.value = gantt_svg(
            best.schedule, title=f"Your runs ended at {ends}. This is the best."
        )

    def _solve(self, method: str, seed: int, **settings: Any) -> list[Run]:
        settings |= {"population": POPULATION, "evaluations": EVALUATIONS, "progress": False}
        return [solve(self.shop, method, seed=seed + n, **settings) for n in range(RUNS)]

    def _curves(self, ax: Axes, column: str, title: str) -> None:
        for name, runs in self.runs.items():
            mean = np.mean([run.history[column] for run in runs], axis=0)
            ax.plot(
                runs[0].history["evaluations"],
                mean,
                label=f"{name}: {mean[-1]:.1f}",
                **_LINES[name],
            )
        ax.set_title(title, fontsize=10)
        ax.set_xlabel("evaluations", fontsize=9)


def _successes(ax: Axes, runs: list[Run], counts: list[int]) -> None:
    kept = sum(run.history[list(BEHAVIOURS)].sum().to_numpy() for run in runs)
    tries = np.multiply(counts, sum(run.iterations for run in runs))
    rates = 100 * kept / np.maximum(tries, 1)
    names = [f"{name} ({count})" for name, count in zip(BEHAVIOURS, counts, strict=True)]
    bars = ax.barh(names, rates, color=list(BEHAVIOUR_COLOURS.values()))
    labels = [f"{rate:.1f}" if count else "" for rate, count in zip(rates, counts, strict=True)]
    ax.bar_label(bars, labels, padding=2, fontsize=9)
    ax.set(xlim=(0, 1.25 * max(rates.max(), 1)), ylim=(len(names) - 0.5, -0.5))
    ax.set_title("Your behaviours (beetles)", fontsize=10)
    ax.set_xlabel("moves kept (%)", fontsize=9)


def _look(name: str) -> dict[str, Any]:
    width = "46px" if name in BEHAVIOURS else "16px"
    return labelled(name, "290px") | {
        "style": {"description_width": width},
        "continuous_update": False,
    }
