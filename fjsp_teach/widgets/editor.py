"""Edit a chromosome and watch its schedule."""

import re
from functools import partial

import ipywidgets as w
from numpy.typing import ArrayLike

from fjsp_teach.coding import decode, gene_jobs, random_genes, repair
from fjsp_teach.coding.genes import REPAIRS, checked_genes, random_source
from fjsp_teach.errors import InputError
from fjsp_teach.plots.bars import shorten
from fjsp_teach.plots.strips import gene_rows, strip_svg
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.shop import Instance, Schedule, lower_bound
from fjsp_teach.widgets.panel import Panel, button, labelled, row
from fjsp_teach.widgets.parts import paint, shop_for_hand_work, words


class ChromosomeEditor(Panel):
    """Click two genes to swap them, or type a vector. `genes` and `schedule` are the result.

    Give `machines`, a machine layer, to open with two layers.
    """

    def __init__(
        self, shop: Instance, genes: ArrayLike | None = None, *, machines: ArrayLike | None = None
    ) -> None:
        super().__init__()
        self.shop, self.rng = shop_for_hand_work(shop), random_source(0)
        genes = random_genes(shop, seed=self.rng) if genes is None else genes
        self.schedule = self.before = decode(shop, genes, machines=machines)
        self.genes: list[int] = checked_genes(shop, genes)[0].tolist()
        self.held: int | None = None  # the place of the gene that was clicked first
        self.buttons = [w.Button(layout=w.Layout(width="30px", padding="0")) for _ in self.genes]
        self.text = w.Text(continuous_update=False, **labelled("Or type, then Enter", "590px"))
        self.repair = w.Dropdown(options=["none", *REPAIRS], **labelled("Repair"))
        self.shuffle = button("Shuffle", "random")
        self.two_layers = w.Checkbox(
            machines is not None, indent=False, **labelled("Two layers: I choose the machines")
        )
        self.machines = [
            w.Dropdown(
                options=[(shorten(shop.machine_names[m]), m) for m in shop.jobs[job][operation]],
                value=machine,
                **labelled(f"P({job + 1},{operation + 1})"),
            )
            for job, operation, machine, _, _ in sorted(self.schedule)
        ]
        self.layer, self.chart = row(*self.machines), w.HTML()
        self.status = w.HTML(words("Change the chromosome. Bars that move get a heavy outline."))
        self._drawn = self.genes, self._layer()
        self._show(self.genes)
        for place, control in enumerate(self.buttons):
            self.watch(control, then=partial(self._click, place))
        self.watch(self.shuffle, then=lambda: self._show(self.rng.permutation(self.genes).tolist()))
        self.watch(self.text, self.repair, then=self._read)
        self.watch(self.two_layers, *self.machines)
        controls = [
            row(w.Label("Click two to swap"), *self.buttons),
            row(self.text, self.repair, self.shuffle),
            self.two_layers,
            self.layer,
        ]
        self.arrange(controls, [self.status, self.chart])

    def _show(self, genes: list[int]) -> None:
        self.genes, self.held = genes, None
        self.text.value = " ".join(map(str, genes))

    def _click(self, place: int) -> None:
        if self.held is None:
            self.held = place
            return
        genes = list(self.genes)
        genes[place], genes[self.held] = genes[self.held], genes[place]
        self._show(genes)

    def _read(self) -> None:
        x = [_number(word) for word in re.findall(r"[^\s,;\[\]()]+", self.text.value)]
        if len(x) != len(self.genes):
            raise InputError(f"Type {len(self.genes)} numbers, one for each gene, not {len(x)}.")
        if self.repair.value == "none" and sorted(x) != sorted(self.genes):
            missing = ", ".join(str(gene) for gene in sorted(self.genes) if gene not in x)
            raise InputError(
                f"A beetle holds each number from 1 to {len(x)} once, and this lacks {missing}."
                " Mend it, or choose a repair."
            )
        method = "rank" if self.repair.value == "rank" else "round"
        self.genes, self.held = repair(x, method).tolist(), None

    def _layer(self) -> list[int] | None:
        return [control.value for control in self.machines] if self.two_layers.value else None

    def draw(self) -> None:
        owner, layer = gene_jobs(self.shop), self._layer()
        for place, (control, gene) in enumerate(zip(self.buttons, self.genes, strict=True)):
            control.description = str(gene)
            paint(control, owner[gene - 1], chosen=place == self.held)
        self.layer.layout.display = None if layer else "none"
        # One edit can draw twice, as it also rewrites the text. Compare with the last real edit.
        if (self.genes, layer) != self._drawn:
            self.before = self.schedule
            self.schedule = decode(self.shop, self.genes, machines=layer)
            self.status.value = _change(self.before, self.schedule)
            self._drawn = self.genes, layer
        self.chart.value = strip_svg(gene_rows(self.shop, self.genes)) + gantt_svg(
            self.schedule,
            highlight=set(self.schedule) - set(self.before),
            horizon=max(self.before.makespan, 1.5 * lower_bound(self.shop)),
        )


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
