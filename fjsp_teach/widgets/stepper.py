"""Watch the decoder work, one gene at a time."""

from functools import partial

import ipywidgets as w
from numpy.typing import ArrayLike

from fjsp_teach.coding import random_genes, trace
from fjsp_teach.coding.decoder import RULES
from fjsp_teach.coding.genes import random_source
from fjsp_teach.coding.tracing import Step
from fjsp_teach.errors import one_of, whole_number
from fjsp_teach.plots.decoding import three_tables
from fjsp_teach.plots.strips import gene_rows, strip_svg
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.shop import Instance, Schedule
from fjsp_teach.widgets.panel import Panel, button, labelled, row
from fjsp_teach.widgets.parts import shop_for_hand_work, words


class DecoderStepper(Panel):
    """Step forward and back through a decoding, opening with `placed` genes done.

    A gene takes two steps, so that you can predict: first its candidate slots, then the choice.
    """

    def __init__(
        self,
        shop: Instance,
        genes: ArrayLike | None = None,
        rule: str = "earliest-finish",
        *,
        placed: int = 0,
    ) -> None:
        super().__init__()
        self.shop, self.rng = shop_for_hand_work(shop), random_source(0)
        self.genes = random_genes(shop, seed=self.rng) if genes is None else genes
        opening = max(1, 2 * whole_number("placed", placed, 0, shop.n_operations))
        self.slider = w.IntSlider(
            opening, min=1, max=2 * shop.n_operations, readout=False, **labelled("Step", "240px")
        )
        self.rule = w.Dropdown(
            options=RULES, value=one_of("machine rule", rule, RULES), **labelled("Rule")
        )
        self.back, self.next = button("Back", "step-backward"), button("Next", "step-forward")
        self.shuffle = button("New beetle", "random")
        self.status, self.chart, self.tables = w.HTML(), w.HTML(), w.HTML()
        self._decode()
        self.watch(self.back, then=partial(self._move, -1))
        self.watch(self.next, then=partial(self._move, +1))
        self.watch(self.shuffle, then=self._shuffle)
        self.watch(self.rule, then=self._decode)
        self.watch(self.slider)
        controls = row(self.back, self.next, self.slider, self.rule, self.shuffle)
        self.arrange([controls], [self.status, self.chart, self.tables])

    def _decode(self) -> None:
        self.steps = trace(self.shop, self.genes, self.rule.value)

    def _move(self, by: int) -> None:
        self.slider.value += by  # the slider keeps itself within its ends

    def _shuffle(self) -> None:
        self.genes = random_genes(self.shop, seed=self.rng)
        self._decode()

    def draw(self) -> None:
        place, decided = divmod(self.slider.value - 1, 2)
        step, done = self.steps[place], self.steps[: place + decided]
        schedule = Schedule(self.shop, [earlier.choice for earlier in done])
        self.back.disabled = self.slider.value == self.slider.min
        self.next.disabled = self.slider.value == self.slider.max

        styles = ["plain"] * place + ["marked"] + ["faded"] * (len(self.steps) - place - 1)
        rows = {
            name: [box._replace(style=style) for box, style in zip(boxes, styles, strict=True)]
            for name, boxes in gene_rows(self.shop, [each.gene for each in self.steps]).items()
        }
        title = f"{len(done)} of {len(self.steps)} genes placed: makespan {schedule.makespan}."
        chart = gantt_svg(
            schedule,
            ghosts=[slot for slot in step.candidates if not decided or slot != step.choice],
            highlight=[step.choice],
            horizon=max(slot.end for each in self.steps for slot in each.candidates),
            title=f"{title} Dashed: a candidate slot. Heavy outline: the winner.",
        )
        self.status.value = _commentary(self.shop, step, bool(decided))
        self.chart.value = strip_svg(rows) + chart
        self.tables.value = three_tables(self.shop, done, mark_last=bool(decided))


def _commentary(shop: Instance, step: Step, decided: bool) -> str:
    slots = []
    for slot in step.candidates:
        in_gap = any(e.machine == slot.machine and e.start >= slot.end for e in step.table[:-1])
        where = f"{shop.machine_names[slot.machine]} from {slot.start} to {slot.end}"
        slots.append(where + (" (in a gap)" if in_gap else ""))
    label = shop.label(step.choice.job, step.choice.operation)
    seen = f"The job is ready at {step.ready}. Slots: {'; '.join(slots)}."
    outcome = words(f"{step.reason}.", "Why:") if decided else words("Which slot wins?", "Predict:")
    return words(seen, f"Gene {step.gene} stands for {label}.") + outcome
