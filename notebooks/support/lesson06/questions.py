"""Self-test for lesson 06: perturbations, the Metropolis rule, and cooling."""

import math

import numpy as np

from fjsp_teach.course.quizzes.question import Question
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.plots.strips import Box, strip_svg
from fjsp_teach.solvers import insert, reverse
from fjsp_teach.widgets.drawing.charts import BOLD, HALO, Plot, legend, pen, placed, round_ticks

LENGTH, STEPS = 6, 4
RATIOS = 0.25, 0.5, 1, 2, 4  # of Δ to T
_POWERS = ", ".join(f"e<sup>−{ratio}</sup> = {math.exp(-ratio):.2f}" for ratio in RATIOS)
_HELP = f"<p>You may use {_POWERS}.</p>"
_BOX = 60, 40, 420, 164
_BLUE, _RED = "#0072B2", "#D55E00"


def two_moves(rng: np.random.Generator) -> Question:
    genes = rng.permutation(LENGTH) + 1
    while True:
        first, last, i, j = rng.integers(LENGTH, size=4).tolist()
        if last - first > 2 and abs(i - j) > 1:  # a shorter reversal is only an exchange
            break
    turned = reverse(genes, first, last)
    new = insert(turned, i, j)
    rows = {
        "place": [Box(str(place + 1), style="faded") for place in range(LENGTH)],
        "genes": [Box(str(gene)) for gene in genes],
    }
    moves = {
        "after reverse": _outlined(turned, turned[first : last + 1]),
        "after insert": _outlined(new, turned[[j]]),
    }
    return Question(
        text=f"Places count from 1 here. Apply reverse to this beetle, with i = {first + 1} and j ="
        f" {last + 1}. Then apply insert to the result, with i = {i + 1} and j = {j + 1}. What"
        " are the genes now?",
        case=strip_svg(rows),
        answer=new.tolist(),
        why=f"The reversal includes both ends, and gives {' '.join(map(str, turned))}. Place"
        f" {j + 1} now holds gene {turned[j]}. It moves to just after gene {turned[i]}, which was"
        f" at place {i + 1}.",
        picture=strip_svg(rows | moves, "Outlined: the genes that each move takes."),
    )


def _outlined(genes: np.ndarray, chosen: np.ndarray) -> list[Box]:
    return [Box(str(gene), style="marked" if gene in chosen else "plain") for gene in genes]


def short_walk(rng: np.random.Generator) -> Question:
    T = int(rng.choice([2, 4]))
    # Every walk has a worse move that is accepted, and one that is refused.
    kinds = rng.permutation(["accepted", "refused", "better", rng.choice(["accepted", "refused"])])
    path, tries, lines, working = [int(rng.integers(40, 60))], [], "", []
    for step, kind in enumerate(kinds, 1):
        delta = int(T * rng.choice([0.5, 1, 2])) * (-1 if kind == "better" else 1)
        chance = math.exp(-abs(delta) / T)
        if kind == "accepted":
            draw = rng.uniform(0.01, chance - 0.03)
        else:
            draw = rng.uniform(chance + 0.03, 0.99)
        tries.append(path[-1] + delta)
        path.append(path[-1] if kind == "refused" else tries[-1])
        lines += (
            f"<li>The neighbour has makespan {tries[-1]}. The random number is {draw:.2f}.</li>"
        )
        reasons = {
            "better": "the neighbour is better, so accept",
            "accepted": f"Δ = {delta}, and {draw:.2f} is below p = {chance:.2f}, so accept",
            "refused": f"Δ = {delta}, and {draw:.2f} is above p = {chance:.2f}, so refuse",
        }
        working.append(f"Step {step}: {reasons[kind]}.")
    return Question(
        text=f"A beetle with makespan {path[0]} takes {STEPS} steps under the Metropolis rule, at"
        f" T = {T}. What is its makespan after each step?",
        case=f"<ol>{lines}</ol>{_HELP}",
        answer=path[1:],
        why="Δ is measured from where the beetle stands now. " + " ".join(working),
        picture=_walk(path, tries),
    )


def _walk(path: list[int], tries: list[int]) -> str:
    plot = Plot(_BOX, range(STEPS + 1), round_ticks([*path, *tries]))
    parts = [plot.axes("Makespan", "step"), plot.line(range(STEPS + 1), path, pen(_BLUE))]
    for step, tried in enumerate(tries, 1):
        if tried != path[step]:
            refused = plot.line([step - 1, step], [path[step - 1], tried], pen(_RED, 2, "4 5"))
            parts.append(refused)
        parts.append(_dot(plot, step, path[step], str(path[step])))
    key = [("the beetle", pen(_BLUE)), ("a refused move", pen(_RED, 2, "4 5"))]
    parts.append(legend(key, plot.left, plot.bottom + 46, plot.width)[0])
    return svg_picture("".join(parts), 540, 262, kind="walk", label="The beetle's walk")


def cooled_chance(rng: np.random.Generator) -> Question:
    t, T = int(rng.integers(3, 6)), int(rng.choice([4, 8, 12, 20]))
    first = T * 2 ** (t - 1)
    delta = int(T * rng.choice(RATIOS[:-1]))
    iterations = range(1, 7)
    temperatures = [first * 0.5 ** (iteration - 1) for iteration in iterations]
    chances = [100 * math.exp(-delta / temperature) for temperature in temperatures]
    answer = round(chances[t - 1])
    plot, title = Plot(_BOX, iterations, range(0, 101, 25)), f"Chance of accepting Δ = {delta}"
    parts = [
        plot.axes(title, "iteration", "{}%".format),
        plot.line(iterations, chances, pen(_BLUE)),
    ]
    parts.append(_dot(plot, t, chances[t - 1], f"T = {T}: {answer}%"))
    return Question(
        text=f"The temperature is {first} in iteration 1, and the cooling factor is 0.5. In"
        f" iteration {t}, what is the chance of accepting a move with Δ = {delta}? Give it to the"
        " nearest per cent.",
        case=_HELP,
        answer=answer,
        within=0.6,
        unit="%",
        why=f"Before iteration {t} the temperature has been halved {t - 1} times, so T = {T}. Then"
        f" Δ/T = {delta / T:g}, and the chance is {answer}%.",
        picture=svg_picture("".join(parts), 540, 245, kind="cooling", label=title),
    )


def _dot(plot: Plot, x: float, y: float, label: str) -> str:
    shape = f'<circle r="4" fill="{_BLUE}"/>' + svg_text(0, -12, label, "middle", f"{BOLD} {HALO}")
    return placed(plot.at(x, y), shape)


QUESTIONS = [two_moves, short_walk, cooled_chance]
