"""Self-test for lesson 10: a faulty row, a busy group, and the price of a move."""

import numpy as np

from fjsp_teach.course.quizzes.cases import both_free, chart, small_plan
from fjsp_teach.course.quizzes.question import Question
from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.plots.tables import html_table
from fjsp_teach.shop import Entry, Schedule, machine_loads
from fjsp_teach.shop.orders import operation_name
from fjsp_teach.widgets.drawing.charts import BOLD, pen

MACHINES = range(1, 9)


def faulty_row(rng: np.random.Generator) -> Question:
    while True:
        listed = [int(machine) for machine in rng.permutation(MACHINES)[:4]]
        rising, place = sorted(listed), int(rng.integers(4))
        columns = rising[:1] + [machine - 1 for machine in rising[1:]]
        asked = rising[place]
        # Trusting the columns, or the list as it is printed, must give another time.
        if len(set(columns)) == 4 and place and asked in columns and listed[place] != asked:
            break
    times = [int(time) for time in rng.permutation(range(10, 40))[:4]]
    under = dict(zip(columns, times, strict=True))
    row = [",".join(map(str, listed)), *(under.get(machine, "·") for machine in MACHINES)]

    picture = svg_text(12, 24, "times, from left to right") + svg_text(12, 84, "the list, sorted")
    for number, (machine, time) in enumerate(zip(rising, times, strict=True)):
        x, chosen = 210 + 70 * number, machine == asked
        line = pen(LINE_COLOURS[0], 4) if chosen else pen("#999", 1)
        look = BOLD if chosen else ""
        picture += f'<path d="M{x} 36v36" {line}/>' + svg_text(x, 24, str(time), "middle", look)
        picture += svg_text(x, 84, f"M{machine}", "middle", look)
    return Question(
        text="This row contradicts itself. Trust the list, as we did for the factory. How many"
        f" hours does the operation take on M{asked}?",
        case=html_table(["listed machines", *(f"M{machine}" for machine in MACHINES)], [row]),
        answer=times[place],
        why=f"In rising order, the listed machines are {', '.join(map(str, rising))}. M{asked} is"
        f" number {place + 1} of them, so it gets time number {place + 1}: {times[place]}.",
        picture=svg_picture(picture, 470, 104, kind="matching", label="Times and their machines"),
    )


def busy_group(rng: np.random.Generator) -> Question:
    while True:
        plan = small_plan(rng)
        first, second = sorted(int(machine) for machine in rng.permutation(3)[:2])
        loads = machine_loads(plan)
        if loads[first] and loads[second]:
            break
    work, available = loads[first] + loads[second], 2 * plan.makespan
    bars = [entry for entry in plan if entry.machine in (first, second)]
    return Question(
        text=f"M{first + 1} and M{second + 1} form a group. On average over the two, for what"
        " share of the makespan does a machine work? Round to a whole per cent.",
        case=chart(plan),
        answer=100 * work / available,
        within=1,
        unit="%",
        why=f"The two machines work for {loads[first]} + {loads[second]} = {work}. Each is there"
        f" for the whole makespan, which makes 2 × {plan.makespan} = {available}. The share is"
        f" {work} / {available}.",
        picture=chart(plan, "Outlined: the work of the group", highlight=bars),
    )


def price_of_a_move(rng: np.random.Generator) -> Question:
    while True:
        plan = small_plan(rng)
        old = max(plan, key=lambda entry: entry.end)
        others = [entry for entry in plan if entry != old]
        options = plan.shop.jobs[old.job][old.operation]
        machine = int(rng.choice(list(options)))
        start = both_free(others, old.job, machine)
        new = Entry(old.job, old.operation, machine, start, start + options[machine])
        after = Schedule(plan.shop, [*others, new])
        if machine != old.machine and plan.makespan < after.makespan <= 15:
            break
    overhead, cheap, dear = (int(rng.integers(*limits)) for limits in ((2, 6), (1, 3), (3, 8)))
    was, now = old.end - old.start, new.end - new.start
    longer = after.makespan - plan.makespan
    change = overhead * longer + cheap * now - dear * was
    return Question(
        text=f"The overhead is {overhead} an hour. M{old.machine + 1} has a rate of {dear}, and"
        f" M{machine + 1} of {cheap}. {operation_name(old[:2])} moves to M{machine + 1},"
        f" where it runs from {new.start} to {new.end}. Nothing else moves. What is the new cost"
        " minus the old?",
        case=chart(plan, horizon=after.makespan),
        answer=change,
        why=f"The makespan goes from {plan.makespan} to {after.makespan}, which adds {overhead} ×"
        f" {longer}. The new machine adds {cheap} × {now}, and leaving the old one saves {dear} ×"
        f" {was}. So the change is {overhead * longer} + {cheap * now} - {dear * was} = {change}.",
        picture=chart(after, "Dashed: where it was", highlight=[new], ghosts=[old]),
    )


QUESTIONS = [faulty_row, busy_group, price_of_a_move]
