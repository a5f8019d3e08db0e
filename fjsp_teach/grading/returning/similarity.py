"""Answers that are nearly the same as another, ranked by how unusual the shared phrases are."""

import difflib
import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations_with_replacement, zip_longest

from nbformat import NotebookNode

from fjsp_teach.grading import cells
from fjsp_teach.grading.intake.reading import Piece
from fjsp_teach.grading.returning import phrases
from fjsp_teach.grading.returning.phrases import Phrase
from fjsp_teach.grading.written import answer_cells, as_written

LEAST_SHARE = 0.7  # of the shorter answer's phrases, weighed by their rarity
LEAST_WEIGHT = 25  # as much as this many phrases that nobody else wrote
#: So many phrases, nearly all shared, are listed even if half the class pasted them.
LONG, NEARLY_ALL = 40, 0.85
_IMAGINED = 20  # classmates who wrote something else, so that a small class is judged like a large
_SOLUTION_MARK = re.compile(r".*### (BEGIN|END) SOLUTION\n?")
_SOLUTION = re.compile(r"### BEGIN SOLUTION(?s:.*?)### END SOLUTION")


@dataclass
class Answer:
    student: str  # empty for the master's
    text: str
    phrases: frozenset[Phrase]


@dataclass
class Likeness:
    task: str
    left: Answer
    right: Answer
    share: float
    weight: float
    is_code: bool
    others: list[str] = field(default_factory=list)  # who are nearly the same as one of the two

    @property
    def lines(self) -> list[tuple[str, str, bool]]:
        """The two side by side, and whether each pair of lines is alike."""
        pattern = r"\n" if self.is_code else r"(?<=[^\d][.!?]) +|\n"
        left, right = (
            [line for line in re.split(pattern, answer.text) if line.strip()][:200]
            for answer in (self.left, self.right)
        )
        shape = phrases.shape if self.is_code else str.strip
        matcher = difflib.SequenceMatcher(None, [*map(shape, left)], [*map(shape, right)], False)
        return [
            (one, other, kind == "equal")
            for kind, a, b, c, d in matcher.get_opcodes()
            for one, other in zip_longest(left[a:b], right[c:d], fillvalue="")
        ]


class Answers:
    def __init__(self, master: NotebookNode) -> None:
        self._titles = cells.titles(master)
        self._masters = {c.id: c for c in master.cells if cells.kind(c) in ("answer", "written")}
        self._answers: dict[str, list[Answer]] = defaultdict(list)
        self._given: dict[str, set[Phrase]] = {}  # what every student was handed
        asked = "\n".join(
            cells.RUBRIC.sub("", c.source) for c in master.cells if cells.kind(c) == "given"
        )
        for task, cell in self._masters.items():
            if cell.cell_type == "code":
                self._given[task] = phrases.of_code(_SOLUTION.sub("pass", cell.source))
            else:
                self._given[task] = set().union(*map(phrases.of_prose, asked.split("\n\n")))
            self._take("", task, _SOLUTION_MARK.sub("", cell.source))

    def add(self, student: str, notebook: NotebookNode) -> None:
        added = [c for c in notebook.cells if cells.kind(c) == "free" and c.cell_type == "code"]
        for cell in notebook.cells:
            if cell.id not in self._masters or cells.is_untouched(cell):
                continue
            if cell.cell_type == "code":
                names = {
                    *re.findall(r"\w+", cell.source),
                    *Piece(self._masters[cell.id].source).functions,
                }
                parts = [*(each for each in added if Piece(each.source).functions & names), cell]
            else:
                parts = [c for c in answer_cells(notebook, cell.id) if c.cell_type == "markdown"]
            self._take(student, cell.id, "\n".join(map(as_written, parts)))

    @cached_property
    def alike(self) -> list[Likeness]:
        """The most unusual first."""
        found = [each for task in self._answers for each in self._alike(task)]
        return sorted(found, key=lambda each: each.weight, reverse=True)

    def _take(self, student: str, task: str, text: str) -> None:
        split = phrases.of_code if self._masters[task].cell_type == "code" else phrases.of_prose
        self._answers[task].append(
            Answer(student, text, frozenset(split(text) - self._given[task]))
        )

    def _alike(self, task: str) -> list[Likeness]:
        """One for each circle of answers that are alike, showing its strongest pair."""
        answers = self._answers[task]
        writers = Counter(phrase for answer in answers for phrase in answer.phrases)
        size = len(answers) + _IMAGINED
        rarity = {p: math.log(size / max(n, 2)) / math.log(size / 2) for p, n in writers.items()}
        forms: dict[frozenset[Phrase], list[Answer]] = defaultdict(list)
        for answer in answers:
            forms[answer.phrases].append(answer)
        weights = {form: math.fsum(map(rarity.__getitem__, form)) for form in forms}

        title, is_code = self._titles[task], self._masters[task].cell_type == "code"
        pairs = []
        long = [form for form in forms if len(form) >= LEAST_WEIGHT]
        for one, other in combinations_with_replacement(long, 2):
            shared = one & other
            weight = math.fsum(map(rarity.__getitem__, shared))
            rare = weight >= max(LEAST_WEIGHT, LEAST_SHARE * min(weights[one], weights[other]))
            whole = len(shared) >= max(LONG, NEARLY_ALL * max(len(one), len(other)))
            if rare or whole:
                share, first = len(shared) / min(len(one), len(other)), forms[one][0]
                seconds = forms[one][1:] if one is other else forms[other][:1]
                pairs += [Likeness(title, first, each, share, weight, is_code) for each in seconds]
        return _circles(pairs)


def _circles(pairs: list[Likeness]) -> list[Likeness]:
    circles: list[tuple[set[str], list[Likeness]]] = []
    for pair in pairs:
        students, links = {pair.left.student, pair.right.student}, [pair]
        for circle in [each for each in circles if each[0] & students]:
            circles.remove(circle)
            students, links = students | circle[0], circle[1] + links
        circles.append((students, links))
    shown = []
    for students, links in circles:
        best = max(links, key=lambda pair: (not pair.left.student, pair.weight))
        best.others = sorted(students - {best.left.student, best.right.student})
        shown.append(best)
    return shown
