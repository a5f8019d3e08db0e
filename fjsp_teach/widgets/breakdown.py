"""Break a machine, and see two repairs beside the old plan."""

from collections.abc import Iterator
from typing import Any

import ipywidgets as w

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
from fjsp_teach.widgets.drawing.gantt import LiveGantt
from fjsp_teach.widgets.panel import SlowPanel, labelled, row
from fjsp_teach.widgets.parts import machine_at, words
from fjsp_teach.widgets.stage import Gesture, Stage, marks

EVALUATIONS = 2_000
POLISH = "tabu, from the right-shift"
ROOM = 100  # pixels for the rows of each chart


class BreakdownLab(SlowPanel):
    """Drag along a machine's row of `plan` to break it for that time.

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
                **labelled(label, "290px"),
            )

        self.machine = w.Dropdown(
            options=shop.machine_names, index=loads.index(max(loads)), **labelled("Machine")
        )
        self.time, self.duration = slider("Breaks at", 0), slider("Is down for", step)
        self.method = w.Dropdown(
            options=[POLISH, "tabu", "dbo-sa", "dispatch"], **labelled("Reschedule with")
        )
        self.charts, self.story = Stage(), w.HTML()
        self.repairs: dict[str, Schedule] = {}
        self._repairs_drawn, self._horizon = "", 1.3 * plan.makespan
        self._held = False
        self.watch(self.machine, self.time, self.duration, self.method, then=self._let_go)
        self._listen(self.charts, self._drag)
        hint = w.HTML(words("Drag along a row of the old plan to stop that machine."))
        controls = [row(self.machine, self.time, self.duration), row(self.method, hint)]
        self.arrange(controls, [self.charts, self.message, self.story])

    def _let_go(self) -> None:
        self._held = False

    def _drag(self, drag: Gesture) -> None:
        kind, numbers = drag.thing
        shop = self.plan.shop
        since, time = self._time_at(drag.start[0]), self._time_at(drag.at[0])
        if kind == "row":
            self.machine.index = numbers[0]
            _set(self.time, min(since, time))
            _set(self.duration, abs(since - time))
        elif kind == "stop":
            self.machine.index = machine_at(shop, drag.at[1])
            _set(self.time, time)
        else:
            _set(self.duration, time - self.time.value)
        self._held = drag.kind == "drag"

    def _time_at(self, x: float) -> float:
        """The nearest time that the chart shows, and that the shop can count."""
        scale = self.plan.shop.scale
        return round(min(max(x, 0), self._horizon) * scale) / scale

    def _drawing(self) -> Iterator[None]:
        time, duration = round(self.time.value, 3), round(self.duration.value, 3)
        event = Breakdown(time=time, machine=self.machine.value, duration=duration)
        situation = disrupt(self.plan, event)
        outdated = f'<div style="opacity:.4">{self._repairs_drawn}</div>'
        self.charts.value = self._old_plan(time, duration) + outdated
        yield
        shifted = right_shift(situation)
        repairs = {"Right-shift": shifted, "Rescheduled": self._reschedule(situation, shifted)}
        self.situation, self.repairs = situation, repairs
        longest = max(time + duration, *(repair.makespan for repair in repairs.values()))
        if not self._held:  # the axis stays still under the pointer
            self._horizon = max(1.3 * self.plan.makespan, longest)
        self._repairs_drawn = "".join(self._repair(name) for name in repairs)
        self.charts.value = self._old_plan(time, duration) + f"<div>{self._repairs_drawn}</div>"
        self.story.value = words(self._story(situation))

    def _old_plan(self, time: float, duration: float) -> str:
        title = f"The old plan: makespan {self.plan.makespan}. Red: the stop."
        chart = LiveGantt(self.plan, room=ROOM, horizon=self._horizon, title=title)
        horizon, machine, step = chart.chart.horizon, self.machine.index, self.time.step
        for number in range(self.plan.shop.n_machines):
            row_box = chart.box(number, 0, horizon)
            chart.under.append(f'<rect{marks("sweep", "row", number)} {row_box} fill="#0001"/>')
        chart.things = {entry: marks("sweep", "row", entry.machine) for entry in self.plan}
        end = time + duration
        hover = f"The stop, from {time:g} to {end:g}. Drag it, or use the arrow keys."
        stop = marks("slide", "stop", at=(time, machine), step=(step, 1))
        look = 'fill="#C00" fill-opacity=".8" stroke="#600" stroke-width="2"'
        box = chart.box(machine, time, end)
        label = chart.label(machine, time, end, ("stop",), "#fff")
        chart.over.append(f"<g{stop}><title>{hover}</title><rect {box} {look}/>{label}</g>")
        grip = marks("slide", "end", at=(end, machine), step=(step, 0))
        chart.grip(min(end, horizon), machine, grip, "Make the stop longer or shorter")
        return chart.svg(legend=False)

    def _repair(self, name: str) -> str:
        repair, lost = self.repairs[name], self.situation.interrupted
        moved, elsewhere, shift = plan_change(self.plan, repair)
        title = (
            f"{name}: makespan {repair.makespan}. {moved} operations moved, {elsewhere} of them to"
            f" another machine. Total shift {shift}."
        )
        chart = LiveGantt(
            repair,
            room=ROOM,
            title=title,
            highlight=set(repair) - set(self.plan),
            ghosts=[lost._replace(end=self.situation.time)] if lost else [],
            horizon=self._horizon,
        )
        return chart.svg(legend=False)

    def _reschedule(self, situation: Situation, shifted: Schedule) -> Schedule:
        method = self.method.value
        settings: dict[str, Any] = {"evaluations": EVALUATIONS, "progress": False}
        if method == POLISH:
            return reschedule(situation, "tabu", start=shifted, **settings)
        return reschedule(situation, method, **settings)

    def _story(self, situation: Situation) -> str:
        if situation.time >= self.plan.makespan:
            return "All the work is done before this stop, so nothing has to move."
        story = f"{len(situation.pending)} of the {len(self.plan)} operations may still move."
        story += " Those that did have a heavy outline."
        if lost := situation.interrupted:
            story += f" {self.plan.shop.label(lost.job, lost.operation)} must start again:"
            story += " the dashed bar is lost work."
        return story


def _set(slider: w.FloatSlider, value: float) -> None:
    """The chart is wider than the old plan, so a slider may have to grow."""
    slider.max = max(slider.max, value)
    slider.value = value
