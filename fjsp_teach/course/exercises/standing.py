"""A learner's self-tests, and how far through the course they are."""

from dataclasses import dataclass
from html import escape
from typing import Any

from fjsp_teach import record
from fjsp_teach.course.syllabus import LESSONS, lesson_module
from fjsp_teach.errors import whole_number
from fjsp_teach.plots.tables import html_table

_HEADER = "Lesson", "Exercises", "Self-test", "Exercises still to do"


def self_test(lesson: str | int, seed: int | None = None) -> Any:
    """A widget with a lesson's questions, as in `self_test("03")`. A `seed` repeats its cases."""
    from fjsp_teach.course.quizzes.panel import SelfTest

    number = str(lesson).zfill(2)
    makers = lesson_module("quizzes", number).QUESTIONS
    seed = None if seed is None else whole_number("seed", seed)
    return SelfTest(f"{number}-self-test", makers, seed)


def exercises_of(lesson: str) -> list[str]:
    return list(lesson_module("exercises", lesson).CHECKS)


@dataclass(frozen=True, repr=False)
class Standing:
    passed: frozenset[str]
    remark: str

    def _rows(self) -> list[tuple[str, str, str, str]]:
        rows = []
        for number, title in LESSONS.items():
            names = exercises_of(number)
            marks = " ".join("✓" if name in self.passed else "○" for name in names)
            tested = "✓" if f"{number}-self-test" in self.passed else "○"
            left = ", ".join(name for name in names if name not in self.passed)
            rows.append((f"{number} {title}", marks, tested, left))
        return rows

    def _summary(self) -> str:
        names = {name for number in LESSONS for name in exercises_of(number)}
        tests = {f"{number}-self-test" for number in LESSONS}
        return (
            f"You have passed {len(names & self.passed)} of {len(names)} exercises"
            f" and {len(tests & self.passed)} of {len(tests)} self-tests. {self.remark}"
        ).strip()

    def __repr__(self) -> str:
        lines = ["{:30}{:13}{:11}{}".format(*row).rstrip() for row in [_HEADER, *self._rows()]]
        return "\n".join([self._summary(), *lines])

    def _repr_html_(self) -> str:
        table = html_table(_HEADER, self._rows()).replace("text-align:center", "text-align:left")
        return f'<div class="mathjax_ignore tex2jax_ignore">{escape(self._summary())}</div>{table}'


def my_progress() -> Standing:
    """Which exercises and self-tests you have passed, lesson by lesson."""
    names, remark = record.passed()
    return Standing(frozenset(names), remark)


def start_afresh() -> Any:
    """A button that forgets your predictions, hand-built plans and places in self-tests."""
    from fjsp_teach.widgets.afresh import StartAfresh

    return StartAfresh()
