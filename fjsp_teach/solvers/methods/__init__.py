"""The methods that have names: a file for each, or a folder where one needs several.

All have the signature that search.py describes.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from fjsp_teach.errors import one_of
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
DECODER_SETTINGS = ("rule", "repair")
RULE_ONLY = ("rule",)  # for a method whose moves never need a repair


class Method(NamedTuple):
    solver: Solver
    budget: Budget = PAPER_EVALUATIONS  # when the user names no limit
    landscapes: bool = False  # whether it also works on a continuous function
    decoder: tuple[str, ...] = DECODER_SETTINGS  # those that it uses
    rule: str = "earliest-finish"  # when the user names no machine rule
    counts: str | None = "decoded schedules"  # as evaluations. None if it needs no budget
    needs: int | None = None  # the evaluations of a whole run, if that is more than most need


METHODS = {
    "dbo-sa": Method(dbo_sa.dbo_sa, PAPER_ITERATIONS),
    "dbo-sa-tuned": Method(dbo_sa.dbo_sa_tuned),
    "dbo-sa-literal": Method(
        dbo_sa.dbo_sa_literal, PAPER_ITERATIONS, rule="earliest-start", needs=410_100
    ),
    "dbo": Method(dbo.dbo, PAPER_ITERATIONS, landscapes=True),
    "dbo-keys": Method(dbo_keys.dbo_keys, decoder=RULE_ONLY),
    "sa": Method(sa.sa, decoder=RULE_ONLY),
    "random": Method(random_search.random_search, landscapes=True, decoder=RULE_ONLY),
    "dispatch": Method(dispatch.dispatch, decoder=(), counts=None),
    "ga": Method(ga.ga, decoder=()),
    "pso": Method(pso.pso, landscapes=True),
    "gwo": Method(gwo.gwo, landscapes=True),
    "woa": Method(woa.woa, landscapes=True),
    "tabu": Method(
        team.tabu, Budget(evaluations=1_000_000, seconds=60), decoder=(), counts="moves"
    ),
    "cp-sat": Method(
        cp_solving.cp_sat, Budget(seconds=cp_solving.USUAL_SECONDS), decoder=(), counts="work units"
    ),
    "milp": Method(
        milp_solving.milp, Budget(seconds=milp_solving.USUAL_SECONDS), decoder=(), counts="nodes"
    ),
    "exhaustive": Method(exhaustive.exhaustive, Budget(), decoder=(), counts="part-built plans"),
}


def method_of(method: str | Solver) -> Method:
    """The method with this name. A user's own solver is taken to work on anything."""
    if callable(method):
        return Method(method, landscapes=True)
    return METHODS[one_of("method", method, METHODS)]


def name_of(method: Any) -> str:
    if isinstance(method, str):
        return method
    return getattr(getattr(method, "func", method), "__name__", "your solver")
