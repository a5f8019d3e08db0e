"""One perturbation, before and after."""

from collections.abc import Sequence
from itertools import combinations, permutations

import ipywidgets as w
import numpy as np
from numpy.typing import ArrayLike

from fjsp_teach.coding import decode, makespans
from fjsp_teach.errors import InputError
from fjsp_teach.plots.strips import Box, strip_svg
from fjsp_teach.shop import Instance, Schedule
from fjsp_teach.shop.times import from_ticks, thousandths
from fjsp_teach.solvers.perturbations import PERTURBATIONS, Perturbation, exchange
from fjsp_teach.widgets.drawing.gantt import LiveGantt
from fjsp_teach.widgets.drawing.genes import gliding, linked_rows, touchable
from fjsp_teach.widgets.own import checked_perturbation, own_parts
from fjsp_teach.widgets.panel import Panel, button, labelled, row
from fjsp_teach.widgets.parts import first_beetle, small_shop, words
from fjsp_teach.widgets.stage import Gesture, Stage


class PerturbationViewer(Panel):
    """Choose a perturbation and two genes, and compare the two beetles and their schedules.

    It starts from `genes`, or from a random beetle. `perturbations` are functions `(genes, i, j)`
    of your own, which join the paper's three.
    """

    def __init__(
        self,
        shop: Instance,
        genes: ArrayLike | None = None,
        *,
        perturbations: Perturbation | Sequence[Perturbation] = (),
    ) -> None:
        super().__init__()
        self.shop, length = small_shop(shop), shop.n_operations
        self.first = first_beetle(shop, genes)
        self._restart()
        self._rng = np.random.default_rng(0)
        self.kinds: dict[str, Perturbation] = {kind.__name__: kind for kind in PERTURBATIONS}
        self.own = own_parts("A perturbation", perturbations, self.kinds)
        self.kinds |= {name: checked_perturbation(name, own) for name, own in self.own.items()}
        first = next(iter(self.own), "exchange")
        self.kind = w.Dropdown(options=list(self.kinds), value=first, **labelled("Move"))
        i, j = _worth_seeing(shop, self.genes)
        self.i = w.IntSlider(i + 1, 1, length, **labelled("Place i", "280px"))
        self.j = w.IntSlider(j + 1, 1, length, **labelled("Place j", "280px"))
        self.find = button("Find an improving move", "search")
        self.keep, self.restart = button("Keep it", "check"), button("Start again", "undo")
        self.charts, self.verdict, self.census = Stage(), w.HTML(), w.HTML()
        self.watch(self.kind, self.i, self.j, then=self._try_again)
        self.watch(self.find, then=self._find)
        self.watch(self.keep, then=self._keep)
        self.watch(self.restart, then=self._restart)
        self._listen(self.charts, self._touch)
        controls = [
            row(self.kind, self.i, self.j),
            row(self.find, self.keep, self.restart, self.census),
        ]
        with self.explaining():  # a shop of one operation has no two places
            self.arrange(controls, [self.charts, self.message, self.verdict])

    def _restart(self) -> None:
        self._adopt(self.first.copy())

    def _keep(self) -> None:
        self._adopt(self._neighbour())
        self._kept = True  # the same move once more would often undo it

    def _try_again(self) -> None:
        self._kept = False

    def _adopt(self, genes: np.ndarray) -> None:
        self.genes, self._counted, self._kept = genes, "", False
        self._held: int | None = None  # the place of the gene that was clicked first

    def _touch(self, gesture: Gesture) -> None:
        (place,) = gesture.thing.numbers
        if gesture.kind == "drop" and gesture.onto:
            self._choose(gesture.onto.numbers[0], place)  # as insert takes j to i
        elif gesture.kind == "click" and self._held is not None:
            self._choose(self._held, place)
        elif gesture.kind == "click":
            self._held = place

    def _choose(self, i: int, j: int) -> None:
        self._held = None
        if i != j:
            self._try_again()
            self.i.value, self.j.value = i + 1, j + 1

    def _find(self) -> None:
        """Try every move. Each press shows the next that improves, or else some level one."""
        own = [self.kind.value] if self.kind.value in self.own else []
        names = own or [name for name in self.kinds if name not in self.own]
        moves = [
            (name, *pair) for name in names for pair in permutations(range(len(self.genes)), 2)
        ]
        if not moves:
            return
        costs = makespans(self.shop, [self.kinds[name](self.genes, i, j) for name, i, j in moves])
        cost = makespans(self.shop, self.genes)[0]
        better = [moves[number] for number in np.flatnonzero(costs < cost)]
        self._counted = f"{len(better)} of the {len(moves):,} moves improve this beetle."
        shown = self.kind.value, self.i.value - 1, self.j.value - 1
        if better:
            following = better.index(shown) + 1 if shown in better else 0
            self.kind.value, i, j = better[following % len(better)]
        elif (costs == cost).any():
            self._counted += " Here is a level one."
            self.kind.value, i, j = moves[self._rng.choice(np.flatnonzero(costs == cost))]
        else:
            return
        self._choose(i, j)

    def _neighbour(self) -> np.ndarray:
        if self._kept:
            return self.genes
        if self.i.value == self.j.value:
            raise InputError("A perturbation needs two different places. Move one of the sliders.")
        return self.kinds[self.kind.value](self.genes, self.i.value - 1, self.j.value - 1)

    def draw(self) -> None:
        self.census.value = words(self._counted)
        neighbour = self._neighbour()
        before, after = decode(self.shop, self.genes), decode(self.shop, neighbour)
        moved, horizon = set(before) ^ set(after), max(before.makespan, after.makespan)
        charts = [
            LiveGantt(
                schedule,
                room=104,
                title=f"{name}: makespan {schedule.makespan}",
                highlight=moved,
                horizon=horizon,
            ).svg(legend=False)
            for name, schedule in (("Before", before), ("After", after))
        ]
        self.charts.value = self._strips(neighbour) + "".join(charts)
        self.keep.disabled = self._kept
        kept = words("Choose the next move.", f"Kept. The makespan is now {before.makespan}.")
        self.verdict.value = kept if self._kept else _verdict(before, after)

    def _strips(self, neighbour: np.ndarray) -> str:
        i, j = self.i.value - 1, self.j.value - 1
        letters = {i: "i", j: "j"}
        styles = ["marked" if changed else "plain" for changed in self.genes != neighbour]
        after = linked_rows(self.shop, neighbour.tolist(), styles)[0]
        caption = "In the row “before”, click i and then j, or drag j onto i."
        if self._kept:
            letters = {}
        else:
            call = f"{self.kind.value}(genes, {i}, {j})"
            caption += f" In Python, which counts from 0, this is {call}."
        if self._held is not None:
            letters, caption = {self._held: "i"}, "Now click the gene at j."
            styles = ["marked" if place == self._held else "plain" for place in range(len(styles))]
        before = linked_rows(self.shop, self.genes.tolist(), styles)[0]
        places = [
            Box(letters[place]) if place in letters else Box(str(place + 1), style="faded")
            for place in range(len(before))
        ]
        rows = {"place": places, "before": touchable(before), "after": gliding(after, "after")}
        return strip_svg(rows, caption)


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
