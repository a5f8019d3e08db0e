"""What a task's tests are made of. It holds no solution: that stays in the master."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from fjsp_teach.course.marking.cases import Case, Dice, made_cases, smallest_first
from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.judges import Judge, plain, require_unchanged
from fjsp_teach.course.marking.telling import given
from fjsp_teach.feedback.calling import fresh

VISIBLE_SHARE = 0.2  # of a task's points. Its right results are public, so it must stay small.


def _whole(seen: Any) -> Any:
    return seen


def _call(function: Callable[..., Any], *case: Any) -> Any:
    return function(*case)


@dataclass(frozen=True)
class Part:
    """One behaviour that the task's text states. A task's parts are worth the same.

    On each case that `cases(dice)` makes, `view` of the answer's result must equal that of the
    reference. A part with a `judge` needs no reference: the judge raises `Wrong` itself.

    `slips` are the small mistakes that this part is there to catch: each one's name, which the
    master's reference can imitate, and what the student is told. No other part charges for them.
    """

    title: str
    cases: Callable[[Dice], Case]
    view: Callable[[Any], Any] = _whole
    slips: Mapping[str, str] = field(default_factory=dict)
    judge: Judge | None = None
    count: int = 16  # of visible cases. There are twice as many hidden ones.
    alone: bool = True  # whether it earns points when every other part has failed

    def hidden_cases(self, seed: int) -> list[Case]:
        made = made_cases(self.cases, f"{seed} {self.title}", 2 * self.count)
        return [case for case, _ in made]

    def visible_cases(self) -> list[Case]:
        """Smallest first. Half are the smallest of many, so that a failure is easy to follow."""
        usual, small = self.count - self.count // 2, self.count // 2
        made = self.public_cases(4 * self.count)
        distinct = {"\n".join(given(case)): case for case in made}
        ordered = list(distinct.values())
        rest = ordered[small:]
        return ordered[:small] + rest[:: max(len(rest) // usual, 1)][:usual]

    def public_cases(self, count: int) -> list[Case]:
        """Cases that no hidden test uses, smallest first."""
        made = made_cases(self.cases, f"public {self.title}", count)
        return [case for case, _ in smallest_first(made)]


@dataclass(frozen=True)
class Task:
    """`observe(function, *case.values())` calls the answer, and returns what the parts compare.

    `mistakes` are named as slips are, but they are too large to be charged only once.
    `ban` and `allow` adjust which parts of the library the answer may call.
    """

    title: str
    points: int
    form: Form
    parts: Sequence[Part]
    mistakes: Mapping[str, str] = field(default_factory=dict)
    observe: Callable[..., Any] = _call
    ban: Sequence[str] = ()
    allow: Sequence[str] = ()
    seconds: float = 3  # of CPU time, for one call

    @property
    def known_errors(self) -> dict[str, str]:
        slips = {name: text for part in self.parts for name, text in part.slips.items()}
        return slips | dict(self.mistakes)

    @property
    def returns_all_that_counts(self) -> bool:
        return self.observe is _call

    def seen(self, part: Part, function: Callable[..., Any], case: Case) -> Any:
        return plain(part.view(self.observe(function, *fresh(tuple(case.values())))))


def left_unchanged(title: str, cases: Callable[[Dice], Case]) -> Part:
    """The part that asks only that the answer leaves its arguments as they were."""

    def judge(function: Callable[..., Any], *case: Any) -> None:
        arguments = fresh(case)
        function(*arguments)
        require_unchanged(arguments, case)

    return Part(title, cases, judge=judge, count=8, alone=False)
