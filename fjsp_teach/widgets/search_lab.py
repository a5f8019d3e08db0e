"""A laboratory for DBO+SA: set it up, watch it run, and compare it with earlier runs."""

import math
import time
from dataclasses import dataclass, field

import ipywidgets as w
import numpy as np

from fjsp_teach.errors import InputError
from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.plots.tables import html_table
from fjsp_teach.shop import Schedule
from fjsp_teach.shop.instance import Instance
from fjsp_teach.solvers import Search, start
from fjsp_teach.solvers.history import mean_of_paid
from fjsp_teach.widgets.drawing.traces import Point, traces_svg
from fjsp_teach.widgets.panel import Clock, Panel, button, labelled, row
from fjsp_teach.widgets.parts import shop_for_searching
from fjsp_teach.widgets.search_form import SearchForm

SLICE = 0.06  # seconds of search in a tick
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
    state: str = "running"  # or paused, stopped or finished
    points: list[Point] = field(default_factory=list)
    schedule: Schedule | None = None


class SearchLab(Panel):
    """Run DBO+SA, or a part of it, on `shop` with any settings. The last seven runs are kept.

    It opens with two runs done: random sampling and the default `dbo-sa`. `schedule` is the best
    schedule of the latest run.
    """

    def __init__(self, shop: Instance) -> None:
        super().__init__()
        self.shop = shop_for_searching(shop, "SearchLab", "solve(shop, 'dbo-sa', ...)")
        self.form, self.clock = SearchForm(), Clock()
        self.run, self.pause = button("Run", "play"), button("Pause", "pause")
        self.stop, self.forget = button("Stop", "stop"), button("Forget earlier runs", "trash")
        self.run.button_style = "primary"
        self.slow = w.Checkbox(True, indent=False, **labelled("Slow motion"))
        self.curves, self.table, self.chart = w.HTML(), w.HTML(), w.HTML()
        self.trials: list[Trial] = []
        self._search: Search | None = None
        self._drawn: Schedule | None = None
        for method in "random", "dbo-sa":
            self.form.fill(method=method)
            self._begin()
            self._advance(math.inf, math.inf)
        self.watch(self.run, then=self._run)
        self.watch(self.pause, then=lambda: self._enter("paused"))
        self.watch(self.stop, then=lambda: self._enter("stopped"))
        self.watch(self.forget, then=self._forget)
        self.watch(self.clock, then=self._tick)
        presets = self.form.paper, self.form.tuned
        buttons = row(self.run, self.pause, self.stop, self.slow, *presets, self.forget, self.clock)
        self.arrange([self.form, buttons], [self.curves, self.table, self.chart])

    @property
    def schedule(self) -> Schedule | None:
        return self.trials[-1].schedule

    def _run(self) -> None:
        if self._search is None:
            self._begin()
        self._enter("running")

    def _begin(self) -> None:
        arguments = self.form.arguments()
        cost = arguments["population"] * (1 + arguments.get("steps", 0))
        if cost > (most := MOST_GENES_PER_ITERATION // self.shop.n_operations):
            raise InputError(
                f"One iteration would take {cost:,} evaluations, and Stop could not interrupt it."
                f" Lower the population or the steps, until it takes {most:,} or fewer."
            )
        self._search = start(self.shop, **arguments)
        number = self.trials[-1].number + 1 if self.trials else 1
        trial = Trial(number, self.form.describe(), arguments["evaluations"])
        self.trials = [*self.trials, trial][-MOST_RUNS:]
        self._advance(0, 0)  # the first population, so that even a run stopped at once has a plan

    def _enter(self, state: str) -> None:
        if self._search is not None:  # a click may arrive just after the run has finished
            self.trials[-1].state = state
            if state in ("stopped", "finished"):
                self._search = None

    def _forget(self) -> None:
        del self.trials[:-1]

    def _tick(self) -> None:
        if self.trials[-1].state == "running":
            self._advance(SLICE, 1 / SLOW_TICKS if self.slow.value else math.inf)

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

    def draw(self) -> None:
        latest = self.trials[-1]
        running = latest.state == "running"
        self.clock.playing = self.run.disabled = running
        self.pause.disabled, self.stop.disabled = not running, self._search is None
        self.run.description = "Resume" if latest.state == "paused" else "Run"
        self.forget.disabled = len(self.trials) == 1
        budget = max(trial.budget for trial in self.trials)
        self.curves.value = traces_svg({t.number: t.points for t in self.trials}, budget)
        self.table.value = html_table(
            ["run", "makespan", "evaluations", "state", "method, and changes from the paper"],
            [
                [t.number, f"{end.best:.10g}", f"{end.evaluations:,}", t.state, t.settings]
                for t in reversed(self.trials)
                for end in t.points[-1:]
            ],
        )
        if latest.schedule is not None and latest.schedule is not self._drawn:
            self._drawn = latest.schedule
            title = f"The best schedule of run {latest.number}: makespan {self._drawn.makespan}"
            self.chart.value = gantt_svg(self._drawn, title=title)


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
