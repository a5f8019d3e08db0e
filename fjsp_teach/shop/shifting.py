"""The simplest repair: keep every machine and every order, and let work wait."""

from bisect import insort

from fjsp_teach.shop.disruptions import Situation, require_situation
from fjsp_teach.shop.schedule import Schedule
from fjsp_teach.shop.slots import Block, downtime_blocks, first_start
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
    blocked = downtime_blocks(shop)
    entries = []

    def slot(job: int, operation: int, machine: int, not_before: int = 0) -> Block:
        duration = thousandths(shop.jobs[job][operation][machine])
        start = first_start(blocked[machine], max(job_ready[job], not_before), duration)
        return start, start + duration

    def place(job: int, operation: int, machine: int, start: int, end: int) -> None:
        job_ready[job] = end
        entries.append((job, operation, machine, from_ticks(start), from_ticks(end)))

    rush_orders = set(range(shop.n_jobs)) - {entry.job for entry in planned}
    for job in sorted(rush_orders):
        for operation, options in enumerate(shop.jobs[job]):
            ends = {machine: slot(job, operation, machine)[1] for machine in options}
            machine = min(options, key=lambda m: (ends[m], options[m]))
            start, end = slot(job, operation, machine)
            insort(blocked[machine], (start, end))
            place(job, operation, machine, start, end)

    for old in sorted(planned, key=lambda entry: (entry.start, entry.end, entry)):
        not_before = thousandths(old.start)
        has_length = old.end > old.start  # if not, it neither waits for a machine nor holds it
        if has_length:
            not_before = max(not_before, machine_ready[old.machine])
        start, end = slot(old.job, old.operation, old.machine, not_before)
        if has_length:
            machine_ready[old.machine] = end
        place(old.job, old.operation, old.machine, start, end)

    return situation.join(Schedule(shop, entries))
