"""How a class did on one edition of an assignment."""

import statistics
from collections import Counter
from dataclasses import dataclass, field

from nbformat import NotebookNode

from fjsp_teach.grading import cells
from fjsp_teach.grading.returning.rereading import Lessons, failed_parts
from fjsp_teach.grading.returning.rows import Row, number
from fjsp_teach.grading.returning.similarity import Answers
from fjsp_teach.grading.running import execution

_BANDS = 10
_MOST_PARTS = 3


@dataclass
class TaskResults:
    title: str
    lesson: str
    most: float = 0
    scores: list[float] = field(default_factory=list)
    untouched: int = 0
    failures: Counter[tuple[str, str]] = field(default_factory=Counter)  # by part and lesson

    @property
    def short(self) -> int:
        return sum(score < self.most - 1e-6 for score in self.scores)

    @property
    def parts(self) -> list[tuple[tuple[str, str], int]]:
        return self.failures.most_common(_MOST_PARTS)


class Summary:
    def __init__(self, master: NotebookNode, lessons: Lessons) -> None:
        self._lessons = lessons
        self._tasks = {
            task: TaskResults(title, lessons.section(task).title)
            for task, title in cells.titles(master).items()
        }
        self.edition = cells.edition(master)
        self.rows: list[Row] = []
        self.answers = Answers(master)

    def add(self, row: Row, notebook: NotebookNode | None) -> None:
        self.rows.append(row)
        if notebook is None:
            return
        self.answers.add(row.student, notebook)
        for task, results in self._tasks.items():
            marks = [mark for cell_id, mark in row.marks.items() if cells.task(cell_id) == task]
            if not marks or any(mark.score is None for mark in marks):
                continue
            results.most = sum(mark.most for mark in marks)
            results.scores.append(sum(mark.score or 0 for mark in marks))
            own = [cell for cell in notebook.cells if cells.task(cell.id) == task]
            if any(map(cells.is_untouched, own)):
                results.untouched += 1
            elif results.scores[-1] < results.most - 1e-6:
                said = "\n".join(execution.said(cell) for cell in own if cells.kind(cell) == "test")
                for part in failed_parts(said):
                    results.failures[part, self._lessons.section(task, part).title] += 1

    @property
    def tasks(self) -> list[TaskResults]:
        """The most often failed first."""
        marked = [results for _, results in sorted(self._tasks.items()) if results.scores]
        return sorted(marked, key=lambda results: results.short, reverse=True)

    @property
    def scores(self) -> list[float]:
        return sorted(row.score for row in self.rows if row.score is not None)

    @property
    def median(self) -> float:
        return statistics.median(self.scores)

    @property
    def bands(self) -> list[tuple[str, int]]:
        """How many scores lie in each tenth of the range. The last includes its end."""
        width = self.rows[0].max_score / _BANDS or 1
        counts: Counter[int] = Counter()
        for score in self.scores:
            counts[min(max(int(score / width + 1e-9), 0), _BANDS - 1)] += 1
        return [
            (f"{number(at * width)}–{number((at + 1) * width)}", counts[at]) for at in range(_BANDS)
        ]

    @property
    def statuses(self) -> list[tuple[str, int]]:
        return Counter(row.status for row in self.rows).most_common()

    @property
    def exposed(self) -> list[tuple[str, int]]:
        reasons = [row.record.exposed for row in self.rows if row.marks and row.record.exposed]
        return Counter(reasons).most_common()
