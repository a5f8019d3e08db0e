"""Pictures that can be touched. Python draws them, and hears what the browser saw done to them."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeGuard

import anywidget
import ipywidgets as w
import traitlets

from fjsp_teach.errors import InputError, real_number
from fjsp_teach.widgets.messenger import Messenger
from fjsp_teach.widgets.script import browser_file, script

#: What the browser may report of a thing, by what the thing `does`.
_KINDS = {
    "click": ("click",),
    "carry": ("click", "drag", "drop"),
    "slide": ("drag", "drop"),
    "sweep": ("drag", "drop"),
    "submit": ("submit",),
}
_NAME = re.compile(r"\w+( \d+)*", re.ASCII)
Point = tuple[float, float]


class Thing(NamedTuple):
    """A part of a picture, such as `Thing("bar", (job, operation))`."""

    kind: str
    numbers: tuple[int, ...]


class Gesture(NamedTuple):
    kind: str  # click, drag (it is still held), drop or submit
    thing: Thing
    start: Point = (0, 0)  # in the picture's own units
    at: Point = (0, 0)
    onto: Thing | None = None  # what it was dropped on
    text: str = ""  # what a form holds


def marks(
    does: str, kind: str, *numbers: int, at: Point | None = None, step: Point = (1, 1)
) -> str:
    """The attributes that make an element a `Thing`.

    One that slides is `at` some point, and the keys → and ↓ move it by `step`.
    """
    name = " ".join([kind, *map(str, numbers)])
    text = f' data-id="{name}" data-does="{does}"'
    if at is not None:
        text += f' data-at="{at[0]:.10g} {at[1]:.10g}" data-step="{step[0]:g} {step[1]:g}"'
    return text


class Stage(Messenger):
    """Shows `value`, which is SVG or HTML. When that changes, what has moved glides."""

    _esm = script("stage.js")
    _css = browser_file("stage.css")
    value = traitlets.Unicode().tag(sync=True)

    def __init__(self) -> None:
        super().__init__()
        self.listener: Callable[[Any], None] = lambda message: None

    def _act_on(self, message: Any) -> None:
        self.listener(message)

    def gesture(self, message: Any) -> Gesture | None:
        """A message, checked. None if it is about a thing that the picture no longer has."""
        if not isinstance(message, dict) or not _is_name(message.get("id")):
            raise _garbled(message)
        kind, does = message.get("kind"), self._does(message["id"])
        if does is None:
            return None
        onto, text = message.get("onto"), message.get("text", "")
        if kind not in _KINDS[does] or not isinstance(text, str):
            raise _garbled(message)
        gesture = Gesture(kind, _thing(message["id"]), text=text)
        if kind in ("drag", "drop"):
            gesture = gesture._replace(start=_point(message, "start"), at=_point(message, "at"))
        if _is_name(onto) and self._does(onto):
            gesture = gesture._replace(onto=_thing(onto))
        return gesture

    def _does(self, name: str) -> str | None:
        # A user's text cannot pass for this, because its quotes are escaped.
        found = re.search(f'data-id="{name}" data-does="(\\w+)"', self._all_markup())
        return found[1] if found else None

    def _all_markup(self) -> str:
        return self.value


class Film(Stage):
    """Frames that the browser plays by itself. They are called `name`, and count from `first`.

    `slider` is Python's handle on the browser's slider, and `value` is the frame that it is at.
    """

    value = traitlets.Unicode()
    film = traitlets.Dict().tag(sync=True)
    frame = traitlets.Int().tag(sync=True)

    def __init__(self, name: str, first: int = 0) -> None:
        super().__init__()
        self.frames: list[str] = []
        self.slider = w.IntSlider(first, min=first, max=first)
        self.film = {"name": name, "first": first, "frames": [], "pieces": [], "interval": 500}
        w.link((self.slider, "value"), (self, "frame"))
        self.slider.observe(lambda _: self._show(), "value")

    def load(self, frames: Sequence[str], interval: int, at: int | None = None) -> None:
        """Show a frame every `interval` milliseconds. A piece that frames share is sent once."""
        pieces: dict[str, int] = {}
        numbered = [
            [pieces.setdefault(piece, len(pieces)) for piece in re.split("(?=<g[ >])", frame)]
            for frame in frames
        ]
        with self.hold_sync():
            self.frames = list(frames)
            self.film = self.film | {"frames": numbered, "pieces": [*pieces], "interval": interval}
            self.slider.max = self.slider.min + len(frames) - 1
            if at is not None:
                self.slider.value = at
            self._show()

    def set_state(self, sync_data: dict[str, Any]) -> None:
        """The browser may say which frame it shows, and nothing else."""
        frame = sync_data.get("frame")
        if type(frame) is int and self.slider.min <= frame <= self.slider.max:
            anywidget.AnyWidget.set_state(self, {"frame": frame})

    def _show(self) -> None:
        self.value = self.frames[self.slider.value - self.slider.min]

    def _all_markup(self) -> str:
        return "".join(self.film["pieces"])  # the browser may be at another frame by now


def _is_name(name: Any) -> TypeGuard[str]:
    return isinstance(name, str) and len(name) < 100 and bool(_NAME.fullmatch(name))


def _thing(name: str) -> Thing:
    kind, *numbers = name.split()
    return Thing(kind, tuple(map(int, numbers)))


def _point(message: dict[str, Any], name: str) -> Point:
    try:
        x, y = (real_number(name, number, -1e18, 1e18) for number in message.get(name, ()))
    except (TypeError, ValueError):
        raise _garbled(message) from None
    return x, y


def _garbled(message: Any) -> InputError:
    return InputError(f"The browser sent {message!r:.60}, which is no gesture. Nothing changed.")
