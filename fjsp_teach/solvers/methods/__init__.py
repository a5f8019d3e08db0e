"""The methods that have names: a file for each, or a folder where one needs several.

All have the signature that search.py describes.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from fjsp_teach.solvers.budget import PAPER_EVALUATIONS, PAPER_ITERATIONS, Budget
from fjsp_teach.solvers.methods import (
    dbo,
    dbo_keys,
    dbo_sa,
    dispatch,
    exhaustive,
    ga,
    gwo,
    pso,
    random_search,
    sa,
    woa,
)
from fjsp_teach.solvers.methods.cp_sat import solving as cp_solving
from fjsp_teach.solvers.methods.milp import solving as milp_solving
from fjsp_teach.solvers.methods.tabu import team

Solver = Callable[..., Any]  # solver(shop, search, **settings); see search.py


class Method(NamedTuple):
    solver: Solver
    budget: Budget = PAPER_EVALUATIONS  # when the user names no limit
    landscapes: bool = False  # whether it also works on a continuous function
    rule: str = "earliest-finish"  # when the user names no machine rule


METHODS = {
    "dbo-sa": Method(dbo_sa.dbo_sa, PAPER_ITERATIONS),
    "dbo-sa-tuned": Method(dbo_sa.dbo_sa_tuned),
    "dbo-sa-literal": Method(dbo_sa.dbo_sa_literal, PAPER_ITERATIONS, rule="earliest-start"),
    "dbo": Method(dbo.dbo, PAPER_ITERATIONS, landscapes=True),
    "dbo-keys": Method(dbo_keys.dbo_keys),
    "sa": Method(sa.sa),
    "random": Method(random_search.random_search, landscapes=True),
    "dispatch": Method(dispatch.dispatch),
    "ga": Method(ga.ga),
    "pso": Method(pso.pso, landscapes=True),
    "gwo": Method(gwo.gwo, landscapes=True),
    "woa": Method(woa.woa, landscapes=True),
    "tabu": Method(team.tabu, Budget(evaluations=1_000_000, seconds=60)),
    "cp-sat": Method(cp_solving.cp_sat, Budget(seconds=cp_solving.USUAL_SECONDS)),
    "milp": Method(milp_solving.milp, Budget(seconds=milp_solving.USUAL_SECONDS)),
    "exhaustive": Method(exhaustive.exhaustive, Budget()),
}


def name_of(method: Any) -> str:
    if isinstance(method, str):
        return method
    return getattr(getattr(method, "func", method), "__name__", "your solver")
