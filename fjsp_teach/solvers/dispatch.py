"""Dispatching rules: run the shop once, deciding as events happen, with no search at all."""

from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from itertools import accumulate

from fjsp_teach.errors import one_of
from fjsp_teach.shop import Instance, Schedule
from fjsp_teach.shop.times import from_ticks
from fjsp_teach.solvers.search import Search

PRIORITIES = ("spt", "mwkr", "fifo", "hand-stand-in")
JOB_READY, MACHINE_LOOKS = 0, 1  # at one instant, jobs join their queues before machines choose


def dispatch(shop: Instance, search: Search, *, priority: str = "mwkr") -> Schedule:
    """A job that is ready joins the queue of the machine that would finish it first, counting the
    work already there. A machine that is free takes the job in its queue with the best `priority`:

    spt: the shortest processing time.
    mwkr: the most work remaining in the job, counting each operation at its shortest.
    fifo: first in, first out.
    hand-stand-in: first in, first out, but a job goes to the machine with the fewest jobs on it or
        waiting, however slow. This is our own guess at scheduling by hand. Yao et al. say only that
        a person picks the next machine after each operation, and it is not fitted to their 300 h.

    Ties go to the lowest number, so the seed makes no difference.
    """
    one_of("priority", priority, PRIORITIES)
    jobs = [[{m: shop.ticks(t) for m, t in op.items()} for op in job] for job in shop.jobs]
    work_left = [list(accumulate(min(op.values()) for op in job[::-1]))[::-1] for job in jobs]
    stops: list[list[tuple[int, int]]] = [[] for _ in range(shop.n_machines)]
    for machine, start, end in shop.downtime:
        stops[machine].append((shop.ticks(start), shop.ticks(end)))

    queues: list[list[tuple[int, int]]] = [[] for _ in range(shop.n_machines)]
    busy_until, queue_ends = [0] * shop.n_machines, [0] * shop.n_machines
    progress, entries = [0] * shop.n_jobs, []
    events = [(shop.ticks(time), JOB_READY, job) for job, time in enumerate(shop.release)]
    heapify(events)
    while events:
        now, event, who = heappop(events)
        if event == JOB_READY:
            options, left = jobs[who][progress[who]], work_left[who][progress[who]]
            ends = {m: _end(max(now, queue_ends[m]), options[m], stops[m]) for m in options}
            crowds = {m: len(queues[m]) + (busy_until[m] > now) for m in options}
            machine = min(
                options, key=(crowds if priority == "hand-stand-in" else ends).__getitem__
            )
            rank = {"spt": options[machine], "mwkr": -left}.get(priority, now)
            heappush(queues[machine], (rank, who))
            queue_ends[machine] = ends[machine]
            heappush(events, (now, MACHINE_LOOKS, machine))
        elif queues[who] and busy_until[who] <= now:
            _, job = heappop(queues[who])
            duration = jobs[job][progress[job]][who]
            end = busy_until[who] = _end(now, duration, stops[who])
            queue_ends[who] = max(queue_ends[who], end)
            times = from_ticks(end - duration, shop.scale), from_ticks(end, shop.scale)
            entries.append((job, progress[job], who, *times))
            progress[job] += 1
            heappush(events, (end, MACHINE_LOOKS, who))
            if progress[job] < len(jobs[job]):
                heappush(events, (end, JOB_READY, job))
    return Schedule(shop, entries)


def _end(start: int, duration: int, stops: Sequence[tuple[int, int]]) -> int:
    """When an operation ends, if it waits for any downtime that it would run into."""
    for down, up in stops:
        if duration == 0 or start + duration <= down:
            break
        start = max(start, up)
    return start + duration
