"""OR-Tools' CP-SAT, which also proves bounds. The model is in cp_model.py; this file runs it."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from queue import Empty, SimpleQueue
from typing import Any

from fjsp_teach.coding.cores import cores
from fjsp_teach.shop import Instance, Schedule, lower_bound
from fjsp_teach.shop.times import from_ticks
from fjsp_teach.solvers.methods.dispatch import dispatch
from fjsp_teach.solvers.search import Search

USUAL_SECONDS = 10
#: CP-SAT has no evaluations. It counts its work in repeatable "deterministic seconds", and we call
#: each of those this many. So `evaluations=` makes a run repeatable, but is no basis for a race.
EVALUATIONS_PER_WORK_UNIT = 20_000


def cp_sat(shop: Instance, search: Search) -> Iterator[None]:
    """Each iteration is a better schedule. The first is a dispatcher's, so there always is one."""
    with search.off_the_clock():
        from ortools.sat.python import cp_model

        from fjsp_teach.solvers.methods.cp_sat.model import build_model

    first = dispatch(shop, search)
    search.offer(first)
    search.bound = lower_bound(shop)
    yield
    model, variables = build_model(shop, horizon=shop.ticks(first.makespan))
    for job, operation, machine, start, _ in first:
        model.add_hint(variables[job, operation][0], shop.ticks(start))
        model.add_hint(variables[job, operation][1][machine], True)
    found: SimpleQueue[Schedule | None] = SimpleQueue()

    class Collector(cp_model.CpSolverSolutionCallback):
        def on_solution_callback(self) -> None:
            entries = []
            for (job, operation), (start, on) in variables.items():
                machine = next(machine for machine in on if self.value(on[machine]))
                duration = shop.ticks(shop.jobs[job][operation][machine])
                ticks = self.value(start), self.value(start) + duration
                entries.append(
                    (job, operation, machine, *(from_ticks(t, shop.scale) for t in ticks))
                )
            found.put(Schedule(shop, entries))

    solver = cp_model.CpSolver()
    _set_limits(solver.parameters, search)
    with ThreadPoolExecutor(1) as thread:  # so that this one can report, and hear an interrupt
        solving = thread.submit(solver.solve, model, Collector())
        solving.add_done_callback(lambda _: found.put(None))
        try:
            for schedule in _arrivals(found, heartbeat=search.budget.evaluations == math.inf):
                if schedule:
                    search.offer(schedule, evaluations=0)
                yield
        finally:
            while not solving.done():
                solver.stop_search()
                wait([solving], timeout=0.01)
            solving.result()
            proved = from_ticks(round(solver.best_objective_bound), shop.scale)
            search.bound = max(search.bound, proved)
            work = math.ceil(solver.response_proto.deterministic_time * EVALUATIONS_PER_WORK_UNIT)
            search.evaluations = int(min(max(work, 1), search.budget.evaluations))


def _set_limits(parameters: Any, search: Search) -> None:
    budget = search.budget
    parameters.random_seed = search.seed % 2**31
    parameters.catch_sigint_signal = False  # its handler would outlive the search, and end Python
    parameters.num_workers = cores()
    if budget.evaluations < math.inf:
        parameters.num_workers = 1  # several would race, and the result would vary
        parameters.max_deterministic_time = budget.evaluations / EVALUATIONS_PER_WORK_UNIT
    if budget.seconds < math.inf or budget.evaluations == math.inf:
        seconds = USUAL_SECONDS if budget.seconds == math.inf else budget.seconds
        parameters.max_time_in_seconds = max(seconds - search.seconds, 0)


def _arrivals(found: "SimpleQueue[Schedule | None]", heartbeat: bool) -> Iterator[Schedule | None]:
    """Each schedule as it is found and, with `heartbeat`, None for each second without one."""
    while True:
        try:
            if (schedule := found.get(timeout=1)) is None:
                return
            yield schedule
        except Empty:
            if heartbeat:
                yield None
