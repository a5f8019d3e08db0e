"""Upload a shop, solve it, download the plan."""

import math
import time
from html import escape
from typing import Any

import ipywidgets as w

from fjsp_teach import files
from fjsp_teach.errors import InputError
from fjsp_teach.files.options import Options
from fjsp_teach.files.reading import read_bytes
from fjsp_teach.paths import DATA
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.plots.tables import shop_table
from fjsp_teach.shop import Instance
from fjsp_teach.shop.instance import require_shop
from fjsp_teach.solvers import Search, solve, start
from fjsp_teach.widgets.clock import Clock
from fjsp_teach.widgets.drawing.gantt import LiveGantt
from fjsp_teach.widgets.panel import Panel, button, labelled, row
from fjsp_teach.widgets.stage import Stage
from fjsp_teach.widgets.table_preview import TablePreview
from fjsp_teach.widgets.transfer import ReadingOptions, Upload, download_link

TEMPLATE = DATA / "template.xlsx"
SLICE = 0.2  # seconds of search between two looks at the Stop button
MOST_LIVE_BARS = 1_000  # a larger chart would take longer to send than to improve
# Plain Jupyter drops a larger upload before the kernel hears of it, so we can only forewarn.
UPLOAD_LIMITS = "Up to 20 MB if you started with <code>fjsp-teach lab</code>, otherwise 10 MB."


class Planner(Panel):
    """Plan a shop of your own. It opens on `shop`, or else on the example in the template.

    `planner.shop` is the shop, and `planner.plan` the best schedule found for it so far. Files go
    through the browser, so nothing is written beside the notebook. A saved notebook shows the shop
    and its plan.
    """

    def __init__(self, shop: Instance | None = None) -> None:
        super().__init__()
        self.upload = Upload("Upload a shop", self._receive)
        self.options = ReadingOptions()
        self.table = TablePreview(lambda: self._redraw_after(self._read))
        self.method = w.Dropdown(options=["tabu", "dbo-sa-tuned", "dbo-sa"], **labelled("Method"))
        self.seconds = w.IntSlider(3, min=1, max=60, **labelled("Seconds", "270px"))
        self.go, self.stop = button("Solve", "play"), button("Stop", "stop")
        self.clock = Clock(50)
        self.status, self.downloads, self.reading = (w.HTML() for _ in range(3))
        self.chart = Stage()
        self._file: tuple[bytes, str] | None = None
        self._search: Search | None = None
        self._runs = 0
        self._take(files.load(TEMPLATE) if shop is None else require_shop(shop))
        self._describe(self.shop)

        for control in self.options.sheet, self.options.header:  # these lead to other columns
            control.observe(lambda _: self.table.forget(), "value")
        self.watch(*self.options.controls, then=self._read)
        self.watch(self.go, then=self._begin)
        self.watch(self.stop, then=self._end)
        self.clock.observe(self._tick, "value")
        self.clock.on_interrupt = self._interrupted
        template = w.HTML(
            download_link("Download the template", TEMPLATE.name, TEMPLATE.read_bytes())
        )
        self.arrange(
            [
                row(self.upload, template, w.HTML(UPLOAD_LIMITS)),
                self.options,
                self.table,
                row(self.method, self.seconds, self.go, self.stop, self.clock),
            ],
            [self.status, row(self.downloads), self.chart, self.reading],
        )

    def _receive(self, name: str, content: bytes | None) -> None:
        if content is None:
            self.warn(f"The browser could not read {name}. If another program has it, close that.")
            return
        if self._file is not None:  # the options were chosen for that file
            self._file = None
            self.options.forget()
        self._file = content, name
        self.table.forget()
        self._redraw_after(self._read)

    def _read(self) -> None:
        if self._file is None:
            return
        try:
            options = Options(**self.options.chosen(), **self.table.chosen())
            shop = read_bytes(*self._file, options, self.table.show)
        except InputError as error:
            raise InputError(f"{error} (Below is still the shop {self.shop.name}.)") from None
        if (shop, shop.name) != (self.shop, self.shop.name):
            self._take(shop)
        self._describe(shop)

    def _take(self, shop: Instance) -> None:
        """A dispatching rule gives a first plan at once, which shows how the file was read."""
        self._end()
        self.shop, self.plan = shop, solve(shop, "dispatch", progress=False).schedule
        self._bound = files.known_bounds(shop)[0]
        self._news = "A first plan, from a dispatching rule."

    def _describe(self, shop: Instance) -> None:
        self.reading.value = "".join(map(_note, shop.notes)) + shop_table(shop)
        doubted = any(note.startswith("Warning") for note in shop.notes)
        self._caution = _note("Warning: check the notes under the chart.") if doubted else ""

    def _begin(self) -> None:
        limit = self.seconds.value
        self._search = start(self.shop, self.method.value, seed=self._runs, time_limit=limit)
        self._runs += 1  # so that pressing Solve again tries something new
        self._news = f"Starting {self.method.value}…"
        self.clock.playing = True

    def _tick(self, _: Any) -> None:
        if (search := self._search) is None:
            return
        with self.explaining():
            until = time.perf_counter() + SLICE
            while search.step() and search.best_cost > self._bound and time.perf_counter() < until:
                pass
            self._take_best()
            self._news = f"Searching with {search.method}: {search.progress:.0%}."
        if search.stopped != "running" or self.plan.makespan <= self._bound:
            self._end()
        self.draw()

    def _take_best(self) -> None:
        if self._search and self._search.best_cost < self.plan.makespan:
            self.plan = self._search.result().schedule

    def _end(self) -> None:
        search, self._search, self.clock.playing = self._search, None, False
        if search:
            search.stop()
            reached = f"{search.method} reached {search.best_cost:.10g} in {search.seconds:.1f} s."
            self._news = reached if search.best_cost < math.inf else "Stopped."

    def _interrupted(self) -> None:
        self._take_best()
        self._end()
        self._news = "You interrupted this."
        self.draw()

    def draw(self) -> None:
        plan, busy = self.plan, self._search is not None
        self.go.disabled, self.stop.disabled = busy, not busy
        best, bound = (f"{t} {self.shop.unit}".strip() for t in (plan.makespan, self._bound))
        verdict = "It is optimal." if plan.makespan <= self._bound else f"None can beat {bound}."
        news = f"{self._news} The best plan so far takes {best}. {verdict}"
        self.status.value = _note(news) + self._caution
        if not busy or len(plan) <= MOST_LIVE_BARS:
            self.chart.value = LiveGantt(plan).svg()
        self.downloads.value = "Download the plan when the search ends." if busy else self._links()

    def _links(self) -> str:
        kinds = {"Excel": "xlsx", "CSV": "csv", "JSON": "json"}
        contents = {kind: files.write(self.plan, kind) for kind in kinds.values()}
        kinds["Chart"], contents["svg"] = "svg", gantt_svg(self.plan).encode(errors="replace")
        return "Download the plan: " + "".join(
            download_link(text, f"{self.shop.name}-plan.{kind}", contents[kind])
            for text, kind in kinds.items()
        )


def _note(text: str) -> str:
    look = "line-height:1.6" + (";font-weight:bold" if text.startswith("Warning:") else "")
    return f'<div class="mathjax_ignore tex2jax_ignore" style="{look}">{escape(text)}</div>'
