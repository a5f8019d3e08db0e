"""One test cell: its parts, the points that they earn, and what the student is told."""

import contextlib
import io
import textwrap
import traceback
from collections.abc import Callable, Sequence
from typing import Any

from fjsp_teach.course.marking.cases import Case, Dice, shrink, size
from fjsp_teach.course.marking.guard import Guard, call_watched
from fjsp_teach.course.marking.judges import Judge, Wrong, equals, fresh, show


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
        self._failed = False
        self.stopped = False  # no answer yet, or a borrowed one: further parts are skipped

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
    ) -> None:
        """Give `points` if `judge(function, *case.values())` accepts every case.

        `cases` is a list, smallest first, or a function that makes one case and is used `count`
        times. `advice` is for a student who fails, and must give no case away.
        """
        if self.stopped:
            return
        if callable(cases):
            dice = [Dice(f"{self._seed} {title} {number}") for number in range(count)]
            made = sorted(((cases(d), d) for d in dice), key=lambda pair: size(pair[1]))
        else:
            made = [(case, Dice()) for case in cases]
        for case, thrown in made:
            if wrong := self._fault(judge, case):
                if callable(cases) and self._seed is None and not (self._failed or self.stopped):
                    case = shrink(cases, thrown, lambda case: self._fault(judge, case))
                    wrong = self._fault(judge, case) or wrong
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

    def _call(self, *arguments: Any) -> Any:
        try:
            return call_watched(self._guard, self._function, *arguments)
        except NotImplementedError:
            self.stopped = True
            raise Wrong("This task has no answer yet.") from None
        except Exception as error:
            file = getattr(getattr(self._function, "__code__", None), "co_filename", "")
            frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == file]
            where = f"\nLine {frames[-1].lineno}: {frames[-1].line}" if frames else ""
            raise Wrong(f"Your code raised {type(error).__name__}.", f"{error}{where}") from None

    def _fault(self, judge: Judge, case: Case) -> Wrong | None:
        wrong, printed = None, io.StringIO()
        try:
            with contextlib.redirect_stdout(printed):  # or a debugging print comes out 100 times
                judge(self._call, *fresh(tuple(case.values())))
        except Wrong as raised:
            wrong = raised
        except KeyboardInterrupt:  # most likely an endless loop, and the case is the best clue
            if self._seed is None and (given := _given(case)):
                print("Stopped while working on this case:", *given, sep="\n")
            raise
        except (TypeError, ValueError, LookupError, AttributeError, ArithmeticError) as error:
            wrong = Wrong("The result does not have the form that the task asks for.", str(error))
        if self._guard.borrowed:
            self.stopped = True
            return Wrong(
                f"Your code calls {self._guard.borrowed}, which this task does not allow."
                " It earns nothing until it does that work itself."
            )
        if wrong and printed.getvalue():
            wrong.detail += f"\nYour code printed:\n{printed.getvalue()[:1000]}"
        return wrong

    def _report(self, points: float, title: str, case: Case, wrong: Wrong, advice: str) -> None:
        if self.stopped:
            print(wrong.kind if self._seed is None else f"Feedback: {wrong.kind}")
            return
        if advice and self._failed:
            advice = f"The cause may be the same as above. If not: {advice}"
        if self._seed is not None:
            print(f"Feedback: {_heading(title, 0, points)}. {wrong.kind} {advice}".rstrip())
        else:
            lines = [wrong.kind]
            if not self._failed:  # one case at a time is enough to work on
                given = _given(case)
                lines += ["The smallest failing case found:", *given] if given else []
                lines.append(wrong.detail)
            print(f"FAILED  {_heading(title, 0, points)}")
            print(textwrap.indent("\n".join(filter(None, [*lines, advice])), " " * 8))
        self._failed = True


def _given(case: Case) -> list[str]:
    return [f"    {name} = {show(value)}" for name, value in case.items() if name[0] != "_"]


def _heading(title: str, earned: float, points: float) -> str:
    return f"{title}: {earned:g} of {points:g}" if points else title
