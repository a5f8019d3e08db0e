"""Self-test for lesson 08: the two rank tests, and Holm's correction."""

from itertools import combinations

import numpy as np

from fjsp_teach.course.quizzes.question import Question
from fjsp_teach.experiments.statistics import holm, rank_sum
from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.plots.tables import html_table
from fjsp_teach.widgets.drawing.charts import BOLD

BLUE, ORANGE, GREY = LINE_COLOURS[0], LINE_COLOURS[1], "#bbb"


def one_shop(rng: np.random.Generator) -> Question:
    splits = sorted(combinations(range(1, 6), 2), key=sum)
    ours = splits[rng.choice([n for n, split in enumerate(splits) if sum(split) != 6])]
    runs = sorted(rng.choice(np.arange(110, 135), 5, replace=False).tolist())
    a = rng.permutation([runs[rank - 1] for rank in ours])
    b = rng.permutation([run for run in runs if run not in a])
    distance = abs(sum(ours) - 6)
    lopsided = [split for split in splits if abs(sum(split) - 6) >= distance]
    parts = [svg_text(20, 14, "The ten ways. Coloured: at least as lopsided as ours", look=BOLD)]
    for n, split in enumerate(splits):
        x = 20 + 56 * (sum(split) - 3)
        y = 62 - 30 * [sum(other) for other in splits[:n]].count(sum(split))
        fill = ORANGE if split in lopsided else GREY
        edge = ' stroke="black" stroke-width="2"' if split == ours else ""
        parts.append(f'<rect x="{x}" y="{y}" width="50" height="24" fill="{fill}"{edge}/>')
        parts.append(svg_text(x + 25, y + 12, f"{split[0]} + {split[1]}", "middle"))
    parts += [svg_text(45 + 56 * n, 100, str(n + 3), "middle") for n in range(7)]
    parts.append(svg_text(213, 118, "sum of A's ranks (ours is outlined)", "middle"))
    return Question(
        text=f"On one shop, two runs of method A give {a[0]} and {a[1]}. Three runs of B give"
        f" {b[0]}, {b[1]} and {b[2]}. What is the p-value of the Mann-Whitney test? (A could have"
        " got any two of the five ranks. On average they would add up to 6.)",
        answer=round(rank_sum(a, b)[1], 9),
        why=f"A has the ranks {ours[0]} and {ours[1]}. Their sum is {distance} away from 6. Of the"
        f" 10 ways to choose two ranks, {len(lopsided)} are at least so far away, in one direction"
        f" or the other. So p = {len(lopsided)}/10, and we cannot tell.",
        picture=svg_picture("".join(parts), 430, 130, kind="quiz", label="The ten ways"),
    )


def across_shops(rng: np.random.Generator) -> Question:
    while True:
        d = rng.choice(np.arange(1, 10), 6, replace=False) * rng.choice([-1, 1], 6)
        d[rng.integers(6)] = 0
        sizes = sorted(abs(d[d != 0]).tolist())
        counted = [sizes.index(size) + 1 for size in d[d > 0]]
        if len(counted) in (2, 3) and sum(counted) != d[d > 0].sum():
            break
    b = rng.integers(9, 30, 6)
    parts = ['<path d="M20 100h480" stroke="black"/>']
    for shop, difference in enumerate(d.tolist()):
        x, height = 60 + 80 * shop, 7 * abs(difference)
        top, fill = (100 - height, ORANGE) if difference > 0 else (100, GREY)
        parts.append(f'<rect x="{x - 20}" y="{top}" width="40" height="{height}" fill="{fill}"/>')
        parts.append(
            svg_text(x, 16, f"shop {shop + 1}: {difference:+}".replace("+0", "0"), "middle")
        )
        words = f"rank {sizes.index(abs(difference)) + 1}" if difference else "left out"
        look = BOLD if difference > 0 else ""
        parts.append(svg_text(x, 112 if difference > 0 else 88, words, "middle", look))
    return Question(
        text="In Wilcoxon's test, what is W, the total rank of the shops on which A is worse?",
        case=html_table(
            ["Shop", *range(1, 7)], [["Method A", *(b + d)], ["Method B", *b]], "Mean gaps (%)"
        ),
        answer=sum(counted),
        why=f"A minus B gives {', '.join(map(str, d))}. Leave out the 0, and rank the sizes"
        f" {', '.join(map(str, sizes))} from 1 to 5. The positive differences have the ranks"
        f" {' + '.join(map(str, counted))} = {sum(counted)}.",
        picture=svg_picture("".join(parts), 520, 175, kind="quiz", label="Ranked differences"),
    )


def corrected(rng: np.random.Generator) -> Question:
    p = rng.choice(np.arange(2, 41, 2), 4, replace=False) / 1000
    order, results = np.argsort(p).tolist(), holm(p)
    place = int(rng.integers(1, 4))  # not the smallest, whose factor is simply the number of tests
    asked, products = order[place], np.sort(p) * [4, 3, 2, 1]
    parts = [svg_text(20, 14, "Corrected p-values. The dashed line is 0.05", look=BOLD)]
    for row, test in enumerate(order):
        y, width = 32 + 26 * row, round(1600 * results[test], 1)
        fill = BLUE if test == asked else GREY
        parts.append(
            svg_text(20, y + 9, f"{'ABCD'[test]}: {p[test]:g} × {4 - row} = {products[row]:g}")
        )
        parts.append(f'<rect x="170" y="{y}" width="{width}" height="18" fill="{fill}"/>')
        raised = " (raised)" if results[test] > products[row] + 1e-9 else ""
        parts.append(svg_text(max(width, 80) + 176, y + 9, f"{results[test]:g}{raised}"))
    parts.append('<path d="M250 26v108" stroke="black" stroke-dasharray="4 3"/>')
    verdict = (
        "below 0.05, so we claim a difference"
        if results[asked] < 0.0499
        else ("not below 0.05, so we cannot tell")
    )
    return Question(
        text=f"You make four tests. What is the p-value of test {'ABCD'[asked]} after Holm's"
        " correction?",
        case=html_table(["Test", *"ABCD"], [["p", *p]]),
        answer=round(float(results[asked]), 9),
        why=f"From the smallest p up to test {'ABCD'[asked]}, the products are"
        f" {', '.join(f'{product:g}' for product in products[: place + 1])}. Take the largest so"
        f" far, {results[asked]:g}. That is {verdict}.",
        picture=svg_picture("".join(parts), 520, 140, kind="quiz", label="Holm's correction"),
    )


QUESTIONS = [one_shop, corrected, across_shops]
