"""NAME_[LATE_]USER_ATTACHMENT_FILE, or [LATE_]anon_XXXXX_ATTACHMENT_FILE."""

import math
import re
import statistics
from collections import defaultdict

from fjsp_teach.grading.intake.archives import File
from fjsp_teach.grading.intake.layouts.uploads import NOTEBOOK, Clues, Sender, Upload
from fjsp_teach.grading.names import some

_REST = r"_(?:(?P<number>\d+)_(?P<file>.+)|(text|link)\.html$)"
_ANONYMOUS = re.compile(rf"(?P<late>LATE_)?(?P<name>)(?P<user>anon_[A-Za-z0-9]{{5}}){_REST}")
_NAMED = re.compile(rf"(?P<name>.*?)_(?P<late>LATE_|late_)?(?P<user>\d+){_REST}")
#: A group's name may end in a number. So may a file's name begin with one.
_NUMBERED = re.compile(rf"(?P<name>.*?_\d+)_(?P<late>)(?P<user>\d+){_REST}")
_DATE = re.compile(r"20[1-9]\d((0[1-9]|1[0-2])[0-3]\d)?")
_COPY = re.compile(r"^Copy of |( ?\(\d+\)|-(Copy)?\d+)+$")


def fits(file: File, told: bool = False) -> bool:
    return len(file.parts) == 1 and bool(_readings(file.name))


def read(files: list[File], clues: Clues) -> list[Upload]:
    readings = [_readings(file.name) for file in files]
    sure = [_number(each[0]) for each in readings if len(each) == 1 and each[0]["number"]]
    uploads = []
    senders: dict[str, Sender] = {}
    for file, each in zip(files, readings, strict=True):
        found = each[0] if len(each) == 1 else _likelier(each[0], each[1], sure, clues)
        name, user = found["name"], found["user"]
        student = user if found.re is _ANONYMOUS else f"{name}_{user}"
        sender = Sender(student, "canvas", user, name)
        if clues.told:  # a folder may hold two downloads, with a change of name between them
            sender = senders.setdefault(user, sender)
        path = (found["file"] or file.name,)
        uploads.append(Upload(file, sender, path, _number(found), bool(found["late"])))
    return uploads


def objection(uploads: list[Upload], assignment: str) -> str:
    """Why names that fit the pattern may be no Canvas download at all. Empty if they surely are."""
    names: dict[str, set[str]] = defaultdict(set)
    notebooks: dict[Sender, list[Upload]] = defaultdict(list)
    for upload in uploads:
        names[upload.sender.id].add(upload.sender.name)
        if NOTEBOOK.search(upload.file.name):
            notebooks[upload.sender].append(upload)
    for user, called in names.items():
        if len(called) > 1:
            return f"{some(sorted(called))} would be one student, with the id {user}"
    several = [each for each in notebooks.values() if len(each) > 1]
    merged = [each for each in several if not _one_students(each, assignment)]
    for each in merged:
        sender = each[0].sender
        looks_made_up = _DATE.fullmatch(sender.id) or sender.name != sender.name.lower()
        if looks_made_up or 2 * len(merged) >= len(notebooks):
            return f"{some(upload.file.name for upload in each)} would be one student's"
    if all(_DATE.fullmatch(user) for user in names):
        return f"the student's id would be {min(names)}, which looks like a date"
    return ""


def _readings(name: str) -> list[re.Match[str]]:
    if anonymous := _ANONYMOUS.match(name):
        return [anonymous]
    first, second = _NAMED.match(name), _NUMBERED.match(name)
    if not first:
        return []
    if first["late"] or not second:  # LATE always follows the whole name
        return [first]
    id_may_end_the_name = first.end("user") == second.end("name")
    return [first, second] if id_may_end_the_name else [first]


def _likelier(
    first: re.Match[str], second: re.Match[str], sure: list[int], clues: Clues
) -> re.Match[str]:
    """Of team_2_502_9002_FILE: is the user 2 or 502?"""
    known = {*clues.ids, *(sender.id for sender in clues.earlier)}
    listed = [found for found in (first, second) if found["user"] in known]
    if len(listed) == 1:
        return listed[0]
    is_small = len(first["user"]) < min(3, len(second["user"]))
    found = second if is_small else first
    if sure and second["number"]:  # one assignment's attachments have numbers near each other
        usual = math.log1p(statistics.median(sure))
        found = min(first, second, key=lambda each: abs(math.log1p(_number(each)) - usual))
    if found is second or is_small:
        clues.remarks.append(f"{found.string} is read as {found['name']}, id {found['user']}.")
    return found


def _number(found: re.Match[str]) -> int:
    return int((found["number"] or "0")[:30])


def _one_students(notebooks: list[Upload], assignment: str) -> bool:
    """Whether these are named like the work and its copies, or the work and some scratch."""
    stems = [NOTEBOOK.sub("", upload.path[0]) for upload in notebooks]
    originals = {_COPY.sub("", stem) for stem in stems}
    if len(set(stems)) < len(stems):  # Canvas would have numbered the second
        return False
    if len(originals) == 1:
        return originals <= {*stems, assignment}
    has_one_scratch = len(originals) == 2 and assignment in originals
    return has_one_scratch and notebooks[0].sender.name.isalpha()
