"""What to tell a student whose answer had to be stopped."""

import time
from collections.abc import Callable
from typing import Any

from fjsp_teach.course.feedback.wrong import Stopped, own_line
from fjsp_teach.grading.running.loops import in_while_loop
from fjsp_teach.paths import own_frames
from fjsp_teach.watchdog import Result, Runaway, watched


def within_limits(
    work: Callable[[], Result],
    answer: Any,
    seconds: float,
    clock: Callable[[], float] = time.monotonic,
) -> Result:
    """`work()`, or `Stopped` if a call of the student's code inside it runs away."""
    try:
        return watched(work, seconds, clock)
    except Runaway as stop:
        endless = any(in_while_loop(frame.filename, frame.lineno) for frame in own_frames(stop))
        raise Stopped(stop.verdict, own_line(answer, stop), endless) from None
