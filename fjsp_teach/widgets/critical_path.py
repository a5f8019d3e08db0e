"""Which operations decide the makespan?"""

import math

import ipywidgets as w

from fjsp_teach.errors import InputError
from fjsp_teach.plots.bars import shorten
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.shop import Schedule, critical_path, violations
from fjsp_teach.shop.orders import Key, earliest_schedule, machine_orders, moved, slacks
from fjsp_teach.shop.times import from_ticks, thousandths
from fjsp_teach.widgets.panel import Panel, button, labelled, row
from fjsp_teach.widgets.parts import words

MOST_OPERATIONS = 500


class CriticalPathExplorer(Panel):
    """Choose an operation, make it longer or shorter or move it, and see what the makespan does.

    Every operation starts as early as its machine's order of work allows, so needless waiting in
    `schedule` is closed up first. `schedule` then holds the plan with the moves that were kept.
    """

    def __init__(self, schedule: Schedule) -> None:
        super().__init__()
        if not isinstance(schedule, Schedule):
            raise InputError(f"Give a schedule, such as run.schedule, not {schedule!r:.60}.")
        if len(schedule) > MOST_OPERATIONS:
            raise InputError(f"This widget has room for {MOST_OPERATIONS} operations.")
        if faults := violations(schedule):
            raise InputError(f"The schedule must be feasible, but: {faults[0]}.")
        self.shop = schedule.shop
        self.first = self.schedule = earliest_schedule(self.shop, machine_orders(schedule))
        path = critical_path(self.schedule)
        self.operation = w.Dropdown(
            options=[(_name(entry[:2]), entry[:2]) for entry in sorted(schedule)],
            value=path[len(path) // 2][:2],
            **labelled("Operation"),
        )
        step = 10 ** max(0, int(math.log10(self.schedule.makespan or 1)) - 2)
        look = labelled("Takes longer by", "280px")
        self.longer = w.IntSlider(2 * step, -10 * step, 20 * step, step, **look)
        self.place = w.Dropdown(**labelled("Move it to", "255px"))
        self.keep, self.restart = button("Keep the move", "check"), button("Start again", "undo")
        self.about, self.now, self.verdict, self.then = w.HTML(), w.HTML(), w.HTML(), w.HTML()
        self._list_places()
        self.watch(self.operation, then=self._list_places)
        self.watch(self.longer, self.place)
        self.watch(self.keep, then=lambda: self._adopt(self._changed(longer=0)))
        self.watch(self.restart, then=lambda: self._adopt(self.first))
        controls = row(self.operation, self.longer, self.place), row(self.keep, self.restart)
        self.arrange([*controls], [self.about, self.now, self.verdict, self.then])

    def _adopt(self, schedule: Schedule) -> None:
        self.schedule = schedule
        self._list_places()
        self.longer.value = 0

    def _list_places(self) -> None:
        job, operation = key = self.operation.value
        orders, places = machine_orders(self.schedule), []
        for machine in sorted(self.shop.jobs[job][operation]):
            others = [f"after {_name(other)}" for other in orders[machine] if other != key]
            for place, where in enumerate(["first", *others]):
                if orders[machine][place : place + 1] != [key]:
                    name = shorten(self.shop.machine_names[machine])
                    places.append((f"{name}, {where}", (machine, place)))
        with self.place.hold_trait_notifications():
            self.place.options = [("where it is", ()), *places]
        self.place.index = 0

    def _changed(self, longer: int) -> Schedule:
        job, operation = key = self.operation.value
        orders, shop = machine_orders(self.schedule), self.shop
        if self.place.value:
            orders = moved(orders, key, *self.place.value)
        machine = next(number for number, order in enumerate(orders) if key in order)
        duration = shop.jobs[job][operation][machine]
        if duration + longer < 0:
            raise InputError(
                f"{_name(key)} takes only {duration}, so it cannot be {-longer} shorter."
            )
        jobs = [list(map(dict, route)) for route in shop.jobs]
        jobs[job][operation][machine] = duration + longer
        return earliest_schedule(shop.replace(jobs=jobs), orders)

    def draw(self) -> None:
        key, schedule = self.operation.value, self.schedule
        self.keep.disabled = not self.place.value
        try:
            changed = self._changed(self.longer.value)
        except InputError as error:
            self.warn(str(error))
            changed, self.keep.disabled = None, True
        slack, entry = slacks(schedule), next(e for e in schedule if e[:2] == key)
        critical = [e for e in schedule if not slack[e[:2]]]
        kind = f"has a slack of {slack[key]}." if slack[key] else "is critical: it has no slack."
        where = f"{self.shop.machine_names[entry.machine]} from {entry.start} to {entry.end}"
        self.about.value = words(f"It runs on {where}.", f"{_name(key)} {kind}")
        horizon = max(schedule.makespan, (changed or schedule).makespan)
        title = (
            f"Makespan {schedule.makespan}. The {len(critical)} critical operations are outlined."
        )
        room = entry._replace(start=entry.end, end=entry.end + slack[key])
        self.now.value = gantt_svg(
            schedule,
            critical_path=True,
            highlight=critical,
            ghosts=[room] if slack[key] else [],
            horizon=horizon,
            title=title + (f" The dashed box is the slack of {_name(key)}." if slack[key] else ""),
            legend=changed is None,
        )
        if changed is None:
            self.verdict.value = self.then.value = ""
            return
        delta = from_ticks(thousandths(changed.makespan) - thousandths(schedule.makespan))
        effect = (
            f"{'rises' if delta > 0 else 'falls'} by {abs(delta)}" if delta else "stays the same"
        )
        self.verdict.value = words("", f"With your change, the makespan {effect}.")
        self.then.value = gantt_svg(
            changed,
            highlight=[e for e in changed if e[:2] == key],
            horizon=horizon,
            title=f"Makespan {changed.makespan}. {_name(key)} is outlined.",
        )


def _name(key: Key) -> str:
    return f"P({key[0] + 1},{key[1] + 1})"
