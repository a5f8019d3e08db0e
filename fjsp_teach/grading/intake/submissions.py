"""Whose each file is, in a plain folder or a Canvas or Moodle download, and which one to grade."""

import hashlib
import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

from fjsp_teach.errors import InputError
from fjsp_teach.grading.intake.archives import File, unpack
from fjsp_teach.grading.intake.matching import Template, identify
from fjsp_teach.grading.intake.reading import Piece, read_pieces

_MOODLE = re.compile(r"(?P<student>.+?_\d+)_assignsubmission_", re.DOTALL)
_CANVAS = re.compile(
    r"(?P<name>.*?)_(?P<late>(?:LATE|late)_)?(?P<user>\d+)_(?:(?P<upload>\d+)_.|(text|link)\.html$)"
)
_NOTEBOOK = re.compile(r"(\.ipynb(\.txt|\.json)?)+$", re.IGNORECASE)
_OTHER_WORK = re.compile(r"\.(zip|pdf|py)$", re.IGNORECASE)
_COPY_NUMBER = re.compile(r"(?:\((\d+)\)|-(?:Copy)?(\d+))\.ipynb", re.IGNORECASE)
_MOST_FILES = 50


@dataclass
class Upload:
    file: File
    number: int = 0  # Canvas numbers uploads in the order it receives them
    late: bool = False


@dataclass
class Choice:
    """The notebook to grade, or else the status that says why there is none."""

    content: bytes = b""
    pieces: list[Piece] = field(default_factory=list)
    status: str = ""
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)


def without_wrapper(files: list[File], archive_name: str, assignment: str) -> list[File]:
    """A zip of the class's folder, as the files in that folder. One student's folder stays."""
    tops = {file.parts[0] for file in files}
    if len(tops) != 1 or any(len(f.parts) < 2 for f in files) or _MOODLE.match(min(tops)):
        return files
    inside = [replace(file, parts=file.parts[1:]) for file in files if file.parts[1]]
    if any(_CANVAS.match(f.parts[0]) or _MOODLE.match(f.parts[0]) for f in inside):
        return inside
    notebooks = [file for file in inside if _NOTEBOOK.search(file.name)]
    if any(file.parts[0].removeprefix("Copy of ").startswith(assignment) for file in notebooks):
        return files
    is_class = len(notebooks) > 1 or any(len(file.parts) > 1 for file in notebooks)
    return inside if is_class or tops == {archive_name} else files


def by_student(files: list[File], skipped: list[str]) -> dict[str, list[Upload]]:
    students: dict[str, list[Upload]] = defaultdict(list)
    for file in files:
        top = file.parts[0]
        if moodle := _MOODLE.match(top):
            students[moodle["student"]].append(Upload(file))
        elif len(file.parts) > 1:
            students[top].append(Upload(file))
        elif canvas := _CANVAS.match(top):
            upload = Upload(file, int((canvas["upload"] or "0")[:30]), bool(canvas["late"]))
            students[f"{canvas['name']}_{canvas['user']}"].append(upload)
        elif ending := _NOTEBOOK.search(top) or _OTHER_WORK.search(top):
            students[re.sub(r" \(\d+\)$", "", top[: ending.start()])].append(Upload(file))
        else:
            skipped.append(f"{top}: it is not a notebook")
    return dict(sorted(students.items()))


def choose(uploads: list[Upload], assignment: str, templates: dict[str, Template]) -> Choice:
    """The latest upload; failing that the fullest attempt, then the last copy made."""
    template = templates[assignment]
    unreadable: list[str] = []
    others: list[str] = []
    attempts = []
    for upload in _notebooks(uploads, unreadable):
        name = upload.file.name
        try:
            content = upload.file.read()
            pieces = read_pieces(content)
        except InputError as error:
            unreadable.append(f"{name}: {error}")
            continue
        found = identify(pieces, templates)
        if found != assignment:
            others.append(f"{name} is {found or 'not an assignment of this course'}")
            continue
        answered = len(template.match(pieces).answers)
        copy = _COPY_NUMBER.search(name)
        copy_number = int((copy[1] or copy[2])[:30]) if copy else 0
        rank = (answered > 0, upload.number, answered, copy_number, upload.file.saved, name)
        attempts.append((rank, upload, content, pieces))

    if not attempts:
        if unreadable or others:
            status = "unreadable" if unreadable else "wrong-assignment"
            return Choice(status=status, notes=unreadable + others)
        names = ", ".join(upload.file.name for upload in uploads[:5] if upload.file.name)
        return Choice(status="missing", notes=[f"no notebook{f', only {names}' if names else ''}"])

    _, upload, content, pieces = max(attempts, key=lambda attempt: attempt[0])
    choice = Choice(content, pieces, notes=["late"] if upload.late else [], doubts=unreadable)
    if len(attempts) > 1:
        # An attempt with other answers may be the one that was meant, or another student's.
        work = [piece.text for piece in pieces]
        unsure = any(
            other_rank[0] and [piece.text for piece in other] != work
            for other_rank, _, _, other in attempts
        )
        remark = f"{len(attempts)} notebooks handed in; graded {upload.file.name}"
        (choice.doubts if unsure else choice.notes).append(remark)
    if template.likeness(pieces)[0] < 0.25:
        choice.doubts.append("little of the assignment's text is in this notebook")
    return choice


def _notebooks(uploads: list[Upload], unreadable: list[str]) -> list[Upload]:
    files: list[Upload] = []
    for upload in uploads:
        if upload.file.name.lower().endswith(".zip") and len(files) <= _MOST_FILES:
            try:
                inside = [f for f in unpack(upload.file) if _NOTEBOOK.search(f.name)]
                files += [replace(upload, file=file) for file in inside]
            except InputError as error:
                unreadable.append(f"{upload.file.name}: {error}")
        else:
            files.append(upload)
    notebooks = [upload for upload in files if _NOTEBOOK.search(upload.file.name)]
    if not notebooks:  # a browser may have saved it as .json or .txt, or with no ending
        notebooks = [upload for upload in files if _starts_as_notebook(upload.file)]
    if len(notebooks) > _MOST_FILES:
        unreadable.append(f"more than {_MOST_FILES} notebooks handed in")
    return notebooks[:_MOST_FILES]


def _starts_as_notebook(file: File) -> bool:
    try:
        return re.match(rb'\W{0,9}(cells|nbformat|metadata)"', file.read()) is not None
    except InputError:
        return False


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
