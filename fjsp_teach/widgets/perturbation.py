"""One perturbation, before and after."""

from itertools import combinations

import ipywidgets as w
import numpy as np
from numpy.typing import ArrayLike

from fjsp_teach.coding import decode, gene_jobs, makespans, random_genes
from fjsp_teach.errors import InputError
from fjsp_teach.plots.strips import Box, strip_svg
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.shop import Instance, Schedule
from fjsp_teach.shop.times import from_ticks, thousandths
from fjsp_teach.solvers.perturbations import PERTURBATIONS, exchange
from fjsp_teach.widgets.panel import Panel, button, labelled, row
from fjsp_teach.widgets.parts import shop_for_hand_work, words


class PerturbationViewer(Panel):
    """Choose a perturbation and two places, and compare the two beetles and their schedules.

    It starts from `genes`, or from a random beetle.
    """

    def __init__(self, shop: Instance, genes: ArrayLike | None = None) -> None:
        super().__init__()
        self.shop, length = shop_for_hand_work(shop), shop.n_operations
        self.first = random_genes(shop) if genes is None else genes
        decode(shop, self.first)  # refuses genes that do not fit the shop
        self._restart()
        kinds = [(kind.__name__, kind) for kind in PERTURBATIONS]
        self.kind = w.Dropdown(options=kinds, index=1, **labelled("Move", "140px"))
        i, j = _worth_seeing(shop, self.genes)
        self.i = w.IntSlider(i + 1, 1, length, **labelled("Place i", "250px"))
        self.j = w.IntSlider(j + 1, 1, length, **labelled("Place j", "250px"))
        self.keep, self.restart = button("Keep it", "check"), button("Start again", "undo")
        self.strips, self.verdict, self.charts = w.HTML(), w.HTML(), w.HTML()
        self.watch(self.kind, self.i, self.j)
        self.watch(self.keep, then=self._keep)
        self.watch(self.restart, then=self._restart)
        controls = row(self.kind, self.i, self.j, self.keep, self.restart)
        with self.explaining():  # a shop of one operation has no two places
            self.arrange([controls], [self.strips, self.verdict, self.charts])

    def _restart(self) -> None:
        self.genes = np.ravel(self.first).astype(int)

    def _keep(self) -> None:
        self.genes = self._neighbour()

    def _neighbour(self) -> np.ndarray:
        if self.i.value == self.j.value:
            raise InputError("A perturbation needs two different places. Move one of the sliders.")
        return self.kind.value(self.genes, self.i.value - 1, self.j.value - 1)

    def draw(self) -> None:
        neighbour, owner = self._neighbour(), gene_jobs(self.shop)
        i, j = self.i.value - 1, self.j.value - 1
        places = [Box({i: "i", j: "j"}.get(p, str(p + 1))) for p in range(len(neighbour))]
        rows = {"place": [b._replace(style="faded") if b.text.isdigit() else b for b in places]}
        for name, genes in ("before", self.genes), ("after", neighbour):
            rows[name] = [
                Box(str(gene), owner[gene - 1], "marked" if changed else "plain")
                for gene, changed in zip(genes, self.genes != neighbour, strict=True)
            ]
        call = f"{self.kind.label}(genes, {i}, {j})"
        self.strips.value = strip_svg(rows, f"In Python, which counts from 0, this is {call}.")

        before, after = decode(self.shop, self.genes), decode(self.shop, neighbour)
        moved = set(before) ^ set(after)
        self.verdict.value = _verdict(before, after)
        horizon = max(before.makespan, after.makespan)
        self.charts.value = "".join(
            gantt_svg(
                schedule,
                title=f"{name}: makespan {schedule.makespan}",
                highlight=moved,
                horizon=horizon,
                legend=schedule is after,
            )
            for name, schedule in (("Before", before), ("After", after))
        )


def _worth_seeing(shop: Instance, genes: np.ndarray) -> tuple[int, int]:
    """The places of the exchange that does most harm, which leaves the good ones to be found."""
    pairs = list(combinations(range(len(genes)), 2)) or [(0, 0)]
    return pairs[makespans(shop, [exchange(genes, i, j) for i, j in pairs]).argmax()]


def _verdict(before: Schedule, after: Schedule) -> str:
    delta = from_ticks(thousandths(after.makespan) - thousandths(before.makespan))
    heading = f"{'Worse' if delta > 0 else 'Better'}: Δ = {delta:+}." if delta else "Level: Δ = 0."
    moved = len(set(after) - set(before))
    if not moved:
        return words("The two beetles decode to the very same schedule.", heading)
    return words(f"{moved} of {len(after)} operations moved. They are outlined.", heading)
