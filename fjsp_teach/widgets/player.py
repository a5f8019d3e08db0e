"""A Gantt chart that plays."""

import ipywidgets as w

from fjsp_teach.errors import one_of
from fjsp_teach.plots.frames import frames, stories
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.shop import Schedule
from fjsp_teach.solvers import Run
from fjsp_teach.widgets.panel import Panel, labelled, row

_NAMES = {"search": "the search", "build": "the plan being built", "clock": "time passing"}


class GanttPlayer(Panel):
    """Play, pause and scrub through a run or a schedule. Rest the pointer on a bar for its details.

    `story` is what plays first: `search` (runs only), `build` or `clock`.
    """

    def __init__(self, subject: Run | Schedule, story: str | None = None) -> None:
        super().__init__()
        self.subject, known = subject, stories(subject)
        self.story = w.Dropdown(
            options=[(_NAMES[name], name) for name in known],
            value=one_of("story", story or known[0], known),
            **labelled("Show"),
        )
        self.play = w.Play(show_repeat=False)
        self.slider = w.IntSlider(readout=False, **labelled("Frame", "270px"))
        self.critical = w.Checkbox(indent=False, **labelled("Critical path"))
        self.chart = w.HTML()
        w.jslink((self.play, "value"), (self.slider, "value"))
        self._load()
        self.watch(self.story, then=self._load)
        self.watch(self.slider, self.critical)
        self.arrange([row(self.play, self.slider, self.story, self.critical)], [self.chart])

    def _load(self) -> None:
        story = frames(self.subject, self.story.value, most=200)
        self.frames = [story[-1], *story]  # before anyone presses play, show the finished plan
        self.play.playing = False
        self.slider.value = self.play.value = 0
        self.slider.max = self.play.max = len(story)
        self.play.interval = min(700, max(80, 10_000 // len(story)))

    def draw(self) -> None:
        frame = self.frames[min(self.slider.value, len(self.frames) - 1)]
        self.chart.value = gantt_svg(
            frame.shown(), critical_path=self.critical.value, **frame.options
        )
