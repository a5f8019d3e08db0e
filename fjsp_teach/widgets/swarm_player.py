"""A swarm of dung beetles, animated on a landscape."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

import ipywidgets as w
import numpy as np

from fjsp_teach.errors import one_of, real_number
from fjsp_teach.solvers import LANDSCAPES, Landscape, Search, StandardLandscape, region, start
from fjsp_teach.solvers.swarm import BEHAVIOURS, SHARES, Behaviour, Swarm
from fjsp_teach.widgets.drawing.ground import ground, map_of
from fjsp_teach.widgets.drawing.swarm import MAP, Moment, swarm_svg
from fjsp_teach.widgets.own import checked_behaviour, own_parts
from fjsp_teach.widgets.panel import SlowPanel, labelled, row
from fjsp_teach.widgets.stage import Film

ITERATIONS, MOST_SHIFT = 40, 0.9
INTERVAL = 550  # milliseconds


class SwarmPlayer(SlowPanel):
    """Play, pause and scrub through a run of DBO on one of the standard landscapes.

    `behaviours` are functions `(scene, rng)` of your own. The first starts with all the beetles.
    """

    def __init__(
        self,
        landscape: str = "ackley",
        shift: float = 0.5,
        *,
        behaviours: Behaviour | Sequence[Behaviour] | Mapping[str, Behaviour] = (),
    ) -> None:
        super().__init__()
        self.own = own_parts("A behaviour", behaviours, BEHAVIOURS)
        self.name = w.Dropdown(
            options=LANDSCAPES,
            value=one_of("landscape", landscape, LANDSCAPES),
            **labelled("Landscape", "220px"),
        )
        self.shift = w.FloatSlider(
            real_number("shift", shift, -MOST_SHIFT, MOST_SHIFT),
            min=-MOST_SHIFT,
            max=MOST_SHIFT,
            **labelled("Shift", "260px"),
        )
        self._mixes = {f"only {name}": {name: 1.0} for name in self.own}
        self._mixes["the paper's mix"] = dict(zip(BEHAVIOURS, SHARES, strict=True))
        self._mixes |= {f"only {name}": {name: 1.0} for name in BEHAVIOURS}
        self.mix = w.Dropdown(options=list(self._mixes), **labelled("Behaviours", "220px"))
        self.beetles = w.IntSlider(30, 5, 100, 5, **labelled("Beetles", "260px"))
        self.seed = w.BoundedIntText(0, 0, 999, **labelled("Seed", "110px"))
        self.refused = w.Checkbox(True, indent=False, **labelled("Refused moves"))
        self.swarm = Film("Iteration")
        self.iteration = self.swarm.slider
        self.watch(self.name, self.shift, self.mix, self.beetles, self.seed, self.refused)
        controls = [
            row(self.name, self.shift, self.seed),
            row(self.mix, self.beetles, self.refused),
        ]
        self.arrange(controls, [self.swarm])

    def _drawing(self) -> Iterator[None]:
        yield
        landscape = StandardLandscape(self.name.value, 2, self.shift.value)
        own = {name: checked_behaviour(name, function) for name, function in self.own.items()}
        shares = self._mixes[self.mix.value]
        moments = _film(landscape, shares, own, self.beetles.value, self.seed.value)
        below, frames = ground(landscape, map_of(landscape, MAP)), []
        for iteration in range(len(moments)):
            yield
            frames.append(swarm_svg(landscape, below, moments, iteration, self.refused.value))
        self.landscape, self.moments = landscape, moments
        self.swarm.load(frames, INTERVAL, at=None if self.swarm.frames else 2)


def _film(
    landscape: Landscape,
    shares: Mapping[str, float],
    own: Mapping[str, Behaviour],
    population: int,
    seed: int,
) -> list[Moment]:
    """Run DBO, and note down what a search forgets: who did what, and the moves it refused."""
    tries, moments, box = [], [], (landscape.lower, landscape.upper)

    def noting(x: np.ndarray) -> np.ndarray:
        tries.append(x)
        return landscape.costs(x)

    def filmed(_: Landscape, search: Search) -> Iterator[None]:
        swarm = Swarm(search, population, shares, own, k=0.1, b=0.3, S=0.5)
        kept, R, around = Counter[str](), 1.0, None
        while True:
            role = {i: name for name, rows in swarm.rows.items() for i in rows}
            roles = [role[i] for i in range(population)]
            moments.append(Moment(swarm.x, roles, tries[-1], around, R, search.best_cost, kept))
            yield
            R = 1 - search.progress
            if shares.keys() <= BEHAVIOURS.keys():  # a student's behaviour may use another
                around = region(search.best, R, *box)
            kept = kept + Counter(swarm.move())

    watched = Landscape(noting, *box, vectorised=True)
    search = start(watched, filmed, iterations=ITERATIONS, seed=seed)
    while search.step():
        pass
    return moments
