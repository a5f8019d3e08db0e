"""Temperature against acceptance."""

from collections.abc import Iterator

import ipywidgets as w
import numpy as np

from fjsp_teach.shop.instance import Instance
from fjsp_teach.solvers import metropolis, start
from fjsp_teach.solvers.annealing import Accept
from fjsp_teach.widgets.drawing.annealing import annealing_svg
from fjsp_teach.widgets.own import checked_rule, own_parts
from fjsp_teach.widgets.panel import SlowPanel, labelled, row
from fjsp_teach.widgets.parts import MOST_SEARCHED, small_shop, words
from fjsp_teach.widgets.stage import Stage

BEETLES, STEPS, ITERATIONS = 20, 5, 100
TEMPERATURES = (0, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000, 10_000)
DRAWS = 100  # with which the chance of acceptance under a student's rule is measured


class Thermostat(SlowPanel):
    """Set the first temperature and the cooling factor, and see 20 beetles anneal on `shop`.

    `accept` is an acceptance rule `(delta, temperature, rng)` of your own.
    """

    def __init__(self, shop: Instance, *, accept: Accept | None = None) -> None:
        super().__init__()
        self.shop = small_shop(shop, MOST_SEARCHED, "solve(shop, 'sa', temperature=...)")
        self.own = own_parts("accept", accept, ["Metropolis"])
        self.rule = w.Dropdown(options=[*self.own, "Metropolis"], **labelled("Rule"))
        # This slider's own readout takes typing and then ignores it, so a label stands in.
        self.temperature = w.SelectionSlider(
            options=TEMPERATURES, value=30, readout=False, **labelled("First temperature", "280px")
        )
        readout = w.Label(layout=w.Layout(width="50px"))
        w.dlink((self.temperature, "label"), (readout, "value"))
        self.cooling = w.FloatSlider(
            0.95, min=0.8, max=1, step=0.01, **labelled("Cooling", "280px")
        )
        self.seed = w.BoundedIntText(0, 0, 999, **labelled("Seed", "110px"))
        self.summary, self.picture = w.HTML(), Stage()
        for part in self.summary, self.picture:
            part.add_class("fjsp-outdated")
        self.watch(self.temperature, self.cooling, self.seed, self.rule)
        controls = [self.temperature, readout, self.cooling, self.seed]
        self.arrange([row(*controls, *[self.rule] * bool(self.own))], [self.picture, self.summary])

    def _drawing(self) -> Iterator[None]:
        yield
        name = self.rule.value
        rule = checked_rule(name, self.own[name]) if name in self.own else metropolis
        worsenings: list[float] = []
        accepted: list[bool] = []

        def noting(delta: float, temperature: float, rng: np.random.Generator) -> bool:
            verdict = rule(delta, temperature, rng)
            if delta > 0:
                worsenings.append(delta)
                accepted.append(verdict)
            return verdict

        search = start(
            self.shop,
            "sa",
            population=BEETLES,
            steps=STEPS,
            iterations=ITERATIONS,
            temperature=self.temperature.value,
            cooling=self.cooling.value,
            accept=noting,
            seed=self.seed.value,
        )
        while search.step():
            yield
        self.run = run = search.result()

        def chance(delta: float, temperature: float) -> float:
            if rule is metropolis:
                return np.exp(-delta / temperature) if temperature > 0 else 0
            rng = np.random.default_rng(0)  # the same draws for each delta give a smooth curve
            return sum(rule(delta, temperature, rng) for _ in range(DRAWS)) / DRAWS

        self.picture.value = annealing_svg(run, worsenings, chance)
        text = "No move made any beetle worse, so the temperature does not matter in this shop."
        if worsenings:
            text = (
                f"{len(worsenings):,} of {run.evaluations - BEETLES:,} moves were worse, by"
                f" {np.mean(worsenings):.3g} on average. The beetles accepted {sum(accepted):,} of"
                f" them ({np.mean(accepted):.0%})."
            )
        self.summary.value = words(text)
