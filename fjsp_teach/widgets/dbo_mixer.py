"""DBO's settings on sliders, against the paper's settings and random sampling."""

from collections.abc import Generator, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import ipywidgets as w

from fjsp_teach.coding.decoder import RULES
from fjsp_teach.coding.genes import REPAIRS
from fjsp_teach.plots.bars import shorten
from fjsp_teach.shop.instance import Instance
from fjsp_teach.solvers import Run, start
from fjsp_teach.solvers.swarm import BEHAVIOURS, Behaviour, whole_beetles
from fjsp_teach.widgets.drawing.gantt import LiveGantt
from fjsp_teach.widgets.drawing.mixture import mixture_svg
from fjsp_teach.widgets.own import checked_behaviour, own_parts
from fjsp_teach.widgets.panel import SlowPanel, button, labelled, row
from fjsp_teach.widgets.parts import MOST_SEARCHED, small_shop
from fjsp_teach.widgets.search_form import CONSTANTS, WEIGHTS, as_shares
from fjsp_teach.widgets.stage import Stage

POPULATION, EVALUATIONS, RUNS = 30, 3000, 5


class DboMixer(SlowPanel):
    """Set the shares, k, b and S, and see five runs of DBO on `shop` with their best schedule.

    The share sliders are weights: they are scaled to add up to 1. `behaviours` are functions
    `(scene, rng)` of your own. Each gets a slider, and the first starts with all the beetles.
    """

    def __init__(
        self,
        shop: Instance,
        *,
        behaviours: Behaviour | Sequence[Behaviour] | Mapping[str, Behaviour] = (),
    ) -> None:
        super().__init__()
        self.shop = small_shop(shop, MOST_SEARCHED, "solve(shop, 'dbo', shares=...)")
        columns = "iteration", "evaluations", "seconds", "best", "mean", "diversity"  # of a history
        self.own = own_parts("A behaviour", behaviours, [*BEHAVIOURS, *columns])
        names = [*BEHAVIOURS, *self.own]
        label = 46 if not self.own else 96
        self.weights = {name: w.IntSlider(max=100, **_look(name, label)) for name in names}
        self.constants = {
            name: w.FloatSlider(max=1, step=0.01, **_look(name, 24)) for name in CONSTANTS
        }
        self.repair = w.Dropdown(options=REPAIRS, **labelled("Repair"))
        self.rule = w.Dropdown(options=RULES, **labelled("Machine rule"))
        self.seed = w.BoundedIntText(0, 0, 999, step=RUNS, **labelled("First seed", "150px"))
        self.reset = button("The paper's settings", "undo")
        self.alone = {name: button(f"Only {shorten(name, 14)}") for name in names}
        self.curves, self.chart = Stage(), Stage()
        for picture in self.curves, self.chart:
            picture.add_class("fjsp-outdated")
        self._rivals: tuple[dict[str, Any], dict[str, list[Run]]] = {}, {}
        self._restore()
        if self.own:
            self._mix({names[len(BEHAVIOURS)]: 100})
        sliders = [*self.weights.values(), *self.constants.values()]
        self.watch(*sliders, self.repair, self.rule, self.seed)
        self.watch(self.reset, then=self._restore)
        for name, preset in self.alone.items():
            self.watch(preset, then=partial(self._mix, {name: 100}))
        shares, half = list(self.weights.values()), -(-len(names) // 2)
        groups = shares[:half], shares[half:], list(self.constants.values())
        grid = w.HBox([w.VBox(group, layout={"flex": "1 1 0"}) for group in groups])
        presets = row(self.reset, *self.alone.values())
        controls = [presets, grid, row(self.repair, self.rule, self.seed)]
        self.arrange(controls, [self.curves, self.chart])

    def _restore(self) -> None:
        self._mix(WEIGHTS)
        for name, value in CONSTANTS.items():
            self.constants[name].value = value

    def _mix(self, weights: Mapping[str, int]) -> None:
        for name, slider in self.weights.items():
            slider.value = weights.get(name, 0)

    def _drawing(self) -> Iterator[None]:
        weights = [slider.value for slider in self.weights.values()]
        shares = dict(zip(self.weights, as_shares(weights), strict=True))
        yield
        constants = {name: slider.value for name, slider in self.constants.items()}
        common = {"seed": self.seed.value, "rule": self.rule.value, "repair": self.repair.value}
        own = {name: checked_behaviour(name, function) for name, function in self.own.items()}
        yours = yield from self._solve("dbo", shares=shares, behaviours=own, **constants, **common)
        if self._rivals[0] != common:
            papers = yield from self._solve("dbo", **common)
            sampled = yield from self._solve("random", seed=common["seed"], rule=common["rule"])
            self._rivals = common, {"the paper's": papers, "random": sampled}
        self.runs = {"yours": yours, **self._rivals[1]}

        counts = whole_beetles(list(shares.values()), POPULATION)
        self.curves.value = mixture_svg(self.runs, dict(zip(shares, counts, strict=True)))
        best = min(yours, key=lambda run: run.cost)
        ends = ", ".join(f"{run.cost:.10g}" for run in yours)
        title = f"Your runs ended at {ends}. Here is the best of them."
        self.chart.value = LiveGantt(best.schedule, room=100, title=title).svg(legend=False)

    def _solve(self, method: str, seed: int, **settings: Any) -> Generator[None, None, list[Run]]:
        settings |= {"population": POPULATION, "evaluations": EVALUATIONS}
        runs = []
        for number in range(RUNS):
            search = start(self.shop, method, seed=seed + number, **settings)
            while search.step():
                yield
            runs.append(search.result())
        return runs


def _look(name: str, label_pixels: int) -> dict[str, Any]:
    return labelled(shorten(name, 14)) | {"style": {"description_width": f"{label_pixels}px"}}
