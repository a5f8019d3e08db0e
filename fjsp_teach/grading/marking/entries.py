"""What the marking page steps through: all that needs a person before it can be uploaded."""

from collections import Counter
from dataclasses import dataclass

from fjsp_teach.grading import cells
from fjsp_teach.grading.marks.digests import digest
from fjsp_teach.grading.marks.folder import Record
from fjsp_teach.grading.marks.gradebook import Mark, Place
from fjsp_teach.grading.marks.register import Register
from fjsp_teach.grading.roster.people import Person


@dataclass
class Answer:
    """One student's answer to a written question, or a test whose score a marker has replaced."""

    record: Record
    place: Place
    mark: Mark
    comment: str

    @property
    def key(self) -> str:
        """Keys sort question by question. They give no name away, and outlive a regrade."""
        return f"{self.place.book} {self.place.cell} {digest(self.place)}"

    @property
    def is_test(self) -> bool:
        return cells.task(self.place.cell) != self.place.cell

    @property
    def waits(self) -> bool:
        return self.mark.waits


@dataclass
class Rivalry:
    """One student's hand-ins under different names, of which only one can count."""

    register: Register
    person: Person

    @property
    def records(self) -> list[Record]:
        return self.register.rivals(self.person)

    @property
    def key(self) -> str:
        """It sorts before the assignment's questions."""
        return f"{self.records[0].assignment} ! {self.register.rivalry(self.person)}"

    @property
    def waits(self) -> bool:
        return self.register.chosen(self.person) is None


Entry = Answer | Rivalry


def exactly(points: float | None) -> str:
    return "" if points is None else f"{points:.12g}"


def earlier_comments(entries: list[Entry], current: Answer) -> list[tuple[str, str]]:
    """Those on this question, the most used first, with the points that usually went with each."""
    question = current.place.book, current.place.cell
    answers = [each for each in entries if isinstance(each, Answer) and each is not current]
    others = [e for e in answers if e.comment and (e.place.book, e.place.cell) == question]
    uses = Counter(each.comment for each in others)
    usual: dict[str, float | None] = {}
    for (comment, points), _ in Counter((e.comment, e.mark.manual) for e in others).most_common():
        usual.setdefault(comment, points)
    return [(comment, exactly(usual[comment])) for comment, _ in uses.most_common()]
