"""A laboratory for DBO+SA: set it up, watch it run, and compare it with earlier runs."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

import ipywidgets as w
import numpy as np

from fjsp_teach.errors import InputError
from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.plots.tables import html_table
from fjsp_teach.shop import Schedule
from fjsp_teach.shop.instance import Instance
from fjsp_teach.solvers import Search, start
from fjsp_teach.solvers.history import mean_of_paid
from fjsp_teach.solvers.methods import Solver
from fjsp_teach.widgets.clock import Clock
from fjsp_teach.widgets.drawing.gantt import LiveGantt
from fjsp_teach.widgets.drawing.traces import Point, traces_svg
from fjsp_teach.widgets.own import own_parts
from fjsp_teach.widgets.panel import Panel, button, labelled, row
from fjsp_teach.widgets.parts import MOST_SEARCHED, small_shop, words
from fjsp_teach.widgets.search_form import METHODS, SearchForm
from fjsp_teach.widgets.stage import Stage

SLICE = 0.06  # seconds of search in a tick
OPENING_SECONDS = 5  # after which a slow solver of the student's is left paused
SLOW_TICKS = 50  # that a run takes, at least, in slow motion
MOST_POINTS = 200  # on a curve
MOST_RUNS = len(LINE_COLOURS)
# Stop is heard between iterations, so one iteration must be short.
MOST_GENES_PER_ITERATION = 2_000_000


@dataclass
class Trial:
    """What the lab remembers of a run."""

    number: int
    settings: str
    budget: int
    state: str = "running"  # or paused, stopped, interrupted, finished or failed
    points: list[Point] = field(default_factory=list)
    schedule: Schedule | None = None

    @property
    def name(self) -> str:
        return f"{self.number}: {self.settings}"


class SearchLab(Panel):
    """Run DBO+SA, or a part of it, on `shop` with any settings. The last seven runs are kept.

    It opens with two runs done: random sampling and the default `dbo-sa`. `schedule` is the best
    schedule of the latest run. `solvers` are functions `(shop, search)` of your own. They join
    the methods, and the first is run too.
    """

    def __init__(self, shop: Instance, *, solvers: Solver | Sequence[Solver] = ()) -> None:
        super().__init__()
        self.shop = small_shop(shop, MOST_SEARCHED, "solve(shop, 'dbo-sa', ...)")
        self.own = own_parts("A solver", solvers, METHODS)
        self.form, self.clock = SearchForm(self.own), Clock()
        self.run, self.pause = button("Run", "play"), button("Pause", "pause")
        self.stop, self.forget = button("Stop", "stop"), button("Forget earlier runs", "trash")
        self.run.button_style = "primary"
        self.slow = w.Checkbox(True, indent=False, **labelled("Slow motion"))
        self.curves, self.table, self.chart = Stage(), w.HTML(), Stage()
        self.note = w.HTML()
        self.trials: list[Trial] = []
        self._search: Search | None = None
        self._drawn: Schedule | None = None
        for method in "random", "dbo-sa":
            self.form.fill(method=method)
            self._begin()
            self._advance(math.inf, math.inf)
        if self.own:
            self.form.fill(method=next(iter(self.own)))
            self._try(self._open_own)
        self.watch(self.run, then=lambda: self._try(self._run))
        self.watch(self.pause, then=lambda: self._enter("paused"))
        self.watch(self.stop, then=lambda: self._enter("stopped"))
        self.watch(self.forget, then=self._forget)
        self.clock.observe(self._tick, "value")
        self.clock.on_interrupt = self._interrupted
        for setting in self.form.fields.values():
            setting.observe(lambda _: self._draw_buttons(), "value")
        presets = self.form.paper, self.form.tuned
        buttons = row(self.run, self.pause, self.stop, self.slow, *presets, self.forget, self.clock)
        self.arrange([self.form, buttons, self.note], [self.curves, self.table, self.chart])

    @property
    def schedule(self) -> Schedule | None:
        return self.trials[-1].schedule

    def _open_own(self) -> None:
        self._begin()
        if self._search is not None:
            self._advance(OPENING_SECONDS, math.inf)
        self._enter("paused")

    def _try(self, work: Callable[[], None]) -> None:
        """A solver that fails ends its run. If it had found nothing, the run is forgotten."""
        self._attempt(work)
        if self._search is not None and self._search.stopped != "running":
            self._enter("failed")
        self._forget_empty_run()

    def _forget_empty_run(self) -> None:
        if self.trials[-1].schedule is None:
            self._enter("failed")
            self.trials.pop()

    def _interrupted(self) -> None:
        if self._search is not None and self._search.best_cost < math.inf:
            _note(self._search, self.trials[-1])
            self.trials[-1].schedule = self._search.result().schedule
        self._enter("interrupted")
        self._forget_empty_run()
        self.draw()

    def _settings_changed(self) -> bool:
        """Whether the form differs from the run that is under way."""
        return self._search is not None and self.form.describe() != self.trials[-1].settings

    def _run(self) -> None:
        paused = self.trials[-1].state == "paused"
        if self._search is None or (paused and self._settings_changed()):
            self._begin()
        self._enter("running")

    def _begin(self) -> None:
        arguments = self.form.arguments()
        cost = arguments.get("population", 1) * (1 + arguments.get("steps", 0))
        if cost > (most := MOST_GENES_PER_ITERATION // self.shop.n_operations):
            raise InputError(
                f"One iteration would take {cost:,} evaluations, and Stop could not interrupt it."
                f" Lower the population or the steps, until it takes {most:,} or fewer."
            )
        method = arguments.pop("method")
        search = start(self.shop, self.own.get(method, method), **arguments)
        self._enter("stopped")  # the run before, if it was paused
        self._search = search
        number = self.trials[-1].number + 1 if self.trials else 1
        trial = Trial(number, self.form.describe(), arguments["evaluations"])
        self.trials = [*self.trials, trial][-MOST_RUNS:]
        self._advance(0, 0)  # the first population, so that even a run stopped at once has a plan

    def _enter(self, state: str) -> None:
        if self._search is not None:  # a click may arrive just after the run has finished
            self.trials[-1].state = state
            if state not in ("running", "paused"):
                self._search = None

    def _forget(self) -> None:
        del self.trials[:-1]

    def _tick(self, _: Any) -> None:
        if self.trials[-1].state == "running":
            share = 1 / SLOW_TICKS if self.slow.value else math.inf
            self._try(lambda: self._advance(SLICE, share))
            self.draw()

    def _advance(self, seconds: float, share: float) -> None:
        """Do one iteration, and more until the time or this share of the budget is used."""
        search, trial = self._search, self.trials[-1]
        assert search is not None
        deadline, goal = time.perf_counter() + seconds, search.progress + share
        while search.step():
            _note(search, trial)
            if time.perf_counter() >= deadline or search.progress >= goal:
                break
        if trial.schedule is None or search.best_cost < trial.schedule.makespan:
            trial.schedule = search.result().schedule
        if search.stopped != "running":
            self._enter("finished")

    def _draw_buttons(self) -> None:
        latest, changed = self.trials[-1], self._settings_changed()
        running = latest.state == "running"
        self.clock.playing = self.run.disabled = running
        self.pause.disabled, self.stop.disabled = not running, self._search is None
        self.run.description = "Resume" if latest.state == "paused" and not changed else "Run"
        self.forget.disabled = len(self.trials) == 1
        if running:
            note = f"Run {latest.number} keeps its settings. Your changes are for the next run."
        else:
            note = "You have changed the settings, so the next run starts from the beginning."
            note += f" To resume run {latest.number}, change them back."
        self.note.value = words(note) if changed else ""
        self.note.layout.display = None if changed else "none"

    def draw(self) -> None:
        self._draw_buttons()
        latest = self.trials[-1]
        budget = max(trial.budget for trial in self.trials)
        self.curves.value = traces_svg(
            {t.number: t.points for t in self.trials}, [t.name for t in self.trials], budget
        )
        self.table.value = html_table(
            ["run", "makespan", "evaluations", "state"],
            [
                [t.name, f"{end.best:.10g}", f"{end.evaluations:,}", t.state]
                for t in reversed(self.trials)
                for end in t.points[-1:]
            ],
        )
        if latest.schedule is not None and latest.schedule is not self._drawn:
            self._drawn = latest.schedule
            title = f"The best schedule of run {latest.number}: makespan {self._drawn.makespan}"
            self.chart.value = LiveGantt(self._drawn, room=100, title=title).svg(legend=False)


def _note(search: Search, trial: Trial) -> None:
    """Add the search's present state to its curves, in place of the last point if that is close."""
    mean, points = mean_of_paid(np.asarray(search.notes.get("costs", []))), trial.points
    if (
        len(points) > 1
        and points[-1].evaluations - points[-2].evaluations < trial.budget / MOST_POINTS
    ):
        points.pop()
    accepted = 100 * search.notes.get("acceptance", math.nan)
    points.append(Point(search.evaluations, search.best_cost, mean, accepted))
