"""The rules of the shop, checked one at a time. No solver shares code with this file."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from fjsp_teach.shop.schedule import Entry, Schedule, require_schedule
from fjsp_teach.shop.times import from_ticks, thousandths


def violations(schedule: Schedule) -> list[str]:
    """Every broken rule, in words. A schedule is feasible when the list is empty."""
    require_schedule(schedule)
    rules = (
        _each_runs_once,
        _right_machine_and_time,
        _in_job_order,
        _one_at_a_time,
        _machine_is_up,
    )
    return [violation for rule in rules for violation in rule(schedule)]


def _each_runs_once(schedule: Schedule) -> Iterator[str]:
    runs = Counter((entry.job, entry.operation) for entry in schedule)
    for job, route in enumerate(schedule.shop.jobs):
        for operation in range(len(route)):
            count = runs[job, operation]
            if count != 1:
                fault = f"is scheduled {count} times" if count else "is not scheduled"
                yield f"{schedule.shop.label(job, operation)} {fault}"


def _right_machine_and_time(schedule: Schedule) -> Iterator[str]:
    shop = schedule.shop
    for job, operation, machine, start, end in schedule:
        what, where = shop.label(job, operation), shop.machine_names[machine]
        options = shop.jobs[job][operation]
        lasts = from_ticks(thousandths(end) - thousandths(start))
        if machine not in options:
            eligible = ", ".join(shop.machine_names[m] for m in options)
            yield f"{what} is on {where}, but can only run on {eligible}"
        elif lasts != options[machine]:
            yield f"{what} lasts {lasts} on {where}, but needs {options[machine]}"


def _in_job_order(schedule: Schedule) -> Iterator[str]:
    shop = schedule.shop
    ends = {(entry.job, entry.operation): entry.end for entry in sorted(schedule)}
    for job, operation, _, start, _ in schedule:
        starts = f"{shop.label(job, operation)} starts at {start}"
        if start < shop.release[job]:
            yield f"{starts}, before the job is released at {shop.release[job]}"
        if start < ends.get((job, operation - 1), start):
            yield f"{starts}, before operation {operation} ends at {ends[job, operation - 1]}"


def _one_at_a_time(schedule: Schedule) -> Iterator[str]:
    shop = schedule.shop
    running: dict[int, list[Entry]] = defaultdict(list)
    for entry in sorted(schedule, key=lambda entry: entry.start):
        if entry.start >= entry.end:  # an operation of no length blocks nothing
            continue
        clashes = [other for other in running[entry.machine] if other.end > entry.start]
        for other in clashes:
            yield (
                f"{shop.machine_names[entry.machine]} runs {shop.label(other.job, other.operation)}"
                f" and {shop.label(entry.job, entry.operation)} together,"
                f" from {entry.start} to {min(entry.end, other.end)}"
            )
        running[entry.machine] = [*clashes, entry]


def _machine_is_up(schedule: Schedule) -> Iterator[str]:
    shop = schedule.shop
    for stop in shop.downtime:
        for job, operation, machine, start, end in schedule:
            if machine == stop.machine and max(start, stop.start) < min(end, stop.end):
                yield (
                    f"{shop.label(job, operation)} runs from {start} to {end}, but"
                    f" {shop.machine_names[machine]} is down from {stop.start} to {stop.end}"
                )
