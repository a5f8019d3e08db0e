"""Whose each file is, in a plain folder or a Canvas or Moodle download, and which one to grade."""

import hashlib
import re
from collections import defaultdict
from dataclasses import dataclass, field, replace

from fjsp_teach.errors import InputError
from fjsp_teach.grading.intake.archives import File, unpack
from fjsp_teach.grading.intake.companions import Companions, beside
from fjsp_teach.grading.intake.matching import Template, identify
from fjsp_teach.grading.intake.reading import Piece, read_pieces

_MOODLE = re.compile(r"(?P<student>.+?_\d+)_assignsubmission_(?:file_?)?", re.DOTALL)
_CANVAS = re.compile(
    r"(?P<name>.*?)_(?P<late>(?:LATE|late)_)?(?P<user>\d+)_(?:(?P<upload>\d+)_(?P<file>.+)|(text|link)\.html$)"
)
_NOTEBOOK = re.compile(r"(\.ipynb(\.txt|\.json)?)+$", re.IGNORECASE)
_OTHER_WORK = re.compile(r"\.(zip|7z|rar|pdf|py|html?|docx?|odt)$", re.IGNORECASE)
_COPY_NUMBER = re.compile(r"(?:\((\d+)\)|-(?:Copy)?(\d+))\.ipynb", re.IGNORECASE)
_MOST_FILES, _MOST_ZIPS = 50, 10
_NO_ASSIGNMENT = "not an assignment of this course"


@dataclass
class Upload:
    file: File
    path: tuple[str, ...]  # as the student had it, without what the download added
    number: int = 0  # Canvas numbers uploads in the order it receives them
    late: bool = False
    packed: bool = False  # it came out of the student's own zip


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
            path = file.parts[1:] or (top[moodle.end() :],)
            students[moodle["student"]].append(Upload(file, path))
        elif len(file.parts) > 1:
            students[top].append(Upload(file, file.parts[1:]))
        elif canvas := _CANVAS.match(top):
            number = int((canvas["upload"] or "0")[:30])
            upload = Upload(file, (canvas["file"] or top,), number, bool(canvas["late"]))
            students[f"{canvas['name']}_{canvas['user']}"].append(upload)
        elif ending := _NOTEBOOK.search(top) or _OTHER_WORK.search(top):
            students[re.sub(r" \(\d+\)$", "", top[: ending.start()])].append(Upload(file, (top,)))
        else:
            skipped.append(f"{top}: it is not a notebook")
    return dict(sorted(students.items()))


def choose(uploads: list[Upload], assignment: str, templates: list[Template]) -> Choice:
    """The latest upload; failing that the fullest attempt, then the last copy made."""
    unreadable: list[str] = []
    others: list[str] = []
    attempts = []
    files = _unpacked(uploads, unreadable)
    for upload in _notebooks(files, unreadable):
        name = upload.file.name
        try:
            content = upload.file.read()
            pieces, claimed = read_pieces(content)
        except InputError as error:
            unreadable.append(f"{name}: {error}")
            continue
        template = identify(pieces, claimed, templates)
        if template is None or template.name != assignment:
            unknown = claimed > max(t.edition for t in templates if t.name == assignment)
            what = f"of edition {claimed}, newer than this course" if unknown else _NO_ASSIGNMENT
            others.append(f"{name} is {template.name if template else what}")
            continue
        answered = len(template.match(pieces).answers)
        copy = _COPY_NUMBER.search(name)
        copy_number = int((copy[1] or copy[2])[:30]) if copy else 0
        rank = (answered > 0, upload.number, answered, copy_number, upload.file.saved, name)
        attempts.append((rank, upload, content, pieces, template))

    if not attempts:
        if unreadable or others:
            status = "unreadable" if unreadable else "wrong-assignment"
            return Choice(status=status, notes=unreadable + others)
        names = ", ".join(upload.file.name for upload in uploads[:5] if upload.file.name)
        return Choice(status="missing", notes=[f"no notebook{f', only {names}' if names else ''}"])

    _, upload, content, pieces, template = max(attempts, key=lambda attempt: attempt[0])
    choice = Choice(content, pieces, template.edition, _companions(upload, files))
    choice.notes, choice.doubts = ["late"] if upload.late else [], unreadable
    if len(attempts) > 1:
        # An attempt with other answers may be the one that was meant, or another student's.
        work = [piece.text for piece in pieces]
        unsure = any(
            other_rank[0] and [piece.text for piece in other] != work
            for other_rank, _, _, other, _ in attempts
        )
        remark = f"{len(attempts)} notebooks handed in; graded {upload.file.name}"
        (choice.doubts if unsure else choice.notes).append(remark)
    if template.likeness(pieces)[0] < 0.25:
        choice.doubts.append("little of the assignment's text is in this notebook")
    return choice


def _unpacked(uploads: list[Upload], unreadable: list[str]) -> list[Upload]:
    """The uploads, and what is in those that are zips."""
    files = list(uploads)
    for upload in [each for each in uploads if each.file.name.lower().endswith(".zip")][
        :_MOST_ZIPS
    ]:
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
    for upload in sorted(files, key=lambda upload: upload.number):
        places = [upload.path]
        if upload.number and not upload.packed:  # Canvas renames a second tools.py to tools-1.py
            places.append((re.sub(r"-\d+(?=\.\w+$)", "", upload.path[0]),))
        if notebook.packed and not upload.packed:
            places = [(*notebook.path[:-1], place[-1]) for place in places]
        if upload.packed or not (notebook.packed and upload.file.name.lower().endswith(".zip")):
            others += [replace(upload.file, parts=place) for place in places]
    return beside(replace(notebook.file, parts=notebook.path), others)


def _notebooks(files: list[Upload], unreadable: list[str]) -> list[Upload]:
    notebooks = [upload for upload in files if _NOTEBOOK.search(upload.file.name)]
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
