"""One dung beetle behaviour at a time."""

import ipywidgets as w
import numpy as np

from fjsp_teach.errors import one_of
from fjsp_teach.solvers import Scene
from fjsp_teach.solvers.swarm import Behaviour
from fjsp_teach.widgets.drawing.behaviour import PLACES, STEP, behaviour_svg
from fjsp_teach.widgets.drawing.moves import LOOKS_AT, example_scene, valley
from fjsp_teach.widgets.own import checked_behaviour, own_parts
from fjsp_teach.widgets.panel import Panel, button, labelled, row
from fjsp_teach.widgets.stage import Gesture, Stage

# For each parameter: its largest value, and the behaviours that use it.
_PARAMETERS = {
    "k": (1, ["roll"]),
    "b": (1, ["roll"]),
    "R": (1, ["breed", "forage"]),
    "S": (2, ["steal"]),
}


class BehaviourExplorer(Panel):
    """Drag a beetle and the places that it looks at, and see where a behaviour can take it.

    `behaviour` is one of the five names, or a function `(scene, rng)` of your own. Only what
    matters to the chosen behaviour is shown. `places` holds where each landmark is.
    """

    def __init__(self, behaviour: str | Behaviour = "forage") -> None:
        super().__init__()
        self.landscape = valley()
        self.own = own_parts("behaviour", behaviour, LOOKS_AT) if callable(behaviour) else {}
        first = next(iter(self.own)) if self.own else one_of("behaviour", behaviour, LOOKS_AT)
        self.behaviour = w.ToggleButtons(
            options=[*LOOKS_AT, *self.own], value=first, style={"button_width": "auto"}
        )
        self.parameters = {
            name: w.FloatSlider(max=top, step=0.05, **labelled(name, "190px"))
            for name, (top, _) in _PARAMETERS.items()
        }
        self.reset = button("Reset", "undo")
        self.picture = Stage()
        self._restore()
        self.watch(self.behaviour, *self.parameters.values())
        self.watch(self.reset, then=self._restore)
        self._listen(self.picture, self._move)
        sliders = row(*self.parameters.values())
        sliders.layout.min_height = "32px"  # a dance has none, and the map should stay put
        self.arrange([row(self.behaviour, self.reset), sliders], [self.picture, self.message])

    def _restore(self) -> None:
        scene = example_scene()
        self.places = {place: getattr(scene, place) for place in PLACES}
        for name, slider in self.parameters.items():
            slider.value = getattr(scene, name)

    def _move(self, drag: Gesture) -> None:
        inside = np.clip(drag.at, self.landscape.lower, self.landscape.upper)
        self.places[PLACES[drag.thing.numbers[0]]] = np.round(inside / STEP) * STEP + 0.0

    def scene(self) -> Scene:
        values = {name: slider.value for name, slider in self.parameters.items()}
        places = {name: point.copy() for name, point in self.places.items()}
        return example_scene()._replace(**values, **places)

    def draw(self) -> None:
        name = self.behaviour.value
        own = checked_behaviour(name, self.own[name]) if name in self.own else None
        for parameter, slider in self.parameters.items():
            slider.layout.display = None if own or name in _PARAMETERS[parameter][1] else "none"
        self.picture.value = behaviour_svg(name, self.scene(), own, movable=True)
