"""One test cell: its parts, the points that they earn, and what the student is told."""

import textwrap
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

from fjsp_teach.course.marking.attempt import Attempt, Refused, given
from fjsp_teach.course.marking.cases import Case, Dice, shrink, size
from fjsp_teach.course.marking.judges import Judge, equals
from fjsp_teach.feedback.watchdog import SECONDS, chosen_limit
from fjsp_teach.feedback.wrong import Broken, Stopped, Wrong, lines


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
        self._attempt = Attempt(function, hidden=seed is not None, ban=ban, allow=allow)
        self._seed, self._points = seed, 0.0
        self._shown: set[str] = set()
        self.stopped = False  # no answer yet, a borrowed one or an endless one: the rest is skipped

    @property
    def earned(self) -> float:
        return 0.0 if self._attempt.guard.borrowed else float(self._points)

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
                if callable(cases) and self._seed is None and not self.stopped:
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

    def _fault(self, judge: Judge, case: Case, seconds: float) -> Wrong | None:
        wrong = self._attempt.fault(judge, case, seconds)
        if isinstance(wrong, Stopped):  # as under the grader, where the whole cell earns nothing
            self._points = 0
        self.stopped |= isinstance(wrong, Stopped | Refused)
        return wrong

    def _report(self, points: float, title: str, case: Case, wrong: Wrong, advice: str) -> None:
        if isinstance(wrong, Refused):
            print(wrong.kind if self._seed is None else f"Feedback: {wrong.kind}")
            return
        failure = lines(wrong.kind, *given(case), wrong.detail)
        if isinstance(wrong, Broken):  # one crash is one failure, whatever the case
            advice, failure = "", wrong.cause
        elif advice and self._shown:
            advice = f"The cause may be the same as above. If not: {advice}"
        if self._seed is not None:
            print(f"Feedback: {_heading(title, 0, points)}. {wrong.kind} {advice}".rstrip())
        else:
            print(f"FAILED  {_heading(title, 0, points)}")
            if failure in self._shown:
                print(textwrap.indent(f"{wrong.kind} See above.", " " * 8))
            else:
                _show_in_full(wrong, case, advice)
        self._shown.add(failure)


def _show_in_full(wrong: Wrong, case: Case, advice: str) -> None:
    heading = "The smallest failing case found:" if given(case) else ""
    print(textwrap.indent(lines(wrong.text, heading, *given(case), wrong.detail, advice), " " * 8))
    if wrong.picture:
        from IPython.display import HTML, display

        display(HTML(wrong.picture))


def _heading(title: str, earned: float, points: float) -> str:
    return f"{title}: {earned:g} of {points:g}" if points else title
