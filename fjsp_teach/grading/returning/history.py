"""What the last reports said, so that the next can say whose marks have moved, and why."""

import json
from collections import defaultdict
from dataclasses import asdict, dataclass, field
from pathlib import Path

from fjsp_teach.errors import InputError
from fjsp_teach.grading.marks.folder import Folder, read_versioned, write
from fjsp_teach.grading.marks.register import Register
from fjsp_teach.grading.returning.recipients import is_excused
from fjsp_teach.grading.returning.rows import Row, number

FORMAT = 1
_EXCUSED = "/excused"  # no `student_id` has a slash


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
    counted: dict[str, str] = field(default_factory=dict)  # by the roster's id: see `counted`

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
        stored = read_versioned(path, FORMAT)
        marks = {student: Standing(**each) for student, each in stored["marks"].items()}
        return History(marks, stored["out_of"], stored["comments"], stored["counted"])
    except (ValueError, TypeError, KeyError, AttributeError) as error:
        raise InputError(f"Cannot read {path}: {error}. Delete it: no mark is lost.") from error


def save(folder: Folder, name: str, history: History) -> None:
    write(path_of(folder, name), json.dumps({"format": FORMAT, **asdict(history)}))


def standings(rows: list[Row]) -> dict[str, Standing]:
    return {row.record.student_id: _standing(row) for row in rows if row.page}


def counted(rows: list[Row], register: Register) -> dict[str, str]:
    """For each student on the roster, the `student_id` of the hand-in whose mark they get."""
    found = {}
    for row in rows:
        for person in row.people:
            is_chosen = register.chosen(person) == row.record.student_id
            is_theirs = is_chosen or not register.rivals(person)
            if is_excused(register, person):
                found[person.id or person.name] = _EXCUSED
            elif is_theirs and (row.marks or not row.page):
                found[person.id or person.name] = row.record.student_id
    return found


def changes(past: History, now: History, rows: list[Row]) -> list[str]:
    """A line for each direction and reason. A student's first result is no change."""
    name, moved = rows[0].assignment, defaultdict(list)

    def note(who: str, why: str, was: float | None, score: float | None) -> None:
        if number(was) != number(score):
            way = "Up" if score is not None and score >= (was or 0) else "Down"
            move = f"{number(was) or 'no score'} to {number(score) or 'no score'}"
            moved[way, why].append(f"{who} ({move})")

    for row in rows:
        own = row.record.student_id
        if own in past.marks:
            note(row.student, _why(past.marks[own], row), past.marks[own].score, row.score)
        for person in row.people:
            before = past.counted.get(person.id or person.name)
            if before == own or now.counted.get(person.id or person.name) != own:
                continue
            if before == _EXCUSED:
                note(person.label, "as the roster no longer excuses them", None, row.score)
            elif before in past.marks:
                was = past.marks[before].score
                note(person.label, "for another group or hand-in", was, row.score)
    lines = [
        f"{way} in {name}, {why}: {', '.join(who)}." for (way, why), who in sorted(moved.items())
    ]
    if past.out_of not in (None, now.out_of):
        points = f"{number(now.out_of)}, not {number(past.out_of)}"
        lines.append(f"The upload of {name} is now out of {points}.")
    return lines


def lost(past: History, now: History, folder: Folder, name: str) -> list[str]:
    gone = [
        f"{student} ({number(standing.score)} to no score)"
        for student, standing in past.marks.items()
        if student not in now.marks and standing.score is not None
        if not (folder.root / "records" / name / f"{student}.replaced").exists()
    ]
    advice = "Grade their download again, and your marks come back."
    return [f"Down in {name}, as their record is gone: {', '.join(gone)}. {advice}"] if gone else []


def _standing(row: Row) -> Standing:
    automatic = round(sum(mark.auto or 0 for mark in row.marks.values()), 6)
    by_hand = {i: [m.manual, m.extra] for i, m in row.marks.items() if m.by_hand or m.extra}
    return Standing(row.score, row.penalty, automatic, by_hand, row.record.attempt.work)


def _why(then: Standing, row: Row) -> str:
    now = _standing(row)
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
