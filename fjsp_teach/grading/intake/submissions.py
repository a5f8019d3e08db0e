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


@dataclass
class _Notebook:
    upload: Upload
    content: bytes
    pieces: list[Piece]
    assignment: str
    edition: int
    answered: int  # tasks

    @property
    def text(self) -> list[str]:
        return [piece.text for piece in self.pieces]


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
    """Among the `uploads` of one attempt."""
    ours = next(template for template in templates if template.name == assignment)
    unreadable: list[str] = []
    files = _unpacked(uploads, unreadable)
    notebooks = _read(_notebooks(files, unreadable), templates, unreadable)
    right = [each for each in notebooks if each.assignment == assignment]
    wrong = [each for each in notebooks if each.assignment != assignment]
    worked = [each for each in right if each.answered or each.edition != ours.edition]
    # A student may send the whole course, with this assignment still untouched in it.
    if not right or (not worked and any(each.answered for each in wrong)):
        return _none_to_grade(uploads, unreadable, wrong)

    current = [each for each in worked if each.edition == ours.edition]
    best = max(current or worked or right, key=_rank)
    upload = best.upload
    # A student who forgot a file sends it in another attempt.
    files += [each for each in everything if each.time not in (upload.time, None)]
    companions = _companions(upload, files)
    choice = Choice(best.content, best.pieces, best.edition, companions, upload=upload)
    if best.edition != ours.edition:
        notes = [why_not_graded(upload.file.name, best.edition, ours), *unreadable]
        return replace(choice, status=OTHER_EDITION, notes=notes)
    choice.doubts = unreadable
    remark = f"{len(right)} notebooks handed in; graded {upload.file.name}"
    if any(each.text != best.text for each in worked):
        choice.doubts.append(remark)  # another may be the one that was meant, or a classmate's
    elif len(right) > 1:
        choice.notes.append(remark)
    if ours.likeness(best.pieces)[0] < 0.25:
        choice.doubts.append("little of the assignment's text is in this notebook")
    return choice


def _read(files: list[Upload], templates: list[Template], unreadable: list[str]) -> list[_Notebook]:
    notebooks = []
    for upload in files:
        try:
            content = upload.file.read()
            pieces, claimed = read_pieces(content)
        except InputError as error:
            unreadable.append(f"{upload.file.name}: {error}")
            continue
        template, edition = recognise(pieces, claimed, templates)
        name = template.name if template else _NO_ASSIGNMENT
        answered = len(template.match(pieces).answers) if template else 0
        notebooks.append(_Notebook(upload, content, pieces, name, edition, answered))
    return notebooks


def _rank(notebook: _Notebook) -> tuple[bool, int, int, int, datetime, str]:
    """A copy that the lecturer added, else the latest upload, the fullest, or the last copy."""
    upload, file = notebook.upload, notebook.upload.file
    copy = _COPY_NUMBER.search(file.name)
    copy_number = int((copy[1] or copy[2])[:30]) if copy else 0
    is_added = upload.sender.lms == "plain"
    return is_added, upload.number, notebook.answered, copy_number, file.saved, file.name


def _none_to_grade(uploads: list[Upload], unreadable: list[str], wrong: list[_Notebook]) -> Choice:
    others = [f"{each.upload.file.name} is {each.assignment}" for each in wrong]
    if unreadable:
        return Choice(status="unreadable", notes=unreadable + others)
    if others:
        return Choice(status="wrong-assignment", notes=others)
    names = ", ".join(upload.file.name for upload in uploads[:5] if upload.file.name)
    note = f"no notebook, only {names}" if names else "no notebook"
    return Choice(status="missing", notes=[note])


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
