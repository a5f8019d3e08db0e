"""A schedule as an order of work for each machine. The times follow from the orders."""

from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from fjsp_teach.errors import InputError
from fjsp_teach.shop.instance import Instance
from fjsp_teach.shop.schedule import Schedule
from fjsp_teach.shop.slots import downtime_blocks, first_start, last_end
from fjsp_teach.shop.times import Time, from_ticks, thousandths

Key = tuple[int, int]  # job and operation
Orders = list[list[Key]]


def operation_name(key: Key) -> str:
    return f"P({key[0] + 1},{key[1] + 1})"


def machine_orders(schedule: Schedule) -> Orders:
    orders: Orders = [[] for _ in range(schedule.shop.n_machines)]
    for entry in sorted(schedule, key=lambda e: (e.start, e.end, e)):
        orders[entry.machine].append((entry.job, entry.operation))
    return orders


def moved(orders: Orders, key: Key, machine: int, place: int) -> Orders:
    """Take an operation out of its machine's order, and put it in at `place` in this one's."""
    new = [[other for other in order if other != key] for order in orders]
    new[machine].insert(place, key)
    return new


def earliest_schedule(shop: Instance, orders: Orders) -> Schedule:
    """Start every operation as soon as its job and its machine allow."""
    machine, duration, before = _graph(shop, orders)
    downtime = downtime_blocks(shop)
    end: dict[Key, int] = {}
    entries = []
    for key in _in_order(before):
        job, operation = key
        ready = thousandths(shop.release[job])
        for other in before[key]:
            ready = max(ready, end[other])
        start = first_start(downtime[machine[key]], ready, duration[key])
        end[key] = start + duration[key]
        entries.append((job, operation, machine[key], from_ticks(start), from_ticks(end[key])))
    return Schedule(shop, entries)


def slacks(schedule: Schedule) -> dict[Key, Time]:
    """How much later each operation could start, with the same orders and the same makespan."""
    shop = schedule.shop
    machine, duration, before = _graph(shop, machine_orders(schedule))
    downtime = downtime_blocks(shop)
    latest_end = dict.fromkeys(before, thousandths(schedule.makespan))
    for key in reversed(_in_order(before)):
        latest_end[key] = last_end(downtime[machine[key]], latest_end[key], duration[key])
        for other in before[key]:
            latest_end[other] = min(latest_end[other], latest_end[key] - duration[key])
    slack = {}
    for job, operation, _, _, end in schedule:
        slack[job, operation] = from_ticks(latest_end[job, operation] - thousandths(end))
    return slack


def _graph(
    shop: Instance, orders: Orders
) -> tuple[dict[Key, int], dict[Key, int], dict[Key, list[Key]]]:
    """Each operation's machine, its duration in thousandths, and the operations it waits for."""
    machine = {key: number for number, order in enumerate(orders) for key in order}
    duration = {(j, o): thousandths(shop.jobs[j][o][m]) for (j, o), m in machine.items()}
    before = {(j, o): [(j, o - 1)] if o else [] for j, o in machine}
    for order in orders:
        # An operation of no length neither waits for a machine nor holds it.
        for first, second in pairwise(key for key in order if duration[key]):
            before[second].append(first)
    return machine, duration, before


def _in_order(before: dict[Key, list[Key]]) -> list[Key]:
    try:
        return list(TopologicalSorter(before).static_order())
    except CycleError as error:
        circle = " → ".join(map(operation_name, error.args[1]))
        raise InputError(
            f"That order is impossible. These would wait for each other in a circle: {circle}."
        ) from None
