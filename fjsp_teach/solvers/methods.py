"""The methods that have names."""

from collections.abc import Callable
from typing import Any, NamedTuple

from fjsp_teach.solvers.budget import PAPER_EVALUATIONS, PAPER_ITERATIONS, Budget
from fjsp_teach.solvers.cp_sat import USUAL_SECONDS, cp_sat
from fjsp_teach.solvers.dbo import dbo
from fjsp_teach.solvers.dbo_sa import dbo_sa, dbo_sa_tuned
from fjsp_teach.solvers.dispatch import dispatch
from fjsp_teach.solvers.exhaustive import exhaustive
from fjsp_teach.solvers.ga import ga
from fjsp_teach.solvers.gwo import gwo
from fjsp_teach.solvers.pso import pso
from fjsp_teach.solvers.random_search import random_search
from fjsp_teach.solvers.sa import sa
from fjsp_teach.solvers.tabu import tabu
from fjsp_teach.solvers.woa import woa

Solver = Callable[..., Any]  # solver(shop, search, **settings); see search.py


class Method(NamedTuple):
    solver: Solver
    budget: Budget = PAPER_EVALUATIONS  # when the user names no limit
    landscapes: bool = False  # whether it also works on a continuous function


METHODS = {
    "dbo-sa": Method(dbo_sa, PAPER_ITERATIONS),
    "dbo-sa-tuned": Method(dbo_sa_tuned),
    "dbo": Method(dbo, PAPER_ITERATIONS, landscapes=True),
    "sa": Method(sa),
    "random": Method(random_search, landscapes=True),
    "dispatch": Method(dispatch),
    "ga": Method(ga),
    "pso": Method(pso, landscapes=True),
    "gwo": Method(gwo, landscapes=True),
    "woa": Method(woa, landscapes=True),
    "tabu": Method(tabu, Budget(evaluations=1_000_000, seconds=60)),
    "cp-sat": Method(cp_sat, Budget(seconds=USUAL_SECONDS)),
    "exhaustive": Method(exhaustive, Budget()),
}


def name_of(method: Any) -> str:
    if isinstance(method, str):
        return method
    return getattr(getattr(method, "func", method), "__name__", "your solver")
