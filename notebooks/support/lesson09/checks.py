"""Checks for lesson 09."""

from itertools import product
from typing import Any

import numpy as np

from fjsp_teach.feedback.calling import call, running
from fjsp_teach.feedback.wrong import Crashed, Wrong
from fjsp_teach.files import load
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.shop import Instance, Schedule
from fjsp_teach.shop.orders import earliest_schedule, operation_name, slacks
from fjsp_teach.solvers.methods.cp_sat import import_cp_model
from fjsp_teach.solvers.methods.cp_sat.model import build_model, read_schedule

_ORDERS = [[(0, 0), (2, 1), (1, 2)], [(2, 0), (0, 1), (1, 1)], [(1, 0), (0, 2)]]
_ASKED = (1, 0), (2, 1), (0, 2), (0, 1)


def drying(add_rule: Any) -> str:
    one_job = Instance([[{0: 3}, {1: 2}]], name="one job")
    for shop, wait in (one_job, 2), (load("tiny"), 1), (load("tiny"), 3):
        case = f"shop: {shop.name}, wait={wait}"
        pairs = [
            ((j, o - 1), (j, o)) for j, job in enumerate(shop.jobs) for o in range(1, len(job))
        ]
        # Ask the solver for the worst that the learner's rule allows, and for what it should allow.
        for first, second in pairs:
            model = _Model(shop, wait, add_rule, case)
            plan = model.least(model.start[second] - model.end[first])
            gap = plan[second].start - plan[first].end
            if gap != wait:
                what = (
                    "Your rule lets an operation start too soon. Count the wait from the end of"
                    " the one before, and do so for every operation of every job."
                    if gap < wait
                    else "Your rule makes an operation wait longer than it needs to."
                )
                said = f"the least time from {shop.label(*first)} to the next is {gap}"
                picture = gantt_svg(
                    Schedule(shop, plan.values()),
                    highlight=[plan[first], plan[second]],
                    title="The closest that your model allows",
                )
                raise Wrong(what, f"{case}: {said}", picture)
        model = _Model(shop, wait, add_rule, case)
        first, second = pairs[0]
        plan = model.least(model.end[first] - model.start[second])
        if plan[second].start - plan[first].end == wait:
            raise Wrong("Your rule forces exactly that wait. A longer one is fine: use >=.", case)
        if model.least(model.start[0, 0])[0, 0].start > 0:
            raise Wrong("A job's first operation has nothing to wait for.", case)
    return "One new constraint, and no new algorithm. That is the charm of a model."


class _Model:
    """The library's model with a learner's rule added."""

    def __init__(self, shop: Instance, wait: int, add_rule: Any, case: str) -> None:
        self.shop, self.case = shop, case
        self.model, self.variables = build_model(shop, horizon=60)
        self.start, self.end = self.variables.start, self.variables.end
        before = len(self.model.proto.constraints)
        try:  # not through `call`, which would hand over a copy of the model
            with running(add_rule, case):
                add_rule(self.model, dict(self.start), dict(self.end), wait)
        except NotImplementedError as error:
            if not str(error):
                raise
            # OR-Tools raises this too, when a constraint is used as if it were True or False.
            raise Wrong(
                "A variable has no value yet, so `if` cannot test it.", str(error)
            ) from None
        except Crashed as crash:
            if not isinstance(crash.error, KeyError):
                raise
            what = f"There is no operation {crash.error}. Take care at the two ends of a job."
            raise Wrong(what, crash.detail) from None
        if len(self.model.proto.constraints) == before:
            raise Wrong(
                "Your function added no constraint. A comparison does nothing until you give it"
                " to model.add(...).",
                case,
            )

    def least(self, expression: Any) -> dict[tuple[int, int], Any]:
        """The entries of a schedule that makes the expression as small as the model allows."""
        cp_model = import_cp_model()
        self.model.minimize(100 * expression + sum(self.start.values()))
        solver = cp_model.CpSolver()
        solver.parameters.num_workers, solver.parameters.catch_sigint_signal = 1, False
        if solver.solve(self.model) != cp_model.OPTIMAL:
            raise Wrong("No schedule obeys your rule. Is it the wrong way round?", self.case)
        return {entry[:2]: entry for entry in read_schedule(self.shop, self.variables, solver)}


def what_is_known(answer: Any) -> str:
    if np.shape(answer) != (2,):
        raise Wrong("Give a pair: (the least that the optimum can be, the most).")
    least, most = answer
    if 45 in (least, most):
        raise Wrong("A schedule that breaks a rule tells us nothing about the optimum.")
    if least > most:
        raise Wrong("Put the smaller number first.")
    if least in (41, 44):
        raise Wrong(f"{least} is a true bound, but another run proved more. All the bounds hold.")
    if least == 46:
        raise Wrong("Run C proved that 46 is impossible too, and so is everything below it.")
    if least != 47:
        raise Wrong(f"Nobody proved {least} to be a lower bound. Use the strongest proof.")
    if most != 49:
        raise Wrong("The optimum is at most the shortest feasible schedule that anyone found.")
    return "The bound and the schedule may come from different runs. And 49 may well be optimal."


def slack(answer: Any) -> str:
    if np.shape(answer) != (4,):
        raise Wrong("Give a list of four slacks, in the order of the question.")
    schedule = earliest_schedule(load("tiny"), _ORDERS)
    right = slacks(schedule)
    for key, given in zip(_ASKED, answer, strict=True):
        if given == right[key]:
            continue
        entry, name = next(e for e in schedule if e[:2] == key), operation_name(key)
        if given > right[key]:
            what = (
                f"If {name} started {given} later, the makespan would grow. Look at what follows it"
                " in its job, and also at what follows it on its machine."
            )
        else:
            what = (
                f"{name} has more slack than {given}. It may push other operations to the right,"
                " as long as the makespan stays the same."
            )
        raise Wrong(
            what, picture=gantt_svg(schedule, highlight=[entry], title=f"{name} is outlined")
        )
    return "An operation is held by its job and by its machine, and the tighter of the two counts."


def aspiration(allowed: Any) -> str:
    for age, tenure, makespan in product((1, 3, 4, 99), (3, 0, 5), (45, 40, 39)):
        case = f"age={age}, tenure={tenure}, makespan={makespan}, best=40"
        given = bool(call(allowed, age, tenure, makespan, 40, case=case))
        if given == (age > tenure or makespan < 40):
            continue
        if given and makespan == 40:
            what = "Only a strictly better makespan lifts the ban. An equal one may be a way back."
        elif given:
            what = "This operation is still tabu, and its move is no record."
        elif makespan < 40:
            what = "This move beats the best so far, so it is allowed even if it is tabu."
        else:
            what = "This operation is not tabu, so its move is allowed even if it is worse."
        raise Wrong(what, f"{case} gave {given}")
    return "Try it: tabu_search(awkward, stuck, tenure=4, allowed=allowed)."


CHECKS = {
    "09-drying": drying,
    "09-what-is-known": what_is_known,
    "09-slack": slack,
    "09-aspiration": aspiration,
}
