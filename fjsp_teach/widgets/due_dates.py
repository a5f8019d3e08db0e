"""Drag a job's due date, and see the notebook's own planners make a new plan."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import ipywidgets as w

from fjsp_teach.errors import InputError
from fjsp_teach.shop import Instance, Schedule, violations
from fjsp_teach.shop.instance import as_list
from fjsp_teach.shop.times import Time, exact, from_ticks
from fjsp_teach.widgets.drawing.due_dates import DueDateChart, Table, overruns
from fjsp_teach.widgets.own import Part, insisting, own_parts
from fjsp_teach.widgets.panel import SlowPanel, button, labelled, row
from fjsp_teach.widgets.parts import small_shop, words
from fjsp_teach.widgets.stage import Gesture, Point, Stage

MOST_ROWS = 22  # machines and jobs together


class DueDateLab(SlowPanel):
    """`setup[i][j]` is the time that a machine needs between jobs i and j.

    A planner is `f(shop, due, setup)`, and returns a schedule or its entries. `checker(shop, setup,
    plan)` lists a plan's faults; without it, only the library's rules are checked. `lab.due` holds
    the due dates as they now are, and `lab.plan` the plan.
    """

    def __init__(
        self,
        shop: Instance,
        due: Sequence[float],
        setup: Table,
        planners: Part | Sequence[Part] | Mapping[str, Part],
        checker: Part | None = None,
    ) -> None:
        super().__init__()
        self.shop = _with_room(shop)
        self.due = _for_each_job(shop, "due", due)
        self.setup = _table(shop, setup)
        self._planners = own_parts("A planner", planners)
        if not self._planners:
            raise InputError("Give at least one planner: a function f(shop, due, setup).")
        self._checkers = own_parts("The checker", checker, taken=self._planners)
        self.own = self._planners | self._checkers
        self.plan = Schedule(shop, [])
        self._first_due = list(self.due)
        self._planned_by = "No plan"
        self._planned_for: list[Time] = []
        self._before = self.plan  # as it was when the last action began
        self._latest = 0  # to which a due date can be dragged; the first plan decides
        self._horizon: float = max(self.due)
        self._held: tuple[int, Point] | None = None  # a job, and where its diamond was picked up

        self.planner = w.Dropdown(options=list(self._planners), **labelled("Plan with"))
        self.reset = button("Reset the due dates", "undo")
        self.chart, self.story = Stage(), w.HTML()
        self.watch(self.planner, then=self._let_go)
        self.watch(self.reset, then=self._reset)
        self._listen(self.chart, self._drag)
        hint = w.HTML(words("Drag a diamond to move that job's due date."))
        hint.layout.margin = "2px 12px"
        self.arrange([row(self.planner, self.reset, hint)], [self.chart, self.message, self.story])

    def _let_go(self) -> None:
        self._held, self._before = None, self.plan

    def _reset(self) -> None:
        self._let_go()
        self.due = list(self._first_due)

    def _drag(self, drag: Gesture) -> None:
        (job,), scale = drag.thing.numbers, self.shop.scale
        if self._held != (job, drag.start):
            self._before = self.plan
        time = max(0, min(drag.at[0], self._latest or self._horizon))
        self.due[job] = from_ticks(round(time * scale), scale)
        self._held = (job, drag.start) if drag.kind == "drag" else None

    def _drawing(self) -> Iterator[None]:
        self._show()  # the diamond has moved, even if the planner is slow or fails
        yield
        name = self.planner.value
        if (name, self.due) != (self._planned_by, self._planned_for):
            self.plan = self._ask(name)
            self._planned_by, self._planned_for = name, list(self.due)
        if not self._latest:
            self._latest = math.ceil(1.2 * max(self.plan.makespan, *self.due))
        if not self._held:  # the axis stays still under the pointer
            self._horizon = max(self._latest, self.plan.makespan)
        self._show()
        self.story.value = words(self._change())
        if faults := self._faults():
            more = f" (and {len(faults) - 1} more)" if len(faults) > 1 else ""
            self.warn(f"This plan breaks a rule: {faults[0]!s:.200}{more}.")

    def warn(self, text: str) -> None:
        super().warn(text)
        self.story.value = ""  # it may be about an earlier action

    def _ask(self, name: str) -> Schedule:
        planner = insisting(name, self._planners[name], "shop, due, setup")
        entries = planner(self.shop, list(self.due), [list(times) for times in self.setup])
        try:
            return Schedule(self.shop, entries)
        except InputError as error:
            raise InputError(f"{name} must return a plan's entries. {error}") from None

    def _faults(self) -> list[Any]:
        found = violations(self.plan)
        for name, function in self._checkers.items():
            checker = insisting(name, function, "shop, setup, plan")
            said = checker(self.shop, [list(times) for times in self.setup], list(self.plan))
            found += [fault for fault in as_list(f"{name}'s result", said) if fault not in found]
        return found

    def _show(self) -> None:
        late = overruns(self.plan, self.due)
        title = f"{self._planned_by:.30}"
        if self.plan:
            title += f": total tardiness {sum(late):.10g}, makespan {self.plan.makespan}"
        chart = DueDateChart(
            self.plan, self.due, self.setup, movable=True, horizon=self._horizon, title=title
        )
        self.chart.value = chart.svg()

    def _change(self) -> str:
        if not self._before:
            return ""
        moved = len(set(self.plan) - set(self._before))
        if not moved:
            return "That did not change the plan."
        return f"That moved {moved} of the {len(self.plan)} operations."


def _with_room(shop: Instance) -> Instance:
    rows = small_shop(shop).n_machines + shop.n_jobs
    if rows > MOST_ROWS:
        raise InputError(
            f"DueDateLab has room for {MOST_ROWS} machines and jobs together, not {rows}."
        )
    return shop


def _one_per_job(shop: Instance, name: str, given: Any, what: str) -> list[Any]:
    items = as_list(name, given)
    if len(items) != shop.n_jobs:
        raise InputError(
            f"{name} must hold {what} for each of the {shop.n_jobs} jobs, and holds {len(items)}."
        )
    return items


def _for_each_job(shop: Instance, name: str, given: Any) -> list[Time]:
    times = _one_per_job(shop, name, given, "a time")
    return [exact(f"{name}[{job}]", time) for job, time in enumerate(times)]


def _table(shop: Instance, setup: Any) -> list[list[Time]]:
    rows = _one_per_job(shop, "setup", setup, "a row")
    return [_for_each_job(shop, f"setup[{job}]", times) for job, times in enumerate(rows)]
