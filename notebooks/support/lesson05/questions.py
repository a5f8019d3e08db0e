"""Self-test for lesson 05: the repair of a move, whole beetles, and success rates."""

import numpy as np

from fjsp_teach.course.quizzes.question import Question
from fjsp_teach.plots.figures import BEHAVIOUR_COLOURS
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.plots.strips import Box, strip_svg
from fjsp_teach.solvers import whole_beetles
from fjsp_teach.widgets.drawing.charts import BOLD, pen

LENGTH = 7
NAMES = "roll", "breed", "steal"


def filled_places(rng: np.random.Generator) -> Question:
    while True:
        moved = rng.integers(1, LENGTH + 2, LENGTH) + rng.choice([-0.3, -0.2, 0.1, 0.4], LENGTH)
        genes = np.rint(np.clip(moved, 1, LENGTH)).astype(int).tolist()
        filled = [place for place, gene in enumerate(genes) if gene in genes[:place]]
        clipping_matters = len(set(np.rint(moved))) > len(set(genes))
        if clipping_matters and len(filled) in (2, 3):
            break
    rows = {
        "place": [Box(str(place + 1), style="faded") for place in range(LENGTH)],
        "moved": [Box(f"{value:.1f}") for value in moved],
    }
    rounded = [
        Box(str(gene), style="marked" if place in filled else "plain")
        for place, gene in enumerate(genes)
    ]
    missing = [gene for gene in range(1, LENGTH + 1) if gene not in genes]
    return Question(
        text=f"A shop has {LENGTH} operations, and a move gives this vector. Which places does the"
        " round repair fill at random? Give them from left to right.",
        case=strip_svg(rows),
        answer=[place + 1 for place in filled],
        why=f"Clip to [1, {LENGTH}] and round, to get {' '.join(map(str, genes))}. Each number"
        " keeps the first place at which it occurs. The later ones are filled with the missing"
        f" numbers, {', '.join(map(str, missing))}, in random order.",
        picture=strip_svg(rows | {"rounded": rounded}, "Outlined: a number that came before."),
    )


def share_out(rng: np.random.Generator) -> Question:
    while True:
        population = int(rng.integers(6, 20))
        cuts = np.sort(rng.choice(range(10, 95, 5), 2, replace=False))
        percents = np.diff([0, *cuts, 100])
        exact = percents * population / 100
        counts = whole_beetles(percents.tolist(), population)
        remainders = percents * population % 100
        no_ties = len(set(remainders)) == len(NAMES) and 50 not in remainders
        if no_ties and min(counts) > 0 and np.rint(exact).tolist() != counts:
            break
    floors = exact.astype(int).tolist()
    rows = {
        name: [Box(name, number)] * floor + [Box(name, number, "marked")] * (count - floor)
        for number, (name, floor, count) in enumerate(zip(NAMES, floors, counts, strict=True))
    }
    shares = ", ".join(f"{name} {share}%" for name, share in zip(NAMES, percents, strict=True))
    return Question(
        text=f"A swarm has {population} beetles, and the shares are {shares}. How many beetles"
        " does each behaviour get, in that order?",
        answer=counts,
        why=f"The exact shares are {', '.join(f'{number:g}' for number in exact)}. Rounding down"
        f" uses {sum(floors)} beetles, and leaves {population - sum(floors)} for the largest"
        " remainders. Ordinary rounding would not give the right total.",
        picture=strip_svg(rows, "A box is a beetle. Outlined: a spare one."),
    )


def success_rate(rng: np.random.Generator) -> Question:
    iterations = int(rng.choice([20, 50]))
    while True:
        beetles = rng.choice([5, 10, 15, 20], len(NAMES), replace=False)
        rates = rng.choice([2, 4, 6, 8, 10, 12], len(NAMES), replace=False)
        tries = beetles * iterations
        kept = rates * tries // 100
        if kept[rates.argmax()] < kept.max():  # counting successes must point elsewhere
            break
    table = "".join(
        f"<li>{name}: {count} beetles, {successes} tries kept</li>"
        for name, count, successes in zip(NAMES, beetles, kept, strict=True)
    )
    title = "Success rates"
    bars = [svg_text(8, 14, title, look=BOLD)]
    for line, name in enumerate(NAMES):
        y, width = 42 + 28 * line, 25 * rates[line]
        bars.append(svg_text(52, y, name, "end"))
        bars.append(f'<path d="M60 {y}h{width}" {pen(BEHAVIOUR_COLOURS[name], 20)}/>')
        bars.append(svg_text(66 + width, y, f"{kept[line]} of {tries[line]}: {rates[line]}%"))
    top = rates.argmax()
    return Question(
        text=f"In a run of {iterations} iterations, these tries were kept. What is the highest"
        " success rate of the three behaviours?",
        case=f"<ul>{table}</ul>",
        answer=int(rates[top]),
        unit="%",
        why=f"Each beetle makes one try in each iteration. So {NAMES[top]} made {beetles[top]} ×"
        f" {iterations} = {tries[top]} tries, and {kept[top]} is {rates[top]}% of those. More"
        f" tries of {NAMES[kept.argmax()]} were kept, but it has more beetles.",
        picture=svg_picture("".join(bars), 520, 120, kind="rates", label=title),
    )


QUESTIONS = [filled_places, share_out, success_rate]
