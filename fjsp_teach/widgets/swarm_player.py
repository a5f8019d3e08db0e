"""A swarm of dung beetles, animated on a landscape."""

from collections import Counter
from collections.abc import Iterator

import ipywidgets as w
import numpy as np

from fjsp_teach.errors import one_of, real_number
from fjsp_teach.solvers import LANDSCAPES, Landscape, Search, StandardLandscape, region, solve
from fjsp_teach.solvers.swarm import BEHAVIOURS, SHARES, Shares, Swarm
from fjsp_teach.widgets.drawing.swarm import GLIDE_MILLISECONDS, Moment, ground_svg, swarm_svg
from fjsp_teach.widgets.panel import Panel, labelled, row

ITERATIONS, MOST_SHIFT = 40, 0.9
_MIXES = {"the paper's mix": SHARES} | {
    f"only {name}": tuple(float(name == other) for other in BEHAVIOURS) for name in BEHAVIOURS
}


class SwarmPlayer(Panel):
    """Play, pause and scrub through a run of DBO on one of the standard landscapes."""

    def __init__(self, landscape: str = "ackley", shift: float = 0.5) -> None:
        super().__init__()
        self.name = w.Dropdown(
            options=LANDSCAPES,
            value=one_of("landscape", landscape, LANDSCAPES),
            **labelled("Landscape", "220px"),
        )
        self.shift = w.FloatSlider(
            real_number("shift", shift, -MOST_SHIFT, MOST_SHIFT),
            min=-MOST_SHIFT,
            max=MOST_SHIFT,
            continuous_update=False,
            **labelled("Shift", "260px"),
        )
        self.mix = w.Dropdown(options=list(_MIXES), **labelled("Behaviours", "220px"))
        self.beetles = w.IntSlider(
            30, 5, 100, 5, continuous_update=False, **labelled("Beetles", "260px")
        )
        self.seed = w.BoundedIntText(0, 0, 999, **labelled("Seed", "110px"))
        self.refused = w.Checkbox(True, indent=False, **labelled("Refused moves"))
        self.play = w.Play(2, max=ITERATIONS, interval=GLIDE_MILLISECONDS + 50, show_repeat=False)
        self.iteration = w.IntSlider(2, 0, ITERATIONS, **labelled("Iteration", "330px"))
        w.jslink((self.play, "value"), (self.iteration, "value"))

        # Both layers share one grid cell. Playing replaces only the upper, so the map never blinks.
        self.ground, self.swarm = (w.HTML(layout=w.Layout(grid_area="1 / 1")) for _ in range(2))
        layers = w.GridBox([self.ground, self.swarm], layout=w.Layout(grid_template_columns="100%"))
        self._survey()
        self.watch(self.name, self.shift, then=self._survey)
        self.watch(self.mix, self.beetles, self.seed, then=self._run)
        self.watch(self.iteration, self.refused)
        controls = [
            row(self.name, self.shift, self.seed),
            row(self.mix, self.beetles),
            row(self.play, self.iteration, self.refused),
        ]
        self.arrange(controls, [layers])

    def _survey(self) -> None:
        self.landscape = StandardLandscape(self.name.value, 2, self.shift.value)
        self.ground.value = ground_svg(self.landscape)
        self._run()

    def _run(self) -> None:
        shares, population = _MIXES[self.mix.value], self.beetles.value
        self.moments = _film(self.landscape, shares, population, self.seed.value)
        self._shown = self.iteration.value

    def draw(self) -> None:
        now, before, self._shown = self.iteration.value, self._shown, self.iteration.value
        self.swarm.value = swarm_svg(
            self.landscape,
            self.moments,
            now,
            glide_from=before,
            refused=self.refused.value,
        )


def _film(landscape: Landscape, shares: Shares, population: int, seed: int) -> list[Moment]:
    """Run DBO, and note down what a search forgets: who did what, and the moves it refused."""
    tries, moments, box = [], [], (landscape.lower, landscape.upper)

    def noting(x: np.ndarray) -> np.ndarray:
        tries.append(x)
        return landscape.costs(x)

    def filmed(_: Landscape, search: Search) -> Iterator[None]:
        swarm = Swarm(search, population, shares, None, k=0.1, b=0.3, S=0.5)
        kept, R, around = Counter[str](), 1.0, None
        while True:
            role = {i: name for name, rows in swarm.rows.items() for i in rows}
            roles = [role[i] for i in range(population)]
            moments.append(Moment(swarm.x, roles, tries[-1], around, R, search.best_cost, kept))
            yield
            R = 1 - search.progress
            around = region(search.best, R, *box)
            kept = kept + Counter(swarm.move())

    watched = Landscape(noting, *box, vectorised=True)
    solve(watched, filmed, iterations=ITERATIONS, seed=seed, progress=False)
    return moments
