"""The flexible job shop as a constraint model, for OR-Tools. All times are in ticks."""

from typing import Any, NamedTuple

from fjsp_teach.shop import Instance, Schedule, lower_bound
from fjsp_teach.shop.times import from_ticks
from fjsp_teach.solvers.methods.cp_sat import import_cp_model


class Variables(NamedTuple):
    """The model's unknowns. The dicts are by (job, operation)."""

    start: dict[tuple[int, int], Any]
    end: dict[tuple[int, int], Any]
    on: dict[tuple[int, int], dict[int, Any]]  # for each of its machines, whether it runs there
    makespan: Any


def build_model(shop: Instance, horizon: int) -> tuple[Any, Variables]:
    """Minimise the makespan, among the schedules that end by `horizon`."""
    model = import_cp_model().CpModel()
    makespan = model.new_int_var(shop.ticks(lower_bound(shop)), horizon, "makespan")
    variables = Variables({}, {}, {}, makespan)
    bookings: list[list[Any]] = [[] for _ in range(shop.n_machines)]
    loads: list[list[Any]] = [[] for _ in range(shop.n_machines)]
    for machine, down, up in shop.downtime:
        length = shop.ticks(up) - shop.ticks(down)
        bookings[machine].append(model.new_fixed_size_interval_var(shop.ticks(down), length, ""))

    for job, route in enumerate(shop.jobs):
        ready: Any = shop.ticks(shop.release[job])
        for operation, options in enumerate(route):
            times = {machine: shop.ticks(time) for machine, time in options.items()}
            start = model.new_int_var(0, horizon, "start")
            end = model.new_int_var(0, horizon, "end")
            on = {machine: model.new_bool_var("on") for machine in times}
            model.add_exactly_one(on.values())
            model.add(start >= ready)
            model.add(end == start + sum(times[machine] * on[machine] for machine in times))
            for machine, time in times.items():
                if time > 0:  # an operation of no length blocks nothing
                    slot = model.new_optional_fixed_size_interval_var(start, time, on[machine], "")
                    bookings[machine].append(slot)
                    loads[machine].append(time * on[machine])
            variables.start[job, operation] = start
            variables.end[job, operation] = end
            variables.on[job, operation] = on
            ready = end
        model.add(makespan >= ready)

    for machine in range(shop.n_machines):
        model.add_no_overlap(bookings[machine])
        model.add(makespan >= sum(loads[machine]))  # implied, but saying so gives better bounds
    model.minimize(makespan)
    return model, variables


def add_hint(model: Any, variables: Variables, schedule: Schedule) -> None:
    """Suggest a value for every variable. CP-SAT takes a whole hint as its first solution."""
    shop = schedule.shop
    for job, operation, machine, start, end in schedule:
        model.add_hint(variables.start[job, operation], shop.ticks(start))
        model.add_hint(variables.end[job, operation], shop.ticks(end))
        for option, runs_there in variables.on[job, operation].items():
            model.add_hint(runs_there, option == machine)
    model.add_hint(variables.makespan, shop.ticks(schedule.makespan))


def read_schedule(shop: Instance, variables: Variables, solution: Any) -> Schedule:
    """The schedule in a solution, which is a solver or its callback."""
    entries = []
    for (job, operation), on in variables.on.items():
        machine = next(machine for machine in on if solution.value(on[machine]))
        start = from_ticks(solution.value(variables.start[job, operation]), shop.scale)
        end = from_ticks(solution.value(variables.end[job, operation]), shop.scale)
        entries.append((job, operation, machine, start, end))
    return Schedule(shop, entries)
