"""The flexible job shop as a constraint model, for OR-Tools. All times are in ticks."""

from typing import Any

from ortools.sat.python.cp_model import CpModel

from fjsp_teach.shop import Instance, lower_bound

#: For each (job, operation): its start, and for each of its machines whether it runs there.
Variables = dict[tuple[int, int], tuple[Any, dict[int, Any]]]


def build_model(shop: Instance, horizon: int) -> tuple[CpModel, Variables]:
    """Minimise the makespan, among the schedules that end by `horizon`."""
    model, variables = CpModel(), Variables()
    makespan = model.new_int_var(shop.ticks(lower_bound(shop)), horizon, "makespan")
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
            variables[job, operation], ready = (start, on), end
        model.add(makespan >= ready)

    for machine in range(shop.n_machines):
        model.add_no_overlap(bookings[machine])
        model.add(makespan >= sum(loads[machine]))  # implied, but saying so gives better bounds
    model.minimize(makespan)
    return model, variables
