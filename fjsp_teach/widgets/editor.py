"""Edit a chromosome and watch its schedule."""

import re
from collections.abc import Callable
from typing import Any

import ipywidgets as w
import numpy as np
from numpy.typing import ArrayLike

from fjsp_teach import coding
from fjsp_teach.coding.genes import REPAIRS, random_source
from fjsp_teach.errors import InputError
from fjsp_teach.plots.bars import shorten
from fjsp_teach.plots.strips import Box, strip_svg
from fjsp_teach.shop import Instance, Schedule, lower_bound
from fjsp_teach.shop.orders import operation_name
from fjsp_teach.widgets.drawing.gantt import LiveGantt
from fjsp_teach.widgets.drawing.genes import linked_rows, touchable
from fjsp_teach.widgets.own import checked_repair, own_parts
from fjsp_teach.widgets.panel import Panel, button, labelled, row
from fjsp_teach.widgets.parts import first_beetle, machine_that_can, small_shop, words
from fjsp_teach.widgets.stage import Gesture, Stage, marks


class ChromosomeEditor(Panel):
    """Swap two genes, by dragging or clicking, or type a vector. See `genes` and `schedule`.

    Give `machines`, a machine layer, to open with two layers. `repair` is a function of your own,
    from a real vector to genes.
    """

    def __init__(
        self,
        shop: Instance,
        genes: ArrayLike | None = None,
        *,
        machines: ArrayLike | None = None,
        repair: Callable[[np.ndarray], Any] | None = None,
    ) -> None:
        super().__init__()
        self.shop, self.rng = small_shop(shop), random_source(0)
        self.genes: list[int] = first_beetle(shop, genes, self.rng).tolist()
        self.schedule = self.before = coding.decode(shop, self.genes, machines=machines)
        self.layer = {(e.job, e.operation): e.machine for e in sorted(self.schedule)}
        self.held: int | None = None  # the place of the gene that was clicked first
        self.filled: list[int] = []  # the places that the repair filled at random
        repairs = ["none", *REPAIRS]
        self.own = own_parts("repair", repair, repairs)
        self.text = w.Text(continuous_update=False, **labelled("Type, then Enter", "560px"))
        self.repair = w.Dropdown(
            options=[*repairs, *self.own], value=next(iter(self.own), "none"), **labelled("Repair")
        )
        self.shuffle = button("Shuffle", "random")
        self.two_layers = w.Checkbox(
            machines is not None, indent=False, **labelled("Two layers: I choose the machines")
        )
        self.chart = Stage()
        self.status = w.HTML(words("Change the chromosome. Bars that move get a heavy outline."))
        self._drawn = self.genes, self._machines()
        self._show(self.genes)
        self.watch(self.shuffle, then=lambda: self._show(self.rng.permutation(self.genes).tolist()))
        self.watch(self.text, then=self._read_if_typed)
        self.watch(self.repair, then=self._read)
        self.watch(self.two_layers)
        self._listen(self.chart, self._touch)
        controls = [row(self.text, self.repair), row(self.two_layers, self.shuffle)]
        self.arrange(controls, [self.chart, self.message, self.status])
        if self.own:
            self._redraw_after(self._read)

    def warn(self, text: str) -> None:
        super().warn(text)
        self.status.value = ""  # it was about the edit before

    def _written(self) -> str:
        return " ".join(map(str, self.genes))

    def _show(self, genes: list[int]) -> None:
        self.genes, self.held, self.filled = genes, None, []
        self.text.value = self._written()

    def _touch(self, gesture: Gesture) -> None:
        kind, numbers = gesture.thing
        if gesture.kind == "drag":
            return
        if kind != "gene":
            self._choose_machine(numbers[0], numbers[1], gesture)
        elif gesture.kind == "drop":
            if gesture.onto and gesture.onto.kind == "gene":
                self._swap(numbers[0], gesture.onto.numbers[0])
        elif self.held is None:
            self.held = numbers[0]
        else:
            self._swap(self.held, numbers[0])

    def _swap(self, first: int, second: int) -> None:
        genes = list(self.genes)
        genes[first], genes[second] = genes[second], genes[first]
        self._show(genes)

    def _choose_machine(self, job: int, operation: int, gesture: Gesture) -> None:
        """A drop names the machine. A click takes the next one that can run the operation."""
        key, able = (job, operation), sorted(self.shop.jobs[job][operation])
        if gesture.kind == "drop":
            self.layer[key] = machine_that_can(self.shop, key, gesture.at[1])
        elif len(able) == 1:
            name = self.shop.machine_names[able[0]]
            raise InputError(f"Only {name} can run {operation_name(key)}.")
        else:
            self.layer[key] = able[(able.index(self.layer[key]) + 1) % len(able)]

    def _read_if_typed(self) -> None:
        if self.text.value == self._written():  # these genes need no repair
            self.filled = []
        else:
            self._read()

    def _read(self) -> None:
        x = [_number(word) for word in re.findall(r"[^\s,;\[\]()]+", self.text.value)]
        if len(x) != len(self.genes):
            raise InputError(f"Type {len(self.genes)} numbers, one for each gene, not {len(x)}.")
        method = self.repair.value
        if method == "none" and sorted(x) != sorted(self.genes):
            missing = ", ".join(str(gene) for gene in sorted(self.genes) if gene not in x)
            raise InputError(
                f"A beetle holds each number from 1 to {len(x)} once, and this lacks {missing}."
                " Mend it, or choose a repair."
            )
        if method in self.own:
            repaired = checked_repair(method, self.own[method])(np.array(x))
        else:
            repaired = coding.repair(x, "rank" if method == "rank" else "round")
        self.genes, self.held = repaired.tolist(), None
        changed = np.rint(np.clip(x, 1, len(x))) != self.genes
        self.filled = np.flatnonzero(changed).tolist() if method == "round" else []

    def _machines(self) -> list[int] | None:
        return list(self.layer.values()) if self.two_layers.value else None

    def draw(self) -> None:
        machines = self._machines()
        if (self.genes, machines) != self._drawn:  # compare with the last real edit
            self.before = self.schedule
            self.schedule = coding.decode(self.shop, self.genes, machines=machines)
            self.status.value = _change(self.before, self.schedule)
            self._drawn = self.genes, machines
        bars = {entry: marks("carry", "bar", *entry[:2]) for entry in self.schedule}
        chart = LiveGantt(
            self.schedule,
            room=150,
            things=bars if machines else {},
            highlight=set(self.schedule) - set(self.before),
            horizon=max(self.before.makespan, 1.5 * lower_bound(self.shop)),
        )
        self.chart.value = self._genes() + (self._layer() if machines else "") + chart.svg()

    def _genes(self) -> str:
        styles = ["ghost" if place in self.filled else "plain" for place in range(len(self.genes))]
        caption = "To swap two genes, drag one onto the other, or click both."
        if self.filled:
            caption += " Dashed: the repair filled this place at random."
        if self.held is not None:
            styles[self.held] = "marked"
            caption = f"Now click the gene to swap with {self.genes[self.held]}."
        genes, operations = linked_rows(self.shop, self.genes, styles)
        return strip_svg({"gene": touchable(genes), "stands for": operations}, caption)

    def _layer(self) -> str:
        rows: dict[str, list[Box]] = {"operation": [], "machine": []}
        for (job, operation), machine in self.layer.items():
            link = f' data-op="{job},{operation}"'
            thing = marks("click", "machine", job, operation) + link
            rows["operation"].append(Box(operation_name((job, operation)), job, "faded", link))
            rows["machine"].append(Box(self.shop.machine_names[machine], job, "plain", thing))
        return strip_svg(rows, "Click a machine to change it, or drag a bar to another row.")


def _number(word: str) -> float:
    try:
        return float(word)
    except ValueError:
        raise InputError(f"{shorten(word)!r} is not a number.") from None


def _change(before: Schedule, after: Schedule) -> str:
    if not (moved := len(set(after) - set(before))):
        return words("The chromosome changed, but no operation moved.", "The same schedule.")
    heading = f"Makespan {after.makespan}; it was {before.makespan}."
    return words(f"{moved} of the {len(after)} operations moved: see the heavy outlines.", heading)
