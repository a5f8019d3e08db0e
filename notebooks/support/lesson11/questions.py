"""Self-test for lesson 11: the three scores, dominance and the right-shift."""

import numpy as np

from fjsp_teach.course.quizzes.cases import chart, small_plan
from fjsp_teach.course.quizzes.question import Question
from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.plots.tables import html_table
from fjsp_teach.shop import Breakdown, disrupt, machine_loads, right_shift, scores
from fjsp_teach.shop.orders import operation_name
from fjsp_teach.widgets.drawing.charts import Plot, pen

Pair = tuple[int, int]  # two scores of one plan


def three_scores(rng: np.random.Generator) -> Question:
    while True:
        plan = small_plan(rng)
        makespan, bottleneck, total = scores(plan)
        if bottleneck < makespan < total:
            break
    loads = machine_loads(plan)
    busiest = [entry for entry in plan if entry.machine == loads.index(max(loads))]
    return Question(
        text="Give this plan's makespan, bottleneck load and total load, in that order.",
        case=chart(plan),
        answer=[int(makespan), int(bottleneck), int(total)],
        why=f"The last operation ends at {makespan}. A load leaves out idle time, so the loads are"
        f" {', '.join(map(str, loads))}. The largest is {bottleneck}, and their sum is {total}.",
        picture=chart(plan, "Outlined: the bottleneck load", highlight=busiest),
    )


def count_non_dominated(rng: np.random.Generator) -> Question:
    wanted = int(rng.integers(2, 5))  # left to chance, it would mostly be 2
    while True:
        points = [(int(rng.integers(11, 18)), int(rng.integers(21, 28))) for _ in range(6)]
        plans = dict(zip("ABCDEF", points, strict=True))
        beaten_by = {name: _dominating(point, plans) for name, point in plans.items()}
        front = [name for name in plans if not beaten_by[name]]
        # For one plan, a tie in one score must decide.
        clearly_beaten = sum(any(a < x and b < y for a, b in points) for x, y in points)
        if len(set(points)) == 6 and len(front) == wanted and clearly_beaten < 6 - wanted:
            break
    reasons = [f"{by[0]} dominates {name}" for name, by in beaten_by.items() if by]

    plot = Plot((50, 34, 380, 220), range(10, 19), range(20, 29))
    picture = plot.axes("Total load. Blue: non-dominated", "makespan")
    for name in front:  # the corner that it dominates
        x, y = plans[name]
        picture += plot.line([x, x, 18], [28, y, y], pen(LINE_COLOURS[0], 1, "4 3"))
    for name, point in plans.items():
        across, up = plot.at(*point)
        colour = LINE_COLOURS[0] if name in front else "#999"
        picture += f'<circle cx="{across}" cy="{up}" r="6" fill="{colour}"/>'
        picture += svg_text(across + 8, up - 9, name)
    return Question(
        text="Judge these plans by the two scores shown. How many are non-dominated?",
        case=html_table(
            ["plan", "makespan", "total load"], [(name, *point) for name, point in plans.items()]
        ),
        answer=len(front),
        why="To dominate, it is enough to be better in one score and equal in the other. Here"
        f" {', '.join(reasons)}. That leaves {', '.join(front)}.",
        picture=svg_picture(picture, 460, 296, kind="front", label="The six plans"),
    )


def _dominating(point: Pair, plans: dict[str, Pair]) -> list[str]:
    no_worse = [name for name, (a, b) in plans.items() if a <= point[0] and b <= point[1]]
    return [name for name in no_worse if plans[name] != point]


def shifted_makespan(rng: np.random.Generator) -> Question:
    while True:
        plan = small_plan(rng)
        lost = sorted(plan)[rng.integers(len(plan))]
        if lost.end - lost.start < 2:
            continue
        time = int(rng.integers(int(lost.start) + 1, int(lost.end)))
        duration = int(rng.integers(1, 4))
        event = Breakdown(time=time, machine=lost.machine, duration=duration)
        repair = right_shift(disrupt(plan, event))
        moved = sorted(set(repair) - set(plan), key=lambda entry: (entry.start, entry))
        rise = repair.makespan - plan.makespan
        # "A stop costs its own length" must give another answer.
        if 2 <= len(moved) <= 4 and rise not in (0, duration) and repair.makespan <= 15:
            break
    steps = [f"{operation_name(e[:2])} from {e.start} to {e.end}" for e in moved]
    return Question(
        text=f"M{lost.machine + 1} breaks at time {time}, and works again at {time + duration}."
        " What is the makespan after a right-shift?",
        case=chart(plan),
        answer=repair.makespan,
        why=f"{operation_name(lost[:2])} is lost, and must start again from its beginning. The"
        f" delay travels along jobs and machines. These now run later: {', '.join(steps)}.",
        picture=chart(
            repair,
            "Outlined: moved. Dashed: lost work",
            highlight=moved,
            ghosts=[lost._replace(end=time)],
        ),
    )


QUESTIONS = [three_scores, count_non_dominated, shifted_makespan]
