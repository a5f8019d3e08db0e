"""One dung beetle behaviour at a time."""

from typing import Any

import ipywidgets as w
import numpy as np

from fjsp_teach.errors import one_of
from fjsp_teach.plots.figures import private_figure
from fjsp_teach.plots.moves import LOOKS_AT, SIZE, draw_behaviour, example_scene, valley
from fjsp_teach.solvers import Scene
from fjsp_teach.widgets.panel import Panel, Picture, button, labelled, row

# For each parameter: its largest value, and the behaviours that use it.
_PARAMETERS = {
    "k": (1, ["roll"]),
    "b": (1, ["roll"]),
    "R": (1, ["breed", "forage"]),
    "S": (2, ["steal"]),
}
_PLACES = ("x", "x_prev", "worst", "local", "best")


class BehaviourExplorer(Panel):
    """Move a beetle and the places that it looks at, and see where a behaviour can take it.

    Only the controls that matter to the chosen behaviour are shown.
    """

    def __init__(self, behaviour: str = "forage") -> None:
        super().__init__()
        self.landscape = valley()
        self.behaviour = w.ToggleButtons(
            options=list(LOOKS_AT),
            value=one_of("behaviour", behaviour, LOOKS_AT),
            style={"button_width": "76px"},
        )
        self.parameters = {
            name: _slider(name, 0, top, 0.05) for name, (top, _) in _PARAMETERS.items()
        }
        self.places = {
            place: [_slider(f"{place} {way}", -10, 10, 0.5) for way in ("↔", "↕")]
            for place in _PLACES
        }
        self.pairs = {place: w.VBox(sliders) for place, sliders in self.places.items()}
        self.reset = button("Reset", "undo")
        self.picture = Picture()
        self._restore()
        self.watch(self.behaviour, *self.parameters.values(), *sum(self.places.values(), []))
        self.watch(self.reset, then=self._restore)
        controls = [self.behaviour, self.reset], self.pairs.values(), self.parameters.values()
        self.arrange([row(*parts) for parts in controls], [self.picture])

    def _restore(self) -> None:
        self._restoring, scene = True, example_scene()  # one drawing at the end is enough
        for name, slider in self.parameters.items():
            slider.value = getattr(scene, name)
        for place, (across, up) in self.places.items():
            across.value, up.value = getattr(scene, place)
        self._restoring = False

    def scene(self) -> Scene:
        values: dict[str, Any] = {name: slider.value for name, slider in self.parameters.items()}
        values |= {place: np.array([s.value for s in pair]) for place, pair in self.places.items()}
        return example_scene()._replace(**values)

    def draw(self) -> None:
        if self._restoring:
            return
        name = self.behaviour.value
        for place, pair in self.pairs.items():
            pair.layout.display = None if place in LOOKS_AT[name] else "none"
        for parameter, slider in self.parameters.items():
            slider.layout.display = None if name in _PARAMETERS[parameter][1] else "none"
        figure = private_figure(*SIZE)
        draw_behaviour(figure, name, self.scene(), self.landscape)
        self.picture.show(figure)


def _slider(label: str, least: float, most: float, step: float) -> w.FloatSlider:
    look = labelled(label, "280px") | {"style": {"description_width": "66px"}}
    return w.FloatSlider(min=least, max=most, step=step, **look)
