"""What goes wrong while a plan is running, and what is left to schedule afterwards.

The past is fixed. Finished operations stay, and running ones run to their end, with one exception:
an operation whose machine breaks under it is lost, and must be done again in full.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from fjsp_teach.errors import InputError, one_of, whole_number
from fjsp_teach.shop.feasibility import violations
from fjsp_teach.shop.instance import Instance, as_list
from fjsp_teach.shop.schedule import Entry, Schedule, require_schedule
from fjsp_teach.shop.times import Time, exact, from_ticks, thousandths


@dataclass(frozen=True, kw_only=True)
class Breakdown:
    """At `time`, `machine` (a name or an index) stops for `duration`."""

    time: Time
    machine: int | str
    duration: Time


@dataclass(frozen=True, kw_only=True)
class RushOrder:
    """At `time`, a new job arrives. Its `route` is like one of `shop.jobs`."""

    time: Time
    route: Sequence[Mapping[int, Time]]
    name: str | None = None


@dataclass(frozen=True, kw_only=True)
class Cancellation:
    """At `time`, `job` (a name or an index) loses every operation that has not begun."""

    time: Time
    job: int | str


@dataclass(frozen=True, repr=False)
class Situation:
    """A plan at the moment of a disruption. Made by `disrupt`."""

    time: Time
    #: The whole shop as it now is: with the new downtime, the new job, or the cancelled work gone.
    shop: Instance
    #: The entries that can no longer move, as an unfinished schedule of `shop`.
    fixed: Schedule
    #: Where the old plan put the other operations, also as an unfinished schedule of `shop`.
    pending: Schedule
    #: The entry of `pending` that a breakdown cut short, if there is one.
    interrupted: Entry | None

    @cached_property
    def remaining(self) -> Instance | None:
        """The work still to schedule, as an ordinary shop on the same clock. None if there is none.

        A job is released when it can next start, and a machine that is still busy counts as down.
        """
        if not self._open_jobs:
            return None
        shop, now = self.shop, self.time
        ready = [max(now, release) for release in shop.release]
        for entry in self.fixed:
            ready[entry.job] = max(ready[entry.job], entry.end)
        blocks = [*shop.downtime, *((e.machine, e.start, e.end) for e in self.fixed)]
        return shop.replace(
            jobs=[shop.jobs[job][self._begun[job] :] for job in self._open_jobs],
            job_names=[shop.job_names[job] for job in self._open_jobs],
            release=[ready[job] for job in self._open_jobs],
            downtime=[(m, max(now, start), end) for m, start, end in blocks if end > now],
            name=f"{shop.name} from {now}",
            notes=(),
        )

    def join(self, rest: Schedule) -> Schedule:
        """The whole repaired plan: the fixed entries, and `rest`, a schedule of `remaining`."""
        if self.remaining is None:
            raise InputError("No work remains, so the repaired plan is situation.fixed.")
        _require_feasible(rest, self.remaining, "join", "situation.remaining")
        entries = list(self.fixed)
        for entry in rest:
            job = self._open_jobs[entry.job]
            entries.append(entry._replace(job=job, operation=entry.operation + self._begun[job]))
        return Schedule(self.shop, entries)

    def cut(self, plan: Schedule) -> Schedule:
        """The reverse of `join`: the entries of `plan` that are not fixed, in `remaining`."""
        if self.remaining is None:
            raise InputError("No work remains, so there is nothing to cut from the plan.")
        if require_schedule(plan).shop != self.shop:
            raise InputError("cut needs a schedule of situation.shop, such as a repaired plan.")
        number = {job: index for index, job in enumerate(self._open_jobs)}
        entries = []
        for entry in plan:
            operation = entry.operation - self._begun[entry.job]
            if operation >= 0:
                entries.append(entry._replace(job=number[entry.job], operation=operation))
        return Schedule(self.remaining, entries)

    @cached_property
    def _begun(self) -> Counter[int]:
        """How many operations of each job are fixed."""
        return Counter(entry.job for entry in self.fixed)

    @cached_property
    def _open_jobs(self) -> list[int]:
        return [job for job, route in enumerate(self.shop.jobs) if self._begun[job] < len(route)]

    def __repr__(self) -> str:
        left = self.shop.n_operations - len(self.fixed)
        words = f"{len(self.fixed)} operations fixed, {left} to schedule"
        lost = self.interrupted
        if lost:
            words += f", {self.shop.label(lost.job, lost.operation)} interrupted"
        return f"<Situation of {self.shop.name} at {self.time}: {words}>"


def disrupt(plan: Schedule, event: Breakdown | RushOrder | Cancellation) -> Situation:
    """Follow a feasible `plan` until `event` happens. The plan may itself be a repaired one."""
    shop = require_schedule(plan).shop
    _require_feasible(plan, shop, "disrupt", "its shop")
    if not isinstance(event, Breakdown | RushOrder | Cancellation):
        raise InputError(f"Expected a Breakdown, RushOrder or Cancellation, not {event!r:.60}.")
    now = exact("The disruption's time", event.time)
    fixed = {entry for entry in plan if entry.start < now or entry.end <= now}
    entries, lost = list(plan), None

    if isinstance(event, Breakdown):
        machine = _index("machine", event.machine, shop.machine_names)
        duration = exact("A breakdown's duration", event.duration, 0.001)
        mended = from_ticks(thousandths(now) + thousandths(duration))
        shop = shop.replace(downtime=[*shop.downtime, (machine, now, mended)])
        lost = next((e for e in fixed if e.machine == machine and e.end > now), None)
    elif isinstance(event, RushOrder):
        shop = _with_job(shop, event, now)
    else:
        job = _index("job", event.job, shop.job_names)
        begun = sum(entry.job == job for entry in fixed)
        shop = _cut_short(shop, job, begun)
        entries = [entry for entry in plan if entry.job != job or entry in fixed]

    number = {name: job for job, name in enumerate(shop.job_names)}  # a job may have gone
    past: list[Entry] = []
    future: list[Entry] = []
    for entry in entries:
        renumbered = entry._replace(job=number[plan.shop.job_names[entry.job]])
        if entry in fixed and entry != lost:
            past.append(renumbered)
        else:
            future.append(renumbered)
    return Situation(now, shop, Schedule(shop, past), Schedule(shop, future), lost)


def require_situation(situation: object) -> Situation:
    if not isinstance(situation, Situation):
        raise InputError(f"Expected the result of disrupt(plan, event), not {situation!r:.60}.")
    return situation


def _with_job(shop: Instance, order: RushOrder, now: Time) -> Instance:
    number = 1
    while f"Rush {number}" in shop.job_names:
        number += 1
    name = f"Rush {number}" if order.name is None else order.name
    route = as_list("A rush order's route", order.route)
    for operation in route:
        if not isinstance(operation, Mapping):
            continue  # Instance explains what an operation must be
        for machine in operation:
            whole_number("A machine index in a rush order", machine, 0, shop.n_machines - 1)
    return shop.replace(
        jobs=[*shop.jobs, route],
        job_names=[*shop.job_names, name],
        release=[*shop.release, now],
    )


def _cut_short(shop: Instance, job: int, begun: int) -> Instance:
    """The shop with only the first `begun` operations of `job`. With none, the job goes."""
    jobs, names, release = list(shop.jobs), list(shop.job_names), list(shop.release)
    if begun:
        jobs[job] = jobs[job][:begun]
    elif shop.n_jobs == 1:
        raise InputError(f"Cancelling {names[job]} before it begins leaves nothing to plan.")
    else:
        del jobs[job], names[job], release[job]
    return shop.replace(jobs=jobs, job_names=names, release=release)


def _index(what: str, given: int | str, names: tuple[str, ...]) -> int:
    if isinstance(given, str):
        return names.index(one_of(what, given, names))
    return whole_number(f"The {what} index", given, 0, len(names) - 1)


def _require_feasible(schedule: Schedule, shop: Instance, function: str, which: str) -> None:
    if require_schedule(schedule).shop != shop:
        raise InputError(f"{function} needs a schedule of {which}, not of {schedule.shop!r}.")
    if faults := violations(schedule):
        raise InputError(f"{function} needs a feasible schedule, but {'; '.join(faults[:3])}.")
