"""A question whose result is shown only once the student has committed to an answer."""

import json
from collections.abc import Mapping
from html import escape
from typing import Any

from IPython.display import display

from fjsp_teach import record
from fjsp_teach.errors import InputError, real_number
from fjsp_teach.widgets import answer_form
from fjsp_teach.widgets.held_back import held_back
from fjsp_teach.widgets.panel import Panel, button, row
from fjsp_teach.widgets.parts import words
from fjsp_teach.widgets.stage import Gesture, Stage


class Prediction(Panel):
    """Use it in a `with` statement: what the block shows is held back until the student commits.

    `choices` maps each choice to whether it came true. Without them the student types a number,
    which is near enough if it is `within` so much of the `answer`: a tenth of it, unless you say.
    `guess` is what was committed. The learner's record keeps it.
    """

    def __init__(
        self,
        question: str,
        choices: Mapping[str, Any] | None = None,
        *,
        answer: float | None = None,
        within: float | None = None,
        unit: str = "",
    ) -> None:
        super().__init__()
        if choices is not None and (answer is not None or not isinstance(choices, Mapping)):
            raise InputError(
                "Give a number as answer=, or choices as {'Yes': a < b, 'No': a >= b}."
            )
        self.choices = list(choices or ())
        for text in question, unit, *self.choices:
            if not isinstance(text, str):
                raise InputError(f"A prediction's words must be text, not {text!r:.60}.")
        self.question, self.unit = question, unit
        self._answer: Any
        self._within = 0.0
        if choices is None:
            self._answer = real_number("Without choices, the answer", answer)
            tenth = abs(self._answer) / 10
            self._within = tenth if within is None else real_number("within", within, 0)
        else:
            self._answer = _true_choice(choices)
        self._result: list[str] = []
        # With another answer it is another experiment, and its result must not be given away.
        self._work = record.work_name("prediction", question, self.choices, self._the_answer())
        self.guess = self._recalled()
        self.card, self.again = Stage(), button("Predict again", "undo")
        self._listen(self.card, self._commit)
        self.watch(self.again, then=self._forget)
        self.arrange([], [self.card, self.message, row(self.again)])

    def _recalled(self) -> str | float | None:
        guess = record.recall(self._work)
        fits = guess in self.choices if self.choices else isinstance(guess, int | float)
        return guess if fits else None

    def __enter__(self) -> "Prediction":
        self._holding = held_back(self._result)
        self._holding.__enter__()
        return self

    def __exit__(self, *error: Any) -> None:
        self._holding.__exit__(*error)
        if error[0] is None:
            self.draw()  # a prediction that was committed earlier now has its result
            display(self)

    def _commit(self, form: Gesture) -> None:
        if self.choices:
            self.guess = answer_form.read_choice(form.text, self.choices)
        else:
            self.guess = answer_form.read_number(form.text, self.unit)
        self._record(self._work, self.guess)

    def _forget(self) -> None:
        self.guess = None
        self._record(self._work, None)

    def draw(self) -> None:
        self.again.layout.display = "none" if self.guess is None else None
        if self.guess is not None:
            body = self._verdict(self.guess) + "".join(self._result)
        elif self.choices:
            body = answer_form.form(answer_form.choice_fields(self.choices), "Commit")
        else:
            body = answer_form.form(answer_form.text_field("Your number", self.unit), "Commit")
        question = words(self.question, "Predict:")
        self.card.value = f'<div class="fjsp-question" aria-live="polite">{question}{body}</div>'

    def _verdict(self, guess: str | float) -> str:
        near = guess == self._answer if self.choices else abs(guess - self._answer) <= self._within
        yours = f"You predicted: {answer_form.said(guess, self.unit)}."
        return words(yours, ("✓ " if near else "") + self._the_answer())

    def _the_answer(self) -> str:
        return f"The answer: {answer_form.said(self._answer, self.unit, digits=3)}."

    def _folded(self) -> str:
        """For a page with no kernel: the question, and its result in a closed fold.

        The fold also holds what the course's website needs to ask the question again.
        """
        facts = {
            "question": self.question,
            "choices": self.choices,
            "unit": self.unit,
            "answer": self._answer,
            "within": self._within,
        }
        choices = "".join(f"<li>{escape(choice)}</li>" for choice in self.choices)
        return (
            '<div class="fjsp-stored-prediction"'
            ' style="border-left:4px solid #0072b2;padding:2px 10px">'
            + words(self.question, "Predict:")
            + (f"<ul>{choices}</ul>" if choices else "")
            + "<details><summary>Run this cell to commit. Or write your prediction down, and then"
            " open this.</summary>"
            + words("", self._the_answer())
            + f'<div data-prediction="{escape(json.dumps(facts))}">{"".join(self._result)}</div>'
            + "</details></div>"
        )

    def __repr__(self) -> str:
        return f"Predict: {self.question} Run this cell in JupyterLab to commit to an answer."


def _true_choice(choices: Mapping[str, Any]) -> str:
    true = [choice for choice, came_true in choices.items() if came_true]
    if len(true) != 1:
        raise InputError(f"Exactly one choice must come true, and {len(true)} did.")
    return true[0]
