"""TITLE_USERNAME_attempt_TIME_FILE, with a receipt TITLE_USERNAME_attempt_TIME.txt."""

import re
from contextlib import suppress
from datetime import datetime

from fjsp_teach.errors import InputError
from fjsp_teach.grading.intake.archives import File
from fjsp_teach.grading.intake.layouts.uploads import Clues, Sender, Upload

_NAME = re.compile(
    r"(?P<prefix>.+?_.+?)_(?P<word>[^\W\d_]+)_(?P<time>\d{4}(-\d\d){5})(_(?P<file>.*)|\.txt$|$)",
    re.DOTALL,
)
_RECEIPT = re.compile(r"[^:\n]{1,20}: *(?P<name>.*) \((?P<username>[^()\n]+)\)")


def fits(file: File, told: bool = False) -> bool:
    """A translation of "attempt" is taken only if the lecturer named the layout."""
    found = _NAME.match(file.parts[0])
    return found is not None and (told or found["word"].lower() == "attempt")


def read(files: list[File], clues: Clues) -> list[Upload]:
    named = [(file, found) for file in files if (found := _NAME.match(file.parts[0]))]
    senders = {}
    for file, found in named:
        if found["file"] is None and (sender := _receipt(file, found["prefix"])):
            senders[found["prefix"]] = sender
    prefixes = {found["prefix"] for _, found in named}
    for prefix in prefixes - senders.keys():
        username = _username(prefix, prefixes, clues)
        senders[prefix] = Sender(username, "blackboard", username, "", prefix)
    uploads = []
    for file, found in named:
        try:
            time = datetime.strptime(found["time"], "%Y-%m-%d-%H-%M-%S")
        except ValueError:
            raise InputError(f"{file.parts[0]}: {found['time']} is not a time.") from None
        path = file.parts[1:] or (found["file"] or file.name,)
        uploads.append(Upload(file, senders[found["prefix"]], path, time=time))
    return uploads


def title(sender: Sender) -> str:
    return sender.prefix.removesuffix(f"_{sender.id}")


def _receipt(file: File, prefix: str) -> Sender | None:
    with suppress(InputError):
        found = _RECEIPT.match(file.read()[:500].decode("utf-8-sig", "replace"))
        if found and prefix.endswith(f"_{found['username']}"):
            return Sender(found["username"], "blackboard", found["username"], found["name"], prefix)
    return None


def _username(prefix: str, prefixes: set[str], clues: Clues) -> str:
    """Both the title and the username may hold underscores, so where does one end?"""
    endings = [prefix[at + 1 :] for at, letter in enumerate(prefix) if letter == "_"]
    for ending in endings:
        if ending.casefold() in clues.ids:
            return ending
    # The title is the longest start that these files share with the earlier ones.
    known = [*prefixes, *(sender.prefix for sender in clues.earlier)]
    alike = [other for other in known if other.split("_")[0] == prefix.split("_")[0]]
    for ending in reversed(endings):
        if all(other.startswith(prefix.removesuffix(ending)) for other in alike):
            return ending
    return prefix
