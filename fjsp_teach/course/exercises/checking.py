"""Running a check, and telling the learner how it went."""

import io
import sys
from contextlib import redirect_stdout
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

from fjsp_teach.course.loading import checks_of, lesson_folder
from fjsp_teach.errors import InputError, NotInstalledError, is_interrupt, one_of
from fjsp_teach.feedback.watchdog import chosen_limit, within_limits
from fjsp_teach.feedback.wrong import Wrong, interrupted, wrong_form
from fjsp_teach.record import note_pass

MOST_PRINTED = 10_000  # characters. A print in an endless loop would freeze the browser.


@dataclass(frozen=True, repr=False)
class Feedback:
    exercise: str
    status: str  # right, wrong, unanswered or skipped
    text: str
    case: str = ""
    picture: str = ""  # HTML or SVG that the check made

    def __repr__(self) -> str:
        return f"{self._heading} {self.text}\n{self.case}".strip()

    def _repr_html_(self) -> str:
        colour = {"right": "#009E73", "wrong": "#D55E00"}.get(self.status, "#999999")
        case = f'<pre style="margin:6px 0">{escape(self.case)}</pre>' if self.case else ""
        return (
            '<div class="mathjax_ignore tex2jax_ignore"'
            f' style="border-left:4px solid {colour};padding:4px 10px">'
            f"<b>{self._heading}</b> {escape(self.text)}{case}{self.picture}</div>"
        )

    @property
    def _heading(self) -> str:
        headings = {"right": "✓ Right.", "wrong": "✗ Not yet.", "unanswered": "Your turn."}
        return headings.get(self.status, "Skipped.")


def check(exercise: str, answer: Any) -> Feedback:
    """Judge an answer, as in `check("02-rank", my_rank)`. A wrong answer raises no error."""
    if not isinstance(exercise, str):
        raise InputError('Give the exercise\'s name first, as in check("02-rank", my_rank).')
    lesson_folder(exercise[:2])  # or it says that there is no such lesson
    checks = checks_of(exercise[:2])
    judge = checks[one_of("exercise", exercise, checks)]
    limit = chosen_limit()
    try:
        if answer is ...:
            raise NotImplementedError
        with redirect_stdout(_Rationed(sys.stdout)):
            praise = within_limits(lambda: judge(answer), answer, limit)
        return Feedback(exercise, "right", praise, note_pass(exercise))
    except NotImplementedError:
        return Feedback(exercise, "unanswered", "Write your answer above, and run the cell again.")
    except NotInstalledError:  # the check's own need. An answer's errors arrive as Wrong
        return Feedback(exercise, "skipped", "This needs OR-Tools. Compare with the answer below.")
    except Wrong as raised:
        wrong = raised
    except (KeyboardInterrupt, Exception) as error:
        wrong = interrupted(answer, error) if is_interrupt(error) else wrong_form(answer, error)
    return Feedback(exercise, "wrong", wrong.text, wrong.detail, wrong.picture)


def lesson_file(lesson: str, name: str) -> Path:
    """A file in a lesson's own folder, as in `ft.load(lesson_file("15", "shop.csv"))`."""
    path = lesson_folder(str(lesson).zfill(2)) / name
    if not path.is_file():
        raise InputError(f"There is no file {name!r} in {path.parent}.")
    return path


class _Rationed(io.StringIO):
    """Passes on what is printed, up to MOST_PRINTED characters."""

    def __init__(self, screen: Any) -> None:
        super().__init__()
        self._screen, self._left = screen, MOST_PRINTED

    def write(self, text: str) -> int:
        if self._left > 0:
            self._screen.write(text[: self._left])
            self._left -= len(text)
            if self._left <= 0:
                self._screen.write("\n... and more, which is not shown.\n")
        return len(text)
