"""Which row of a marks folder each hand-in continues. A student is the LMS's id, not the name."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from fjsp_teach.grading.intake.layouts.uploads import Sender, Upload
from fjsp_teach.grading.marks.folder import Record
from fjsp_teach.grading.names import squeezed
from fjsp_teach.grading.roster.matching import looks_like_group

Uploads = dict[Sender, list[Upload]]


@dataclass
class Lineage:
    records: dict[Sender, Record] = field(default_factory=dict)  # new ones, not yet filled in
    continued: dict[Sender, Record] = field(default_factory=dict)  # the earlier ones
    absent: list[Record] = field(default_factory=list)  # from this download


def trace(uploads: Uploads, records: list[Record], name: str, groups: set[Sender]) -> Lineage:
    """`records` are those of all the folder's assignments."""
    earlier = [record for record in records if record.assignment == name]
    lineage = Lineage(continued=_pair(uploads, earlier, groups))
    for record in earlier:
        if not any(record is each for each in lineage.continued.values()):
            lineage.absent.append(record)

    ids = {record.student: record.student_id for record in records}
    taken = {record.student_id.casefold(): record.student for record in records}
    in_use = {record.student for record in [*lineage.continued.values(), *lineage.absent]}
    for sender in uploads:
        before = lineage.continued.get(sender)
        student = _student(sender, before, [each for each in records if each.assignment != name])
        while not before and student in in_use:  # two hand-ins never write to one record
            student += " (again)"
        in_use.add(student)
        known_id = before.student_id if before else ids.get(student)
        student_id = known_id or folder_name(student, taken)
        record = lineage.records[sender] = Record(student, student_id, name, sender=sender)
        if before:
            record.graded_as = before.graded_as
            if before.sender and (sender.is_anonymous or sender.lms == "plain"):
                record.sender = before.sender  # it says more
    return lineage


def _pair(uploads: Uploads, earlier: list[Record], groups: set[Sender]) -> dict[Sender, Record]:
    """The surest evidence is used first, and only where it fits one hand-in and one record."""

    def same_attachment(sender: Sender, record: Record) -> bool:
        """Canvas keeps a file's number when anonymous work gets a name, or a group a new one."""
        is_anonymous = sender.is_anonymous or record.from_whom.is_anonymous
        numbers = {upload.number for upload in uploads[sender] if upload.number}
        return (is_anonymous or sender in groups) and record.attempt.attachment in numbers

    def same_group(sender: Sender, record: Record) -> bool:
        """Canvas files a group's work under any one of its members."""
        was = record.sender
        return sender in groups and was is not None and squeezed(was.name) == squeezed(sender.name)

    tests: list[Callable[[Sender, Record], bool]] = [
        lambda sender, record: sender == record.sender or sender.student == record.student,
        _same_id,
        same_attachment,
        same_group,
    ]
    continued: dict[Sender, Record] = {}
    left = list(earlier)
    for test in tests:
        waiting = [sender for sender in uploads if sender not in continued]
        pairs = [(sender, record) for sender in waiting for record in left if test(sender, record)]
        senders = Counter(sender for sender, _ in pairs)
        records = Counter(record.student_id for _, record in pairs)
        for sender, record in pairs:
            if senders[sender] == 1 and records[record.student_id] == 1:
                continued[sender] = record
                left.remove(record)
    return continued


def _student(sender: Sender, earlier: Record | None, elsewhere: list[Record]) -> str:
    """The `student` value. It outlives a change of name, so that a term's marks can be joined."""
    if earlier:
        return earlier.student if _keeps_value(sender, earlier) else sender.student
    if sender.lms == "canvas" and not looks_like_group(sender):  # its ids hold for all assignments
        for record in elsewhere:
            if record.sender and _same_id(sender, record) and not looks_like_group(record.sender):
                return record.student
    return sender.student


def _keeps_value(sender: Sender, earlier: Record) -> bool:
    was = earlier.sender
    was_anonymous = was and not was.name and sender.lms != "blackboard"  # which may lack a receipt
    if was_anonymous and sender.name:
        return False
    says_less = sender.lms == "plain" or (was is not None and sender.is_anonymous)
    return says_less or _same_id(sender, earlier)


def _same_id(sender: Sender, record: Record) -> bool:
    was = record.sender
    if was is None or sender.lms == "plain" or not sender.id:
        return False
    if sender.lms == "brightspace":
        return was.prefix == sender.prefix
    # Blackboard's names may be split into title and username at another place than last time.
    same_files = bool(was.prefix) and was.prefix == sender.prefix
    return was.lms == sender.lms and (was.id == sender.id or same_files)


def folder_name(student: str, taken: dict[str, str]) -> str:
    """The student's id in the gradebook: their name, if every file system and URL can hold it.

    `taken` maps the names in use, in lower case, to their students.
    """
    name = re.sub(r"""[\x00-\x1f\x7f-\x9f<>:"/\\|?*\[\]{}%#&+]|^[\s.]|[\s.]$""", "_", student)
    name = name.encode("utf-8")[:120].decode("utf-8", "ignore")
    reserved = re.fullmatch(r"(?i)(con|prn|aux|nul|com\d|lpt\d|)(\..*)?", name)
    if name != student or reserved or taken.get(name.casefold(), student) != student:
        name += f"~{hashlib.sha256(student.encode()).hexdigest()[:8]}"
    taken[name.casefold()] = student
    return name
