"""An answer under test: each call of it is watched, limited, and explained if it goes wrong."""

import contextlib
import io
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from fjsp_teach.course.marking.cases import Case
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.guard import Guard, call_watched
from fjsp_teach.course.marking.judges import Judge
from fjsp_teach.course.marking.telling import with_case
from fjsp_teach.feedback.calling import fresh, running
from fjsp_teach.feedback.watchdog import within_limits
from fjsp_teach.feedback.wrong import (
    Misshapen,
    Wrong,
    interrupted,
    lines,
    returned_nothing,
    wrong_form,
)


class Refused(Wrong):
    """There is no answer yet, or the library does its work. No other case is worth trying."""


class Attempt:
    def __init__(
        self,
        function: Callable[..., Any],
        *,
        hidden: bool,
        form: Form | None = None,
        ban: Sequence[str] = (),
        allow: Sequence[str] = (),
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.function, self.guard = function, Guard(ban, allow)
        self._hidden, self._form, self._clock = hidden, form, clock
        self.result: Any = ...  # of the last call, if it gave one

    def fault(self, judge: Judge, case: Case, seconds: float) -> Wrong | None:
        """What `judge(function, *case.values())` finds wrong, if anything."""
        wrong: Wrong | None = None
        printed = io.StringIO()
        work = partial(judge, self._call, *fresh(tuple(case.values())))
        self.result = ...
        try:
            with contextlib.redirect_stdout(printed):  # or a debugging print comes out 100 times
                within_limits(work, self.function, seconds, self._clock)
        except Wrong as raised:
            wrong = raised
        except KeyboardInterrupt as interrupt:
            self._explain_interrupt(interrupt, case)
            raise
        except (TypeError, ValueError, LookupError, AttributeError, ArithmeticError) as error:
            wrong = wrong_form(self.function, error)
            if self.result is None:
                wrong = returned_nothing(self.function)
        if self.guard.borrowed:
            return Refused(
                f"Your code calls {self.guard.borrowed}, which this task does not allow."
                " It earns nothing until it does that work itself."
            )
        if wrong and printed.tell():
            printed.seek(0)
            wrong.detail = lines(wrong.detail, "Your code printed:", printed.read(1000))
        return wrong

    def _call(self, *arguments: Any) -> Any:
        try:
            with running(self.function):
                result = call_watched(self.guard, self.function, *arguments)
        except NotImplementedError:
            raise Refused("This task has no answer yet.") from None
        self.result = result
        if self._form and not self._form.fits(result):
            what = "None" if result is None else "a result of the wrong form"
            kind = f"Your code returned {what}. It must return {self._form.text}."
            raise Misshapen(kind, "" if result is None else f"It returned {_as_typed(result)}")
        return result

    def _explain_interrupt(self, interrupt: KeyboardInterrupt, case: Case) -> None:
        """It is most likely an endless loop, so the case and the line are the best clues."""
        if not self._hidden:
            print(with_case("Stopped while working on this case:", case))
        wrong = interrupted(self.function, interrupt)
        vars(interrupt)["_render_traceback_"] = lambda: [wrong.text, wrong.detail]  # for IPython


def _as_typed(result: Any) -> str:
    text = repr(result)
    return text if len(text) <= 300 else f"{text[:300]} ..."
