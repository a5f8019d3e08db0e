"""A question whose result is shown only once the student has committed to an answer."""

import base64
import math
import re
from collections.abc import Sequence
from html import escape
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from fjsp_teach.errors import InputError, one_of, real_number
from fjsp_teach.plots.figures import png
from fjsp_teach.shop.instance import as_list
from fjsp_teach.widgets.panel import Panel
from fjsp_teach.widgets.parts import words
from fjsp_teach.widgets.stage import Gesture, Stage, marks


class Prediction(Panel):
    """Ask for one of `choices`, or without them for a number. `guess` is what was committed.

    Only then does the browser get the `answer`, the `explanation` and the `result`: a figure, or
    anything else that a notebook shows as HTML or text. A number is near enough if it is `within`
    so much of the answer, which is a tenth of the answer unless you say.
    """

    def __init__(
        self,
        question: str,
        choices: Sequence[str] | None = None,
        *,
        answer: str | float,
        explanation: str = "",
        result: Any = None,
        within: float | None = None,
        unit: str = "",
    ) -> None:
        super().__init__()
        self.choices = [] if choices is None else as_list("choices", choices)
        for text in question, explanation, unit, *self.choices:
            if not isinstance(text, str):
                raise InputError(f"A prediction's words must be text, not {text!r:.60}.")
        self.question, self.unit = question, f" {unit}".rstrip()
        self.guess: str | float | None = None
        self._answer: Any
        if choices is None:
            self._answer = real_number("Without choices, the answer", answer)
            tenth = abs(self._answer) / 10
            self._within = tenth if within is None else real_number("within", within, 0)
        else:
            self._answer = one_of("answer", answer, self.choices)
        self._outcome = _as_html(result) + (words(explanation) if explanation else "")
        self.card = Stage()
        self._listen(self.card, self._commit)
        self.arrange([], [self.card, self.message])

    def _commit(self, form: Gesture) -> None:
        if not self.choices:
            self.guess = _number(form.text, self.unit)
        elif form.text in map(str, range(len(self.choices))):
            self.guess = self.choices[int(form.text)]
        else:
            raise InputError("Choose one of the answers first.")

    def draw(self) -> None:
        body = self._form() if self.guess is None else self._verdict(self.guess) + self._outcome
        question = words(self.question, "Predict:")
        self.card.value = f'<div class="fjsp-prediction" aria-live="polite">{question}{body}</div>'

    def _form(self) -> str:
        fields = [
            f'<label><input type="radio" name="text" value="{number}"> {escape(choice)}</label>'
            for number, choice in enumerate(self.choices)
        ]
        typed = '<input type="text" name="text" inputmode="decimal" autocomplete="off">'
        fields = fields or [f"<label>Your number: {typed}{escape(self.unit)}</label>"]
        return f"<form{marks('submit', 'form')}>{''.join(fields)}<button>Commit</button></form>"

    def _verdict(self, guess: str | float) -> str:
        if isinstance(guess, str):
            if guess == self._answer:
                return words("", f"✓ As you predicted: {guess}.")
            return words(f"You predicted: {guess}.", f"The answer: {self._answer}.")
        near = abs(guess - self._answer) <= self._within
        heading = f"{'✓ ' if near else ''}The answer is {self._answer:.6g}{self.unit}."
        return words(f"You predicted {guess:.6g}{self.unit}.", heading)

    def __repr__(self) -> str:
        return f"Predict: {self.question} Run this cell in JupyterLab to commit to an answer."


def _number(text: str, unit: str) -> float:
    typed = text.strip().removesuffix(unit.strip()).strip().replace("−", "-")
    if re.fullmatch(r"-?\d+,\d\d?", typed):  # 1,500 could be either of two numbers, but not 1,5
        typed = typed.replace(",", ".")
    try:
        if math.isfinite(float(typed)):
            return float(typed)
    except ValueError:
        pass
    raise InputError(f"Type one number, such as 12.5 or 1500, not {text!r:.40}.")


def _as_html(result: Any) -> str:
    figure = result.figure if isinstance(result, Axes) else result
    if isinstance(figure, Figure):
        from matplotlib import pyplot

        data = base64.b64encode(png(figure)).decode()
        pyplot.close(figure)  # or the notebook would show it at the end of the cell
        return f'<img alt="The result, as a chart" src="data:image/png;base64,{data}">'
    if hasattr(result, "_repr_html_"):
        return f'<div class="jp-RenderedHTMLCommon">{result._repr_html_()}</div>'
    return "" if result is None else f"<pre>{escape(str(result))}</pre>"
