"""What can be read off a schedule, besides its makespan."""

from fjsp_teach.shop.schedule import Entry, Schedule, require_schedule
from fjsp_teach.shop.times import Time, from_ticks, thousandths


def machine_loads(schedule: Schedule) -> list[Time]:
    """How long each machine works."""
    require_schedule(schedule)
    loads = [0] * schedule.shop.n_machines
    for entry in schedule:
        loads[entry.machine] += thousandths(entry.end) - thousandths(entry.start)
    return [from_ticks(load) for load in loads]


def critical_path(schedule: Schedule) -> list[Entry]:
    """A chain of operations that ends at the makespan, each starting as the one before it ends.

    Each link is the same job or the same machine, so delaying any of them delays the finish. Of
    several such chains this is one that reaches furthest back: to time 0, unless it meets a release
    time, a downtime or needless waiting first.
    """
    require_schedule(schedule)
    in_job: dict[tuple[int, int, Time], Entry] = {}  # by job, operation and end
    on_machine: dict[tuple[int, Time], Entry] = {}  # by machine and end
    before: dict[Entry, Entry] = {}  # the entry's link in its chain, if it has one
    began: dict[Entry, Time] = {}  # when that chain began
    for entry in sorted(schedule, key=lambda e: (e.start, e.end, e.operation)):
        has_length = entry.end > entry.start  # if not, it waits for no machine
        links = []
        if (entry.job, entry.operation - 1, entry.start) in in_job:
            links.append(in_job[entry.job, entry.operation - 1, entry.start])
        if has_length and (entry.machine, entry.start) in on_machine:
            links.append(on_machine[entry.machine, entry.start])
        if links:
            before[entry] = min(links, key=lambda link: began[link])
            began[entry] = began[before[entry]]
        else:
            began[entry] = entry.start
        in_job[entry.job, entry.operation, entry.end] = entry
        if has_length:
            on_machine[entry.machine, entry.end] = entry

    last = [entry for entry in began if entry.end == schedule.makespan]
    if not last:
        return []
    path = [min(last, key=lambda entry: began[entry])]
    while path[-1] in before:
        path.append(before[path[-1]])
    return path[::-1]
