"""Break a machine, and see two repairs side by side."""

from typing import Any

import ipywidgets as w

from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.plots.tables import html_table
from fjsp_teach.shop import (
    Breakdown,
    Schedule,
    Situation,
    disrupt,
    machine_loads,
    plan_change,
    right_shift,
)
from fjsp_teach.shop.objectives import require_schedule
from fjsp_teach.shop.times import from_ticks
from fjsp_teach.solvers import reschedule
from fjsp_teach.widgets.panel import Panel, labelled, row

EVALUATIONS = 2_000
POLISH = "tabu, from the right-shift"
HEADER = ["repair", "makespan", "operations moved", "to another machine", "total shift"]


class BreakdownLab(Panel):
    """Choose which machine of `plan` breaks, when, and for how long.

    `lab.situation` is the disruption, and `lab.repairs` holds the two repaired plans.
    """

    def __init__(self, plan: Schedule) -> None:
        super().__init__()
        self.plan, shop = require_schedule(plan), plan.shop
        loads, ticks = machine_loads(plan), max(1, shop.ticks(plan.makespan))
        step, quarter = 1 / shop.scale, from_ticks(max(1, ticks // 4), shop.scale)

        def slider(label: str, least: float) -> w.FloatSlider:
            return w.FloatSlider(
                quarter,
                min=least,
                max=ticks / shop.scale,
                step=step,
                readout_format=f".{str(shop.scale).count('0')}f",
                continuous_update=False,
                **labelled(label, "330px"),
            )

        self.machine = w.Dropdown(
            options=shop.machine_names, index=loads.index(max(loads)), **labelled("Machine")
        )
        self.time, self.duration = slider("Breaks at", 0), slider("Is down for", step)
        self.method = w.Dropdown(
            options=[POLISH, "tabu", "dbo-sa", "dispatch"], **labelled("Reschedule with")
        )
        self.table, self.charts = w.HTML(), w.HTML()
        self.watch(self.machine, self.time, self.duration, self.method)
        self.arrange(
            [row(self.machine, self.time, self.duration), row(self.method)],
            [self.table, self.charts],
        )

    def draw(self) -> None:
        time, duration = round(self.time.value, 3), round(self.duration.value, 3)
        event = Breakdown(time=time, machine=self.machine.value, duration=duration)
        self.situation = situation = disrupt(self.plan, event)
        shifted = right_shift(situation)
        self.repairs = {"Right-shift": shifted, "Rescheduled": self._reschedule(situation, shifted)}

        rows = [[name, r.makespan, *plan_change(self.plan, r)] for name, r in self.repairs.items()]
        self.table.value = html_table(HEADER, rows, self._story(situation))
        lost, planned = situation.interrupted, set(self.plan)
        self.charts.value = "".join(
            gantt_svg(
                repair,
                title=f"{name}. Heavy outline: moved. Dashed: work lost.",
                highlight=set(repair) - planned,
                ghosts=[lost._replace(end=situation.time)] if lost else [],
                horizon=max(other.makespan for other in self.repairs.values()),
                legend=name == "Rescheduled",
            )
            for name, repair in self.repairs.items()
        )

    def _reschedule(self, situation: Situation, shifted: Schedule) -> Schedule:
        method = self.method.value
        settings: dict[str, Any] = {"evaluations": EVALUATIONS, "progress": False}
        if method == POLISH:
            return reschedule(situation, "tabu", start=shifted, **settings)
        return reschedule(situation, method, **settings)

    def _story(self, situation: Situation) -> str:
        story = f"The old plan's makespan was {self.plan.makespan}, and"
        story += f" {len(situation.pending)} of its {len(self.plan)} operations may still move."
        if lost := situation.interrupted:
            story += f" {self.plan.shop.label(lost.job, lost.operation)} must start again."
        return story
