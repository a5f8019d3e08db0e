"""NAME_ID_assignsubmission_PLUGIN, as a folder or as the start of a file's name."""

import re

from fjsp_teach.grading.intake.archives import File
from fjsp_teach.grading.intake.layouts.uploads import Clues, Sender, Upload

#: The default group has no id.
_NAME = re.compile(r"(?P<student>(?P<name>.+?)(_(?P<id>\d+))?)_assignsubmission_(file_?)?", re.S)
_HIDDEN = re.compile(r"Participante?|Teilnehmer.{0,4}|Deelnemer")


def fits(file: File, told: bool = False) -> bool:
    return _NAME.match(file.parts[0]) is not None


def read(files: list[File], clues: Clues) -> list[Upload]:
    uploads = []
    for file in files:
        found = _NAME.match(file.parts[0])
        assert found
        name = "" if _HIDDEN.fullmatch(found["name"].strip()) else found["name"]
        sender = Sender(found["student"], "moodle", found["id"] or "", name)
        uploads.append(Upload(file, sender, file.parts[1:] or (file.name[found.end() :],)))
    return uploads
