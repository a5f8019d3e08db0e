"""The self-test that ends each lesson."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fjsp_teach import record
from fjsp_teach.course.quizzes.question import Maker, Question
from fjsp_teach.widgets import answer_form
from fjsp_teach.widgets.panel import Panel, button, row
from fjsp_teach.widgets.parts import words
from fjsp_teach.widgets.stage import Gesture, Stage


class SelfTest(Panel):
    """Asks each kind of question until it is answered rightly, with a new case at every try.

    The learner's record has the place that they have reached, and in the end a pass for `name`.
    """

    def __init__(self, name: str, makers: Sequence[Maker], seed: int | None) -> None:
        super().__init__()
        self._name, self._makers, self._seed = name, makers, seed
        self._work = record.work_name(name, seed)
        self.given: float | list[int] | str | None = None
        self._forms = 0
        try:
            self._resume(record.recall(self._work))
        except (LookupError, TypeError, ValueError, OverflowError):  # no place is kept
            self._begin()
        self.card, self.again = Stage(), button("Start again", "undo")
        self._listen(self.card, self._submit)
        self.watch(self.again, then=self._start_again)
        self.arrange([], [self.card, self.message, row(self.again)])

    def _begin(self) -> None:
        self._rng = np.random.default_rng(self._seed)
        self._ask(0)

    def _ask(self, number: int) -> None:
        self._state = self._rng.bit_generator.state  # from which this case can be made again
        self.question: Question = self._makers[number](self._rng)
        self.number, self.given, self._typed = number, None, ""

    def _resume(self, place: Any) -> None:
        self._rng = np.random.default_rng()
        self._rng.bit_generator.state = place["random"]
        self._ask(range(len(self._makers))[place["question"]])
        if place["typed"]:
            self._answer(str(place["typed"]))

    def _keep_place(self) -> None:
        place = {"question": self.number, "random": self._state, "typed": self._typed}
        self._record(self._work, place)

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """A case that has been shown is kept, because the learner may be working on it."""
        self._keep_place()
        return super()._repr_mimebundle_(**options)

    @property
    def right(self) -> bool:
        return self.given is not None and self.question.accepts(self.given)

    @property
    def passed(self) -> bool:
        return self.right and self.number == len(self._makers) - 1

    def _answer(self, text: str) -> None:
        self.given, self._typed = _read(text, self.question), text

    def _submit(self, form: Gesture) -> None:
        if self.given is None:
            self._answer(form.text)
            if self.passed and (remark := record.note_pass(self._name)):
                self.warn(remark)
        elif self.right:
            self._new_case((self.number + 1) % len(self._makers))
        else:
            self._new_case(self.number)
        self._forms += 1
        self._keep_place()

    def _new_case(self, number: int) -> None:
        old = self.question
        while (self.question.text, self.question.why) == (old.text, old.why):
            self._ask(number)

    def _start_again(self) -> None:
        self._begin()
        self._forms += 1
        self._keep_place()

    def draw(self) -> None:
        question = self.question
        body = words(question.text, f"Question {self.number + 1} of {len(self._makers)}.")
        if self.given is None:
            body += question.case + answer_form.form(_fields(question), "Check", self._forms)
        else:
            body += self._marked(self.given)
        self.again.layout.display = None if self.number else "none"
        self.card.value = f'<div class="fjsp-question" aria-live="polite">{body}</div>'

    def _marked(self, given: float | list[int] | str) -> str:
        question = self.question
        answer = answer_form.said(question.answer, question.unit, digits=4)
        if self.right:
            verdict, action = f"✓ Right: {answer}.", "Next question"
        else:
            yours = answer_form.said(given, question.unit)
            verdict = f"✗ You said {yours}, and the answer is {answer}."
            action = "Try a new case"
        case = "" if question.case.startswith("<svg") else question.case
        shown = case + question.picture + words(question.why, verdict)
        if self.passed:
            shown += words("", "✓ You have passed this self-test.")
            action = "Practise with new cases"
        return shown + answer_form.form("", action, self._forms)

    def __repr__(self) -> str:
        return "Self-test: run this cell in JupyterLab to answer its questions."


def _fields(question: Question) -> str:
    if question.choices:
        return answer_form.choice_fields(question.choices)
    if isinstance(question.answer, list):
        return answer_form.text_field(f"Your {len(question.answer)} numbers")
    return answer_form.text_field("Your number", question.unit)


def _read(text: str, question: Question) -> float | list[int] | str:
    if question.choices:
        return answer_form.read_choice(text, question.choices)
    if isinstance(question.answer, list):
        return answer_form.read_whole_numbers(text, len(question.answer))
    return answer_form.read_number(text, question.unit)
