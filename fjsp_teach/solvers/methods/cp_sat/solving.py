"""Running CP-SAT, which also proves bounds."""

import math
import time
import warnings
from collections.abc import Iterator
from queue import Empty, SimpleQueue
from typing import Any

from fjsp_teach.errors import InputError
from fjsp_teach.shop import Instance, Schedule, lower_bound
from fjsp_teach.shop.times import from_ticks
from fjsp_teach.solvers.methods.cp_sat import background, import_cp_model
from fjsp_teach.solvers.methods.cp_sat.model import add_hint, build_model, read_schedule
from fjsp_teach.solvers.methods.dispatch import dispatch
from fjsp_teach.solvers.search import Search

USUAL_SECONDS = 10
#: CP-SAT has no evaluations. It counts its work in repeatable "deterministic seconds", and we call
#: each of those this many. So `evaluations=` makes a run repeatable, but is no basis for a race.
EVALUATIONS_PER_WORK_UNIT = 20_000
STALLED = (
    "CP-SAT stopped answering, so this is only the best schedule from before that."
    " Restart Python, and use tabu or set FJSP_TEACH_CORES=1."
)

#: Each solution, with the work done when it was found. None comes last.
Arrivals = SimpleQueue[tuple[Schedule, float] | None]


def cp_sat(shop: Instance, search: Search) -> Iterator[None]:
    """A better schedule ends an iteration. The first is a dispatcher's, so there always is one."""
    with search.off_the_clock():  # OR-Tools is slow to import
        cp_model = import_cp_model()
    first = dispatch(shop, search)
    search.offer(first)
    search.bound = lower_bound(shop)
    yield
    model, variables = build_model(shop, horizon=shop.ticks(first.makespan))
    add_hint(model, variables, first)
    arrivals = Arrivals()

    class Collector(cp_model.CpSolverSolutionCallback):  # type: ignore[name-defined]
        def on_solution_callback(self) -> None:
            arrivals.put((read_schedule(shop, variables, self), self.deterministic_time))

    solver = cp_model.CpSolver()
    _set_parameters(solver.parameters, search)
    solving = background.begin(solver, model, Collector())
    solving.add_done_callback(lambda _: arrivals.put(None))
    try:
        yield from _offer_each(arrivals, search)
    finally:  # also when the search is stopped from outside
        if background.stop(solver, solving):
            status = solving.result()
            if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):  # otherwise it has proved nothing
                proved = from_ticks(round(solver.best_objective_bound), shop.scale)
                search.bound = max(search.bound, proved)
            _count(search, solver.response_proto.deterministic_time)
        else:
            search.stopped = "stalled"
            warnings.warn(STALLED, stacklevel=1)

    if search.stopped == "stalled":
        yield
    elif status in (cp_model.MODEL_INVALID, cp_model.INFEASIBLE):
        raise InputError(
            f"CP-SAT cannot take {shop.name}: {solver.solution_info() or 'it found no schedule'}"
            " If the times are huge, give them in a larger unit. Or use tabu."
        )
    elif status != cp_model.OPTIMAL and search.budget.counts_evaluations:
        search.evaluations = int(search.budget.evaluations)  # it ran out, and did not finish
        yield


def _set_parameters(parameters: Any, search: Search) -> None:
    budget = search.budget
    parameters.random_seed = search.seed % 2**31
    parameters.catch_sigint_signal = False  # its handler would outlive the search, and end Python
    # Several workers race each other, so a run that must be repeatable has one.
    parameters.num_workers = 1 if budget.counts_evaluations else background.safe_workers()
    if parameters.num_workers == 1:
        _take_turns(parameters)
    if budget.counts_evaluations:
        parameters.max_deterministic_time = budget.evaluations / EVALUATIONS_PER_WORK_UNIT
    if budget.counts_seconds:
        # We stop it on time ourselves: near its own limit, it gives up seconds early. This one
        # is for a search that is stepped by hand, and then abandoned.
        parameters.max_time_in_seconds = 2 * budget.seconds + 1
    elif not budget.counts_evaluations:
        parameters.max_time_in_seconds = USUAL_SECONDS


def _take_turns(parameters: Any) -> None:
    """A lone worker only walks the search tree, which proves bounds but is slow to find good
    schedules. So make it take turns with the searches that re-solve one part of the best."""
    parameters.interleave_search = True
    parameters.interleave_batch_size = 1
    parameters.subsolvers.append("default_lp")
    # Keep every turn short. As OR-Tools sets them, one turn of the tree search can take 7 s.
    tree = type(parameters)()  # the class has another home in each version of OR-Tools
    tree.name = "default_lp"
    tree.max_number_of_conflicts = 20
    parameters.subsolver_params.append(tree)
    parameters.lns_initial_deterministic_limit = 0.02
    # Cuts and the tidying of clauses help a long proof, but use up a small budget.
    parameters.cut_level = 0
    parameters.use_sat_inprocessing = False


def _offer_each(arrivals: Arrivals, search: Search) -> Iterator[None]:
    """Offer each better schedule. Unless the run must be repeatable, yield every second too.

    It ends when CP-SAT does, or when that has long used no processor time.
    """
    idle_seconds = 0
    while idle_seconds < background.PATIENCE:
        seconds_left = search.budget.seconds - search.seconds
        worked = time.process_time()
        try:
            arrival = arrivals.get(timeout=max(0, min(1, seconds_left)))
        except Empty:
            idle_seconds = idle_seconds + 1 if time.process_time() - worked < 0.01 else 0
            if seconds_left <= 1 or not search.budget.counts_evaluations:
                yield
            continue
        if arrival is None:
            return
        schedule, work = arrival
        if schedule.makespan < search.best_cost:
            _count(search, work)
            search.offer(schedule, evaluations=0)
            yield


def _count(search: Search, work: float) -> None:
    """Keep one evaluation back, or the search would stop CP-SAT at a moment that varies."""
    spent = min(math.ceil(work * EVALUATIONS_PER_WORK_UNIT), search.budget.evaluations - 1)
    search.evaluations = max(search.evaluations, int(spent))
