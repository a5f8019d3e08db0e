"""How a test of either kind, a `Task` or a `Marker`, shows a failure to the student."""

import textwrap

from fjsp_teach.course.marking.cases import Case
from fjsp_teach.course.marking.judges import show
from fjsp_teach.feedback.wrong import Wrong, lines


def given(case: Case) -> list[str]:
    """A case as lines that a student could type in. Names that begin with _ are the judge's."""
    return [f"    {name} = {show(value)}" for name, value in case.items() if name[0] != "_"]


def with_case(heading: str, case: Case) -> str:
    return lines(heading, *given(case)) if given(case) else ""


def in_full(wrong: Wrong, case: Case, heading: str = "The smallest failing case found:") -> str:
    return lines(wrong.text, with_case(heading, case), wrong.detail)


def indented(*parts: str) -> str:
    """Lines that stand under a part's title."""
    return textwrap.indent(lines(*parts), " " * 8)


def print_feedback(*parts: str) -> None:
    """Of all that a hidden test prints, the grader passes on only lines that begin like these."""
    for line in lines(*parts).splitlines():
        print(f"Feedback: {line}")
