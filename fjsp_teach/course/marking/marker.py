"""One test cell: its parts, the points that they earn, and what the student is told."""

from collections.abc import Callable, Sequence
from typing import Any

from fjsp_teach.course.marking.attempt import Attempt, Refused
from fjsp_teach.course.marking.cases import Case, Dice, made_cases, shrink, smallest_first
from fjsp_teach.course.marking.judges import Judge, equals
from fjsp_teach.course.marking.telling import given, in_full, indented, print_feedback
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
        self._ended = False  # by a missing answer, a borrowed one or an endless one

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
        if self._ended:
            return
        failures: list[tuple[Case, Wrong]] = []

        def fails(case: Case) -> bool:
            wrong = None if self._ended else self._fault(judge, case, chosen_limit(seconds))
            if wrong:
                failures.append((case, wrong))
            return wrong is not None

        if callable(cases):
            made = smallest_first(made_cases(cases, f"{self._seed} {title}", count))
        else:
            made = [(case, Dice()) for case in cases]
        for case, dice in made:
            if fails(case):
                if callable(cases) and self._seed is None:
                    shrink(cases, dice, fails)
                self._report(points, title, *failures[-1], advice)
                return
        self._points += points
        if self._seed is None:
            print(f"passed  {_heading(title, points, points)}")

    def examples(
        self, points: float, title: str, names: str, rows: Sequence[Sequence[Any]], advice: str = ""
    ) -> None:
        """A part whose rows hold the arguments that `names` lists, and then the right result."""

        def judge(function: Callable[..., Any], *case: Any) -> None:
            equals(lambda *_: case[-1])(function, *case[:-1])

        cases = [dict(zip([*names.split(), "_result"], row, strict=True)) for row in rows]
        self.part(points, title, cases, judge, advice)

    def _fault(self, judge: Judge, case: Case, seconds: float) -> Wrong | None:
        wrong = self._attempt.fault(judge, case, seconds)
        if isinstance(wrong, Stopped):  # as under the grader, where the whole cell earns nothing
            self._points = 0
        self._ended |= isinstance(wrong, Stopped | Refused)
        return wrong

    def _report(self, points: float, title: str, case: Case, wrong: Wrong, advice: str) -> None:
        tell = print if self._seed is None else print_feedback
        if isinstance(wrong, Refused):
            tell(wrong.kind)
            return
        failure = lines(wrong.kind, *given(case), wrong.detail)
        if isinstance(wrong, Broken):  # one crash is one failure, whatever the case
            advice, failure = "", wrong.cause
        elif advice and self._shown:
            advice = f"The cause may be the same as above. If not: {advice}"
        heading = _heading(title, 0, points)
        if self._seed is not None:
            tell(f"{heading}. {wrong.kind} {advice}".rstrip())
        elif failure in self._shown:
            tell(lines(f"FAILED  {heading}", indented(f"{wrong.kind} See above.")))
        else:
            tell(lines(f"FAILED  {heading}", indented(in_full(wrong, case), advice)))
            if wrong.picture:
                from IPython.display import HTML, display

                display(HTML(wrong.picture))
        self._shown.add(failure)


def _heading(title: str, earned: float, points: float) -> str:
    return f"{title}: {earned:g} of {points:g}" if points else title
