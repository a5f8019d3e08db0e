"""N1-N2 - NAME - TIME, as a folder or followed by " - FILE"."""

import re
from collections import defaultdict
from datetime import datetime

from fjsp_teach.errors import InputError
from fjsp_teach.grading.intake.archives import File
from fjsp_teach.grading.intake.layouts.uploads import Clues, Sender, Upload
from fjsp_teach.grading.times import read_time

_IN_PART = r"((?! - ).)"  # a character that does not begin the next part of the name
_NAME = re.compile(
    r"(?P<prefix>(?P<first>\d+)-\d+( - [A-Za-z]{0,3}\d\w*)?)"  # some add the student's number
    r" - (?P<name>.+?)"
    rf" - (?P<time>{_IN_PART}*?\b20\d\d\b{_IN_PART}*?\d\d{_IN_PART}{{0,8}})"  # a year, then a clock
    r"( - (?P<file>.+))?"
)


def fits(file: File, told: bool = False) -> bool:
    return _NAME.fullmatch(file.parts[0][:400]) is not None


def read(files: list[File], clues: Clues) -> list[Upload]:
    named = [(file, found) for file in files if (found := _NAME.fullmatch(file.parts[0][:400]))]
    names, attempts = defaultdict(set), defaultdict(set)
    for _, found in named:
        names[found["first"]].add(found["name"])
        attempts[found["name"]].add(found["time"])
    # That N1 is the student is unconfirmed, so it is believed only while no name contradicts it.
    first_is_enough = all(len(each) == 1 for each in names.values())
    uploads = []
    for file, found in named:
        user = found["first"] if first_is_enough else found["prefix"].partition(" ")[0]
        name = found["name"]
        sender = Sender(f"{name}_{user}", "brightspace", user, name, found["prefix"])
        time = _time(found, needed=len(attempts[name]) > 1)
        uploads.append(Upload(file, sender, file.parts[1:] or (found["file"] or "",), time=time))
    return uploads


def _time(found: re.Match[str], needed: bool) -> datetime | None:
    try:
        return read_time(found["time"], "Its time")
    except InputError as error:
        if needed:
            raise InputError(f"Which attempt of {found['name']} is the latest? {error}") from None
        return None
