"""What can be measured in an answer's plans. Nothing here guesses how its code works."""

from collections.abc import Iterator, Sequence
from statistics import fmean

from fjsp_teach.shop import Schedule

from .trial import Outcome

WASTEFUL = 1.25  # times the least possible energy. The best reference stays below this.


def figures(outcome: Outcome) -> str:
    cost, makespan, energy, bill, moved = outcome.account
    text = f"cost {cost:,}: makespan {makespan} h, {energy:,} kWh at {bill / energy:.2f} each"
    return f"{text}, {moved} operations moved" if outcome.week.situation else text


def remarks(outcomes: Sequence[Outcome]) -> Iterator[str]:
    if worse := sum(outcome.account.cost > outcome.budget.least for outcome in outcomes):
        yield (
            f"In {worse} of these weeks, budget.cost had seen a cheaper plan than the one"
            " that you returned."
        )
    if not any(_waits(outcome.plan) for outcome in outcomes):
        yield (
            "Every operation starts as soon as its job and its machine allow,"
            " whatever energy costs in that hour."
        )
    waste = fmean(outcome.account.energy / _least_energy(outcome) for outcome in outcomes)
    if waste > WASTEFUL:
        yield (
            f"Your plans use {waste - 1:.0%} more energy than they would with each operation"
            " on the machine that needs least for it."
        )
    moved = fmean(outcome.account.moved / len(outcome.plan) for outcome in outcomes)
    if moved > 0.5:
        fees = fmean(outcome.account.moved * outcome.budget.rates.fee for outcome in outcomes)
        yield f"You move {moved:.0%} of the remaining operations, for fees of {fees:,.0f} a week."


def _waits(plan: Schedule) -> bool:
    """Whether an operation starts at a moment when neither its job nor its machine became free."""
    machine_free = {(each.machine, each.end) for each in (*plan, *plan.shop.downtime)}
    job_free = {(entry.job, entry.end) for entry in plan} | set(enumerate(plan.shop.release))
    return any(
        (entry.machine, entry.start) not in machine_free
        and (entry.job, entry.start) not in job_free
        for entry in plan
    )


def _least_energy(outcome: Outcome) -> float:
    power = outcome.budget.rates.power
    operations = [operation for route in outcome.plan.shop.jobs for operation in route]
    return sum(min(power[machine] * time for machine, time in op.items()) for op in operations)
