"""Self-test for lesson 14: tardiness, set-ups, and gaps that look longer than they are."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fjsp_teach.course.quizzes.question import Question
from fjsp_teach.plots.tables import html_table
from fjsp_teach.widgets.drawing.due_dates import Table, overruns

from .figures import in_order, one_machine, plan_svg
from .set_up_gaps import earliest_start


def _table(rows: dict[str, Sequence[float]], heading: str = "") -> str:
    """A column for each job."""
    jobs = range(1, len(next(iter(rows.values()))) + 1)
    header = ["", *(f"{heading}J{job}" for job in jobs)]
    return html_table(header, [[name, *numbers] for name, numbers in rows.items()])


def _set_ups(rng: np.random.Generator, longest: int) -> list[list[int]]:
    setup = rng.integers(1, longest + 1, size=(3, 3))
    np.fill_diagonal(setup, 0)
    return setup.tolist()


def _set_up_table(setup: Table) -> str:
    return _table({f"set-up from J{i + 1}": times for i, times in enumerate(setup)}, "to ")


def _names(order: Sequence[int]) -> str:
    return ", ".join(f"J{job + 1}" for job in order)


def tardiness_of_edd(rng: np.random.Generator) -> Question:
    while True:
        times = rng.integers(1, 6, size=4).tolist()
        due = rng.choice(np.arange(2, 14), size=4, replace=False).tolist()
        order = sorted(range(4), key=due.__getitem__)
        plan = in_order(times, order)
        lateness = [entry.end - due[entry.job] for entry in plan]
        total = sum(overruns(plan, due))
        unsorted = sum(overruns(in_order(times, range(4)), due))
        if total not in (0, sum(lateness), max(lateness), unsorted):
            break
    return Question(
        text="One machine does these jobs by EDD, with no set-ups. What is the total tardiness?",
        case=_table({"time": times, "due date": due}),
        answer=total,
        why=f"The order is {_names(order)}. They end at {', '.join(str(e.end) for e in plan)}, so"
        f" their latenesses are {', '.join(map(str, lateness)).replace('-', '−')}. An early job"
        f" counts as 0, which leaves {' + '.join(str(L) for L in lateness if L > 0)} = {total}.",
        picture=plan_svg(plan, due),
    )


def start_in_a_gap(rng: np.random.Generator) -> Question:
    """The operation fits if J2's set-up is forgotten. In half of the cases it really does."""
    fits = rng.random() < 0.5
    while True:
        setup, times = _set_ups(rng, 4), rng.integers(1, 4, size=3).tolist()
        second, ready, p = times[0] + int(rng.integers(4, 9)), int(rng.integers(1, 7)), times[2]
        booked = one_machine(times, {0: 0, 1: second})
        start = earliest_start(list(booked), 2, ready, p, setup)
        first_try = max(ready, times[0] + setup[0][2])
        turned = earliest_start(list(booked), 2, ready, p, np.transpose(setup).tolist())
        if first_try + p <= second and (start == first_try) == fits and turned != start:
            break
    needed = first_try + p + setup[2][1]
    why = (
        f"After J1 the machine is set up at {times[0]} + {setup[0][2]}, and J3 is ready at {ready},"
        f" so it could start at {first_try}. The machine would then be set up for J2 at"
        f" {first_try} + {p} + {setup[2][1]} = {needed}, and J2 starts at {second}. "
    )
    if fits:
        why += "So it fits."
    else:
        why += f"That is too late, so J3 follows J2: {booked.makespan} + {setup[1][2]} = {start}."
    plan = one_machine(times, {0: 0, 1: second, 2: start})
    return Question(
        text=f"A machine has J1 booked from 0 to {times[0]}, and J2 from {second} to"
        f" {booked.makespan}. They may not move. J3 is ready at {ready}, and takes {p}. What is"
        " the earliest start for J3 that obeys all five rules?",
        case=_set_up_table(setup),
        answer=start,
        why=why,
        picture=plan_svg(plan, setup=setup, highlight=plan.entries[-1:], title="J3 is outlined"),
    )


def pairs_or_neighbours(rng: np.random.Generator) -> Question:
    """Most cases have a short cut, and some do not."""
    differs = rng.random() < 0.75
    while True:
        setup, times = _set_ups(rng, 9), rng.integers(1, 4, size=3).tolist()
        i, j, k = order = rng.permutation(3).tolist()
        plan = in_order(times, order, setup)
        first, middle, last = plan
        direct = first.end + setup[i][k]
        if (direct > last.start) == differs and direct != last.start and last.end <= 15:
            break
    in_pairs = max(direct, last.start)
    cautious = one_machine(times, {i: 0, j: middle.start, k: in_pairs})
    options: dict[str, Any] = {"setup": setup, "horizon": cautious.makespan}
    return Question(
        text=f"One machine does {_names(order)}, in that order, from time 0. What is the earliest"
        f" start of J{k + 1} under rule 5? And what is it in a model that asks for a set-up time"
        " between every pair of operations on the machine? Give both numbers.",
        case=_table({"time": times}) + _set_up_table(setup),
        answer=[int(last.start), int(in_pairs)],
        why=f"J{j + 1} ends at {times[i]} + {setup[i][j]} + {times[j]} = {middle.end}, so rule 5"
        f" gives {middle.end} + {setup[j][k]} = {last.start}. The pair J{i + 1}, J{k + 1} also"
        f" asks for {first.end} + {setup[i][k]} = {direct}. The later of the two is {in_pairs}.",
        picture=plan_svg(plan, title="Rule 5", **options)
        + plan_svg(cautious, title="Every pair", **options),
    )


QUESTIONS = [tardiness_of_edd, start_in_a_gap, pairs_or_neighbours]
