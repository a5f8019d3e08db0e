"""Running the kit's solvers to judge an answer by."""

from typing import Any

from fjsp_teach.solvers import Run, start


def solve_fully(problem: Any, method: str, **arguments: Any) -> Run:
    """`solve`, except that an interrupt ends the check: half a run would give a wrong verdict."""
    search = start(problem, method, **arguments)
    while search.step():
        pass
    return search.result()
