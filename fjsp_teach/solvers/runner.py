"""The front door: run any method on any shop."""

import inspect
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from fjsp_teach.coding.decoder import RULES
from fjsp_teach.coding.genes import REPAIRS
from fjsp_teach.errors import InputError, is_interrupt, one_of, whole_number
from fjsp_teach.shop.instance import Instance, require_shop
from fjsp_teach.solvers.budget import PAPER_EVALUATIONS, Budget, checked_budget
from fjsp_teach.solvers.landscape import Landscape
from fjsp_teach.solvers.methods import METHODS, Method, Solver, name_of
from fjsp_teach.solvers.run import Run
from fjsp_teach.solvers.search import Search

QUIET_SECONDS = 2  # a run that is shorter than this shows no progress bar


def start(
    shop: Instance | Landscape,
    method: str | Solver = "dbo-sa",
    *,
    seed: int = 0,
    iterations: int | None = None,
    evaluations: int | None = None,
    time_limit: float | None = None,
    rule: str = "earliest-finish",
    repair: str = "round",
    **settings: Any,
) -> Search:
    """Prepare a search to advance yourself: `while search.step(): ...`, then `search.result()`.

    `method` is a name, or your own function `solver(shop, search, **settings)`. The search stops at
    the first limit reached of `iterations`, `evaluations` and `time_limit` (seconds); with none, it
    has the method's usual budget. `rule` and `repair` set the decoder. `settings`, such as
    `population`, go to the method.
    """
    if callable(method):
        name = name_of(method)
        chosen = Method(method, landscapes=True)
    else:
        name = one_of("method", method, METHODS)
        chosen = METHODS[name]
    if not isinstance(shop, Landscape):
        require_shop(shop)
    elif not chosen.landscapes:
        able = ", ".join(other for other in METHODS if METHODS[other].landscapes)
        raise InputError(f"{name} needs a shop. On a landscape, use one of: {able}.")
    _check_settings(name, chosen.solver, settings)

    budget = checked_budget(iterations, evaluations, time_limit) or chosen.budget
    if budget == Budget(budget.iterations) and not inspect.isgeneratorfunction(chosen.solver):
        budget = replace(budget, evaluations=PAPER_EVALUATIONS.evaluations)  # it has no iterations
    return Search(
        shop,
        chosen.solver,
        settings,
        method=name,
        seed=whole_number("seed", seed),
        budget=budget,
        rule=one_of("machine rule", rule, RULES),
        repair=one_of("repair", repair, REPAIRS),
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
    search, bar = start(shop, method, **arguments), None
    try:
        while search.step():
            if progress and search.seconds > QUIET_SECONDS and search.stopped == "running":
                bar = _progress_bar(search) if bar is None else bar
                bar.set_postfix_str(f"best {search.best_cost:.10g}", refresh=False)
                bar.update(search.progress - bar.n)
    except (KeyboardInterrupt, SystemError) as error:
        if not is_interrupt(error) or search.best_cost == float("inf"):
            raise
        search.stop()
    finally:
        if bar is not None:
            bar.close()
    return search.result()


def _check_settings(name: str, solver: Solver, settings: Mapping[str, Any]) -> None:
    signature = inspect.signature(solver)
    parameters = list(signature.parameters.values())
    if not any(parameter.kind is parameter.VAR_KEYWORD for parameter in parameters):
        for setting in settings:
            one_of(f"{name} setting", setting, [parameter.name for parameter in parameters[2:]])
    try:
        signature.bind("shop", "search", **settings)
    except TypeError as error:
        raise InputError(f"{name} must take (shop, search, **settings): {error}.") from None


def _progress_bar(search: Search) -> Any:
    from tqdm.auto import tqdm

    layout = "{desc}: {percentage:3.0f}%|{bar}| {remaining} left{postfix}"
    return tqdm(
        desc=search.method, total=1, initial=search.progress, leave=False, bar_format=layout
    )
