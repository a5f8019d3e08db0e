"""What is wrong with an answer, in words that point at the student's code and never at ours."""

import builtins
from collections.abc import Sequence
from traceback import FrameSummary
from typing import Any

from fjsp_teach.paths import own_frames


class Wrong(BaseException):
    """`kind` names the mistake and gives no case away, so a hidden test may say it.

    Lessons and visible tests also show `detail`, and `picture`, which is HTML or SVG. This is not
    an Exception, so that an answer's own `except Exception` cannot swallow it.
    """

    def __init__(self, kind: str, detail: str = "", picture: str = "") -> None:
        super().__init__(f"{kind} {detail}".strip())
        self.kind, self.detail, self.picture = kind, detail, picture
        self.text = kind  # what is said in place of `kind` where a case may be shown
        self.cause = kind  # the same for two failures that are one mistake


class Broken(Wrong):
    """The answer gave no result that could be judged, so advice about the topic would mislead."""


class Crashed(Broken):
    """The answer raised `error`, whose message may hold a case. So may a name of its own."""

    def __init__(self, answer: Any, error: BaseException, case: str = "") -> None:
        name, line = type(error).__name__, own_line(answer, error)
        usual = next(k for k in type(error).__mro__ if vars(builtins).get(k.__name__) is k)
        super().__init__(f"Your code raised {usual.__name__}.", lines(case, line))
        self.text = f"{name_of(answer)} raised {name}: {error}"
        self.error, self.line, self.cause = error, line, f"{name} {line}"


class Misshapen(Broken):
    """The result is missing, or has the wrong type or shape."""


class Stopped(Broken):
    """The answer ran into a limit. `frames` are the student's lines that were running then."""

    def __init__(self, kind: str, detail: str = "", frames: Sequence[FrameSummary] = ()) -> None:
        super().__init__(kind, detail)
        self.cause = "stopped"  # whichever line of its loop it was on
        self.frames = frames


def returned_nothing(answer: Any, case: str = "") -> Wrong:
    wrong = Misshapen("Your function returned nothing. Is a return statement missing?", case)
    wrong.text = wrong.kind.replace("Your function", name_of(answer))
    return wrong


def wrong_form(answer: Any, error: BaseException) -> Wrong:
    """For an error on the way to a verdict: the result had an unforeseen type or shape."""
    text = "The answer does not have the form that the task describes."
    return Misshapen(text, lines(f"{type(error).__name__}: {error}", own_line(answer, error)))


def interrupted(answer: Any, error: BaseException) -> Wrong:
    where = own_line(answer, error)
    if not where:
        return Wrong("You interrupted the check. Run the cell again to finish it.")
    return Wrong("You interrupted your code. If it would not end, look for an endless loop.", where)


def own_line(answer: Any, error: BaseException) -> str:
    """The last line of the student's own code on the way to an error, if there is one."""
    frames = own_frames(error)
    file = getattr(getattr(answer, "__code__", None), "co_filename", None)
    if file:
        frames = [frame for frame in frames if frame.filename == file]
    if not frames:
        return ""
    last = frames[-1]
    return f"in the line: {last.line}  (line {last.lineno})" if last.line else ""


def name_of(answer: Any) -> str:
    """`answer` is a function, or the name by which a widget knows it."""
    if isinstance(answer, str):
        return answer
    name = getattr(answer, "__name__", "")
    return name if name.isidentifier() else "Your function"


def lines(*parts: str) -> str:
    return "\n".join(part for part in parts if part)
