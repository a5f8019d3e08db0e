"""Temperature against acceptance."""

import ipywidgets as w
import numpy as np

from fjsp_teach.plots import cooling
from fjsp_teach.plots.figures import private_figure
from fjsp_teach.shop.instance import Instance
from fjsp_teach.solvers import metropolis, solve
from fjsp_teach.widgets.drawing.chances import chances
from fjsp_teach.widgets.panel import Panel, Picture, labelled, row
from fjsp_teach.widgets.parts import shop_for_searching, words

BEETLES, STEPS, ITERATIONS = 20, 5, 100
TEMPERATURES = (0, 0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000, 3000, 10_000)


class Thermostat(Panel):
    """Set the first temperature and the cooling factor, and see 20 beetles anneal on `shop`."""

    def __init__(self, shop: Instance) -> None:
        super().__init__()
        self.shop = shop_for_searching(shop, "Thermostat", "solve(shop, 'sa', temperature=...)")
        # This slider's own readout takes typing and then ignores it, so a label stands in.
        self.temperature = w.SelectionSlider(
            options=TEMPERATURES, value=30, readout=False, **labelled("First temperature", "300px")
        )
        readout = w.Label(layout=w.Layout(width="70px"))
        w.dlink((self.temperature, "label"), (readout, "value"))
        self.cooling = w.FloatSlider(
            0.95, min=0.8, max=1, step=0.01, **labelled("Cooling", "320px")
        )
        self.temperature.continuous_update = self.cooling.continuous_update = False
        self.seed = w.BoundedIntText(0, 0, 999, **labelled("Seed", "120px"))
        self.summary, self.picture = w.HTML(), Picture()
        self.watch(self.temperature, self.cooling, self.seed)
        controls = row(self.temperature, readout, self.cooling, self.seed)
        self.arrange([controls], [self.summary, self.picture])

    def draw(self) -> None:
        worsenings: list[float] = []
        accepted: list[bool] = []

        def watched(delta: float, temperature: float, rng: np.random.Generator) -> bool:
            verdict = metropolis(delta, temperature, rng)
            if delta > 0:
                worsenings.append(delta)
                accepted.append(verdict)
            return verdict

        self.run = run = solve(
            self.shop,
            "sa",
            population=BEETLES,
            steps=STEPS,
            iterations=ITERATIONS,
            temperature=self.temperature.value,
            cooling=self.cooling.value,
            accept=watched,
            seed=self.seed.value,
            progress=False,
        )
        text = "No move made any beetle worse, so the temperature does not matter in this shop."
        if worsenings:
            text = (
                f"{len(worsenings):,} of {run.evaluations - BEETLES:,} moves were worse, by"
                f" {np.mean(worsenings):.3g} on average. The beetles accepted {sum(accepted):,} of"
                f" them ({np.mean(accepted):.0%})."
            )
        self.summary.value = words(text)

        figure = private_figure(9, 3.8)
        figure.set_layout_engine(None)  # fitting the layout would take longer than the run
        margins = {"left": 0.06, "right": 0.98, "bottom": 0.35, "top": 0.93, "wspace": 0.26}
        left, middle, right = figure.subplots(1, 3, gridspec_kw=margins)
        shown = 1, ITERATIONS // 2, ITERATIONS
        temperatures = {f"iteration {t}": run.history["temperature"][t] for t in shown}
        chances(left, temperatures, worsenings)
        cooling.acceptance(middle, run)
        cooling.progress(right, run)
        self.picture.show(figure)
