"""The problem: jobs, their operations, and the machines that can run them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from immutabledict import immutabledict

from fjsp_teach.errors import InputError, one_of, whole_number
from fjsp_teach.shop.times import MAX_DURATION, Time, exact, thousandths

MAX_OPERATIONS = 20_000
MAX_MACHINES = 1_000


class Operation(immutabledict[int, Time]):
    """A read-only dict: each machine that can run this operation, and how long it takes there.

    `name` is what the user's table calls it, such as "Drill". It is "" for a plain number.
    """

    name = ""

    def named(self, name: str) -> "Operation":
        copy = Operation(self)
        copy.name = name
        return copy

    def __reduce__(self) -> tuple[Any, ...]:
        """Saved runs are filed under a digest of the pickle, so an empty name adds nothing."""
        return Operation, (dict(self),), {"name": self.name} if self.name else None

    def __repr__(self) -> str:
        return repr(dict(self))


class Downtime(NamedTuple):
    """`machine` can do no work from `start` up to `end`."""

    machine: int
    start: Time
    end: Time


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """A flexible job shop. `jobs[j][o]` maps the machines for job j's operation o to durations.

    >>> shop = Instance([[{0: 2, 1: 1}, {0: 3}], [{1: 4}]])
    >>> shop.jobs[0][0], shop.n_machines
    ({0: 2, 1: 1}, 2)

    Indices start at 0; the default names (J1, M1) start at 1. `release[j]` is the earliest start
    of job j, and `downtime` lists `(machine, start, end)`. Shops are equal when all but their
    `name`, `notes` (remarks on how a file was read) and operations' names are equal.
    """

    jobs: tuple[tuple[Operation, ...], ...]
    job_names: tuple[str, ...]
    machine_names: tuple[str, ...]
    release: tuple[Time, ...]
    downtime: tuple[Downtime, ...]
    unit: str
    name: str = field(compare=False)
    notes: tuple[str, ...] = field(compare=False)

    def __init__(
        self,
        jobs: Iterable[Iterable[Mapping[int, Time]]],
        *,
        job_names: Iterable[str] | None = None,
        machine_names: Iterable[str] | None = None,
        release: Iterable[Time] | None = None,
        downtime: Iterable[Sequence[Any]] = (),
        unit: str = "",
        name: str = "shop",
        notes: Iterable[str] = (),
    ) -> None:
        if hasattr(jobs, "columns"):
            raise InputError("For a DataFrame, use ft.load(frame). Instance takes a list of jobs.")
        routes = [as_list("Each job", job) for job in as_list("jobs", jobs)]
        size = sum(map(len, routes))
        if not routes:
            raise InputError("A shop needs at least one job.")
        if size > MAX_OPERATIONS:
            raise InputError(f"The shop has {size:,} operations; the limit is {MAX_OPERATIONS:,}.")
        job_names = _names("job_names", job_names, "J", len(routes), len(routes))
        checked = tuple(map(_route, job_names, routes))
        used = 1 + max(max(operation) for job in checked for operation in job)
        machine_names = _names("machine_names", machine_names, "M", used, MAX_MACHINES)
        vars(self).update(  # the one way to fill in a frozen dataclass
            jobs=checked,
            job_names=job_names,
            machine_names=machine_names,
            release=_release(release, job_names),
            downtime=_downtime(downtime, len(machine_names)),
            unit=str(unit),
            name=str(name),
            notes=(notes,) if isinstance(notes, str) else tuple(as_list("notes", notes)),
        )

    @property
    def n_jobs(self) -> int:
        return len(self.jobs)

    @property
    def n_machines(self) -> int:
        return len(self.machine_names)

    @cached_property
    def n_operations(self) -> int:
        return sum(map(len, self.jobs))

    @cached_property
    def scale(self) -> int:
        """Ticks per unit of time: the least of 1, 10, 100 and 1000 that makes every time whole."""
        times = {time for job in self.jobs for operation in job for time in operation.values()}
        times.update(self.release)
        for stop in self.downtime:
            times.update([stop.start, stop.end])
        for scale in (1, 10, 100):
            if all(thousandths(time) * scale % 1000 == 0 for time in times):
                return scale
        return 1000

    def ticks(self, time: Time) -> int:
        """One of this shop's times as a whole number, for solvers that work in integers."""
        return round(time * self.scale)

    def label(self, job: int, operation: int) -> str:
        """An operation as a person reads it: (2, 1) is 'J3 operation 2'."""
        return f"{self.job_names[job]} operation {operation + 1}"

    @property
    def has_operation_names(self) -> bool:
        return any(operation.name for job in self.jobs for operation in job)

    def replace(self, **changes: Any) -> "Instance":
        """A copy with some of the constructor's arguments changed."""
        arguments = self.__getstate__()
        for name, value in changes.items():
            arguments[one_of("part of a shop", name, arguments)] = value
        return Instance(**arguments)

    def __getstate__(self) -> dict[str, Any]:
        """Pickle the shop itself, not what was worked out from it."""
        return {key: getattr(self, key) for key in self.__dataclass_fields__}

    def __repr__(self) -> str:
        sizes = f"{self.n_jobs} jobs, {self.n_machines} machines, {self.n_operations} operations"
        return f"<Instance {self.name}: {sizes}>"

    def _repr_html_(self) -> str:
        from fjsp_teach.plots.tables import shop_table  # only a notebook asks for this

        return shop_table(self)


def require_shop(shop: Any) -> Instance:
    """Guard a public function against a name or a schedule given in place of a shop."""
    if not isinstance(shop, Instance):
        raise InputError(f"Expected a shop, not {shop!r:.60}. Get one with ft.load('factory').")
    return shop


def as_list(what: str, items: Any) -> list[Any]:
    if isinstance(items, str | Mapping) or not isinstance(items, Iterable):
        raise InputError(f"{what} must be a list, not {items!r:.60}.")
    return list(items)


def _route(job: str, operations: list[Any]) -> tuple[Operation, ...]:
    if not operations:
        raise InputError(f"{job} has no operations. Give it one, or leave the job out.")
    return tuple(_operation(f"{job} operation {o}", op) for o, op in enumerate(operations, 1))


def _operation(label: str, options: Any) -> Operation:
    if not isinstance(options, Mapping):
        raise InputError(f"{label} must be a dict of machine: duration, not {options!r:.60}.")
    if not options:
        raise InputError(f"{label} has no machine that can run it.")
    index, duration = f"A machine index in {label}", f"A duration in {label}"
    pairs = [
        (whole_number(index, machine, 0, MAX_MACHINES - 1), exact(duration, time, 0, MAX_DURATION))
        for machine, time in options.items()
    ]
    operation = Operation(sorted(pairs))
    return operation.named(options.name) if isinstance(options, Operation) else operation


def _names(what: str, given: Any, letter: str, least: int, most: int) -> tuple[str, ...]:
    if given is None:
        return tuple(f"{letter}{number}" for number in range(1, least + 1))
    names = tuple(str(name) for name in as_list(what, given))
    if not least <= len(names) <= most:
        needed = f"{least}" if least == most else f"{least} to {most:,}"
        raise InputError(f"{what} has {len(names):,} names, but this shop takes {needed}.")
    for name, count in Counter(names).items():
        if count > 1 or not name.strip():
            raise InputError(f"{what} must be distinct and not blank, but {name!r} is not.")
    return names


def _release(given: Any, job_names: tuple[str, ...]) -> tuple[Time, ...]:
    times = [0] * len(job_names) if given is None else as_list("release", given)
    if len(times) != len(job_names):
        raise InputError(f"release has {len(times)} times for {len(job_names)} jobs.")
    pairs = zip(job_names, times, strict=True)
    return tuple(exact(f"The release time of {job}", time) for job, time in pairs)


def _downtime(given: Any, n_machines: int) -> tuple[Downtime, ...]:
    """Sort the stops and join those that touch, so that later code meets no overlaps."""
    stops = []
    for item in as_list("downtime", given):
        row = as_list("Each downtime (machine, start, end)", item)
        if len(row) != 3:
            raise InputError(f"Each downtime is (machine, start, end), not {item!r:.60}.")
        machine = whole_number("A downtime's machine index", row[0], 0, n_machines - 1)
        start, end = exact("A downtime's start", row[1]), exact("A downtime's end", row[2])
        if end <= start:
            raise InputError(f"A downtime must end after it starts, not run from {start} to {end}.")
        stops.append(Downtime(machine, start, end))
    joined: list[Downtime] = []
    for stop in sorted(stops):
        if joined and joined[-1].machine == stop.machine and stop.start <= joined[-1].end:
            joined[-1] = joined[-1]._replace(end=max(stop.end, joined[-1].end))
        else:
            joined.append(stop)
    return tuple(joined)
