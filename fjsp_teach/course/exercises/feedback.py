"""Running a check, and telling the learner how it went."""

import copy
import importlib
import pkgutil
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

from fjsp_teach.errors import one_of


class Mistake(Exception):
    """Raised by a check: what is wrong, the smallest case that shows it, and perhaps a picture."""

    def __init__(self, what: str, case: str = "", picture: str = "") -> None:
        super().__init__(what)
        self.what, self.case, self.picture = what, case, picture


@dataclass(frozen=True, repr=False)
class Feedback:
    exercise: str
    status: str  # right, wrong or unanswered
    text: str
    case: str = ""
    picture: str = ""  # HTML or SVG that the check made

    def __repr__(self) -> str:
        return f"{self._heading} {self.text}\n{self.case}".strip()

    def _repr_html_(self) -> str:
        colour = {"right": "#009E73", "wrong": "#D55E00", "unanswered": "#999999"}[self.status]
        case = f'<pre style="margin:6px 0">{escape(self.case)}</pre>' if self.case else ""
        return (
            '<div class="mathjax_ignore tex2jax_ignore"'
            f' style="border-left:4px solid {colour};padding:4px 10px">'
            f"<b>{self._heading}</b> {escape(self.text)}{case}{self.picture}</div>"
        )

    @property
    def _heading(self) -> str:
        headings = {"right": "✓ Right.", "wrong": "✗ Not yet.", "unanswered": "Your turn."}
        return headings[self.status]


def check(exercise: str, answer: Any) -> Feedback:
    """Judge an answer, as in `check("02-repair", my_repair)`. A wrong answer raises no error."""
    lessons = [module.name for module in pkgutil.iter_modules([str(Path(__file__).parent)])]
    numbers = [name.removeprefix("lesson") for name in lessons if name.startswith("lesson")]
    number = one_of("lesson", str(exercise)[:2], numbers)
    checks = importlib.import_module(f"{__package__}.lesson{number}").CHECKS
    judge = checks[one_of("exercise", exercise, checks)]
    try:
        if answer is ...:
            raise NotImplementedError
        return Feedback(exercise, "right", judge(answer))
    except NotImplementedError:
        return Feedback(exercise, "unanswered", "Write your answer above, and run the cell again.")
    except Mistake as mistake:
        return Feedback(exercise, "wrong", mistake.what, mistake.case, mistake.picture)
    except Exception as error:  # the answer has a type or shape that the check did not foresee
        text = "The answer does not have the form that the task describes."
        return Feedback(exercise, "wrong", text, f"{type(error).__name__}: {error}")


def call(function: Callable[..., Any], *arguments: Any, case: str = "") -> Any:
    """Call a learner's function on copies of the arguments. A crash becomes a `Mistake`."""
    require_function(function)
    name = getattr(function, "__name__", "your function")
    case = case or f"{name}({', '.join(map(repr, arguments))})"
    try:
        result = function(*copy.deepcopy(arguments))
    except (NotImplementedError, Mistake):
        raise
    except Exception as error:
        where = "\n".join(filter(None, [case, own_line(function, error)]))
        raise Mistake(f"{name} raised {type(error).__name__}: {error}", where) from error
    if result is ...:
        raise NotImplementedError
    if result is None:
        raise Mistake(f"{name} returned nothing. Is a return statement missing?", case)
    return result


def require_function(answer: Any) -> None:
    if not callable(answer):
        raise Mistake("Give check the function itself: its name, with no brackets after it.")


def own_line(function: Callable[..., Any], error: Exception) -> str:
    """The last line of the learner's own code on the way to an error, if there is one."""
    file = getattr(getattr(function, "__code__", None), "co_filename", None)
    own = [f.line for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
    return f"in the line: {own[-1]}" if own and own[-1] else ""
