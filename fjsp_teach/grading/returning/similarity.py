"""Answers that are nearly the same as another, ranked by how unusual the shared phrases are."""

import difflib
import re
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property
from itertools import zip_longest

import numpy as np
from nbformat import NotebookNode
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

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
_MOST_LINES = 200  # that are shown of an answer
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
        left = [line for line in re.split(pattern, self.left.text) if line.strip()][:_MOST_LINES]
        right = [line for line in re.split(pattern, self.right.text) if line.strip()][:_MOST_LINES]
        shape = phrases.shape if self.is_code else str.strip
        matcher = difflib.SequenceMatcher(None, [*map(shape, left)], [*map(shape, right)], False)
        return [
            (one, other, kind == "equal")
            for kind, start, end, its_start, its_end in matcher.get_opcodes()
            for one, other in zip_longest(left[start:end], right[its_start:its_end], fillvalue="")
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
                asked_for = Piece(self._masters[cell.id].source).functions
                names = asked_for | set(re.findall(r"\w+", cell.source))
                helpers = [each for each in added if Piece(each.source).functions & names]
                parts = [*helpers, cell]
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
        own = frozenset(split(text) - self._given[task])
        self._answers[task].append(Answer(student, text, own))

    def _alike(self, task: str) -> list[Likeness]:
        """One for each circle of answers that are alike, showing its strongest pair."""
        answers = self._answers[task]
        counts, weights = _shared(answers)
        lengths, own_weights = counts.diagonal(), weights.diagonal()
        lighter = np.minimum.outer(own_weights, own_weights)
        longer = np.maximum.outer(lengths, lengths)
        rare = weights >= np.maximum(LEAST_WEIGHT, LEAST_SHARE * lighter) - 1e-9
        whole = counts >= np.maximum(LONG, NEARLY_ALL * longer)
        linked = np.triu(rare | whole, 1)

        title, is_code = self._titles[task], self._masters[task].cell_type == "code"
        found = []
        _, circles = connected_components(linked, directed=False)
        for circle in np.flatnonzero(np.bincount(circles) > 1):
            members = np.flatnonzero(circles == circle)
            firsts = members[:1] if members[0] == 0 else members  # the master is answer 0
            pairs = np.ix_(firsts, members)
            strengths = np.where(linked[pairs], weights[pairs].round(6), -1)
            row, column = np.unravel_index(strengths.argmax(), strengths.shape)
            one, other = firsts[row], members[column]
            share = counts[one, other] / min(lengths[one], lengths[other])
            others = sorted(answers[at].student for at in members if at not in (one, other))
            weight = float(weights[one, other])
            pair = answers[one], answers[other]
            found.append(Likeness(title, *pair, float(share), weight, is_code, others))
        return found


def _shared(answers: list[Answer]) -> tuple[np.ndarray, np.ndarray]:
    """For every two answers, how many phrases they share, and what those weigh."""
    numbers: dict[Phrase, int] = {}
    rows, columns = [], []
    for row, answer in enumerate(answers):
        rows += [row] * len(answer.phrases)
        columns += [numbers.setdefault(phrase, len(numbers)) for phrase in answer.phrases]
    holds = csr_array((np.ones(len(rows)), (rows, columns)), shape=(len(answers), len(numbers)))
    size = len(answers) + _IMAGINED
    rarity = np.log(size / np.maximum(holds.sum(axis=0), 2)) / np.log(size / 2)
    return (holds @ holds.T).toarray(), (holds.multiply(rarity) @ holds.T).toarray()
