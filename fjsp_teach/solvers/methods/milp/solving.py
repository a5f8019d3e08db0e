"""Running HiGHS, which comes with SciPy, on the mixed-integer model."""

import math
from collections import Counter
from collections.abc import Hashable, Iterator
from typing import Any

from fjsp_teach.errors import InputError
from fjsp_teach.shop import Instance, Schedule, lower_bound
from fjsp_teach.shop.orders import Orders, earliest_schedule
from fjsp_teach.shop.times import from_ticks
from fjsp_teach.solvers.methods.dispatch import dispatch
from fjsp_teach.solvers.methods.milp.model import Model, linear_model
from fjsp_teach.solvers.search import Search

USUAL_SECONDS, LONGEST_SECONDS = 10, 60
INFEASIBLE, UNBOUNDED = 2, 3  # SciPy's codes
MOST_PAIRS = 5_000
#: HiGHS takes 0.999999 for 1. With a larger H, that could switch a rule off by a whole tick.
LARGEST_H = 500_000


def milp(shop: Instance, search: Search) -> Iterator[None]:
    """Iteration 0 is a dispatcher's schedule, so there always is one. Iteration 1 is HiGHS's.

    An evaluation is a node of the search tree. HiGHS cannot be interrupted, so it gets at most a
    minute unless you give a `time_limit`. The seed makes no difference.
    """
    _check_pairs(shop)
    first = dispatch(shop, search)
    H = shop.ticks(first.makespan)
    if H > LARGEST_H:
        raise InputError(
            f"The times of {shop.name} are too long or too fine for milp: a plan lasts {H:,} of"
            f" their smallest steps, and the limit is {LARGEST_H:,}. Round them, or use tabu."
        )
    search.offer(first)
    search.bound = lower_bound(shop)
    yield
    if first.makespan == search.bound:
        return

    model = linear_model(shop, H)
    answer = _ask_highs(model, search)
    if answer.status in (INFEASIBLE, UNBOUNDED):  # it is neither, so rounding has misled HiGHS
        raise InputError(f"HiGHS failed on {shop.name}: {answer.message} Use cp-sat or tabu.")
    if answer.x is not None:
        values = dict(zip(model.ranges, answer.x, strict=True))
        search.offer(_exact_schedule(shop, values), evaluations=0)
        proved = from_ticks(math.ceil(answer.mip_dual_bound - 1e-3), shop.scale)
        search.bound = max(search.bound, proved)
        spent = search.evaluations + answer.mip_node_count
        search.evaluations = int(min(spent, search.budget.evaluations))
    if search.best_cost > search.bound:
        out_of_nodes = "time limit" not in answer.message.lower()
        if out_of_nodes and search.budget.counts_evaluations:
            search.evaluations = int(search.budget.evaluations)
        else:
            search.stopped = "seconds"
        yield


def _check_pairs(shop: Instance) -> None:
    """Two operations that may share a machine need two rules, and so do an operation and a stop."""
    options = Counter(k for route in shop.jobs for operation in route for k in operation)
    pairs = sum(math.comb(count, 2) for count in options.values())
    pairs += sum(options[stop.machine] for stop in shop.downtime)
    if pairs > MOST_PAIRS:
        raise InputError(
            f"{shop.name} is too large for milp: {pairs:,} pairs of operations could meet on a"
            f" machine, and the limit is {MOST_PAIRS:,}. Use cp-sat or tabu."
        )


def _ask_highs(model: Model, search: Search) -> Any:
    with search.off_the_clock():  # SciPy is slow to import
        from scipy import optimize, sparse
    column = {name: place for place, name in enumerate(model.ranges)}
    sums, least, most = zip(*model.rules, strict=True)
    matrix = sparse.lil_array((len(sums), len(column)))
    for row, terms in enumerate(sums):
        for name, factor in terms.items():
            matrix[row, column[name]] = factor

    budget = search.budget
    seconds = budget.seconds - search.seconds if budget.counts_seconds else LONGEST_SECONDS
    options = {"time_limit": max(seconds, 0), "mip_rel_gap": 0}
    if budget.counts_evaluations:
        options["node_limit"] = int(min(budget.evaluations - search.evaluations, 2**31 - 1))
    return optimize.milp(
        [name == "C" for name in column],  # minimise C
        integrality=[name in model.whole for name in column],
        bounds=optimize.Bounds(*zip(*model.ranges.values(), strict=True)),
        constraints=optimize.LinearConstraint(matrix, least, most),
        options=options,
    )


def _exact_schedule(shop: Instance, values: dict[Hashable, float]) -> Schedule:
    """HiGHS's times are approximate. Keep its machines and its order, and work the times out."""
    operations = [(job, step) for job, route in enumerate(shop.jobs) for step in range(len(route))]
    operations.sort(key=lambda o: round(values["S", o], 2))
    orders: Orders = [[] for _ in range(shop.n_machines)]
    for job, step in operations:
        machine = next(k for k in shop.jobs[job][step] if values["X", (job, step), k] > 0.5)
        orders[machine].append((job, step))
    return earliest_schedule(shop, orders)
