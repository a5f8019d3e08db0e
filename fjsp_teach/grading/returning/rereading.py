"""The parts of a task that failed, and the section of a lesson that teaches each."""

import re
from dataclasses import dataclass
from urllib.parse import quote

from fjsp_teach.grading.marks.terms import Terms

#: Where `fjsp-teach lab` shows the course, on a student's own computer.
USUAL_LAB = "http://localhost:8888/lab/tree"
#: How a test names a part that failed: see docs/new-assignment.md.
_FAILED = re.compile(
    r"^(?:Feedback: )?FAILED  (.{1,120}?)(?:: (?:fails \d+|0) of .*)?$"
    r"|^Feedback: (\S.{0,119}?): 0 of \d",  # as `Marker` writes it in a hidden test
    re.MULTILINE,
)


@dataclass(frozen=True)
class Section:
    title: str = ""  # such as "Lesson 03: Slots and gaps"
    link: str = ""


class Lessons:
    def __init__(self, terms: Terms) -> None:
        lab = (terms.lab_url or USUAL_LAB).rstrip("/")
        self._sections = {}
        for task, part, title, *address in terms.lessons:
            link = f"{lab}/{quote(address[0], safe='/#')}" if any(address) else ""
            self._sections[task, part] = Section(title, link)

    def section(self, task: str, part: str = "") -> Section:
        return self._sections.get((task, part)) or self._sections.get((task, ""), Section())


def failed_parts(said: str) -> list[str]:
    return list(dict.fromkeys(one or other for one, other in _FAILED.findall(said)))
