"""Which of two hand-ins is the newer, and how late each is. Older work never replaces newer."""

from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from fjsp_teach.grading.times import time_or_none

OLDER, SAME, NEWER = -1, 0, 1


@dataclass
class Attempt:
    """What is known about one hand-in. A field is empty where nothing says."""

    work: str = ""  # a digest of the notebook, then one of the files beside it
    attachment: int = 0  # Canvas's number for the graded file
    late: bool = False  # as Canvas says
    time: str = ""  # of the graded attempt, if the download says
    latest: str = ""  # the same, of the last attempt in that download
    listed: str = ""  # the time of hand-in, in the roster's words
    first_listed: str = ""  # Moodle's time when this work was first seen
    saved: str = ""  # the date of the file, in the zip or on the disk
    emailed: bool = False  # it came from outside the student's LMS
    superseded: list[str] = field(default_factory=list)  # the work that this has replaced

    def is_work_of(self, other: "Attempt") -> bool:
        return self._is(other.work)

    def was_replaced_by(self, other: "Attempt") -> bool:
        return any(map(self._is, other.superseded))

    def _is(self, work: str) -> bool:
        """`work` lacks its second digest if the files beside that notebook are not known."""
        return bool(work) and self.work.startswith(work)


def by_download(new: Attempt, old: Attempt) -> int | None:
    """How `new` stands to `old` by the files' names. None if they do not say."""
    if new.attachment and old.attachment:
        return _order(new.attachment - old.attachment)
    return _by_time(new.latest, old.latest)


def by_worksheet(new: Attempt, old: Attempt) -> int | None:
    """The same by Moodle's worksheet, which need not be as old as the download."""
    if _by_time(new.first_listed, old.listed) == OLDER:
        return OLDER
    return _by_time(new.first_listed, old.first_listed)


def is_later(new: Attempt, old: Attempt) -> bool:
    """Whether `new` is known to have come after `old`, or after the due time."""
    return new.late or NEWER in (by_download(new, old), by_worksheet(new, old))


def why_older(new: Attempt, old: Attempt) -> str:
    """Empty unless `new` came before `old`."""
    if by_download(new, old) == OLDER:
        return "it is an earlier attempt"
    if by_download(new, old) == NEWER or new.is_work_of(old):
        return ""
    if by_worksheet(new, old) == OLDER:
        return "this worksheet dates it before the graded attempt, so it or the download is old"
    if new.was_replaced_by(old):
        sent_again = by_worksheet(new, old) == NEWER and new.saved > old.saved
        return "" if sent_again else "it was graded before, and then replaced"
    # A download and an email are dated by different clocks. An LMS dates a file by its download.
    is_first_copy = new.emailed and not old.emailed
    days = _days_before(new.saved, old.saved)
    if (days > 0 and new.emailed == old.emailed) or (days > 1 and is_first_copy):
        return f"its file is dated {new.saved}, and the graded one {old.saved}"
    return ""


def following(new: Attempt, old: Attempt) -> Attempt:
    """The attempt to store when `new` is graded in place of `old`."""
    if new.is_work_of(old):
        return _seen_again(new, old)
    superseded = list(dict.fromkeys(filter(None, [*old.superseded, old.work, *new.superseded])))
    if new.attachment or new.latest or new.first_listed:
        return replace(new, superseded=superseded)
    # Nothing dates it, as with a copy by email. So it is as late as what it replaces.
    return replace(old, work=new.work, saved=new.saved, emailed=new.emailed, superseded=superseded)


def _seen_again(new: Attempt, old: Attempt) -> Attempt:
    """The LMS may have learnt more: the same file was sent again, or the due date was moved."""
    now = replace(old, work=new.work)
    is_fresher = by_download(new, old) == NEWER or new.saved >= old.saved
    if (new.attachment or new.latest) and is_fresher:
        now = replace(now, attachment=new.attachment, late=new.late)
        now = replace(now, time=new.time, latest=new.latest)
    if new.first_listed and by_worksheet(new, old) != OLDER:
        first = old.first_listed if time_or_none(old.first_listed) else new.first_listed
        now = replace(now, listed=new.listed, first_listed=first)
    return now if now == old else replace(now, saved=max(new.saved, old.saved))


def _days_before(new: str, old: str) -> float:
    one, other = _moment(new), _moment(old)
    return (other - one) / timedelta(days=1) if one and other else 0


def _by_time(new: str, old: str) -> int | None:
    one, other = _moment(new), _moment(old)
    if one is None or other is None or bool(one.tzinfo) != bool(other.tzinfo):
        return None
    return _order((one - other).total_seconds())


def _moment(text: str) -> datetime | None:
    try:
        return datetime.fromisoformat(text)  # a download's own times have seconds
    except ValueError:
        return time_or_none(text)


def _order(difference: float) -> int:
    if difference == 0:
        return SAME
    return NEWER if difference > 0 else OLDER
