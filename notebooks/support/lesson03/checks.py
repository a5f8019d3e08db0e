"""Checks for lesson 03."""

import itertools
from typing import Any

import numpy as np

from fjsp_teach.coding import decode, gene_jobs, makespans, random_genes
from fjsp_teach.coding.decoder import RULES
from fjsp_teach.coding.tracing import first_slot
from fjsp_teach.course.exercises.answers import own_shop, whole_numbers
from fjsp_teach.feedback.calling import call
from fjsp_teach.feedback.reference import solve_fully
from fjsp_teach.feedback.wrong import Wrong
from fjsp_teach.files import load
from fjsp_teach.plots.svg import gantt_svg
from fjsp_teach.shop import Entry, Instance, Schedule

from .figures import timetable_svg

BUSY = [(2, 5), (7, 9), (13, 15)]
REQUESTS = {"A": (0, 2), "B": (0, 3), "C": (6, 2), "D": (10, 3), "E": (10, 4)}  # ready, duration


def slots(answer: Any) -> str:
    starts = whole_numbers(answer, len(REQUESTS), "my_starts")
    for start, (name, (ready, duration)) in zip(starts, REQUESTS.items(), strict=True):
        end, (first, _) = start + duration, first_slot(BUSY, ready, duration)
        clashes = [(a, b) for a, b in BUSY if start < b and a < end]
        if start == first:
            continue
        if start < ready:
            what = f"{name} cannot start at {start}: its job is not ready until {ready}."
        elif clashes:
            what = f"{name} would run from {start} to {end}, and overlap the booking {clashes[0]}."
        elif any(first + duration == booked for booked, _ in BUSY):
            what = f"{name} can start earlier. It may end exactly as the next booking starts."
        else:
            what = f"{name} fits at {start}, but there is an earlier slot. Look in the gaps."
        picture = timetable_svg(BUSY, {f"your {name}": (start, end)}, "Dashed: your slot")
        raise Wrong(what, f"{name} is ready at {ready} and takes {duration}.", picture)
    return "A slot must start once the job is ready, and fit whole."


def earliest_start(rule: Any) -> str:
    times = list(itertools.combinations(range(4), 2))
    for a, b in itertools.product(times, repeat=2):
        candidates = [Entry(0, 0, 0, *a), Entry(0, 0, 1, *b)]
        chosen, right = _choose(rule, candidates), candidates[b[0] < a[0]]
        if chosen == right:
            continue
        if a[0] == b[0]:
            what = "These start together. The lowest machine wins a tie, even if it is slower."
        else:
            what = "Your rule passed over the slot that starts first. The smallest score wins."
        shop = Instance([[{0: a[1] - a[0], 1: b[1] - b[0]}]])
        title = "Solid: your choice. Dashed: the right one."
        picture = gantt_svg(
            Schedule(shop, [chosen]), ghosts=[right], title=title, width=440, legend=False
        )
        case = f"M1 offers {a} and M2 offers {b}. Your rule chose M{chosen.machine + 1}."
        raise Wrong(what, case, picture)
    return "That is the library's rule 'earliest-start'."


def own_rule(rule: Any) -> str:
    large = load("large")
    beetles = random_genes(large, 50)
    mean = np.mean([_makespan(large, genes, rule) for genes in beetles.tolist()])
    usual = makespans(large, beetles).mean()
    figures = f"Your rule averages {mean:.1f}, and earliest finish {usual:.1f}."
    if mean <= usual - 2:
        return f"{figures} You have improved the decoder, on this shop."
    fast_but_late, slow_but_free = Entry(0, 0, 0, 100, 105), Entry(0, 0, 1, 0, 6)
    if _choose(rule, [fast_but_late, slow_but_free]) == fast_but_late:
        what = "Your rule will wait very long for a fast machine, so queues form."
        case = "Offered M1 from 100 to 105, or M2 from 0 to 6, it takes M1."
    elif _choose(rule, [Entry(0, 0, 0, 18, 20), Entry(0, 0, 1, 0, 19)]).machine == 1:
        what = "Your rule will spend much machine time to gain very little."
        case = "Offered M1 from 18 to 20, or M2 from 0 to 19, it takes M2: 17 more units of work."
    else:
        what, case = "Try another balance between finishing early and working briefly.", ""
    raise Wrong(f"{figures} The target is {usual - 2:.1f}. {what}", case)


def _choose(rule: Any, candidates: list[Entry]) -> Entry:
    try:
        return min(candidates, key=rule)
    except Exception:  # `call` explains what went wrong, but is too slow for every slot
        return min(candidates, key=lambda slot: call(rule, slot))


def _makespan(shop: Instance, genes: list[int], rule: Any) -> float:
    """The lesson's decoder, with the learner's rule."""
    timetables: list[list[tuple[float, float]]] = [[] for _ in shop.machine_names]
    owner, progress, ready = gene_jobs(shop), [0] * shop.n_jobs, list(shop.release)
    for gene in genes:
        job = owner[gene - 1]
        candidates = [
            Entry(job, progress[job], m, *first_slot(timetables[m], ready[job], duration))
            for m, duration in shop.jobs[job][progress[job]].items()
        ]
        _, _, machine, start, ready[job] = _choose(rule, candidates)
        timetables[machine] = sorted([*timetables[machine], (start, ready[job])])
        progress[job] += 1
    return max(ready)


def double_trap(answer: Any) -> str:
    shop = own_shop(answer)
    optimum = solve_fully(shop, "exhaustive").schedule.makespan
    beetles = np.array(list(itertools.permutations(range(1, shop.n_operations + 1))))
    reached = []
    for rule in RULES:
        beetle = beetles[makespans(shop, beetles, rule).argmin()]
        schedule = decode(shop, beetle, rule)
        if schedule.makespan == optimum:
            raise Wrong(
                f"The rule {rule} escapes: it reaches your shop's optimum, {optimum}.",
                f"ft.decode(my_trap, {beetle.tolist()}, {rule!r})",
                gantt_svg(schedule),
            )
        reached.append(f"{schedule.makespan} under {rule}")
    return f"The optimum is {optimum}, but the best beetle gives {' and '.join(reached)}."


CHECKS = {
    "03-slots": slots,
    "03-earliest-start": earliest_start,
    "03-own-rule": own_rule,
    "03-double-trap": double_trap,
}
