"""Random terms, played against a model of what the uploads must hold."""

import copy
import random
import re
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import datetime, timedelta

import pytest
from grading import importers
from grading.evening import Evening, Marker
from grading.warm_up import hand_in, mark, other_assignment, solved
from traitlets.config import Config

from fjsp_teach import InputError
from fjsp_teach.grading import batch, configure
from fjsp_teach.grading.marking.desk import Desk
from fjsp_teach.grading.running import execution
from fjsp_teach.grading.running.launcher import Launcher

NAMES = {1: "Ann", 2: "Bo", 3: "Cy"}
START, DUE = datetime(2026, 3, 1), datetime(2026, 3, 1, 5)
MOVES = ["stay", "unmarked", "next", "previous"]
COMMENTS = ["", "Good.", "Say why", "Not yet. Say why"]


@dataclass(frozen=True)
class Attempt:
    hour: int  # no two are the same
    is_right: bool
    essay: int

    @property
    def is_late(self):
        return START + timedelta(hours=self.hour) > DUE

    def notebook(self, student):
        load = f"def load(times):\n    return {'sum(times)' if self.is_right else 0}"
        work = solved(load=load, why=f"Essay {self.essay} of student {student}.")
        return work.add(f"Saved at {self.hour}.", before="setup", cell_type="markdown")


@dataclass
class Marked:
    points: int | None = None
    essay: int | None = None  # that the points are for; None once it has changed
    comment: str = ""


class Term:
    def __init__(self, course, lms, rng):
        self.lms, self.rng = lms, rng
        hand_in(course, {"solutions/other/other.ipynb": other_assignment()})
        self.evening, self.hour = Evening(course), len(NAMES)
        self.book = self.evening.out / "gradebook.db"
        # What the LMS has.
        self.in_lms = {student: Attempt(student, False, 0) for student in NAMES}
        self.downloads, self.sent = [], {}
        # What the marks folder must know.
        self.graded, self.marked = {}, {student: Marked() for student in NAMES}
        self.penalty, self.waived = 20, set()

        self.download()
        self.grade(0, late_penalty="20", due=str(DUE), roster=self.roster(self.in_lms))
        configure(Config(), self.evening.out)  # as the formgrader does when it starts
        self.markers = [Marker(self.evening.out), Marker(self.evening.out)]
        self.backup = self.book.read_bytes()

    def student(self):
        return self.rng.choice(list(NAMES))

    def chance(self, share):
        return self.rng.random() < share

    def roster(self, attempts):
        if self.lms == "canvas":
            rows = "".join(f"{name},{student},A,1,\n" for student, name in NAMES.items())
            return f"Student,ID,Section,Quiz (7),warm-up (8)\nPoints Possible,,,5,50\n{rows}"
        sheet = "Identifier,Full name,Grade,Maximum grade,Last modified (submission),"
        sheet += "Last modified (grade),Feedback comments\n"
        for student, attempt in attempts.items():
            time, comment = START + timedelta(hours=attempt.hour), self.sent.get(student, "")
            sheet += f"Participant {student},{NAMES[student]},,50,{time},-,{comment}\n"
        return sheet

    def files(self, attempts, content=None):
        files = {}
        for student, attempt in attempts.items():
            name = f"{NAMES[student]}_{student}_assignsubmission_file/w.ipynb"
            if self.lms == "canvas":
                late = "LATE_" if attempt.is_late else ""
                name = f"{NAMES[student].lower()}_{late}{student}_{9000 + attempt.hour}_w.ipynb"
            files[name] = content or attempt.notebook(student)
        return files

    def download(self):
        self.downloads.append((dict(self.in_lms), START + timedelta(hours=self.hour)))

    def grade(self, index, **options):
        attempts, date = self.downloads[index]
        self.evening.grade(self.files(attempts), date=date, **options)
        for student, attempt in attempts.items():
            before = self.graded.get(student)
            if before is None or attempt.hour > before.hour:
                self.graded[student] = attempt
                if self.marked[student].essay != attempt.essay:
                    self.marked[student].essay = None
        self.check_upload()

    def check_upload(self):
        self.check_hand_marks()
        expected = {}
        for student, attempt in self.graded.items():
            marked = self.marked[student]
            if marked.points is not None and marked.essay is not None:
                cost = self.penalty if attempt.is_late and student not in self.waived else 0
                expected[student] = ((90 if attempt.is_right else 50) + marked.points - cost) / 2
        if self.lms == "canvas":
            found = importers.canvas_grades(self.evening.grades)
            assert found == {(s, "warm-up (8)"): f"{score:g}" for s, score in expected.items()}
        else:
            texts = {s: m.comment and f"<p>{m.comment}</p>" for s, m in self.marked.items()}
            found = importers.moodle_grades(self.evening.grades, most=50)
            assert found == {s: (score, texts[s]) for s, score in expected.items()}
            self.sent |= {student: comment for student, (_, comment) in found.items()}

    def a_student_hands_in_again(self):
        student, is_right, new_essay = self.student(), self.chance(0.5), self.chance(0.5)
        self.hour += 1
        essay = self.hour if new_essay else self.in_lms[student].essay
        self.in_lms[student] = Attempt(self.hour, is_right, essay)
        self.download()
        if self.chance(0.6):
            self.grade(-1, roster=self.roster(self.in_lms))

    def a_new_or_an_old_download_is_graded(self):
        index = self.rng.randrange(len(self.downloads))
        attempts = self.downloads[index][0]
        is_news = any(each.hour > self.graded[s].hour for s, each in attempts.items())
        if self.chance(0.5):
            self.grade(index, roster=self.roster(attempts))
        elif is_news and self.lms == "moodle":
            self.is_refused("worksheet is older", self.files(attempts), self.downloads[index][1])
        else:
            self.grade(index)

    def a_wrong_download_is_graded(self):
        later = {student: Attempt(900 + student, True, 0) for student in NAMES}
        self.is_refused("another assignment", self.files(later, other_assignment()), None)

    def is_refused(self, why, files, date):
        before = self.evening.stored()
        with pytest.raises(InputError, match=why):
            self.evening.grade(files, date=date, late_penalty="1", extensions=["none"])
        assert self.evening.stored() == before

    def the_late_rule_changes(self):
        self.penalty = self.rng.choice([0, 10, 20, 30])
        self.grade(0, late_penalty=str(self.penalty or "none"))

    def an_extension_changes(self):
        student, waived = self.student(), self.chance(0.5)
        self.waived = self.waived | {student} if waived else self.waived - {student}
        self.grade(0, extensions=[f"{NAMES[student]}={'waived' if waived else 'none'}"])

    def a_marker_types_into_what_their_tab_still_shows(self):
        marker, go = self.rng.choice(self.markers), self.rng.choice(MOVES)
        given = self.rng.randint(0, 10) if self.chance(0.8) else None
        comment = self.rng.choice(COMMENTS) if self.chance(0.5) else None
        if marker.entry is None:
            marker.go("next")
        shown = marker.entry
        essay, student = map(
            int, re.search(r"Essay (\d+) of student (\d)", shown["answer"]).groups()
        )
        marked = self.marked[student]
        marker.enter(None if given is None else str(given), comment, go)
        if comment is not None and marked.comment == shown["comment"]:
            marked.comment = comment
        stored = "" if marked.points is None else str(marked.points)
        is_unchanged = stored in (shown["points"], str(given))
        if given is not None and is_unchanged and essay == self.graded[student].essay:
            marked.points, marked.essay = given, essay

    def the_formgrader_is_used(self):
        student, given, comment = self.student(), self.rng.randint(0, 10), self.rng.choice(COMMENTS)
        Desk(self.evening.out)  # `mark`, which has the formgrader in it, starts so
        name = NAMES[student].lower() if self.lms == "canvas" else NAMES[student]
        mark(self.evening.out, f"{name}_{student}", given, comment=comment)
        self.marked[student] = Marked(given, self.graded[student].essay, comment)

    def the_gradebook_is_lost(self):
        how = self.rng.choice(["deleted", "damaged", "put back from a backup"])
        self.book.unlink(missing_ok=True)
        if how != "deleted":
            self.book.write_bytes(b"?" * 5000 if how == "damaged" else self.backup)

    def a_marker_finishes(self):
        assert self.rng.choice(self.markers).go("finish")["error"] == ""
        self.check_upload()

    def check_hand_marks(self):
        """None is lost, even where the student is held back from the upload."""
        desk = Desk(self.evening.out)
        found = {int(e.record.student[-1]): (e.mark.manual, e.comment) for e in desk.entries()}
        assert found == {s: (m.points, m.comment) for s, m in self.marked.items()}


@pytest.fixture
def quick_runs(monkeypatch):
    """Each distinct code is really run, but only once, and all runs share one launcher."""
    run, known = execution.run, {}

    def remembered(notebook, student, *rest):
        code = [cell for cell in notebook.cells if cell.cell_type == "code"]
        key = tuple(cell.source for cell in code)
        if key not in known:
            known[key] = run(notebook, student, *rest), [cell.outputs for cell in code]
        findings, outputs = copy.deepcopy(known[key])
        for cell, said in zip(code, outputs, strict=True):
            cell.outputs = said
        return findings

    with Launcher() as launcher:
        monkeypatch.setattr(execution, "run", remembered)
        monkeypatch.setattr(batch, "Launcher", lambda *_, **__: nullcontext(launcher))
        yield


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("lms", ["canvas", "moodle"])
def test_every_upload_is_the_models_and_no_hand_mark_is_lost(course, lms, seed, quick_runs):
    """Each event is dealt a fixed number of times, so that even a few terms meet them all."""
    term = Term(course, lms, random.Random(f"{lms} {seed}"))
    deck = {
        term.a_student_hands_in_again: 10,
        term.a_new_or_an_old_download_is_graded: 5,
        term.a_wrong_download_is_graded: 2,
        term.the_late_rule_changes: 3,
        term.an_extension_changes: 4,
        term.a_marker_types_into_what_their_tab_still_shows: 30,
        term.the_formgrader_is_used: 8,
        term.the_gradebook_is_lost: 6,
        term.a_marker_finishes: 5,
    }
    events = [event for event, times in deck.items() for _ in range(times)]
    term.rng.shuffle(events)
    for event in [*events, term.a_marker_finishes]:
        print(event.__name__)  # pytest shows the story of a term that fails
        event()
