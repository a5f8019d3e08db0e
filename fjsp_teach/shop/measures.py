"""What can be read off a schedule, besides its makespan."""

from fjsp_teach.shop.schedule import Entry, Schedule
from fjsp_teach.shop.times import Time, from_ticks, thousandths


def machine_loads(schedule: Schedule) -> list[Time]:
    """How long each machine works."""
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
    in_job: dict[tuple[int, int, Time], Entry] = {}  # by job, operation and end
    on_machine: dict[tuple[int, Time], Entry] = {}  # by machine and end
    began: dict[Entry, Time] = {}  # when the chain that leads to this entry began
    before: dict[Entry, Entry | None] = {}
    for entry in sorted(schedule, key=lambda e: (e.start, e.end, e.operation)):
        links = [in_job.get((entry.job, entry.operation - 1, entry.start))]
        if entry.end > entry.start:  # an operation of no length waits for no machine
            links.append(on_machine.get((entry.machine, entry.start)))
            on_machine[entry.machine, entry.end] = entry
        in_job[entry.job, entry.operation, entry.end] = entry
        link = min(filter(None, links), key=began.__getitem__, default=None)
        before[entry], began[entry] = link, began[link] if link else entry.start

    path = []
    link = min(began, key=lambda e: (-e.end, began[e]), default=None)
    while link:
        path.append(link)
        link = before[link]
    return path[::-1]
