"""Checks for lesson 01's exercises on the paper's mathematical model."""

from typing import Any

from fjsp_teach.errors import InputError
from fjsp_teach.feedback.calling import call
from fjsp_teach.feedback.reference import solve_fully
from fjsp_teach.feedback.wrong import Wrong
from fjsp_teach.files import load
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.shop import Instance, Schedule, violations

from .linear import Constraint, Numbers, Switches, minimise

STATED = {
    1: "Rule 1 is there: each operation has one start and one end, and (4) allows no break.",
    2: "Rule 2 is there: (2) picks one eligible machine, and (4) uses that machine's time.",
    3: "Rule 3 is there: (3) makes each operation wait for the one before it in its job.",
}
ONE_ORDER = "Either of two operations may go first. Let a switch of their own choose."
OWN_SWITCH = "Does each pair of operations have a switch of its own?"
HUGE = 100_000  # the solver takes 0.000001 for 0, and an H like this makes that error matter
# Small shops, each with the likely reason why a model would refuse its optimal plan.
CASES: list[tuple[list[list[dict[int, int]]], str]] = [
    ([[{0: 2}], [{0: 3}]], "One operation may start at the very time when another ends."),
    (
        [[{0: 2, 1: 3}], [{0: 2, 1: 3}]],
        "Operations on different machines may overlap. Add H to switch a constraint off unless"
        " both of its operations are on machine k.",
    ),
    ([[{0: 3}], [{0: 1}, {1: 3}]], ONE_ORDER),
    ([[{0: 1}, {1: 3}], [{0: 3}]], ONE_ORDER),
    ([[{0: 1}, {1: 5}], [{1: 1}, {0: 5}], [{0: 1}]], ONE_ORDER),
    ([[{0: 1}, {1: 3}, {0: 1}], [{0: 3}]], OWN_SWITCH),
    ([[{0: 40}], [{0: 50}], [{0: 30}]], "Is your H as long as a whole plan for this shop?"),
]


def missing_rule(answer: Any) -> str:
    if isinstance(answer, str) or answer not in (1, 2, 3, 4):
        raise Wrong("Give the number of one of the four rules, from the section 'The rules'.")
    if answer in STATED:
        raise Wrong(f"{STATED[answer]} Which rule does solvers_plan break?")
    return "Nothing in Table 1 stops a machine from doing two things at once."


def complete_model(function: Any) -> str:
    cases = [(Instance(jobs), advice) for jobs, advice in CASES]
    cases.append((load("tiny"), OWN_SWITCH))
    for shop, advice in cases:
        case = f"The shop is ft.Instance({[[dict(t) for t in job] for job in shop.jobs]})."
        constraints = call(function, shop, case=case)
        plan = _solved(shop, constraints, case)
        best = solve_fully(shop, "exhaustive").schedule
        if faults := violations(plan):
            picture = gantt_svg(Schedule(shop, []), ghosts=plan, title="Your model's optimum")
            what = f"Your model still allows a plan that breaks a rule: {faults[0]}."
            raise Wrong(what + _warning_of_huge_h(constraints), case, picture)
        if plan.makespan > best.makespan:
            what = f"Your model's optimum is {plan.makespan}, so it forbids a good plan. {advice}"
            what += _warning_of_huge_h(constraints)
            raise Wrong(what, case, gantt_svg(best, title=f"A feasible plan of {best.makespan}"))
    return f"It gives a feasible, optimal plan for all {len(cases)} shops, and for tiny 10."


def _warning_of_huge_h(constraints: list[Constraint]) -> str:
    factors = [factor for each in constraints for factor in each.total.factors.values()]
    if max(map(abs, factors)) < HUGE:
        return ""
    return (
        " Your constraints may be right, and only H too large: a huge H magnifies the solver's"
        " rounding errors. Use long_enough(shop)."
    )


def _solved(shop: Instance, constraints: Any, case: str) -> Schedule:
    listed = isinstance(constraints, list | tuple)
    if not listed or not all(isinstance(each, Constraint) for each in constraints):
        raise Wrong("Return one flat list of constraints. Join two lists with +=, not append.")
    S, E, X = Numbers("S"), Numbers("E"), Switches("X")
    C = Numbers("C")["max"]
    if not any(C.factors.keys() <= each.total.factors.keys() for each in constraints):
        raise Wrong("Return the constraints of table_1(shop) too, as well as your own.")
    try:
        value = minimise(C, constraints)
    except InputError:
        raise Wrong(
            "No plan obeys all your constraints. Of two that contradict each other, a switch must"
            " turn one off, with a large enough H. And never pair an operation with itself.",
            case,
        ) from None
    entries = [
        (i, j, k, round(value(S[i, j])), round(value(E[i, j])))
        for i, job in enumerate(shop.jobs)
        for j, t in enumerate(job)
        for k in t
        if value(X[i, j, k]) == 1
    ]
    return Schedule(shop, entries)
