"""Self-test for lesson 07: an iteration of DBO+SA, what a budget buys, and honest tuning."""

import math

import numpy as np

from fjsp_teach.course.quizzes.question import Question
from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.plots.tables import html_table
from fjsp_teach.widgets.drawing.charts import BOLD, Plot, pen, placed, round_ticks

BLUE, ORANGE, GREY = LINE_COLOURS[0], LINE_COLOURS[1], "#bbb"


def one_iteration(rng: np.random.Generator) -> Question:
    while True:
        T, start = int(rng.choice([2, 4])), int(rng.integers(40, 70))
        moved, neighbour = (start + int(d) for d in rng.choice([-4, -3, -2, 2, 3, 4, 5], 2, False))
        kept, draw = min(start, moved), int(rng.integers(1, 20)) / 20
        delta = neighbour - kept
        chance = math.exp(-delta / T)
        in_the_table = 2 * delta / T in range(1, 7)
        if in_the_table and abs(draw - chance) > 0.1:
            break
    end = neighbour if draw < chance else kept
    plot = Plot((60, 30, 440, 140), (-0.3, 2.3), round_ticks([start, moved, neighbour]))
    parts = [plot.line([0, 1, 2], [start, kept, end], pen(BLUE))]
    for x, (stage, before, tried, after) in enumerate(
        [
            ("start", start, start, start),
            ("move", start, moved, kept),
            ("anneal", kept, neighbour, end),
        ]
    ):
        parts.append(svg_text(plot.at(x, 0)[0], 195, stage, "middle", BOLD))
        if tried != after:
            parts.append(plot.line([x - 1, x], [before, tried], pen(GREY, dashes="4 4")))
            parts.append(_dot(plot.at(x, tried), GREY, f"{tried}, refused"))
        parts.append(_dot(plot.at(x, after), BLUE, str(after)))
    return Question(
        text=f"A beetle has a makespan of {start}, and T = {T}. Its DBO move gives {moved}. Then"
        f" its neighbour gives {neighbour}, and the random number is {draw}. What is its makespan"
        " at the end of the iteration?",
        case=html_table(["x", *(f"{x / 2:g}" for x in range(1, 7))], [_exponentials()]),
        answer=end,
        why=f"A DBO move is kept only if it is better, so the beetle is at {kept}. From there,"
        f" Δ = {delta} and p = exp(−{delta}/{T}) = {chance:.2f}. The random number is"
        f" {'below p, so the neighbour is accepted' if end != kept else 'above p, so it stays'}.",
        picture=svg_picture("".join(parts), 560, 210, kind="quiz", label="The beetle's makespan"),
    )


def _exponentials() -> list[str]:
    return ["exp(−x)", *(f"{math.exp(-x / 2):.2f}" for x in range(1, 7))]


def _dot(point: tuple[float, float], colour: str, words: str) -> str:
    return placed(point, f'<circle r="5" fill="{colour}"/>' + svg_text(0, -14, words, "middle"))


def last_temperature(rng: np.random.Generator) -> Question:
    N, steps = int(rng.choice([5, 10, 20])), int(rng.integers(2, 5))
    iterations, T = int(rng.integers(2, 6)), 32 * int(rng.integers(1, 6))
    cost = N * (1 + steps)
    budget, end = N + iterations * cost, T // 2**iterations
    spent = [0, *range(N + cost, budget + 1, cost)]
    temperatures = [T // 2**n for n in range(iterations + 1)]
    plot = Plot((60, 36, 440, 140), spent, round_ticks([0, T]))
    parts = [plot.axes("The temperature falls once in each iteration", "evaluations")]
    parts.append(plot.line(spent, temperatures, pen(BLUE), stairs=True))
    parts.append(
        _dot(plot.at(budget, end), ORANGE, "") + svg_text(510, plot.at(0, end)[1], str(end))
    )
    return Question(
        text=f"DBO+SA has {N} beetles, {steps} annealing steps in an iteration, and a budget of"
        f" {budget} evaluations. T starts at {T}, and is halved at the end of each iteration."
        " What is T after the last iteration?",
        answer=end,
        why=f"The first population costs {N}, which leaves {budget - N}. An iteration costs"
        f" {N} × (1 + {steps}) = {cost}, so there are {iterations} of them. Halving {T} so many"
        f" times gives {end}. A change to the population or the steps changes the cooling too.",
        picture=svg_picture("".join(parts), 560, 215, kind="quiz", label="T against evaluations"),
    )


def figure_to_report(rng: np.random.Generator) -> Question:
    while True:
        training, test = rng.choice(np.arange(10, 80), (2, 4), replace=False) / 10
        chosen = int(training.argmax())
        if chosen != test.argmax() and test[chosen] < training[chosen]:
            break
    parts = []
    for left, title, gains, colour in (
        (40, "Choose on the training shops", training, BLUE),
        (320, "Report from the test shops", test, ORANGE),
    ):
        parts.append(svg_text(left, 14, title, look=BOLD))
        for row, gain in enumerate(gains):
            fill, y = colour if row == chosen else GREY, 30 + 26 * row
            parts.append(
                f'<rect x="{left}" y="{y}" width="{24 * gain:g}" height="18" fill="{fill}"/>'
            )
            parts.append(svg_text(left - 8, y + 9, "ABCD"[row], "end"))
            parts.append(svg_text(left + 24 * gain + 6, y + 9, f"{gain:.1f}"))
    return Question(
        text="Four settings were run on training shops and on test shops. Tune honestly: what"
        " gain do you report for the tuned method?",
        case=html_table(
            ["Setting", *"ABCD"],
            [["Training shops", *training], ["Test shops", *test]],
            "% shorter than random sampling",
        ),
        answer=float(test[chosen]),
        unit="%",
        why=f"The training shops choose {'ABCD'[chosen]}, and its test figure is {test[chosen]}."
        f" Its training figure, {training[chosen]}, was picked for being the highest, so it is"
        f" partly luck. To report {test.max()} would let the test shops make the choice.",
        picture=svg_picture("".join(parts), 560, 140, kind="quiz", label="Each setting's gains"),
    )


QUESTIONS = [one_iteration, last_temperature, figure_to_report]
