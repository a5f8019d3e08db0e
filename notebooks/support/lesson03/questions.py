"""Self-test for lesson 03: slots, the machine rule, and left shifts."""

import numpy as np

from fjsp_teach.coding import trace
from fjsp_teach.coding.tracing import first_slot
from fjsp_teach.course.quizzes.cases import both_free, chart, random_genes, small_plan, small_shop
from fjsp_teach.course.quizzes.question import Question
from fjsp_teach.shop import Entry, Schedule
from fjsp_teach.shop.orders import operation_name

from .figures import timetable_svg

KINDS = ("Active", "Semi-active, but not active", "Not even semi-active")


def slot_start(rng: np.random.Generator) -> Question:
    while True:
        times = sorted(rng.choice(np.arange(1, 17), 6, replace=False).tolist())
        busy = list(zip(times[::2], times[1::2], strict=True))
        ready, duration = int(rng.integers(1, 8)), int(rng.integers(2, 5))
        start, end = first_slot(busy, ready, duration)
        at_first_idle_time, _ = first_slot(busy, ready, 1)
        if at_first_idle_time < start < times[-1]:  # one gap is too short, and a later one fits
            break
    return Question(
        text=f"A machine has the bookings {busy}. An operation takes {duration} there, and its job"
        f" is ready at {ready}. When does its first slot start?",
        case=timetable_svg(busy, {}, "The machine's bookings"),
        answer=start,
        why=f"From {ready} on, the machine is first idle at {at_first_idle_time}, but for less than"
        f" {duration}. The first slot is from {start} to {end}.",
        picture=timetable_svg(busy, {"slot": (start, end)}, "Dashed: the first slot"),
    )


def winner(rng: np.random.Generator) -> Question:
    while True:
        shop = small_shop(rng, options=(2, 3))
        step = trace(shop, random_genes(rng, shop))[-2]
        best = step.choice
        starts_sooner = any(slot.start < best.start for slot in step.candidates)
        no_tie = sum(slot.end == best.end for slot in step.candidates) == 1
        horizon = max(entry.end for entry in (*step.table, *step.candidates))
        if starts_sooner and no_tie and horizon <= 14:  # earliest start gives another answer
            break
    so_far = Schedule(shop, step.table[:-1])
    takes = " or ".join(f"{s.end - s.start} on M{s.machine + 1}" for s in step.candidates)
    slots = ", ".join(f"M{s.machine + 1} from {s.start} to {s.end}" for s in step.candidates)
    return Question(
        text=f"The next gene stands for {operation_name(best[:2])}, which takes {takes}. The rule"
        " is earliest finish. Give the start and the end of the slot that is booked.",
        case=chart(so_far, "The plan so far", horizon=14),
        answer=[int(best.start), int(best.end)],
        why=f"The job is ready at {step.ready}. The candidates are {slots}. {step.reason}.",
        picture=chart(
            Schedule(shop, step.table),
            "Heavy outline: the winner. Dashed: another candidate",
            horizon=14,
            highlight=[best],
            ghosts=[slot for slot in step.candidates if slot != best],
        ),
    )


def kind_of_plan(rng: np.random.Generator) -> Question:
    kind = KINDS[rng.integers(len(KINDS))]
    while True:
        plan = _delayed(rng, small_plan(rng, small_shop(rng, operations=2, durations=(1, 4))))
        shifts = [(entry, start) for entry in plan for start in _earlier_starts(plan, entry)]
        slides = [(entry, start) for entry, start in shifts if start == entry.start - 1]
        found = KINDS[2] if slides else KINDS[1] if shifts else KINDS[0]
        if found == kind and plan.makespan <= 14:
            break
    why = "No bar has an earlier slot on its machine, from the time when its job is ready."
    picture = chart(plan, "No left shift is possible")
    if shifts:
        entry, start = (slides or shifts)[0]
        how = "It can slide" if slides else "No bar can slide, but it can jump into a gap,"
        why = f"Look at {operation_name(entry[:2])}. {how} from {entry.start} to {start}."
        shifted = entry._replace(start=start, end=start + entry.end - entry.start)
        picture = chart(plan, "Dashed: a left shift", highlight=[entry], ghosts=[shifted])
    return Question(
        text="Which kind of plan is this?",
        case=chart(plan),
        choices=KINDS,
        answer=kind,
        why=why,
        picture=picture,
    )


def _delayed(rng: np.random.Generator, plan: Schedule) -> Schedule:
    """The same machines in a random order, with no use of gaps and now and then a needless wait."""
    entries: list[Entry] = []
    unplaced = sorted(plan)
    for job in rng.permutation([entry.job for entry in plan]):
        entry = next(each for each in unplaced if each.job == job)
        unplaced.remove(entry)
        start = both_free(entries, job, entry.machine) + int(rng.random() < 0.1)
        entries.append(entry._replace(start=start, end=start + entry.end - entry.start))
    return Schedule(plan.shop, entries)


def _earlier_starts(plan: Schedule, entry: Entry) -> list[int]:
    before = [e.end for e in plan if e.job == entry.job and e.operation < entry.operation]
    busy = sorted((e.start, e.end) for e in plan if e.machine == entry.machine and e != entry)
    starts = range(int(max(before, default=0)), int(entry.start))
    return [s for s in starts if first_slot(busy, s, entry.end - entry.start)[0] == s]


QUESTIONS = [slot_start, winner, kind_of_plan]
