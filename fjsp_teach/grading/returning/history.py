"""What the last reports said, so that the next can say whose marks have moved, and why."""

import json
from collections import defaultdict
from dataclasses import asdict, dataclass, field
from pathlib import Path

from fjsp_teach.errors import InputError
from fjsp_teach.grading.marks.folder import Folder, write
from fjsp_teach.grading.returning.rows import Row, number

FORMAT = 1


@dataclass
class Standing:
    score: float | None
    penalty: float
    automatic: float
    by_hand: dict[str, list[float | None]]  # for each cell, its points and its extra credit
    work: str


@dataclass
class History:
    marks: dict[str, Standing] = field(default_factory=dict)  # by `student_id`
    out_of: float | None = None  # the points of the upload
    comments: dict[str, list[str]] = field(default_factory=dict)  # ever sent, by Moodle's id

    def note_comments(self, participant: str, comments: list[str]) -> None:
        sent = [*self.comments.get(participant, []), *comments]
        if sent:
            self.comments[participant] = list(dict.fromkeys(sent))


def path_of(folder: Folder, name: str) -> Path:
    return folder.root / "records" / f"{name}.reported.json"


def load(folder: Folder, name: str) -> History:
    path = path_of(folder, name)
    if not path.exists():
        return History()
    try:
        stored = json.loads(path.read_bytes())
        if (version := stored["format"]) > FORMAT:
            raise ValueError(f"its format {version} needs a newer fjsp-teach")
        marks = {student: Standing(**each) for student, each in stored["marks"].items()}
        return History(marks, stored["out_of"], stored["comments"])
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        raise InputError(f"Cannot read {path}: {error}. Delete it: no mark is lost.") from error


def save(folder: Folder, name: str, history: History) -> None:
    write(path_of(folder, name), json.dumps({"format": FORMAT, **asdict(history)}))


def standings(rows: list[Row]) -> dict[str, Standing]:
    return {row.record.student_id: _standing(row) for row in rows if row.page}


def changes(past: History, rows: list[Row], out_of: float) -> list[str]:
    """A line for each direction and reason. A student's first result is no change."""
    name, moved = rows[0].assignment, defaultdict(list)
    for row in rows:
        then, now = past.marks.get(row.record.student_id), _standing(row)
        if then is None or number(then.score) == number(now.score):
            continue
        way = "Up" if now.score is not None and now.score >= (then.score or 0) else "Down"
        was, score = number(then.score) or "no score", number(now.score) or "no score"
        moved[way, _why(then, now, row)].append(f"{row.student} ({was} to {score})")
    lines = [
        f"{way} in {name}, {why}: {', '.join(who)}." for (way, why), who in sorted(moved.items())
    ]
    if past.out_of not in (None, out_of):
        lines.append(
            f"The upload of {name} is now out of {number(out_of)}, not {number(past.out_of)}."
        )
    return lines


def _standing(row: Row) -> Standing:
    automatic = round(sum(mark.auto or 0 for mark in row.marks.values()), 6)
    by_hand = {i: [m.manual, m.extra] for i, m in row.marks.items() if m.by_hand or m.extra}
    return Standing(row.score, row.penalty, automatic, by_hand, row.record.attempt.work)


def _why(then: Standing, now: Standing, row: Row) -> str:
    if now.score is None:
        return f"as the status is now {row.status}"
    reasons = []
    if not now.work.startswith(then.work):
        reasons.append("new work")
    elif now.automatic != then.automatic:
        reasons.append("another result of the tests")
    if now.by_hand != then.by_hand and then.score is not None:
        reasons.append("a mark by hand")
    if now.penalty != then.penalty:
        reasons.append(f"a late penalty of {number(now.penalty)}, not {number(then.penalty)}")
    return f"for {' and '.join(reasons) or 'a new run'}"
