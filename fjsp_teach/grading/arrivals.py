"""What becomes of each hand-in in a download: it is graded, or the earlier result stands."""

from collections.abc import Callable, Collection
from dataclasses import dataclass, replace

from fjsp_teach.errors import InputError
from fjsp_teach.grading.intake import submissions
from fjsp_teach.grading.intake.editions import OTHER_EDITION
from fjsp_teach.grading.intake.layouts.uploads import Upload
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.intake.submissions import Choice
from fjsp_teach.grading.marks import attempts, digests
from fjsp_teach.grading.marks.attempts import NEWER, Attempt
from fjsp_teach.grading.marks.deadlines import Deadlines
from fjsp_teach.grading.marks.folder import Record
from fjsp_teach.grading.marks.register import Register
from fjsp_teach.grading.names import some


@dataclass
class HandIn:
    """One student's files in a download."""

    files: list[Upload]
    choice: Choice
    attempt: Attempt


@dataclass
class Arrival:
    record: Record  # a new one, to be filled in
    earlier: Record | None
    choice: Choice


def look_at(files: list[Upload], name: str, templates: list[Template]) -> HandIn:
    choice = _choose(files, name, templates)
    from_lms = [upload for upload in files if upload.sender.lms != "plain"]
    if not choice.upload or choice.upload.sender.lms != "plain" or not from_lms:
        return HandIn(files, choice, _attempt(files, choice))
    # The lecturer has put another copy into the download. The LMS still says when it came.
    in_lms = _attempt(from_lms, _choose(from_lms, name, templates))
    attempt = replace(in_lms, work=_work(choice), emailed=True, superseded=[in_lms.work])
    return HandIn(files, choice, attempt)


def refuse_another_assignment(hand_ins: Collection[HandIn], name: str, source: str) -> None:
    right, wrong = having(hand_ins, "", OTHER_EDITION), having(hand_ins, "wrong-assignment")
    empty, unreadable = having(hand_ins, "missing"), having(hand_ins, "unreadable")
    if len(wrong) > len(right) and not _is_collected(right, name):
        others = wrong
    elif not right and len(empty) > len(unreadable):
        others = empty
    else:
        return
    examples = some(dict.fromkeys(each.choice.notes[0] for each in others), 3)
    raise InputError(
        f"{source} seems to be another assignment's download, so nothing was changed. "
        f"Only {len(right)} of {len(hand_ins)} hand-ins hold {name}. It has: {examples}."
    )


def having(hand_ins: Collection[HandIn], *statuses: str) -> list[HandIn]:
    return [each for each in hand_ins if each.choice.status in statuses]


def _is_collected(hand_ins: list[HandIn], name: str) -> bool:
    """nbgrader's submitted/ holds every assignment, each in a folder of its own name."""
    uploads = [upload for each in hand_ins for upload in each.files]
    has_folder = any(len(upload.path) > 1 and upload.path[0] == name for upload in uploads)
    return has_folder and all(upload.sender.lms == "plain" for upload in uploads)


class Sorter:
    """Compares each hand-in with the student's earlier one. Nothing is written."""

    def __init__(self, register: Register, accepted: Collection[object], had_roster: bool) -> None:
        self._register, self._accepted = register, accepted
        self._deadlines = Deadlines(register)
        self._is_worksheet = register.roster is not None and register.roster.lms == "moodle"
        self._is_first_worksheet = not had_roster  # so any time that is stored may be another's
        self.to_grade: list[Arrival] = []
        self.standing: list[Record] = []  # earlier records that this download does not replace
        self.skipped: list[str] = []
        self._undated: list[Record] = []  # new work that Moodle's worksheet does not show
        self._awaited: list[Record] = []  # the worksheet shows new work that is not here

    def take(self, hand_in: HandIn, record: Record, earlier: Record | None) -> None:
        new, choice = hand_in.attempt, hand_in.choice
        sources = {upload.sender.lms for upload in hand_in.files}
        from_moodle = "moodle" in sources
        if sources == {"plain"} and record.from_whom.lms != "plain":
            new.emailed = True
        if from_moodle:
            new.listed = new.first_listed = self._register.listed(record)
        elif not earlier and not self._is_worksheet:
            new.listed = self._register.listed(record)

        # Another edition cannot be graded, so accepting it could only take a mark away.
        is_accepted = record.from_whom in self._accepted and choice.status != OTHER_EDITION
        if earlier and not is_accepted and self._stands(earlier, new, choice):
            return
        if from_moodle and not is_accepted and not new.emailed:
            self._compare_with_worksheet(record, new, earlier)
        record.attempt = _following(new, earlier) if earlier else new
        if earlier and new.is_work_of(earlier.attempt) and not is_accepted:
            record.unusable, record.failed = earlier.unusable, earlier.failed
        if from_moodle and new.listed and (is_accepted or self._is_first_worksheet):
            record.attempt.listed = record.attempt.first_listed = new.listed
        self.to_grade.append(Arrival(record, earlier, choice))

    def name_mismatches(self, tell: Callable[[str], None]) -> None:
        """Lateness is never guessed: with a late rule, new work needs its own worksheet."""
        charged = [each for each in self._undated if not self._deadlines.is_waived(each)]
        mismatch = "The worksheet is older than the download: it does not show the new work of"
        if charged and self._deadlines.rule:
            raise InputError(
                f"{mismatch} {some((each.student for each in charged), 20)}. Nothing was changed, "
                "as that work may be late. Download the worksheet again, and give it as --roster. "
                "If it is new already, or you edited a student's file, give --accept STUDENT."
            )
        if self._undated:
            tell(f"{mismatch} {some((each.student for each in self._undated), 20)}.")
        if self._awaited:
            tell(
                "The worksheet has a later time, but the download has no new work, for "
                f"{some((each.student for each in self._awaited), 20)}. The later time counts. "
                "If the download is older than the worksheet, download it again."
            )

    def _stands(self, earlier: Record, new: Attempt, choice: Choice) -> bool:
        had_notebook = earlier.status in ("", "error")
        if not had_notebook and not choice.status:
            return False
        if why := _why_older(earlier, new, choice):
            self.skipped.append(
                f"{earlier.student}: the graded work stands, as this seems older: {why}. "
                "To grade it all the same, name the student in --accept"
            )
            self.standing.append(earlier)
            return True
        was_graded_before = choice.status == OTHER_EDITION and new.is_work_of(earlier.attempt)
        if had_notebook and choice.status and not was_graded_before:
            self.skipped.append(f"{earlier.student}: no notebook to grade, so the mark stands")
            failed = new if attempts.is_later(new, earlier.attempt) else earlier.failed
            self.standing.append(replace(earlier, unusable="; ".join(choice.notes), failed=failed))
            return True
        return False

    def _compare_with_worksheet(self, record: Record, new: Attempt, earlier: Record | None) -> None:
        register = self._register
        if not (self._is_worksheet and register.has_column("time") and register.people(record)):
            return
        old = earlier.attempt if earlier and not earlier.status else Attempt()
        if earlier and new.is_work_of(earlier.attempt):
            if new.listed != old.listed and attempts.by_worksheet(new, old) == NEWER:
                self._awaited.append(record)
        elif new.listed in ("", old.first_listed):
            self._undated.append(record)


def _why_older(earlier: Record, new: Attempt, choice: Choice) -> str:
    both_graded = not earlier.status and not choice.status
    if both_graded and choice.edition < earlier.edition:
        return f"it is edition {choice.edition}, and the graded work is edition {earlier.edition}"
    return attempts.why_older(new, earlier.attempt)


def _following(new: Attempt, earlier: Record) -> Attempt:
    old = earlier.attempt
    if earlier.failed and not new.is_work_of(old):  # it is sent in place of the one that failed
        old = replace(earlier.failed, superseded=[*old.superseded, old.work])
    return attempts.following(new, old)


def _choose(files: list[Upload], name: str, templates: list[Template]) -> Choice:
    try:
        return submissions.choose(files, name, templates)
    except Exception as error:  # one submission never stops the class
        return Choice(status="error", notes=[f"{error!r:.200}; run the command again"])


def _attempt(files: list[Upload], choice: Choice) -> Attempt:
    graded = choice.upload or max(files, key=lambda each: (each.number, str(each.time or "")))
    # A student's own zip is dated by the student's clock, so only the download's dates are used.
    saved = max(upload.file.saved for upload in files)
    return Attempt(
        work=_work(choice),
        attachment=graded.number,
        late=graded.late,
        time=str(graded.time or ""),
        latest=max(str(upload.time or "") for upload in files),
        saved=saved.isoformat(" ", "seconds"),
    )


def _work(choice: Choice) -> str:
    beside = choice.companions.digest[:16] if choice.upload else digests.digest(choice.notes)
    return f"{digests.digest(choice.content)} {beside}"
