"""What came of a mix of behaviours, beside its rivals."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from fjsp_teach.plots.bars import shorten
from fjsp_teach.plots.figures import BEHAVIOUR_COLOURS
from fjsp_teach.plots.markup import svg_picture, svg_text
from fjsp_teach.solvers import Run
from fjsp_teach.widgets.drawing.charts import BOLD, Plot, legend, pen, round_ticks

_PENS = {"the paper's": pen("#56B4E9", 4), "random": pen("#777", 1.5, "6 4"), "yours": pen("#000")}
_TOP, _HEIGHT = 28, 115


def mixture_svg(runs: Mapping[str, Sequence[Run]], beetles: Mapping[str, int]) -> str:
    """Mean curves for each of `_PENS`, and how often each behaviour of "yours" succeeded."""
    spent = {name: runs[name][0].history["evaluations"] for name in _PENS}
    best, diversity = (
        {name: np.mean([run.history[column] for run in runs[name]], axis=0) for name in _PENS}
        for column in ("best", "diversity")
    )
    budget = runs["yours"][0].evaluations
    across = 0, budget // 2, budget
    left = Plot((48, _TOP, 320, _HEIGHT), across, round_ticks(np.concatenate([*best.values()]), 4))
    middle = Plot((430, _TOP, 180, _HEIGHT), across, (0, 0.1, 0.2, 0.3))
    parts = [
        left.axes(f"Best makespan, mean of {len(runs['yours'])} runs", "evaluations"),
        middle.axes("Diversity", "evaluations"),
    ]
    for name, look in _PENS.items():
        parts.append(left.line(spent[name], best[name], look))
        parts.append(middle.line(spent[name], diversity[name], look))
    names = [(f"{name}: {best[name][-1]:.1f}", _PENS[name]) for name in reversed(_PENS)]
    key, height = legend(names, 48, _TOP + _HEIGHT + 46, 800)
    parts += [key, *_successes(runs["yours"], beetles)]
    return svg_picture("".join(parts), 900, height, kind="mixture", label="How your mix did")


def _successes(runs: Sequence[Run], beetles: Mapping[str, int]) -> Iterator[str]:
    iterations = sum(run.iterations for run in runs)
    rates = {
        name: 100 * sum(run.history[name].sum() for run in runs) / max(count * iterations, 1)
        for name, count in beetles.items()
    }
    yield svg_text(770, _TOP - 16, "Moves kept, by behaviour (beetles)", "middle", BOLD)
    tall = min(24, 150 / len(rates))
    for line, (name, rate) in enumerate(rates.items()):
        y, width = _TOP + tall * (line + 0.5), 85 * rate / max(*rates.values(), 1)
        colour = BEHAVIOUR_COLOURS.get(name, "#000")
        yield svg_text(758, y, f"{shorten(name, 14)} ({beetles[name]})", "end")
        yield f'<path d="M764 {y:.1f}h{width:.1f}" {pen(colour, tall - 6)}/>'
        yield svg_text(768 + width, y, f"{rate:.1f}%" if beetles[name] else "")
