"""The simplest repair: keep every machine and every order, and let work wait."""

from bisect import insort

from fjsp_teach.shop.disruptions import Situation, require_situation
from fjsp_teach.shop.schedule import Schedule
from fjsp_teach.shop.times import from_ticks, thousandths


def right_shift(situation: Situation) -> Schedule:
    """Delay each operation as little as possible. None changes machine, overtakes or starts early.

    A rush order has no place in the old plan, so it goes in first, each operation on the machine
    that would finish it soonest. The planned work then makes way.
    """
    shop = require_situation(situation).remaining
    if shop is None:
        return situation.fixed
    planned = situation.cut(situation.pending)
    job_ready = [thousandths(release) for release in shop.release]
    machine_ready = [0] * shop.n_machines
    blocked: list[list[tuple[int, int]]] = [[] for _ in range(shop.n_machines)]
    for stop in shop.downtime:
        blocked[stop.machine].append((thousandths(stop.start), thousandths(stop.end)))
    rows = []

    def slot(job: int, operation: int, machine: int, not_before: int = 0) -> tuple[int, int]:
        start = max(job_ready[job], not_before)
        duration = thousandths(shop.jobs[job][operation][machine])
        for since, until in blocked[machine]:
            if max(start, since) < min(start + duration, until):
                start = until
        return start, start + duration

    for job in sorted(set(range(shop.n_jobs)) - {entry.job for entry in planned}):
        for operation, options in enumerate(shop.jobs[job]):
            slots = {machine: slot(job, operation, machine) for machine in options}
            machine = min(options, key=lambda m: (slots[m][1], options[m]))
            start, job_ready[job] = slots[machine]
            insort(blocked[machine], slots[machine])
            rows.append((job, operation, machine, start, job_ready[job]))

    for job, operation, machine, was, ended in sorted(planned, key=lambda e: (e.start, e.end, e)):
        queues = ended > was  # an operation of no length neither waits for a machine nor holds it
        not_before = max(thousandths(was), machine_ready[machine] if queues else 0)
        start, job_ready[job] = slot(job, operation, machine, not_before)
        if queues:
            machine_ready[machine] = job_ready[job]
        rows.append((job, operation, machine, start, job_ready[job]))

    entries = [(*where, from_ticks(start), from_ticks(end)) for *where, start, end in rows]
    return situation.join(Schedule(shop, entries))
