"""One test cell: its parts, the points that they earn, and what the student is told."""

import contextlib
import io
import textwrap
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from fjsp_teach.course.feedback.calling import fresh, running
from fjsp_teach.course.feedback.limits import SECONDS, chosen_limit, within_limits
from fjsp_teach.course.feedback.wrong import (
    Stopped,
    Wrong,
    interrupted,
    lines,
    returned_nothing,
    wrong_form,
)
from fjsp_teach.course.marking.cases import Case, Dice, shrink, size
from fjsp_teach.course.marking.guard import Guard, call_watched
from fjsp_teach.course.marking.judges import Judge, equals, show


class Marker:
    """Marks one function, part by part. The cell ends with `marker.earned`.

    Giving a `seed` makes the test a hidden one, which names mistakes but never shows a case.
    `ban` and `allow` adjust which parts of the library the function may call.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        seed: int | None = None,
        *,
        ban: Sequence[str] = (),
        allow: Sequence[str] = (),
    ) -> None:
        self._function, self._seed, self._guard = function, seed, Guard(ban, allow)
        self._points = 0.0
        self._failed = self._returned_nothing = False
        self.stopped = False  # no answer yet, a borrowed one or an endless one: the rest is skipped

    @property
    def earned(self) -> float:
        return 0.0 if self._guard.borrowed else float(self._points)

    def part(
        self,
        points: float,
        title: str,
        cases: Callable[[Dice], Case] | Sequence[Case],
        judge: Judge,
        advice: str = "",
        *,
        count: int = 40,
        seconds: float = SECONDS,
    ) -> None:
        """Give `points` if `judge(function, *case.values())` accepts every case.

        `cases` is a list, smallest first, or a function that makes one case and is used `count`
        times. `advice` is for a student who fails, and must give no case away. A call that
        lasts longer than `seconds` is stopped.
        """
        if self.stopped:
            return
        fault = partial(self._fault, judge, seconds=chosen_limit(seconds))
        if callable(cases):
            dice = [Dice(f"{self._seed} {title} {number}") for number in range(count)]
            made = sorted(((cases(d), d) for d in dice), key=lambda pair: size(pair[1]))
        else:
            made = [(case, Dice()) for case in cases]
        for case, thrown in made:
            if wrong := fault(case):
                if callable(cases) and self._seed is None and not (self._failed or self.stopped):
                    case, wrong = self._smallest(cases, thrown, fault, (case, wrong))
                self._report(points, title, case, wrong, advice)
                return
        self._points += points
        if self._seed is None:
            print(f"passed  {_heading(title, points, points)}")

    def examples(
        self,
        points: float,
        title: str,
        names: str,
        rows: Sequence[Sequence[Any]],
        advice: str = "",
        view: Callable[[Any], Any] = lambda result: result,
    ) -> None:
        """A part whose rows hold the arguments that `names` lists, and then the right result."""

        def judge(function: Callable[..., Any], *case: Any) -> None:
            equals(lambda *_: case[-1], view)(function, *case[:-1])

        cases = [dict(zip([*names.split(), "_result"], row, strict=True)) for row in rows]
        self.part(points, title, cases, judge, advice)

    def say(self, text: str) -> None:
        """Tell the student something, in a hidden test too."""
        if not self.stopped:
            print(text if self._seed is None else f"Feedback: {text}")

    def _smallest(
        self,
        cases: Callable[[Dice], Case],
        thrown: Dice,
        fault: Callable[[Case], Wrong | None],
        failure: tuple[Case, Wrong],
    ) -> tuple[Case, Wrong]:
        """The smallest failure within reach of this one."""
        failures = [failure]

        def fails(case: Case) -> bool:
            wrong = None if self.stopped else fault(case)
            if wrong:
                failures.append((case, wrong))
            return wrong is not None

        shrink(cases, thrown, fails)
        return failures[-1]

    def _call(self, *arguments: Any) -> Any:
        try:
            with running(self._function):
                result = call_watched(self._guard, self._function, *arguments)
        except NotImplementedError:
            self.stopped = True
            raise Wrong("This task has no answer yet.") from None
        self._returned_nothing = result is None
        return result

    def _fault(self, judge: Judge, case: Case, seconds: float) -> Wrong | None:
        wrong: Wrong | None = None
        printed = io.StringIO()
        work = partial(judge, self._call, *fresh(tuple(case.values())))
        self._returned_nothing = False
        try:
            with contextlib.redirect_stdout(printed):  # or a debugging print comes out 100 times
                within_limits(work, self._function, seconds)
        except Stopped as raised:  # as under the grader, where the whole cell would earn nothing
            wrong, self.stopped, self._points = raised, True, 0
        except Wrong as raised:
            wrong = raised
        except KeyboardInterrupt as interrupt:
            self._explain_interrupt(interrupt, case)
            raise
        except (TypeError, ValueError, LookupError, AttributeError, ArithmeticError) as error:
            wrong = wrong_form(self._function, error)
            if self._returned_nothing:
                wrong = returned_nothing(self._function)
        if self._guard.borrowed:
            self.stopped = True
            return Wrong(
                f"Your code calls {self._guard.borrowed}, which this task does not allow."
                " It earns nothing until it does that work itself."
            )
        if wrong and printed.tell():
            printed.seek(0)
            wrong.detail = lines(wrong.detail, "Your code printed:", printed.read(1000))
        return wrong

    def _explain_interrupt(self, interrupt: KeyboardInterrupt, case: Case) -> None:
        """It is most likely an endless loop, so the case and the line are the best clues."""
        if self._seed is None and _given(case):
            print("Stopped while working on this case:", *_given(case), sep="\n")
        wrong = interrupted(self._function, interrupt)
        vars(interrupt)["_render_traceback_"] = lambda: [wrong.text, wrong.detail]  # for IPython

    def _report(self, points: float, title: str, case: Case, wrong: Wrong, advice: str) -> None:
        if self.stopped and not isinstance(wrong, Stopped):
            print(wrong.kind if self._seed is None else f"Feedback: {wrong.kind}")
            return
        if self.stopped:
            advice = ""
        elif advice and self._failed:
            advice = f"The cause may be the same as above. If not: {advice}"
        if self._seed is not None:
            print(f"Feedback: {_heading(title, 0, points)}. {wrong.kind} {advice}".rstrip())
        else:
            print(f"FAILED  {_heading(title, 0, points)}")
            if self._failed and not self.stopped:  # one case at a time is enough to work on
                print(textwrap.indent(lines(wrong.kind, advice), " " * 8))
            else:
                _show_in_full(wrong, case, advice)
        self._failed = True


def _show_in_full(wrong: Wrong, case: Case, advice: str) -> None:
    given = _given(case)
    heading = "The smallest failing case found:" if given else ""
    print(textwrap.indent(lines(wrong.text, heading, *given, wrong.detail, advice), " " * 8))
    if wrong.picture:
        from IPython.display import HTML, display

        display(HTML(wrong.picture))


def _given(case: Case) -> list[str]:
    return [f"    {name} = {show(value)}" for name, value in case.items() if name[0] != "_"]


def _heading(title: str, earned: float, points: float) -> str:
    return f"{title}: {earned:g} of {points:g}" if points else title
