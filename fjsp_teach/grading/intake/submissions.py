"""Which of a student's files to grade."""

import re
from dataclasses import dataclass, field, replace
from datetime import datetime

from fjsp_teach.errors import InputError
from fjsp_teach.grading.intake.archives import File, unpack
from fjsp_teach.grading.intake.companions import Companions, beside
from fjsp_teach.grading.intake.editions import OTHER_EDITION, recognise, why_not_graded
from fjsp_teach.grading.intake.layouts.uploads import NOTEBOOK, Upload
from fjsp_teach.grading.intake.matching import Template
from fjsp_teach.grading.intake.reading import Piece, read_pieces

_COPY_NUMBER = re.compile(r"(?:\((\d+)\)|-(?:Copy)?(\d+))\.ipynb", re.IGNORECASE)
_MOST_FILES, _MOST_ZIPS = 50, 10
_NO_ASSIGNMENT = "not an assignment of this course"


@dataclass
class Choice:
    """The notebook to grade, or else the status that says why there is none."""

    content: bytes = b""
    pieces: list[Piece] = field(default_factory=list)
    edition: int = 0
    companions: Companions = field(default_factory=Companions)
    status: str = ""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    upload: Upload | None = None


def choose(uploads: list[Upload], assignment: str, templates: list[Template]) -> Choice:
    """The latest attempt counts. If it holds no notebook to grade, a person should look."""
    times = sorted({upload.time for upload in uploads if upload.time})
    if len(times) < 2:
        return _choose(uploads, uploads, assignment, templates)
    choices = []
    for number, time in reversed(list(enumerate(times, 1))):
        attempt = [upload for upload in uploads if upload.time in (time, None)]
        choice = _choose(attempt, uploads, assignment, templates)
        choices.append(choice)
        if not choice.status:
            remark = f"graded attempt {number} of {len(times)}"
            if time == times[-1]:
                choice.notes.append(remark)
            else:
                choice.doubts.append(f"{remark}, as the latest has no notebook to grade")
            return choice
    return choices[0]


def _choose(
    uploads: list[Upload], everything: list[Upload], assignment: str, templates: list[Template]
) -> Choice:
    """In one attempt: the latest upload; failing that the fullest, then the last copy made."""
    unreadable: list[str] = []
    others: list[str] = []
    attempts = []
    any_answered = worked_elsewhere = False
    ours = next(template for template in templates if template.name == assignment)
    files = _unpacked(uploads, unreadable)
    for upload in _notebooks(files, unreadable):
        name = upload.file.name
        try:
            content = upload.file.read()
            pieces, claimed = read_pieces(content)
        except InputError as error:
            unreadable.append(f"{name}: {error}")
            continue
        template, edition = recognise(pieces, claimed, templates)
        if template is None or template.name != assignment:
            others.append(f"{name} is {template.name if template else _NO_ASSIGNMENT}")
            worked_elsewhere |= bool(template and template.match(pieces).answers)
            continue
        answered = len(template.match(pieces).answers)
        # Work on the course's edition comes first, and an untouched notebook last.
        worth = 1 if edition != ours.edition else 2 if answered else 0
        any_answered |= worth > 0
        copy = _COPY_NUMBER.search(name)
        copy_number = int((copy[1] or copy[2])[:30]) if copy else 0
        added = upload.sender.lms == "plain"  # to a download, by the lecturer
        rank = (worth, added, upload.number, answered, copy_number, upload.file.saved, name)
        attempts.append((rank, upload, content, pieces, edition))

    # A student may send the whole course, with this assignment still untouched in it.
    if not attempts or (worked_elsewhere and not any_answered):
        if unreadable or others:
            status = "unreadable" if unreadable else "wrong-assignment"
            return Choice(status=status, notes=unreadable + others)
        names = ", ".join(upload.file.name for upload in uploads[:5] if upload.file.name)
        return Choice(status="missing", notes=[f"no notebook{f', only {names}' if names else ''}"])

    _, upload, content, pieces, edition = max(attempts, key=lambda attempt: attempt[0])
    # A student who forgot a file sends it in another attempt.
    files += [each for each in everything if each.time not in (upload.time, None)]
    choice = Choice(content, pieces, edition, _companions(upload, files), upload=upload)
    if edition != ours.edition:
        notes = [why_not_graded(upload.file.name, edition, ours), *unreadable]
        return replace(choice, status=OTHER_EDITION, notes=notes)
    choice.doubts = unreadable
    if len(attempts) > 1:
        # An attempt with other answers may be the one that was meant, or another student's.
        work = [piece.text for piece in pieces]
        unsure = any(
            other_rank[0] and [piece.text for piece in other] != work
            for other_rank, _, _, other, _ in attempts
        )
        remark = f"{len(attempts)} notebooks handed in; graded {upload.file.name}"
        (choice.doubts if unsure else choice.notes).append(remark)
    if ours.likeness(pieces)[0] < 0.25:
        choice.doubts.append("little of the assignment's text is in this notebook")
    return choice


def _unpacked(uploads: list[Upload], unreadable: list[str]) -> list[Upload]:
    """The uploads, and what is in those that are zips."""
    files = list(uploads)
    for upload in list(filter(_is_zip, uploads))[:_MOST_ZIPS]:
        try:
            inside = unpack(upload.file)
        except InputError as error:
            unreadable.append(f"{upload.file.name}: {error}")
            continue
        folder = upload.path[:-1]
        files += [replace(upload, file=f, path=(*folder, *f.parts), packed=True) for f in inside]
    return files


def _companions(notebook: Upload, files: list[Upload]) -> Companions:
    """Where two files have one path, the later upload wins."""
    others = []
    for upload in sorted(files, key=_order):
        places = [upload.path]
        if upload.number and not upload.packed:  # Canvas renames a second tools.py to tools-1.py
            places.append((re.sub(r"-\d+(?=\.\w+$)", "", upload.path[0]),))
        if notebook.packed and not upload.packed:  # loose files go beside the notebook in its zip
            if _is_zip(upload):
                continue
            places = [(*notebook.path[:-1], place[-1]) for place in places]
        others += [replace(upload.file, parts=place) for place in places]
    return beside(notebook.path, others)


def _is_zip(upload: Upload) -> bool:
    return upload.file.name.lower().endswith(".zip")


def _order(upload: Upload) -> tuple[str, int]:
    return str(upload.time or datetime.min), upload.number


def _notebooks(files: list[Upload], unreadable: list[str]) -> list[Upload]:
    notebooks = [upload for upload in files if NOTEBOOK.search(upload.file.name)]
    if not notebooks:  # a browser may have saved it as .json or .txt, or with no ending
        notebooks = [u for u in files if not u.packed and _starts_as_notebook(u.file)]
    if len(notebooks) > _MOST_FILES:
        unreadable.append(f"more than {_MOST_FILES} notebooks handed in")
    return notebooks[:_MOST_FILES]


def _starts_as_notebook(file: File) -> bool:
    try:
        return re.match(rb'\W{0,9}(cells|nbformat|metadata)"', file.read()) is not None
    except InputError:
        return False
