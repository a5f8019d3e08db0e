"""One move, made on rounded genes and on random keys."""

from collections.abc import Callable
from numbers import Real

import ipywidgets as w
import numpy as np
from numpy.typing import ArrayLike

from fjsp_teach.coding import decode, repair
from fjsp_teach.errors import InputError, real_number
from fjsp_teach.plots.bars import lay_out
from fjsp_teach.plots.svg import Canvas
from fjsp_teach.shop import Instance, Schedule
from fjsp_teach.solvers.methods.dbo_keys import genes_of
from fjsp_teach.widgets.drawing.family import WIDTH, Board
from fjsp_teach.widgets.own import insisting, own_parts
from fjsp_teach.widgets.panel import Panel, button, labelled, row
from fjsp_teach.widgets.parts import first_beetle, small_shop, words
from fjsp_teach.widgets.stage import Gesture, Stage

MOST_OPERATIONS = 24  # with more, a gene's box is too narrow for its number
Measure = Callable[[Instance, np.ndarray, np.ndarray], float]


class MoveViewer(Panel):
    """A parent and its child in two encodings. Set the size of the move, or drag single numbers.

    The parent is `genes`, or a random beetle. Each number moves by at most `step`, where 1 is the
    distance between two of the parent's numbers. `measure(shop, parent, child)` is a function of
    your own, whose value is shown for each child. `offspring` has the "number" and "key" children.
    """

    def __init__(
        self,
        shop: Instance,
        genes: ArrayLike | None = None,
        *,
        step: float | None = None,
        measure: Measure | None = None,
    ) -> None:
        super().__init__()
        self.shop, length = small_shop(shop, MOST_OPERATIONS), shop.n_operations
        self.parent = first_beetle(shop, genes)
        self.own = own_parts("measure", None if measure is None else [measure])
        step = min(2, length) if step is None else real_number("step", step, 0, length)
        self.boards = {
            "number": Board(shop, "number", "Rounded: a number for each place", 0.5, length + 0.5),
            "key": Board(shop, "key", "Random keys: a key for each gene", -1, 1),
        }
        # Both are listed by the parent's genes: where gene 1 stands, and gene 1's key, come first.
        keys = (2 * np.argsort(self.parent) + 1) / length - 1
        self.before = {"number": np.arange(1.0, length + 1), "key": keys}
        self._seed = 0

        self.step = w.FloatSlider(step, max=length, step=0.25, **labelled("Step", "420px"))
        self.another, self.still = button("Another move", "random"), button("No move", "undo")
        self.picture = Stage()
        self._move()
        self.watch(self.step, then=self._move)
        self.watch(self.another, then=self._next_move)
        self.watch(self.still, then=self._no_move)
        self._listen(self.picture, self._drag)
        self.arrange([row(self.step, self.another, self.still)], [self.picture, self.message])

    def _move(self) -> None:
        """Each number lands within the step and on the board, so that none has to be clipped."""
        luck = np.random.default_rng([1, self._seed]).random(len(self.parent))
        self.after = {}
        for kind, numbers in self.before.items():
            low, high = self.boards[kind].plot.x
            reach = self.step.value * (high - low) / len(numbers)
            least, most = np.maximum(numbers - reach, low), np.minimum(numbers + reach, high)
            self.after[kind] = least + luck * (most - least)

    def _next_move(self) -> None:
        self._seed += 1
        self._move()

    def _no_move(self) -> None:
        self.step.value = 0
        self._move()

    def _drag(self, drag: Gesture) -> None:
        kind, (gene,) = drag.thing
        low, high = self.boards[kind].plot.x
        self.after[kind][gene - 1] = min(max(drag.at[0], low), high)

    @property
    def offspring(self) -> dict[str, np.ndarray]:
        rounded = repair(self.after["number"][self.parent - 1], seed=self._seed)
        return {"number": rounded, "key": genes_of(self.after["key"])}

    def draw(self) -> None:
        children, plan = self.offspring, decode(self.shop, self.parent)
        plans = {kind: decode(self.shop, child) for kind, child in children.items()}
        horizon = max(each.makespan for each in [plan, *plans.values()])
        columns = []
        for kind, child in children.items():
            pictures = self._family(kind, child) + _charts(plan, plans[kind], horizon)
            columns.append(f'<div style="flex:0 1 {WIDTH}px">{self._said(child)}{pictures}</div>')
        self.picture.value = f'<div style="display:flex;gap:10px">{"".join(columns)}</div>'

    def _family(self, kind: str, child: np.ndarray) -> str:
        board, length = self.boards[kind], len(child)
        if kind == "number":
            wanted = np.rint(np.clip(self.after[kind][self.parent - 1], 1, length))
            filled = np.flatnonzero(wanted != child).tolist()
            content = board.owners() + board.ticks(range(1, length + 1))
        else:
            filled, content = [], board.ticks([-1, -0.5, 0, 0.5, 1])
        content += board.numbers(self.before[kind].tolist(), self.after[kind].tolist())
        return board.svg(content, self.parent.tolist(), child.tolist(), filled)

    def _said(self, child: np.ndarray) -> str:
        """The value of the student's measure, if there is one."""
        if not self.own:
            return ""
        name, function = next(iter(self.own.items()))
        measure = insisting(name, function, "shop, parent, child")
        value = measure(self.shop, self.parent.copy(), child.copy())
        if not isinstance(value, Real):
            raise InputError(f"{name} must return one number, not {value!r:.60}.")
        return words("", f"{name}: {float(value):.2f}")


def _charts(parent: Schedule, child: Schedule, horizon: float) -> str:
    moved = set(child) - set(parent)
    changes = f"{len(moved)} of {len(child)} bars moved"
    titles = f"Parent: makespan {parent.makespan}", f"Child: makespan {child.makespan}, {changes}"
    charts = [
        lay_out(parent, title=titles[0], horizon=horizon),
        lay_out(child, title=titles[1], horizon=horizon, highlight=moved),
    ]
    return "".join(Canvas(chart, WIDTH, room=68).svg(legend=False) for chart in charts)
