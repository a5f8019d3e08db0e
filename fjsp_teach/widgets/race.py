"""Methods side by side, on one shop with one budget."""

import time
from contextlib import nullcontext
from typing import Any

import ipywidgets as w

from fjsp_teach.errors import InputError
from fjsp_teach.experiments.plan import checked_shops, checked_variants
from fjsp_teach.files import known_bounds, load
from fjsp_teach.plots.bars import shorten
from fjsp_teach.plots.tables import html_table
from fjsp_teach.shop.instance import require_shop
from fjsp_teach.solvers import Search, start
from fjsp_teach.widgets.clock import Clock
from fjsp_teach.widgets.drawing.traces import race_svg
from fjsp_teach.widgets.panel import Panel, button, labelled, row
from fjsp_teach.widgets.stage import Stage

RIVALS = ("dbo-sa", "random", "ga", "dbo-sa-tuned", "dbo", "sa", "pso", "gwo", "woa")
SHOPS = ("small", "medium", "large", "huge", "factory")
BUDGETS = (1_000, 5_000, 20_100, 40_200)
FRAMES = 20  # in a race
SLICE_SECONDS, OPENING_SECONDS = 0.08, 8
MOST_SEEDS_SHOWN = 20


class Race(Panel):
    """Race methods at equal evaluations, seed after seed, and keep the score.

    `methods` start ticked. Each is a name, your own solver or a `variant`.
    """

    def __init__(self, shop: Any = "factory", methods: Any = ("dbo-sa", "random")) -> None:
        super().__init__()
        own = require_shop(checked_shops([shop])[0])
        self.shops = {name: load(name) for name in SHOPS} | {own.name: own}
        chosen = {each.label: each for each in checked_variants(methods, {})}
        self.own = {name: each.method for name, each in chosen.items() if callable(each.method)}
        self.variants = chosen | {
            each.label: each for each in checked_variants(RIVALS, {}) if each.label not in chosen
        }
        self.ticks = {
            label: w.ToggleButton(label in chosen, description=label, layout={"width": "auto"})
            for label in self.variants
        }
        self.shop = w.Dropdown(options=list(self.shops), value=own.name, **labelled("Shop"))
        budgets = [(f"{budget:,}", budget) for budget in BUDGETS]
        self.budget = w.Dropdown(options=budgets, value=20_100, **labelled("Evaluations"))
        self.seed = w.BoundedIntText(max=10**6, **labelled("Seed", "120px"))
        self.go, self.next = button("Race", "play"), button("Next seed", "step-forward")
        self.stop, self.clock = button("Pause", "pause"), Clock(60)
        self.picture, self.score = Stage(), w.HTML()
        self.searches: dict[str, Search] = {}
        self.finishes: dict[int, dict[str, float]] = {}  # by seed, then by method

        self.watch(self.shop, self.budget, *self.ticks.values(), then=self._new_contest)
        self.watch(self.seed, then=self._line_up)
        self.watch(self.go, then=self._go)
        self.watch(self.next, then=self._next_seed)
        self.watch(self.stop, then=self._pause)
        self.clock.observe(self._tick, "value")
        self.clock.on_interrupt = self._interrupted
        with self.explaining() if self.own else nullcontext():
            self._line_up()
            self._run_to(self.budget.value, OPENING_SECONDS)
        buttons = row(self.shop, self.budget, self.seed, self.go, self.stop, self.next, self.clock)
        self.arrange(
            [row(w.Label("Methods"), *self.ticks.values()), buttons], [self.picture, self.score]
        )

    def _new_contest(self) -> None:
        self.finishes = {}
        self._line_up()

    def _line_up(self) -> None:
        self._pause()
        self.searches = {}
        self._falls: dict[str, list[tuple[int, float]]] = {label: [] for label in self.variants}
        shop = self.shops[self.shop.value]
        same: dict[str, Any] = {"iterations": None, "time_limit": None}
        same |= {"evaluations": self.budget.value, "seed": self.seed.value}
        self.searches = {
            label: start(shop, each.method, **{**each.settings, **same})
            for label, each in self.variants.items()
            if self.ticks[label].value
        }

    def _go(self) -> None:
        if not self._running():
            self._line_up()
        if not self.searches:
            raise InputError("Choose at least one method.")
        self.clock.playing = True

    def _next_seed(self) -> None:
        self.seed.value += 1
        self._go()

    def _pause(self) -> None:
        self.clock.playing = False

    def _interrupted(self) -> None:
        self._line_up()
        self.draw()
        self.warn("You interrupted this race, so it does not count.")

    def _running(self) -> dict[str, Search]:
        return {label: s for label, s in self.searches.items() if s.stopped == "running"}

    def _tick(self, _: Any) -> None:
        if self.clock.playing and (running := self._running()):
            behind = min(search.evaluations for search in running.values())
            self._run_to(behind + self.budget.value / FRAMES, SLICE_SECONDS)
            self.draw()

    def _run_to(self, mark: float, seconds: float) -> None:
        self.message.value = ""
        self._attempt(lambda: self._advance(mark, seconds))
        if self.message.value:  # a solver has failed, and the race cannot go on without it
            self._line_up()

    def _advance(self, mark: float, seconds: float) -> None:
        """Always step whoever has spent least, so that the race is fair whenever it is paused."""
        deadline = time.monotonic() + seconds
        while running := self._running():
            label = min(running, key=lambda label: running[label].evaluations)
            if running[label].evaluations >= mark or time.monotonic() > deadline:
                return
            search, best = running[label], running[label].best_cost
            search.step()
            if search.best_cost < best:
                self._falls[label].append((search.evaluations, search.best_cost))
            if search.stopped != "running":
                search.result()  # says so, if the solver ended with nothing
        self._pause()
        if self.searches:
            self.finishes[self.seed.value] = {k: s.best_cost for k, s in self.searches.items()}

    def draw(self) -> None:
        for label, tick in self.ticks.items():
            tick.icon = "check" if tick.value else ""
            tick.tooltip = f"{'Leave out' if tick.value else 'Include'} {label}"
        self._draw_curves()
        self.score.value = self._score() if self.finishes else ""

    def _draw_curves(self) -> None:
        shop, lines = self.shops[self.shop.value], {}
        for number, label in enumerate(self.variants):
            if label in self.searches and self._falls[label]:
                search = self.searches[label]
                lines[label] = number, [*self._falls[label], (search.evaluations, search.best_cost)]
        title = f"{shorten(shop.name)}: " + (f"seed {self.seed.value}" if lines else "press Race")
        self.picture.value = race_svg(title, lines, self.budget.value, known_bounds(shop)[1])

    def _score(self) -> str:
        races, rows = list(self.finishes.values()), []
        shown = list(self.finishes)[-MOST_SEEDS_SHOWN:]
        winners = [[k for k in race if race[k] == min(race.values())] for race in races]
        for label in races[0]:
            mean = sum(race[label] for race in races) / len(races)
            cells = [f"{self.finishes[seed][label]:.10g}" for seed in shown]
            rows.append([label, winners.count([label]), f"{mean:.1f}", *cells])
        header = ["method", "wins", "mean", *(f"seed {seed}" for seed in shown)]
        return html_table(header, rows, "Finished races. A tie is a win for nobody.")
