"""Which operations decide the makespan?"""

import math
from collections.abc import Iterator

import ipywidgets as w

from fjsp_teach.errors import InputError
from fjsp_teach.shop import Entry, Schedule, critical_path, violations
from fjsp_teach.shop.orders import (
    Key,
    earliest_schedule,
    machine_orders,
    moved,
    operation_name,
    slacks,
)
from fjsp_teach.shop.schedule import require_schedule
from fjsp_teach.shop.times import from_ticks, thousandths
from fjsp_teach.widgets.drawing.path import Pin, path_svg
from fjsp_teach.widgets.panel import SlowPanel, button, labelled, row
from fjsp_teach.widgets.parts import MOST_SEARCHED, machine_that_can, small_shop, words
from fjsp_teach.widgets.stage import Gesture, Stage

MOST_AT_ONCE = 2_000  # places times operations. With more, the places follow the picture.
Place = tuple[int, int]  # a machine, and how many of its other operations go first
_HELP = (
    "Click a bar to choose it. Pull its blue handle to stretch it. Drag it to a green ▼, or click"
    " one, to move it there; a red × is impossible. The dotted line is the makespan before your"
    " change."
)


class CriticalPathExplorer(SlowPanel):
    """Click an operation, stretch it or drag it elsewhere, and see what the makespan does.

    Every operation starts as early as its machine's order of work allows, so needless waiting in
    `schedule` is closed up first. `schedule` then holds the plan with the moves that were kept,
    and `shown` the plan with the change that is being tried.
    """

    def __init__(self, schedule: Schedule) -> None:
        super().__init__()
        self.shop = small_shop(require_schedule(schedule).shop, MOST_SEARCHED)
        if faults := violations(schedule):
            raise InputError(f"The schedule must be feasible, but: {faults[0]}.")
        self.first = self.schedule = earliest_schedule(self.shop, machine_orders(schedule))
        path = critical_path(self.schedule)
        self.operation = w.Dropdown(
            options=[(operation_name(entry[:2]), entry[:2]) for entry in sorted(schedule)],
            value=path[len(path) // 2][:2],
            **labelled("Operation"),
        )
        step = 10 ** max(0, int(math.log10(self.schedule.makespan or 1)) - 2)
        look = labelled("Takes longer by", "300px")
        self.longer = w.IntSlider(0, -10 * step, 20 * step, step, **look)
        self.keep, self.restart = button("Keep the move", "check"), button("Start again", "undo")
        self.chart, self.about, self.verdict = Stage(), w.HTML(), w.HTML()
        self._adopt(self.schedule)
        self.watch(self.operation, then=lambda: self._adopt(self.schedule))
        self.watch(self.longer)
        self.watch(self.keep, then=lambda: self._adopt(self._changed(self.trying)))
        self.watch(self.restart, then=lambda: self._adopt(self.first))
        self._listen(self.chart, self._touch)
        controls = row(self.operation, self.longer, self.keep, self.restart)
        below = [self.message, self.about, self.verdict, w.HTML(words(_HELP))]
        self.arrange([controls], [self.chart, *below])

    def _adopt(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self.trying: Place | None = None
        self._possible: dict[Place, bool] = {}
        self.longer.value = 0

    def _touch(self, gesture: Gesture) -> None:
        kind, numbers = gesture.thing
        if kind == "end":
            self._stretch(gesture.at[0])
        elif kind == "place":
            self._try((numbers[0], numbers[1]))
        else:
            self.operation.value = numbers
            if gesture.kind == "drop":
                self._try(self._nearest_place(gesture))

    def _stretch(self, end: float) -> None:
        entry, step = self._chosen(self.shown), self.longer.step
        duration = self.shop.jobs[entry.job][entry.operation][entry.machine]
        steps = round((end - entry.start - duration) / step)
        self.longer.value = step * max(steps, -int(duration // step))

    def _nearest_place(self, drop: Gesture) -> Place:
        time, height = drop.at
        machine = machine_that_can(self.shop, self.operation.value, height)
        times = self._junctions(machine)
        return machine, min(range(len(times)), key=lambda place: abs(times[place] - time))

    def _try(self, place: Place) -> None:
        orders = machine_orders(self.schedule)
        self._changed(place)  # says why, if that is impossible
        self.trying = None if moved(orders, self.operation.value, *place) == orders else place

    def _changed(self, place: Place | None, longer: int = 0) -> Schedule:
        job, operation = key = self.operation.value
        orders, shop = machine_orders(self.schedule), self.shop
        if place:
            orders = moved(orders, key, *place)
        if not longer:
            return earliest_schedule(shop, orders)
        machine = next(number for number, order in enumerate(orders) if key in order)
        duration = shop.jobs[job][operation][machine]
        if duration + longer < 0:
            name = operation_name(key)
            raise InputError(f"{name} takes only {duration}, so it cannot be {-longer} shorter.")
        jobs = [list(map(dict, route)) for route in shop.jobs]
        jobs[job][operation][machine] = duration + longer
        return earliest_schedule(shop.replace(jobs=jobs), orders)

    def _chosen(self, schedule: Schedule) -> Entry:
        return next(entry for entry in schedule if entry[:2] == self.operation.value)

    def _others(self, machine: int) -> list[Key]:
        order = machine_orders(self.schedule)[machine]
        return [key for key in order if key != self.operation.value]

    def _junctions(self, machine: int) -> list[float]:
        """For each place on a machine, when the operation before it ends."""
        ends = {entry[:2]: entry.end for entry in self.shown}
        return [0, *(ends[key] for key in self._others(machine))]

    def _drawing(self) -> Iterator[None]:
        self.keep.disabled = self.trying is None
        self.shown = self._changed(self.trying, self.longer.value)
        self._comment()
        job, operation = self.operation.value
        machines = sorted(self.shop.jobs[job][operation])
        places = [(m, place) for m in machines for place in range(len(self._others(m)) + 1)]
        unknown = [place for place in places if place not in self._possible]
        slow = len(unknown) * len(self.schedule) > MOST_AT_ONCE
        if slow:
            self.chart.value = self._chart()
        for place in unknown:
            if slow:
                yield
            try:
                self._changed(place)
            except InputError:
                self._possible[place] = False
            else:
                self._possible[place] = True
        self.chart.value = self._chart()

    def _comment(self) -> None:
        entry, name = self._chosen(self.schedule), operation_name(self.operation.value)
        slack = slacks(self.schedule)[entry[:2]]
        kind = f"has a slack of {slack}." if slack else "is critical: it has no slack."
        where = f"{self.shop.machine_names[entry.machine]} from {entry.start} to {entry.end}"
        changed = self.trying or self.longer.value
        heading = f"{'Before your change: ' if changed else ''}{name} {kind}"
        self.about.value = words(f"It runs on {where}.", heading)
        delta = from_ticks(thousandths(self.shown.makespan) - thousandths(self.schedule.makespan))
        effect = f"{'rises' if delta > 0 else 'falls'} by {abs(delta)}"
        verdict = f"With your change, the makespan {effect if delta else 'stays the same'}."
        advice = "Unless you keep the move, choosing another bar undoes it." if self.trying else ""
        self.verdict.value = words(advice, verdict) if changed else ""

    def _chart(self) -> str:
        entry, pins = self._chosen(self.shown), []
        present = entry.machine, machine_orders(self.shown)[entry.machine].index(entry[:2])
        for machine in sorted({machine for machine, _ in self._possible}):
            before = [None, *self._others(machine)]
            for place, time in enumerate(self._junctions(machine)):
                if (machine, place) in self._possible and (machine, place) != present:
                    pins.append(
                        Pin(machine, place, time, before[place], self._possible[machine, place])
                    )
        return path_svg(self.shown, entry, pins, self.schedule.makespan, self.longer.step)
