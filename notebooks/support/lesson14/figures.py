"""The cases and the pictures of lesson 14."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from IPython.display import HTML

from fjsp_teach.shop import Entry, Instance, Schedule, generate
from fjsp_teach.widgets.drawing.due_dates import DueDateChart, Table, overruns


def random_case(
    seed: int, jobs: int = 5, machines: int = 4, operations: int = 3
) -> tuple[Instance, list[int], list[list[int]]]:
    """A shop, its due dates and its set-up times. Each job could be on time if it were alone."""
    shop = generate(jobs, machines, operations=operations, options=2, durations=(2, 9), seed=seed)
    rng = np.random.default_rng(seed)
    least_work = [sum(min(options.values()) for options in job) for job in shop.jobs]
    due = [int(work + rng.integers(shop.n_operations + 1)) for work in least_work]
    setup = rng.integers(1, 6, size=(jobs, jobs))
    np.fill_diagonal(setup, 0)
    return shop, due, setup.tolist()


def plan_svg(plan: Schedule, due: Sequence[float] = (), setup: Table = (), **options: Any) -> str:
    """`options` are those of `gantt`. With due dates, the title ends in the total tardiness."""
    if due:
        title = options.get("title", "")
        options["title"] = f"{title} Total tardiness {sum(overruns(plan, due)):g}".strip()
    return DueDateChart(plan, due, setup, **options).svg()


def show_plan(
    shop: Instance,
    plan: Iterable[Entry],
    due: Sequence[float] = (),
    setup: Table = (),
    **options: Any,
) -> HTML:
    """A Gantt chart, with the due dates and the set-ups that are given."""
    return HTML(plan_svg(Schedule(shop, plan), due, setup, **options))


def one_machine(times: Sequence[float], starts: dict[int, float]) -> Schedule:
    """A plan for jobs of one operation each, in which job j takes `times[j]` from `starts[j]`."""
    shop = Instance([[{0: time}] for time in times])
    return Schedule(shop, [(j, 0, 0, start, start + times[j]) for j, start in starts.items()])


def in_order(times: Sequence[int], order: Sequence[int], setup: Table = ()) -> Schedule:
    """Such jobs, each as early as their order and the set-ups allow."""
    starts: dict[int, float] = {order[0]: 0}
    for i, j in pairwise(order):
        starts[j] = starts[i] + times[i] + (setup[i][j] if setup else 0)
    return one_machine(times, starts)
