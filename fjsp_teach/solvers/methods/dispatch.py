"""Dispatching rules: run the shop once, deciding as events happen, with no search at all."""

from heapq import heapify, heappop, heappush

from fjsp_teach.errors import one_of
from fjsp_teach.shop import Entry, Instance, Schedule
from fjsp_teach.shop.instance import Operation
from fjsp_teach.shop.slots import downtime_blocks, first_start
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
    floor = _ShopFloor(shop, priority)
    while floor.events:
        now, event, who = heappop(floor.events)
        if event == JOB_READY:
            floor.join_a_queue(now, job=who)
        else:
            floor.start_next_job(now, machine=who)
    return Schedule(shop, floor.entries)


class _ShopFloor:
    """The queues and the coming events. Each is a heap: a list that gives up its least first."""

    def __init__(self, shop: Instance, priority: str) -> None:
        self.shop, self.priority = shop, priority
        self.downtime = downtime_blocks(shop, shop.scale)
        self.queues: list[list[tuple[int, int]]] = [[] for _ in range(shop.n_machines)]
        self.busy_until = [0] * shop.n_machines
        self.queue_ends = [0] * shop.n_machines  # when the work that is waiting there will be done
        self.progress = [0] * shop.n_jobs
        self.work_left = [sum(map(self.shortest, route)) for route in shop.jobs]
        self.entries: list[Entry] = []
        self.events = [(shop.ticks(time), JOB_READY, job) for job, time in enumerate(shop.release)]
        heapify(self.events)

    def join_a_queue(self, now: int, job: int) -> None:
        options = self.next_operation(job)
        ends = {m: self.end(job, m, ready=max(now, self.queue_ends[m])) for m in options}
        if self.priority == "hand-stand-in":
            machine = min(options, key=lambda m: self.crowd(m, now))
        else:
            machine = min(options, key=lambda m: ends[m])

        if self.priority == "spt":
            rank = self.shop.ticks(options[machine])
        elif self.priority == "mwkr":
            rank = -self.work_left[job]
        else:
            rank = now
        heappush(self.queues[machine], (rank, job))
        self.queue_ends[machine] = ends[machine]
        heappush(self.events, (now, MACHINE_LOOKS, machine))

    def start_next_job(self, now: int, machine: int) -> None:
        if not self.queues[machine] or self.busy_until[machine] > now:
            return
        _, job = heappop(self.queues[machine])
        options, scale = self.next_operation(job), self.shop.scale
        end = self.end(job, machine, ready=now)
        start = end - self.shop.ticks(options[machine])
        began, ended = from_ticks(start, scale), from_ticks(end, scale)
        self.entries.append(Entry(job, self.progress[job], machine, began, ended))
        self.busy_until[machine] = end
        self.queue_ends[machine] = max(self.queue_ends[machine], end)
        self.work_left[job] -= self.shortest(options)
        self.progress[job] += 1
        heappush(self.events, (end, MACHINE_LOOKS, machine))
        if self.progress[job] < len(self.shop.jobs[job]):
            heappush(self.events, (end, JOB_READY, job))

    def next_operation(self, job: int) -> Operation:
        return self.shop.jobs[job][self.progress[job]]

    def shortest(self, operation: Operation) -> int:
        return self.shop.ticks(min(operation.values()))

    def crowd(self, machine: int, now: int) -> int:
        """How many jobs are on the machine, or waiting for it."""
        running = 1 if self.busy_until[machine] > now else 0
        return running + len(self.queues[machine])

    def end(self, job: int, machine: int, ready: int) -> int:
        """When the job's next operation would end on this machine."""
        duration = self.shop.ticks(self.next_operation(job)[machine])
        return first_start(self.downtime[machine], ready, duration) + duration
