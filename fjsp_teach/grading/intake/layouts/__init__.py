"""Whose each file is. One layout is decided for a whole download; docs/lms.md lists them."""

from collections import defaultdict
from dataclasses import dataclass, replace

from fjsp_teach.errors import InputError, one_of
from fjsp_teach.grading.intake.archives import File
from fjsp_teach.grading.intake.layouts import blackboard, brightspace, canvas, moodle, plain
from fjsp_teach.grading.intake.layouts.uploads import NOTEBOOK, Clues, Sender, Upload
from fjsp_teach.grading.names import some

#: The loosest pattern comes last.
_LMS = {"moodle": moodle, "blackboard": blackboard, "brightspace": brightspace, "canvas": canvas}


@dataclass
class Download:
    layout: str
    uploads: dict[Sender, list[Upload]]


def sort_out(files: list[File], layout: str | None, clues: Clues, skipped: list[str]) -> Download:
    """A file that does not fit the layout, such as one sent by email, goes by its own name."""
    clues.told = layout is not None
    if layout is None:
        layout = _decide(files)
    layout = one_of("--layout", layout.lower(), [*_LMS, "plain"])
    lms = _LMS.get(layout)
    ours, others = [], []
    for file in files:
        is_index = layout == "brightspace" and file.parts == ("index.html",)
        if lms and lms.fits(file, clues.told):
            ours.append(file)
        elif plain.owner(file) and not is_index:
            others.append(file)
        else:
            skipped.append(f"{file.name}: it is not a notebook")
    if lms and not ours:
        raise InputError(f"No file is named as {layout.title()} names them. Leave out --layout.")
    uploads = lms.read(ours, clues) if lms else []
    guessed_canvas = layout == "canvas" and not clues.told
    if guessed_canvas and (why := canvas.objection(uploads, clues.assignment)):
        raise InputError(
            f"These names may not be Canvas's: {why}. Give --layout plain if each file is another "
            "student's, or --layout canvas if this is a Canvas download."
        )
    strays = plain.read(others, clues)
    if uploads and strays:
        names = some(sorted({upload.sender.student for upload in strays}))
        clues.remarks.append(f"Not named as {layout.title()} does, so with no id: {names}.")
    elif not clues.told and (few := [file.name for file in others if canvas.fits(file)]):
        clues.remarks.append(f"Too few to be a Canvas download, so taken whole: {some(few)}.")

    by_sender = defaultdict(list)
    for upload in sorted(uploads + strays, key=lambda upload: upload.sender.student):
        by_sender[upload.sender].append(upload)
    _join_namesakes(by_sender)
    return Download(layout, dict(by_sender))


def without_wrapper(files: list[File], archive_name: str | None, assignment: str) -> list[File]:
    """The class's folder, as the files in that folder. One student's folder stays.

    `archive_name` is None for a folder on disk, where only an LMS's download is unwrapped.
    """
    tops = {file.parts[0] for file in files}
    if len(tops) != 1 or any(len(file.parts) < 2 or _lms_of(file) for file in files):
        return files
    inside = _inside(files)
    if archive_name is None:
        return inside if _is_download(inside) else files
    if any(map(_lms_of, inside)):
        return inside
    notebooks = [file for file in inside if NOTEBOOK.search(file.name)]
    if any(file.parts[0].removeprefix("Copy of ").startswith(assignment) for file in notebooks):
        return files
    is_class = len(notebooks) > 1 or any(len(file.parts) > 1 for file in notebooks)
    return inside if is_class or tops == {archive_name} else files


def _decide(files: list[File]) -> str:
    tops: dict[str, set[str]] = defaultdict(set)
    for file in files:
        if lms := _lms_of(file):
            tops[lms].add(file.parts[0])
        elif plain.owner(file):
            tops["plain"].add(file.parts[0])
    if len(tops["canvas"]) < len(tops["plain"]):  # anybody can happen to name a file so
        tops["canvas"].clear()
    found = [lms for lms in _LMS if tops[lms]]
    if len(found) > 1:
        examples = "; ".join(f"{lms.title()}'s, as in {min(tops[lms])}" for lms in found)
        raise InputError(
            f"The names follow more than one layout: {examples}. Grade each download on its own, "
            f"or name the layout, as in --layout {found[0]}."
        )
    if found:
        return found[0]
    folders = defaultdict(list)
    for file in files:
        folders[file.parts[0]].append(file)
    downloads = [top for top, held in folders.items() if _is_download(_inside(held))]
    if downloads and 2 * len(downloads) >= len(tops["plain"]):
        raise InputError(
            f"The folder {downloads[0]} seems to hold a whole class. Grade each download on its "
            "own, into the same --out. If it is one student's, give --layout plain."
        )
    return "plain"


def _lms_of(file: File) -> str:
    return next((name for name, lms in _LMS.items() if lms.fits(file)), "")


def _inside(files: list[File]) -> list[File]:
    return [replace(file, parts=file.parts[1:]) for file in files if any(file.parts[1:])]


def _is_download(files: list[File]) -> bool:
    """Whether an LMS's names show the work of more than one student."""
    for name, lms in _LMS.items():
        named = [file for file in files if _lms_of(file) == name]
        if len({upload.sender for upload in lms.read(named, Clues(""))}) > 1:
            return True
    return False


def _join_namesakes(uploads: dict[Sender, list[Upload]]) -> None:
    """A file that the lecturer named NAME_ID joins that student's. Two titles do not."""
    first: dict[str, Sender] = {}
    for sender in list(uploads):
        other = first.setdefault(sender.student, sender)
        if other is sender:
            continue
        if {other.lms, sender.lms} == {"blackboard"}:
            names = uploads[other][0].file.parts[0], uploads[sender][0].file.parts[0]
            raise InputError(
                f"{names[0]} and {names[1]} belong to two assignments in Blackboard. "
                "Grade each download on its own."
            )
        uploads[other] += uploads.pop(sender)
