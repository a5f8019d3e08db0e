"""A learner's self-tests, and how far through the course they are."""

import json
import re
from dataclasses import dataclass
from html import escape
from pathlib import Path
from typing import Any

from fjsp_teach import layout, record
from fjsp_teach.course import loading
from fjsp_teach.errors import InputError, whole_number
from fjsp_teach.plots.tables import html_table

_HEADER = "Lesson", "Exercises", "Self-test", "Exercises still to do"


def self_test(lesson: str | int, seed: int | None = None) -> Any:
    """A widget with a lesson's questions, as in `self_test("03")`. A `seed` repeats its cases."""
    from fjsp_teach.course.quizzes.panel import SelfTest

    number = str(lesson).zfill(2)
    folder = loading.lesson_folder(number)
    makers = loading.questions_of(number)
    if not makers:
        raise InputError(f"Lesson {number} has no self-test: {folder} has no questions.")
    seed = None if seed is None else whole_number("seed", seed)
    return SelfTest(f"{number}-self-test", makers, seed)


def title_of(lesson: Path) -> str:
    """From the notebook's first line, such as "# 03 · Decoding", or else from the file's name."""
    try:
        first_line = "".join(json.loads(lesson.read_bytes())["cells"][0]["source"]).split("\n")[0]
    except (OSError, ValueError, LookupError, TypeError):
        first_line = ""
    heading = re.fullmatch(r"# (?:\d\d\W+)?(.+)", first_line)
    return heading[1] if heading else lesson.stem[3:]


@dataclass(frozen=True, repr=False)
class Standing:
    titles: dict[str, str]  # by the lesson's number
    passed: frozenset[str]
    remark: str

    def _rows(self) -> list[tuple[str, str, str, str]]:
        rows = []
        for number, title in self.titles.items():
            names = loading.checks_of(number)
            marks = " ".join(map(self._mark, names))
            tested = self._mark(f"{number}-self-test") if loading.questions_of(number) else ""
            left = ", ".join(name for name in names if name not in self.passed)
            rows.append((f"{number} {title}", marks, tested, left))
        return rows

    def _mark(self, name: str) -> str:
        return "✓" if name in self.passed else "○"

    def _summary(self) -> str:
        names = {name for number in self.titles for name in loading.checks_of(number)}
        tests = {f"{number}-self-test" for number in self.titles if loading.questions_of(number)}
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
    lessons = layout.lessons_for(loading.HERE)
    titles = {number: title_of(path) for number, path in lessons.items()}
    return Standing(titles, frozenset(names), remark)


def start_afresh() -> Any:
    """A button that forgets your predictions, hand-built plans and places in self-tests."""
    from fjsp_teach.widgets.afresh import StartAfresh

    return StartAfresh()
