"""Forgetting the work in the learner's record."""

import ipywidgets as w

from fjsp_teach import record
from fjsp_teach.widgets.panel import Panel, button, row
from fjsp_teach.widgets.parts import words

WORK = "your predictions, hand-built plans and places in self-tests, in every lesson"


class StartAfresh(Panel):
    """It takes a click, or its cell would forget the new work at each Run All."""

    def __init__(self) -> None:
        super().__init__()
        self.forget, self.status = button("Start afresh", "trash"), w.HTML()
        self._news = f"This forgets {WORK}. Your code and your passes stay."
        self.watch(self.forget, then=self._forget)
        self.arrange([row(self.forget)], [self.status])

    def _forget(self) -> None:
        done = f"The kit has forgotten {WORK}. Now choose Run ▸ Run All Cells."
        self._news = record.forget_work() or done

    def draw(self) -> None:
        self.status.value = words(self._news)
