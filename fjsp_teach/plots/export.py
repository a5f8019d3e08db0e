"""Gantt charts as files."""

import io
import os
from typing import Any

from matplotlib.figure import Figure
from PIL import Image

from fjsp_teach.errors import InputError, one_of
from fjsp_teach.paths import atomically, user_path
from fjsp_teach.plots.figures import png, private_figure
from fjsp_teach.plots.frames import frames, stories
from fjsp_teach.plots.gantt_chart import chart_size, gantt
from fjsp_teach.shop import Schedule
from fjsp_teach.solvers import Run


def picture_format(path: str | os.PathLike[str]) -> str:
    return one_of(
        "picture format", user_path(path).suffix.lower(), (".png", ".svg", ".pdf", ".gif")
    )


def save_gantt(
    subject: Run | Schedule,
    path: str | os.PathLike[str],
    *,
    story: str | None = None,
    **options: Any,
) -> None:
    """Write a PNG, SVG or PDF of a schedule (or of a run's best), or an animated GIF.

    A GIF's `story` is `search` (a run's default), `build` or `clock`. `options` go to `gantt`.
    """
    if not isinstance(subject, Run | Schedule):
        raise InputError(f"save_gantt needs a run or a schedule first, not {subject!r:.60}.")
    if picture_format(path) != ".gif":
        figure = _figure(subject.schedule if isinstance(subject, Run) else subject, options)
        with atomically(path) as scratch:
            figure.savefig(scratch, dpi=130)
        return
    story = story or stories(subject)[0]
    pictures = [
        Image.open(io.BytesIO(png(_figure(shown, looks | options)))).convert("RGB")
        for shown, looks in frames(subject, story, most=24)
    ]
    pauses = [800 if story == "search" else 200] * (len(pictures) - 1) + [2500]
    with atomically(path) as scratch:
        pictures[0].save(
            scratch, save_all=True, append_images=pictures[1:], duration=pauses, loop=0
        )


def _figure(schedule: Schedule, options: dict[str, Any]) -> Figure:
    figure = private_figure(*chart_size(schedule.shop))
    gantt(schedule, ax=figure.add_subplot(), **options)
    return figure
