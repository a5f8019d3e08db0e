"""Schedule a shop by hand."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
from html import escape

import ipywidgets as w

from fjsp_teach import record
from fjsp_teach.coding.tracing import first_slot
from fjsp_teach.errors import InputError, NotInstalledError, whole_number
from fjsp_teach.plots.bars import job_colour, shorten
from fjsp_teach.shop import Entry, Instance, Schedule, lower_bound
from fjsp_teach.shop.instance import as_list
from fjsp_teach.shop.orders import operation_name
from fjsp_teach.solvers import Run, solve
from fjsp_teach.widgets.drawing.gantt import LiveGantt
from fjsp_teach.widgets.panel import Panel, button, labelled, row
from fjsp_teach.widgets.parts import small_shop, words
from fjsp_teach.widgets.stage import Gesture, Stage, marks


class ScheduleBuilder(Panel):
    """Click a job, then a dashed slot for its next operation. `schedule` is the plan so far.

    An operation starts once its job is ready and the machine has done all that it was given before.
    `moves` are (job, machine) pairs to begin with, as indices. The learner's record keeps the plan,
    so a builder with the same shop and `moves` opens where this one was left.
    """

    def __init__(self, shop: Instance, moves: Iterable[tuple[int, int]] = ()) -> None:
        super().__init__()
        self.shop, self.job = small_shop(shop), 0
        self.entries: list[Entry] = []
        self.undo, self.clear = button("Undo", "undo"), button("Start again", "trash")
        self.compare = w.Checkbox(indent=False, **labelled("Compare with the optimum"))
        self.status, self.chart, self.best_chart = w.HTML(), Stage(), Stage()
        self._play(moves)
        opening = self._moves()
        self._work = record.work_name("plan", shop.jobs, shop.release, shop.downtime, opening)
        try:
            self._play(record.recall(self._work))
        except InputError:  # no plan is kept
            self._play(opening)
        self._listen(self.chart, self._click)
        self.watch(self.undo, then=self._undo)
        self.watch(self.clear, then=self._clear)
        self.watch(self.compare)
        pictures = [self.chart, self.message, self.status, self.best_chart]
        self.arrange([row(self.undo, self.clear, self.compare)], pictures)

    @property
    def schedule(self) -> Schedule:
        return Schedule(self.shop, self.entries)

    def _moves(self) -> list[list[int]]:
        return [[entry.job, entry.machine] for entry in self.entries]

    def _play(self, moves: Iterable[Iterable[int]]) -> None:
        self.entries, self.job = [], 0
        for move in as_list("moves", moves):
            if len(as_list("Each move (job, machine)", move)) != 2:
                raise InputError(f"Each move is (job, machine), not {move!r:.60}.")
            job, machine = move
            last_job, last_machine = self.shop.n_jobs - 1, self.shop.n_machines - 1
            self._pick(whole_number("A move's job index", job, 0, last_job))
            self._place(whole_number("A move's machine index", machine, 0, last_machine))

    @cached_property
    def _best(self) -> Run:
        with suppress(NotInstalledError):
            return solve(self.shop, "cp-sat", evaluations=4000, progress=False)
        with suppress(InputError):  # the shop is too large
            tried = solve(self.shop, "exhaustive", evaluations=100_000, progress=False)
            if tried.optimal:
                return tried
        return solve(self.shop, "tabu", evaluations=20_000, progress=False)

    def _offers(self, job: int) -> dict[int, Entry]:
        """Where the job's next operation would go, on each machine that can run it."""
        done = [entry for entry in self.entries if entry.job == job]
        if len(done) == len(self.shop.jobs[job]):
            return {}
        ready, offers = done[-1].end if done else self.shop.release[job], {}
        for machine, duration in self.shop.jobs[job][len(done)].items():
            ends = [entry.end for entry in self.entries if entry.machine == machine]
            stops = [
                (stop.start, stop.end) for stop in self.shop.downtime if stop.machine == machine
            ]
            slot = first_slot(stops, max([ready, *ends]), duration)
            offers[machine] = Entry(job, len(done), machine, *slot)
        return offers

    def _click(self, click: Gesture) -> None:
        if click.thing.kind == "job":
            self._pick(click.thing.numbers[0])
        else:
            self._place(click.thing.numbers[-1])
            self._record(self._work, self._moves())

    def _pick(self, job: int) -> None:
        if not self._offers(job):
            raise InputError(f"{self.shop.job_names[job]} has no operations left to place.")
        self.job = job

    def _place(self, machine: int) -> None:
        offers = self._offers(self.job)
        if machine not in offers:
            job, name = self.shop.job_names[self.job], self.shop.machine_names[machine]
            raise InputError(f"{job} has no next operation that {name} can run.")
        self.entries.append(offers[machine])
        if not self._offers(self.job):
            self.job = next(filter(self._offers, range(self.shop.n_jobs)), self.job)

    def _undo(self) -> None:
        if self.entries:
            self.job = self.entries.pop().job
            self._record(self._work, self._moves())

    def _clear(self) -> None:
        self._play([])
        self._record(self._work, [])

    def draw(self) -> None:
        offers, schedule = self._offers(self.job), self.schedule
        self.undo.disabled = self.clear.disabled = not self.entries

        # One time axis for both charts, which stays still while a good plan grows.
        ends = [1.5 * lower_bound(self.shop), schedule.makespan, *(s.end for s in offers.values())]
        horizon = max([*ends, self._best.cost] if self.compare.value else ends)
        title = f"Your plan: {len(schedule)} of {self.shop.n_operations} operations placed"
        self.status.value = self._commentary(list(offers.values()))
        # A slot is named with its operation, so that a double click places only one.
        slots = {slot: marks("click", "slot", *slot[:3]) for slot in offers.values()}
        chart = LiveGantt(
            schedule, room=140, things=slots, ghosts=list(slots), horizon=horizon, title=title
        )
        jobs = "".join(map(self._work_left, range(self.shop.n_jobs)))
        self.chart.value = chart.svg(legend=False) + f'<div class="fjsp-jobs">{jobs}</div>'
        self.best_chart.value = self._comparison(horizon) if self.compare.value else ""

    def _work_left(self, job: int) -> str:
        """A line with the operations that a job has still to do, and their times."""
        shop, done = self.shop, sum(entry.job == job for entry in self.entries)
        boxes = []
        for operation in range(done, len(shop.jobs[job])):
            times = shop.jobs[job][operation].items()
            text = ", ".join(f"{time} on {shorten(shop.machine_names[m])}" for m, time in times)
            look = f'style="background:{job_colour(job)};color:#000"'
            boxes.append(
                f"<span {look}><b>{operation_name((job, operation))}</b> {escape(text)}</span>"
            )
        thing = marks("click", "job", job) if boxes else ""
        chosen = ' class="chosen"' if boxes and job == self.job else ""
        name = escape(shorten(shop.job_names[job]))
        return f"<div{thing}{chosen}><b>{name}</b> {' '.join(boxes) or 'done'}</div>"

    def _commentary(self, offers: list[Entry]) -> str:
        if offers:
            label = self.shop.label(offers[0].job, offers[0].operation)
            return words(
                "Click a dashed slot to place it, or click another job.", f"Next: {label}."
            )
        makespan = self.schedule.makespan
        if not self.compare.value:
            verdict = "Can you do better?"
        elif makespan > self._best.cost:
            verdict = f"The plan below yours takes {self._best.cost}. Where does it save time?"
        else:
            verdict = "No plan is shorter." if self._best.optimal else "We know of no shorter plan."
        return words(verdict, f"Finished, with makespan {makespan}.")

    def _comparison(self, horizon: float) -> str:
        name = "An optimal plan" if self._best.optimal else "The best plan from a short search"
        title = f"{name}: makespan {self._best.cost}"
        return LiveGantt(self._best.schedule, room=140, horizon=horizon, title=title).svg(
            legend=False
        )
