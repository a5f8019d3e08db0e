"""A task with no right answer: the cheaper its plans, the more it earns."""

import textwrap
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from statistics import fmean
from typing import Any

from fjsp_teach.course.marking.attempt import Refused
from fjsp_teach.course.marking.task import VISIBLE_SHARE
from fjsp_teach.course.marking.testing import REVIEW
from fjsp_teach.feedback.wrong import Crashed, Stopped, Wrong, lines, own_line

from .factory import Week
from .remarks import figures, remarks
from .scale import scale_of, share_of
from .trial import Outcome, attempt_of, try_week

VISIBLE_WEEKS, HIDDEN_WEEKS = 2, 5


@dataclass(frozen=True)
class OpenTask:
    title: str
    points: int
    week: Callable[[str, str], Week]  # from the week's name and the student's id

    def practice_week(self, number: int) -> Week:
        return self.week(f"practice {number}", "")

    def visible(self, function: Callable[..., Any]) -> float:
        most = round(self.points * VISIBLE_SHARE, 6)
        earned = round(most * self.practise(function, range(VISIBLE_WEEKS)), 2)
        print(f"{earned:g} of {most:g} points. The hidden test has the same scale.")
        return earned

    def practise(self, function: Callable[..., Any], numbers: Iterable[int]) -> float:
        """Print how `function` does in these practice weeks, and return its share of the points."""
        weeks = {f"Week {number}": self.practice_week(number) for number in numbers}
        share, report = _mark(function, weeks, "practice", hidden=False)
        print(self.title, *report, sep="\n")
        return share

    def hidden(self, function: Callable[..., Any], seed: int, student: str) -> float:
        """`seed` chooses the weeks. The id only renumbers them, and seeds the answer's `rng`."""
        weeks = {
            f"Secret week {number + 1}": self.week(f"secret {seed} {number}", student)
            for number in range(HIDDEN_WEEKS)
        }
        share, report = _mark(function, weeks, f"{seed} {student!a}", hidden=True)
        for line in "\n".join(report).splitlines():
            print(f"Feedback: {line}")
        return round(self.points * (1 - VISIBLE_SHARE), 6) * share


def _mark(
    function: Callable[..., Any], weeks: dict[str, Week], luck: str, hidden: bool
) -> tuple[float, list[str]]:
    """A week without a plan loses its own share. The others are judged by their mean cost."""
    attempt, outcomes, report = attempt_of(function, hidden), [], []
    for title, week in weeks.items():
        result = try_week(attempt, week, f"{luck} {title}")
        if isinstance(result, Refused):
            return 0.0, [result.kind]
        if isinstance(result, Outcome):
            outcomes.append(result)
            took = "" if hidden else f" ({result.seconds:.1f} s)"
            report.append(f"{title}: {figures(result)}{took}")
        else:
            report.append(f"{title} earns nothing. {_fault(function, result, hidden)}")
            # Even in a `while` loop, as most searches are, a slow computer may be the cause.
            if hidden and isinstance(result, Stopped):
                print(REVIEW)
    if not outcomes:
        return 0.0, report

    cost = fmean(outcome.account.cost for outcome in outcomes)
    scale = scale_of([outcome.week for outcome in outcomes])
    share = share_of(cost, scale)
    which = "" if len(outcomes) == len(weeks) else f" of {len(outcomes)} weeks in {len(weeks)}"
    steps = ", ".join(f"{step.share:.0%} at {step.cost:,.0f}" for step in scale)
    report.append(f"The scale: {steps}.")
    report.append(f"Your mean cost is {cost:,.0f}, which earns {share:.1%} of the points{which}.")
    if share < 1:
        report += remarks(outcomes)
    return share * (len(outcomes) / len(weeks)), report


def _fault(function: Callable[..., Any], wrong: Wrong, hidden: bool) -> str:
    """An error's message, and what the answer printed, could give a secret week away."""
    if hidden:
        line = own_line(function, wrong.error) if isinstance(wrong, Crashed) else ""
        return lines(wrong.kind, textwrap.indent(line, " " * 8))
    return lines(wrong.text, textwrap.indent(wrong.detail, " " * 8))
