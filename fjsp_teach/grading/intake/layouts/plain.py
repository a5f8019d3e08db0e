"""STUDENT.ipynb or STUDENT/, which is also how `nbgrader collect` leaves work."""

import re
from contextlib import suppress
from datetime import datetime

from fjsp_teach.errors import InputError
from fjsp_teach.grading.intake.archives import File
from fjsp_teach.grading.intake.layouts.uploads import NOTEBOOK, Clues, Sender, Upload
from fjsp_teach.grading.times import read_time

_OTHER_WORK = re.compile(r"\.(zip|7z|rar|pdf|py|html?|docx?|odt)$", re.IGNORECASE)


def owner(file: File) -> str:
    """Empty for a loose file that is nobody's work."""
    top = file.parts[0]
    if len(file.parts) > 1:
        return top
    ending = NOTEBOOK.search(top) or _OTHER_WORK.search(top)
    return top[: ending.start()] if ending else ""


def without_copy_number(name: str) -> str:
    return re.sub(r" \(\d+\)$", "", name)


def read(files: list[File], clues: Clues) -> list[Upload]:
    stamps = [file for file in files if file.parts[1:] == (clues.assignment, "timestamp.txt")]
    times = {file.parts[0]: _collected(file) for file in stamps}
    uploads = []
    for file in files:
        student = owner(file)
        # Three downloads of a file with the assignment's own name may be three students'.
        if len(file.parts) == 1 and without_copy_number(student) != clues.assignment:
            student = without_copy_number(student)
        sender = Sender(student, id=student, name=student)
        uploads.append(Upload(file, sender, file.parts[1:] or file.parts, time=times.get(student)))
    return uploads


def _collected(stamp: File) -> datetime | None:
    with suppress(InputError):
        return read_time(stamp.read()[:60].decode("ascii", "replace"), stamp.name)
    return None
