"""Watch the decoder work, one gene at a time."""

from collections.abc import Iterator

import ipywidgets as w
from numpy.typing import ArrayLike

from fjsp_teach.coding import random_genes, trace
from fjsp_teach.coding.decoder import RULES
from fjsp_teach.coding.genes import random_source
from fjsp_teach.coding.tracing import Rule, Step
from fjsp_teach.errors import one_of, whole_number
from fjsp_teach.plots.decoding import three_tables
from fjsp_teach.plots.strips import strip_svg
from fjsp_teach.shop import Instance, Schedule
from fjsp_teach.widgets.drawing.gantt import LiveGantt
from fjsp_teach.widgets.drawing.genes import linked_rows
from fjsp_teach.widgets.own import insisting, own_parts
from fjsp_teach.widgets.panel import SlowPanel, button, labelled, row
from fjsp_teach.widgets.parts import first_beetle, small_shop, words
from fjsp_teach.widgets.stage import Film, Gesture, marks

INTERVAL = 1200  # milliseconds


class DecoderStepper(SlowPanel):
    """Step forward and back through a decoding, opening with `placed` genes done.

    A gene takes two steps: first its candidate slots, then the choice. Click a slot to predict
    that it wins; `guesses` holds the machine that you chose for each place. `rule` is a name, or
    a function of your own that scores a slot.
    """

    def __init__(
        self,
        shop: Instance,
        genes: ArrayLike | None = None,
        rule: Rule = "earliest-finish",
        *,
        placed: int = 0,
    ) -> None:
        super().__init__()
        self.shop, self.rng = small_shop(shop), random_source(0)
        self.genes = first_beetle(shop, genes, self.rng)
        self._opening: int | None = max(1, 2 * whole_number("placed", placed, 0, shop.n_operations))
        self.own = own_parts("rule", rule, RULES) if callable(rule) else {}
        first = next(iter(self.own)) if self.own else one_of("machine rule", rule, RULES)
        self.rule = w.Dropdown(options=[*RULES, *self.own], value=first, **labelled("Rule"))
        self.shuffle = button("New beetle", "random")
        self.chart = Film("Step", first=1)
        self.slider = self.chart.slider
        self.steps: list[Step] = []
        self.guesses: dict[int, int] = {}
        self._outdated = True
        self.watch(self.shuffle, then=self._shuffle)
        self.watch(self.rule, then=self._forget)
        self._listen(self.chart, self._guess)
        self.arrange([row(self.rule, self.shuffle)], [self.chart])

    def _forget(self) -> None:
        self._outdated = True

    def _shuffle(self) -> None:
        self.genes, self._opening = random_genes(self.shop, seed=self.rng), 1
        self._forget()

    def _guess(self, click: Gesture) -> None:
        if not self._outdated:
            place, self.guesses[place] = click.thing.numbers
            frames = list(self.chart.frames)
            frames[2 * place + 1] = self._frame(place, decided=True)
            self.slider.value = 2 * place + 1  # as the browser has it, even while it plays
            self.chart.load(frames, INTERVAL, at=2 * place + 2)

    def _drawing(self) -> Iterator[None]:
        if not self._outdated:
            return
        name = self.rule.value
        rule = insisting(name, self.own[name], "slot") if name in self.own else name
        self.steps, self.guesses = trace(self.shop, self.genes, rule), {}
        frames = []
        for place in range(len(self.steps)):
            yield
            frames += [self._frame(place, decided=False), self._frame(place, decided=True)]
        self.chart.load(frames, INTERVAL, at=self._opening)
        self._outdated, self._opening = False, None

    def _frame(self, place: int, decided: bool) -> str:
        step, done = self.steps[place], self.steps[: place + decided]
        schedule = Schedule(self.shop, [earlier.choice for earlier in done])
        styles = ["plain"] * place + ["marked"] + ["faded"] * (len(self.steps) - place - 1)
        genes, operations = linked_rows(self.shop, [each.gene for each in self.steps], styles)
        slots = {slot: marks("click", "slot", place, slot.machine) for slot in step.candidates}
        title = f"{len(done)} of {len(self.steps)} genes placed: makespan {schedule.makespan}."
        chart = LiveGantt(
            schedule,
            room=150,
            things={} if decided else slots,
            ghosts=[slot for slot in step.candidates if not decided or slot != step.choice],
            highlight=[step.choice],
            horizon=max(slot.end for each in self.steps for slot in each.candidates),
            title=f"{title} Dashed: a candidate slot. Heavy outline: the winner.",
        )
        if decided:
            outcome = words(f"{step.reason}.", f"{self._verdict(place)}Why:")
        else:
            outcome = words("Which slot wins? Click it.", "Predict:")
        strip = strip_svg({"gene": genes, "stands for": operations})
        tables = three_tables(self.shop, done, mark_last=decided)
        return strip + chart.svg(legend=False) + _candidates(self.shop, step) + outcome + tables

    def _verdict(self, place: int) -> str:
        if place not in self.guesses:
            return ""
        right = {at for at, guess in self.guesses.items() if guess == self.steps[at].choice.machine}
        name = self.shop.machine_names[self.guesses[place]]
        verdict = f"✓ Yes, {name}" if place in right else f"✗ Not {name}"
        return f"{verdict} ({len(right)} of {len(self.guesses)} right so far). "


def _candidates(shop: Instance, step: Step) -> str:
    slots = []
    for slot in step.candidates:
        in_gap = any(e.machine == slot.machine and e.start >= slot.end for e in step.table[:-1])
        where = f"{shop.machine_names[slot.machine]} from {slot.start} to {slot.end}"
        slots.append(where + (" (in a gap)" if in_gap else ""))
    label = shop.label(step.choice.job, step.choice.operation)
    seen = f"The job is ready at {step.ready}. Slots: {'; '.join(slots)}."
    return words(seen, f"Gene {step.gene} stands for {label}.")
