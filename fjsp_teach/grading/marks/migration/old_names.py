"""Whose the rows of release 0.1.0 are. It named a row after a file, and kept no LMS id.

It gave each of Blackboard's attempts a row, and could put several students into one.
"""

import re
from collections import Counter

from fjsp_teach.grading.intake.layouts import plain
from fjsp_teach.grading.intake.layouts.uploads import Sender, Upload
from fjsp_teach.grading.marks.folder import Record

#: How that release read a file's name.
_MOODLE = re.compile(r"(.+?_\d+)_assignsubmission_", re.DOTALL)
_CANVAS = re.compile(r"(.*?)_(?:LATE_|late_)?(\d+)_(?:\d+_.+|(?:text|link)\.html$)")


def give_senders(records: list[Record], uploads: dict[Sender, list[Upload]]) -> list[Record]:
    """Give one assignment's old rows to the students in a download.

    Returns the rows that were split or merged wrongly, and that this download replaces.
    """
    rows = {record.student: record for record in records if not record.sender}
    if not rows:
        return []
    old_names = {sender: _old_names(files) for sender, files in uploads.items()}
    users = Counter(name for names in old_names.values() for name in names)
    misread = {name for sender, names in old_names.items() for name in names - {sender.student}}
    misread -= {sender.student for sender in uploads}
    # The 2 of a misread team_2 is nobody's id.
    with_ids = [row for name, row in rows.items() if name not in misread and name not in users]
    ids = Counter(sender.id for sender in uploads)

    for sender in _without_a_row(records, uploads):
        renamed = [row for row in with_ids if _ends_in_id(row.student, sender)]
        attempts = map(_old_name, sorted(uploads[sender], key=_order))
        own = [rows[name] for name in attempts if name in rows and users[name] == 1]
        if sender.id and len(renamed) == 1 and ids[sender.id] == 1:
            renamed[0].sender = sender
        elif own:
            graded = [row for row in own if row.answers] or own
            latest = graded[-1]  # it holds the marks that count
            latest.student, latest.sender = sender.student, sender
    return [row for name, row in rows.items() if name in misread and not row.sender]


def _without_a_row(records: list[Record], uploads: dict[Sender, list[Upload]]) -> list[Sender]:
    names = {record.student for record in records}
    ids = {(record.sender.lms, record.sender.id) for record in records if record.sender}
    return [
        each for each in uploads if each.student not in names and (each.lms, each.id) not in ids
    ]


def _ends_in_id(name: str, sender: Sender) -> bool:
    if sender.lms == "canvas" and name != name.lower():  # Canvas writes every name in lower case
        return False
    return sender.lms in ("canvas", "moodle") and name.endswith(f"_{sender.id}")


def _order(upload: Upload) -> tuple[str, int]:
    return str(upload.time), upload.number


def _old_names(files: list[Upload]) -> set[str]:
    return set(map(_old_name, files))


def _old_name(upload: Upload) -> str:
    file = upload.file
    if moodle := _MOODLE.match(file.parts[0]):
        return moodle[1]
    if len(file.parts) > 1:
        return file.parts[0]
    if canvas := _CANVAS.match(file.name):
        return f"{canvas[1]}_{canvas[2]}"
    return plain.without_copy_number(plain.owner(file))
