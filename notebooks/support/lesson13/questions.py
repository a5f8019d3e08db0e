"""Self-test for lesson 13: crossover, fronts and crowding."""

from collections.abc import Mapping, Sequence

import numpy as np

from fjsp_teach.coding import gene_jobs
from fjsp_teach.course.quizzes.cases import random_genes, small_shop
from fjsp_teach.course.quizzes.question import Question
from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.widgets.drawing.charts import Plot, legend, pen, round_ticks

from .checks import Pair, beats, crossed, sorted_fronts
from .figures import family_svg, pox_svg


def child(rng: np.random.Generator) -> Question:
    while True:
        shop, job = small_shop(rng), int(rng.integers(3))
        mother, father, owner = random_genes(rng, shop), random_genes(rng, shop), gene_jobs(shop)
        kept = [gene for gene in sorted(mother) if owner[gene - 1] == job]
        answer = crossed(mother, father, kept)
        if answer not in (mother, father, crossed(father, mother, kept)):
            break
    others = [gene for gene in father if gene not in kept]
    return Question(
        text=f"Cross these parents by POX, and keep J{job + 1}, which owns the genes"
        f" {_listed(kept)}. What are the child's genes, from left to right?",
        case=family_svg(shop, {"mother": mother, "father": father}, {}, ""),
        answer=answer,
        why=f"The genes {_listed(kept)} stay where the mother has them. The others fill the free"
        f" places in the father's order: {_listed(others)}.",
        picture=pox_svg(shop, mother, father, answer, {job}),
    )


def front_number(rng: np.random.Generator) -> Question:
    wanted = int(rng.integers(2, 5))
    while True:
        x, y = (rng.choice(9, 7, replace=False).tolist() for _ in range(2))
        plans = {name: (10 + x[i], 30 + y[i]) for i, name in enumerate("ABCDEFG")}
        fronts = sorted_fronts(plans)
        if wanted <= len(fronts) <= 5:
            name = fronts[wanted - 1][0]
            if sum(beats(plan, plans[name]) for plan in plans.values()) > wanted:
                break  # so counting the plans that dominate it gives another answer
    steps = [f"front {n} is {_listed(front)}" for n, front in enumerate(fronts[:wanted], 1)]
    return Question(
        text=f"Each plan has a makespan and a total load: {_named(plans)}. Sort them into fronts."
        f" What is the number of the front that holds {name}?",
        case=_picture(plans, []),
        answer=wanted,
        why=f"Take away the non-dominated plans, again and again: {'; '.join(steps)}.",
        picture=_picture(plans, fronts),
    )


def crowding_distance(rng: np.random.Generator) -> Question:
    x = [10, *sorted(rng.choice(range(11, 20), 3, replace=False).tolist()), 20]
    y = [150, *sorted(rng.choice(range(105, 150, 5), 3, replace=False).tolist())[::-1], 100]
    names = rng.permutation(list("ABCDE")).tolist()
    plans = dict(sorted(zip(names, zip(x, y, strict=True), strict=True)))
    at = int(rng.integers(1, 4))
    before, name, after = names[at - 1 : at + 2]
    distance = round((x[at + 1] - x[at - 1]) / 10 + (y[at - 1] - y[at + 1]) / 50, 1)
    return Question(
        text=f"Five plans form one front. Each has a makespan and a total load: {_named(plans)}."
        f" What is the crowding distance of {name}?",
        answer=distance,
        why=f"Its neighbours are {before} and {after}. The makespans have a range of 10, and the"
        f" total loads of 50. So the distance is ({x[at + 1]} − {x[at - 1]})/10 +"
        f" ({y[at - 1]} − {y[at + 1]})/50 = {distance}.",
        picture=_picture(plans, [names], box=(plans[before], plans[after])),
    )


def _listed(items: Sequence[object]) -> str:
    return ", ".join(map(str, items))


def _named(plans: Mapping[str, Pair]) -> str:
    return _listed([f"{name} {scores}" for name, scores in plans.items()])


def _picture(
    plans: Mapping[str, Pair], fronts: Sequence[Sequence[str]], box: Sequence[Pair] = ()
) -> str:
    """The plans, a line along each front, and a box between two points."""
    x, y = (round_ticks(scores, 10) for scores in zip(*plans.values(), strict=True))
    plot = Plot((50, 40, 400, 190), x, y)
    parts = [plot.axes("", "makespan"), svg_text(8, 14, "total load")]
    if box:
        (left, top), (right, bottom) = (plot.at(*corner) for corner in box)
        parts.append(f'<path d="M{left} {top}H{right}V{bottom}H{left}Z" fill="#0072B233"/>')
    pens = [(f"front {n + 1}", pen(LINE_COLOURS[n])) for n in range(len(fronts))]
    colours = {name: LINE_COLOURS[n] for n, front in enumerate(fronts) for name in front}
    for front, (_, look) in zip(fronts, pens, strict=True):
        across, up = zip(*(plans[name] for name in front), strict=True)
        parts.append(plot.line(across, up, look))
    for name, scores in plans.items():
        left, top = plot.at(*scores)
        parts.append(f'<circle cx="{left}" cy="{top}" r="4" fill="{colours.get(name, "#222")}"/>')
        parts.append(svg_text(left + 7, top - 9, name))
    parts.append(legend(pens, 490, 44, 100)[0])
    return svg_picture("".join(parts), 600, 270, kind="front", label="The plans' two scores")


QUESTIONS = [child, front_number, crowding_distance]
