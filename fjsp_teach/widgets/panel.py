"""What every widget of the course is made of."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from html import escape
from typing import Any

import ipywidgets as w
import traitlets

from fjsp_teach import record, stills
from fjsp_teach.errors import InputError, is_interrupt
from fjsp_teach.widgets.edits import EditNotice
from fjsp_teach.widgets.own import Part, run_own
from fjsp_teach.widgets.pacer import Pacer, asked_by_browser
from fjsp_teach.widgets.parts import warning
from fjsp_teach.widgets.stage import Gesture, Stage


class Panel(w.VBox):
    """Controls, a line for messages, and pictures.

    A subclass makes its parts, passes them to `arrange`, and writes `draw`. Pictures are replaced
    in place, so nothing flickers. An `InputError` becomes a message, and the last picture stays.
    So does any error in the student's functions, if the panel has some in `own`.
    """

    def __init__(self) -> None:
        super().__init__(layout=w.Layout(max_width="920px"))
        self.add_class("fjsp-panel")
        self.message = w.HTML()
        self.message.add_class("fjsp-message")
        self.own: dict[str, Part] = {}
        self.pacer = Pacer(self._attempt_interruptibly)
        self._reacting = False

    def arrange(self, controls: list[w.Widget], pictures: list[w.Widget]) -> None:
        """Messages go above the pictures. If that would shift one under the pointer, put
        `self.message` among them. A saved notebook shows those that are a Stage or HTML."""
        message = [] if self.message in pictures else [self.message]
        notice = [EditNotice(self.own.values())] if self.own else []
        self.children = [*notice, *controls, *message, *pictures, self.pacer]
        shown = [part for part in [*message, *pictures] if isinstance(part, Stage | w.HTML)]
        stills.follow(self, shown)
        if self.own:
            self._attempt(self.draw)
        else:
            self.draw()

    def draw(self) -> None:
        """Make the pictures match the controls."""
        raise NotImplementedError

    def watch(self, *controls: w.Widget, then: Callable[[], Any] | None = None) -> None:
        """When a control changes or a button is pressed, call `then`, if given, and draw."""

        def react(_: Any) -> None:
            self._redraw_after(then)

        for control in controls:
            if isinstance(control, w.Button):
                control.on_click(react)
            else:
                control.observe(react, "value")

    def _listen(self, stage: Stage, then: Callable[[Gesture], None]) -> None:
        """When a thing in the picture is clicked or dragged, call `then`, and draw."""

        def react(message: Any) -> None:
            with self.explaining():
                if gesture := stage.gesture(message):
                    self._redraw_after(lambda: then(gesture))

        stage.listener = react

    def _redraw_after(self, then: Callable[[], Any] | None) -> None:
        def react() -> None:
            if then:
                then()
            self._redraw()

        if self._reacting:  # `then` has set another control. One drawing at the end is enough.
            if then:
                then()
            return
        self.message.value, self._reacting = "", True
        try:
            self._attempt_interruptibly(react)
        finally:
            self._reacting = False

    def _redraw(self) -> None:
        self.draw()

    def _attempt(self, work: Callable[[], None]) -> None:
        with self.explaining():
            if self.own:
                run_own(work, self.own)
            else:
                work()

    def _attempt_interruptibly(self, work: Callable[[], None]) -> None:
        """In a cell an interrupt ends the cell. After a click, only the panel can tell of it."""
        try:
            self._attempt(work)
        except BaseException as error:
            if not (is_interrupt(error) and asked_by_browser()):
                raise
            self._interrupted()

    def _interrupted(self) -> None:
        self.warn("You interrupted this, so the picture may not match the settings.")

    def _record(self, name: str, work: Any) -> None:
        """Put the student's work in their record."""
        if remark := record.keep_work(name, work):
            self.warn(remark)

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.warn(str(error))

    def warn(self, text: str) -> None:
        self.message.value = warning(text)

    def __repr__(self) -> str:
        return f"{type(self).__name__}: run this cell in JupyterLab to use the controls."


class SlowPanel(Panel):
    """A panel that may take over a tenth of a second to draw. It writes `_drawing`, not `draw`."""

    def _drawing(self) -> Iterator[None]:
        """Make the pictures match the controls. At each `yield`, a newer request may take over."""
        raise NotImplementedError

    def draw(self) -> None:
        self.pacer.drop()
        for _ in self._drawing():
            pass

    def _redraw(self) -> None:
        if asked_by_browser():
            self.pacer.start(self._drawing())
        else:
            self.draw()


class Fold(w.Accordion):
    """Something folded away under a title.

    ipywidgets 7 sends `_titles` and 8 sends `titles`. Colab has 7 in the kernel and reads as 8
    does in the browser, so this sends both.
    """

    titles = traitlets.Tuple().tag(sync=True)

    def __init__(self, title: str, content: w.Widget) -> None:
        super().__init__([content], titles=(title,), selected_index=None)
        self.set_title(0, title)
        self.add_class("fjsp-fold")


class Override(w.Dropdown):
    """Opens on "automatic". That is not the value None, which ipywidgets would show as a blank."""

    def __init__(self, choices: list[tuple[str, Any]], **looks: Any) -> None:
        super().__init__(options=[("automatic", "automatic"), *choices], **looks)

    def chosen(self) -> Any:
        return self.value if self.index else None

    def forget(self) -> None:
        self.index = 0


def row(*parts: w.Widget) -> w.Box:
    """Side by side, wrapping on a narrow screen."""
    return w.Box(parts, layout=w.Layout(flex_flow="row wrap", align_items="center"))


def labelled(description: str, width: str = "auto") -> dict[str, Any]:
    """Arguments for a control whose label must not be clipped."""
    if w.__version__.startswith("7."):  # where a label is HTML, and <lambda> would vanish
        description = escape(description, quote=False)
    style, layout = (
        {"description_width": "initial"},
        w.Layout(width=width, margin="2px 12px 2px 2px"),
    )
    return {"description": description, "style": style, "layout": layout}


def button(description: str, icon: str = "") -> w.Button:
    return w.Button(description=description, icon=icon, layout=w.Layout(width="auto"))
