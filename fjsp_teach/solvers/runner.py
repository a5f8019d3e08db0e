"""The front door: run any method on any shop."""

import inspect
import math
from contextlib import closing
from dataclasses import replace
from typing import Any

from fjsp_teach.coding.compiling import compile_notice
from fjsp_teach.coding.decoder import RULES
from fjsp_teach.coding.genes import REPAIRS
from fjsp_teach.errors import InputError, is_interrupt, one_of, whole_number
from fjsp_teach.progress import Progress
from fjsp_teach.shop.instance import Instance, require_shop
from fjsp_teach.solvers.budget import PAPER_EVALUATIONS, checked_budget
from fjsp_teach.solvers.landscape import Landscape
from fjsp_teach.solvers.methods import METHODS, Solver, method_of, name_of
from fjsp_teach.solvers.run import Run
from fjsp_teach.solvers.search import Search
from fjsp_teach.solvers.settings import check_settings


def start(
    shop: Instance | Landscape,
    method: str | Solver = "dbo-sa",
    *,
    seed: int = 0,
    iterations: int | None = None,
    evaluations: int | None = None,
    time_limit: float | None = None,
    rule: str | None = None,
    repair: str | None = None,
    **settings: Any,
) -> Search:
    """Prepare a search to advance yourself: `while search.step(): ...`, then `search.result()`.

    `method` is a name, or your own function `solver(shop, search, **settings)`. The search stops at
    the first limit reached of `iterations`, `evaluations` and `time_limit` (seconds); with none, it
    has the method's usual budget. `rule` and `repair` set the decoder. They are usually
    earliest-finish (earliest-start for `dbo-sa-literal`) and round. `settings`, such as
    `population`, go to the method. A setting that the method does not use is refused.
    """
    if isinstance(method, Instance | Landscape):
        raise InputError("The shop comes first, and then the method: ft.solve(shop, 'dbo-sa').")
    name, chosen = name_of(method), method_of(method)
    if not isinstance(shop, Landscape):
        require_shop(shop)
    elif not chosen.landscapes:
        able = ", ".join(other for other in METHODS if METHODS[other].landscapes)
        raise InputError(f"{name} needs a shop. On a landscape, use one of: {able}.")
    decoder = {"rule": rule, "repair": repair}
    given = {setting: value for setting, value in decoder.items() if value is not None}
    check_settings(method, shop, settings | given)

    budget = checked_budget(iterations, evaluations, time_limit) or chosen.budget
    only_iterations = not budget.counts_evaluations and not budget.counts_seconds
    if only_iterations and not inspect.isgeneratorfunction(chosen.solver):  # it has none to count
        budget = replace(budget, evaluations=PAPER_EVALUATIONS.evaluations)
    return Search(
        shop,
        chosen.solver,
        settings,
        method=name,
        seed=whole_number("seed", seed),
        budget=budget,
        rule=chosen.rule if rule is None else one_of("machine rule", rule, RULES),
        repair="round" if repair is None else one_of("repair", repair, REPAIRS),
        trusted=isinstance(method, str),
    )


def solve(
    shop: Instance | Landscape,
    method: str | Solver = "dbo-sa",
    *,
    progress: bool = True,
    **arguments: Any,
) -> Run:
    """Run a search to its end. It takes the arguments of `start`: `seed`, the limits and so on.

    A long run shows a progress bar. If you interrupt it, you get the best so far.
    """
    search = start(shop, method, **arguments)
    try:
        with compile_notice(progress):  # a method uses all its kernels in iterations 0 and 1
            search.step()
            search.step()
        with closing(Progress(search.method, done=search.progress, shown=progress)) as bar:
            while search.step():
                bar.update(search.progress, f"best {search.best_cost:.10g}")
    except (KeyboardInterrupt, SystemError) as error:
        if not is_interrupt(error) or search.best_cost == math.inf:
            raise
        search.stop()
    return search.result()
