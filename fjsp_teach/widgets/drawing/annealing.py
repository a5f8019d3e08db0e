"""What a temperature does to the chance of a worse move, and what came of it in a run."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from fjsp_teach.plots.figures import LINE_COLOURS
from fjsp_teach.plots.markup import svg_picture
from fjsp_teach.solvers import Run
from fjsp_teach.widgets.drawing.charts import Plot, legend, pen, round_ticks

_HOT_TO_COLD = pen("#D55E00"), pen("#CC79A7", 2, "7 5"), pen("#0072B2", 2, "2 4")
_SHARES = 0, 25, 50, 75, 100
_TOP, _WIDTH, _HEIGHT, _KEY = 30, 236, 200, 280
Chance = Callable[[float, float], float]  # of delta and the temperature


def annealing_svg(run: Run, worsenings: Sequence[float], chance: Chance) -> str:
    history, iterations = run.history, (0, run.iterations // 2, run.iterations)
    middle = Plot((350, _TOP, _WIDTH, _HEIGHT), iterations, _SHARES)
    makespans = round_ticks([*history["mean"], *history["best"]])
    right = Plot((648, _TOP, _WIDTH, _HEIGHT), iterations, makespans)
    pens = {
        "mean at the start": pen("#777", 1, "5 4"),
        "mean of the beetles": pen(LINE_COLOURS[4]),
        f"best so far: {run.cost:.10g}": pen(LINE_COLOURS[2]),
    }
    first, mean, best = pens.values()
    parts = [
        *_chances(run, worsenings, chance),
        middle.axes("Worse moves accepted", "iteration", "{}%".format),
        middle.line(history["iteration"], 100 * history["acceptance"], pen("#000", 1.3)),
        right.axes("Makespan", "iteration"),
        right.line(iterations, [history["mean"][0]] * 3, first),
        right.line(history["iteration"], history["mean"], mean),
        right.line(history["iteration"], history["best"], best, stairs=True),
        legend(pens.items(), right.left, _KEY, 0)[0],
    ]
    return svg_picture("".join(parts), 900, 345, kind="annealing", label="How the beetles annealed")


def _chances(run: Run, worsenings: Sequence[float], chance: Chance) -> Iterator[str]:
    """The rule at three moments of the run, over the worsenings that really occurred."""
    widest = float(np.quantile(worsenings, 0.99)) if len(worsenings) else 1.0
    ticks = round_ticks([0, widest], 3 if widest > 1e4 else 5, whole=False)
    plot = Plot((52, _TOP, _WIDTH, _HEIGHT), ticks, _SHARES)
    yield plot.axes("Chance of acceptance", "Δ, how much worse the move is", "{}%".format)
    pens = []
    if len(worsenings):
        # Whole-number worsenings need bins of a whole width, or the bars come out ragged.
        whole = np.all(np.mod(worsenings, 1) == 0)
        width = np.ceil(widest / 20) if whole else widest / 20
        edges = np.arange(0.5 if whole else 0, widest + width, width)
        counts, _ = np.histogram(worsenings, edges)
        for low, high, count in zip(edges, edges[1:], counts, strict=False):
            (x1, y), (x2, _) = (
                plot.at(low, 50 * count / counts.max()),
                plot.at(min(high, ticks[-1]), 0),
            )
            yield f'<path d="M{x1} {y}H{x2}V{plot.bottom}H{x1}Z" fill="#ccc"/>'
        pens.append(("how common each Δ is", pen("#ccc", 10)))
    deltas = np.linspace(0, ticks[-1], 81)[1:].tolist()
    for t, look in zip((1, run.iterations // 2, run.iterations), _HOT_TO_COLD, strict=True):
        T = float(run.history["temperature"][t])
        yield plot.line(deltas, [100 * chance(delta, T) for delta in deltas], look)
        pens.append((f"iteration {t}: T = {T:.4g}", look))
    yield legend(pens, plot.left, _KEY, 0)[0]
