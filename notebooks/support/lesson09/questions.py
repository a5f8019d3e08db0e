"""Self-test for lesson 09: bounds, the disjunctive graph and tabu search."""

import numpy as np

from fjsp_teach.course.quizzes.cases import small_plan, small_shop
from fjsp_teach.course.quizzes.question import Question
from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.plots.tables import html_table
from fjsp_teach.shop import critical_path, machine_loads
from fjsp_teach.shop.orders import machine_orders, operation_name
from fjsp_teach.widgets.drawing.charts import BOLD, Plot, pen

from .disjunctive import graph_svg

BLUE, RED, GREEN = LINE_COLOURS[:3]


def optimum_between(rng: np.random.Generator) -> Question:
    least = int(rng.integers(30, 80))
    most = least + int(rng.integers(2, 6))
    bounds = [least - int(gap) for gap in rng.permutation([0, 2, 5])]
    found = [most + int(gap) for gap in rng.permutation([0, 1, 4])]
    while bounds.index(least) == found.index(most):  # no single run may hold the whole answer
        rng.shuffle(found)
    runs = list(zip("ABC", found, bounds, strict=True))

    plot = Plot((70, 40, 500, 110), range(least - 6, most + 6), (0, 4))
    left, right = plot.at(least, 0)[0], plot.at(most, 0)[0]
    picture = f'<rect x="{left}" y="40" width="{right - left}" height="110" fill="#FFE066"/>'
    picture += svg_text(12, 16, "Each line runs from a bound to a schedule", look=BOLD)
    for height, (name, schedule, bound) in zip((3, 2, 1), runs, strict=True):
        picture += plot.line([bound, schedule], [height, height], pen(BLUE, 4))
        picture += svg_text(12, plot.at(bound, height)[1], f"Run {name}")
    picture += "".join(svg_text(plot.at(x, 0)[0], 163, str(x), "middle") for x in plot.x)
    return Question(
        text="Three runs of an exact solver on one shop were stopped early. What are the least and"
        " the most that the optimum can be?",
        case=html_table(["run", "best feasible schedule", "lower bound proved"], runs),
        answer=[least, most],
        why=f"Every bound holds, so take the highest, {least}. Every schedule exists, so take the"
        f" shortest, {most}. The yellow range is the part that all three runs share.",
        picture=svg_picture(picture, 600, 178, kind="ranges", label="The range of each run"),
    )


def longest_path(rng: np.random.Generator) -> Question:
    while True:
        plan = small_plan(rng, small_shop(rng, 2, 3, operations=3, options=1, durations=(1, 7)))
        jobs = [sum(e.end - e.start for e in plan if e.job == job) for job in range(2)]
        everything = sum(jobs)
        if max(*jobs, *machine_loads(plan)) < plan.makespan < everything:  # no simple sum will do
            break
    shop, orders, path = plan.shop, machine_orders(plan), critical_path(plan)
    keys = [(entry.job, entry.operation) for entry in path]
    durations = " + ".join(str(entry.end - entry.start) for entry in path)
    return Question(
        text="Each operation starts as soon as its arcs allow. What is the makespan?",
        case=graph_svg(shop, orders, "A plan, as a graph"),
        answer=plan.makespan,
        why="It is the length of a longest path, which may use the arcs of jobs and of machines:"
        f" {' → '.join(map(operation_name, keys))} takes {durations} = {plan.makespan}.",
        picture=graph_svg(
            shop, orders, "A plan, as a graph", marked=keys, marked_as="a longest path"
        ),
    )


def tabu_step(rng: np.random.Generator) -> Question:
    now, tenure = int(rng.integers(30, 70)), int(rng.integers(2, 5))
    while True:
        spans = [now + int(change) for change in rng.permutation([-2, -1, 1, 2, 3, 4, 6])[:5]]
        ages = [int(age) for age in rng.permutation(range(1, 9))[:5]]
        free = [span for span, age in zip(spans, ages, strict=True) if age > tenure]
        if len(free) > 1 and min(free) > min(spans):  # forgetting the ban must give another answer
            break
    names = [operation_name((job, int(rng.integers(4)))) for job in range(5)]
    moves = list(zip(names, ages, spans, strict=True))
    banned = [name for name, age, _ in moves if age <= tenure]
    worse = ", even though it is worse than the present plan" if min(free) > now else ""

    plot = Plot((50, 30, 520, 130), (0, 5), (now - 4, now + 7))
    picture = plot.line([0, 5], [now, now], pen("#777", 1, "4 3"))
    picture += svg_text(46, plot.at(0, now)[1], f"now {now}", "end")
    for place, (name, age, span) in enumerate(moves):
        x, y = plot.at(place + 0.5, span)
        word = "tabu" if age <= tenure else "taken" if span == min(free) else "allowed"
        colour = {"tabu": RED, "taken": GREEN, "allowed": "#999"}[word]
        picture += f'<circle cx="{x}" cy="{y}" r="7" fill="{colour}"/>'
        picture += svg_text(x + 11, y, str(span)) + svg_text(x, 172, f"{name}: {word}", "middle")
    picture += svg_text(12, 14, "The makespan after each move", look=BOLD)
    return Question(
        text=f"A tabu search has a tenure of {tenure}, and never lifts a ban early. Its plan has a"
        f" makespan of {now}, and these are its moves. What is the makespan after its next step?",
        case=html_table(["operation", "last moved (steps ago)", "makespan after the move"], moves),
        answer=min(free),
        why=f"An operation that moved in the last {tenure} steps is tabu: {', '.join(banned)}. The"
        f" search takes the best of the other moves, {min(free)}{worse}.",
        picture=svg_picture(picture, 600, 186, kind="moves", label="The five moves"),
    )


QUESTIONS = [optimum_between, longest_path, tabu_step]
