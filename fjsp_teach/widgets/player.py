"""A Gantt chart that plays."""

from collections.abc import Iterator

import ipywidgets as w

from fjsp_teach.errors import one_of
from fjsp_teach.plots.frames import frames, stories
from fjsp_teach.shop import Schedule
from fjsp_teach.solvers import Run
from fjsp_teach.widgets.drawing.gantt import LiveGantt
from fjsp_teach.widgets.panel import SlowPanel, labelled, row
from fjsp_teach.widgets.stage import Film

_NAMES = {"search": "the search", "build": "the plan being built", "clock": "time passing"}
MOST_FRAMES, FEWEST_FRAMES = 200, 8
MOST_BARS = 30_000  # in all the frames together, so a very large shop gets fewer


class GanttPlayer(SlowPanel):
    """Play, pause and scrub through a run or a schedule. Rest the pointer on a bar for its details.

    `story` is what plays first: `search` (runs only), `build` or `clock`. It opens at the last
    frame, which is the finished plan.
    """

    def __init__(self, subject: Run | Schedule, story: str | None = None) -> None:
        super().__init__()
        self.subject, known = subject, stories(subject)
        self.story = w.Dropdown(
            options=[(_NAMES[name], name) for name in known],
            value=one_of("story", story or known[0], known),
            **labelled("Show"),
        )
        self.critical = w.Checkbox(indent=False, **labelled("Critical path"))
        self.chart = Film("Frame", first=1)
        self.slider = self.chart.slider
        self._told = ""
        self.watch(self.story, self.critical)
        self.arrange([row(self.story, self.critical)], [self.chart])

    def _drawing(self) -> Iterator[None]:
        yield
        story, subject = self.story.value, self.subject
        bars = len(subject.schedule if isinstance(subject, Run) else subject)
        most = max(FEWEST_FRAMES, min(MOST_FRAMES, MOST_BARS // max(bars, 1)))
        pictures = []
        for shown, options in frames(subject, story, most):
            pictures.append(LiveGantt(shown, critical_path=self.critical.value, **options).svg())
            yield
        interval = min(900, max(80, 12_000 // len(pictures)))
        self.chart.load(pictures, interval, at=None if story == self._told else len(pictures))
        self._told = story
