"""An answer to the problem: where and when each operation runs."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

from fjsp_teach.errors import InputError, whole_number
from fjsp_teach.shop.instance import Instance, as_list, require_shop
from fjsp_teach.shop.times import MAX_TIME, Time, exact


class Entry(NamedTuple):
    """One operation on one machine, from `start` up to but not including `end`."""

    job: int
    operation: int
    machine: int
    start: Time
    end: Time


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Schedule:
    """Entries `(job, operation, machine, start, end)` for a shop, with indices from 0.

    A schedule may be unfinished or break the rules: `violations` says how. The entries keep the
    order in which they were given, but that order does not count when schedules are compared.
    """

    shop: Instance
    entries: tuple[Entry, ...]

    def __init__(self, shop: Instance, entries: Iterable[Sequence[Any]]) -> None:
        require_shop(shop)
        rows = as_list("A schedule's entries", entries)
        vars(self).update(shop=shop, entries=tuple(_entry(shop, row) for row in rows))

    @cached_property
    def makespan(self) -> Time:
        """The time at which the last operation ends."""
        return max((entry.end for entry in self), default=0)

    def __iter__(self) -> Iterator[Entry]:
        return iter(self.entries)

    def __len__(self) -> int:
        return len(self.entries)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Schedule):
            return NotImplemented
        return self.shop == other.shop and sorted(self) == sorted(other)

    def __hash__(self) -> int:
        return hash((self.shop, frozenset(self.entries)))

    def __repr__(self) -> str:
        return f"<Schedule of {self.shop.name}: {len(self)} operations, makespan {self.makespan}>"

    def _repr_html_(self) -> str:
        from fjsp_teach.plots.svg import gantt_svg  # only a notebook asks for this

        return gantt_svg(self)


def require_schedule(schedule: object) -> Schedule:
    """Guard a public function against a run or a shop given in place of a schedule."""
    if not isinstance(schedule, Schedule):
        raise InputError(f"Expected a schedule, such as run.schedule, not {schedule!r:.60}.")
    return schedule


def _entry(shop: Instance, given: Any) -> Entry:
    row = as_list("Each entry (job, operation, machine, start, end)", given)
    if len(row) != 5:
        raise InputError(f"Each entry is (job, operation, machine, start, end), not {given!r:.60}.")
    job = whole_number("An entry's job index", row[0], 0, shop.n_jobs - 1)
    last = len(shop.jobs[job]) - 1
    return Entry(
        job,
        whole_number(f"An operation index of {shop.job_names[job]}", row[1], 0, last),
        whole_number("An entry's machine index", row[2], 0, shop.n_machines - 1),
        exact("An entry's start", row[3], -MAX_TIME),
        exact("An entry's end", row[4], -MAX_TIME),
    )
