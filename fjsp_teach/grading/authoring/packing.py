"""What students are given of a course folder: only what its list names, and no answer in that."""

import os
import re
import shutil
import subprocess
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import nbformat

from fjsp_teach import paths
from fjsp_teach.errors import InputError
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring import approval
from fjsp_teach.grading.authoring.masters import master_path, notebooks_in, read_master
from fjsp_teach.grading.authoring.release import (
    UNREADABLE,
    as_bytes,
    read_notebook,
    student_version,
    write_notebook,
)
from fjsp_teach.grading.marks.folder import Folder, write

LIST = "for-students.txt"
#: Where a file that stays behind is worth a mention.
_FOLDERS = ("notebooks", "assignments", "data", "docs", "fjsp_teach")
_SECRET = re.compile(r"### BEGIN (?:SOLUTION|HIDDEN TESTS)(.*?)### END ", re.DOTALL)
_MARKER = re.compile(r"^\s*(### BEGIN (SOLUTION|HIDDEN TESTS)|=== BEGIN MARK SCHEME)", re.MULTILINE)
_SECRET_INSIDE = "it holds an answer to an assignment, a hidden test or a rubric"
_LEAST_LINES, _LEAST_LENGTH, _MOST_SHARED = 3, 25, 0.8  # for a passage to count as a master's


@dataclass
class Pack:
    files: dict[str, bytes] = field(default_factory=dict)  # by path in the course
    left_out: dict[str, str] = field(default_factory=dict)  # with the reason


def pack(course: Path, names: list[str]) -> Pack:
    """The listed files, and these assignments as their masters give them."""
    packed, passages = Pack(), secret_passages(course)
    for path in listed(course):
        name = path.relative_to(course).as_posix()
        if path.resolve() != course.resolve() / name:
            packed.left_out[name] = "it is a link"
            continue
        content, taken = _cleaned(course, name) if _is_lesson(name) else (path.read_bytes(), [])
        master = course / name.replace("/assignments/", "/solutions/", 1)
        if name.startswith("editions/") and master != path and master.is_file():
            content = as_bytes(student_version(read_master(master)))
        if _holds_secret(name, content, passages):
            packed.left_out[name] = _SECRET_INSIDE
            continue
        packed.files[name] = content
        if taken:
            packed.left_out[name] = f"only its {', '.join(taken)}"
    for name in names:
        released = student_version(read_master(master_path(course, name)))
        packed.files[f"assignments/{name}/{name}.ipynb"] = as_bytes(released)

    others = set(notebooks_in(course / "solutions").values())
    for path in sorted(each for folder in _FOLDERS for each in (course / folder).rglob("*")):
        name = path.relative_to(course).as_posix()
        if _is_file(path, course) and name not in packed.files:
            is_released = course / name.replace("assignments/", "solutions/", 1) in others
            why = "it is another assignment" if is_released else f"it is not in {LIST}"
            packed.left_out.setdefault(name, why)
    return packed


def listed(course: Path) -> list[Path]:
    """A course with no list of its own uses the kit's. A * takes no file that is new to git."""
    found: set[Path] = set()
    untracked = _untracked(course)
    for line in map(str.strip, _list_text(course).splitlines()):
        if line.startswith(("/", "solutions")) or ".." in Path(line).parts:
            raise InputError(f"{LIST} may name only files in the course, and no master: {line}")
        if not line or line.startswith("#"):
            continue
        if "*" not in line:
            found.add(course / line)
        else:
            found |= set(course.glob(line)) - untracked
    return sorted(path for path in found if _is_file(path, course))


def include(course: Path, given: Path) -> str:
    """Put a file on the list. A lesson is approved as it now is."""
    path = (given if given.exists() else course / given).resolve()
    if not path.is_file() or not path.is_relative_to(course):
        raise InputError(f"--include {given}: there is no such file in {course}.")
    name = path.relative_to(course).as_posix()
    if any(Folder(parent).is_in_use for parent in path.parents):
        raise InputError(f"--include {given}: it is in a marks folder.")
    if _holds_secret(name, path.read_bytes(), secret_passages(course)):
        raise InputError(f"--include {given}: {_SECRET_INSIDE}.")
    if _is_lesson(name):
        lesson = _read(path)
        try:
            approval.approve(lesson)
        except InputError as error:
            raise InputError(f"--include {given}: {error}") from None
        write_notebook(lesson, path)
    if path not in listed(course):
        write(course / LIST, f"{_list_text(course).rstrip()}\n{name}\n".lstrip())
    return name


def _untracked(course: Path) -> set[Path]:
    names = _git(course, "ls-files", "-z", "--others", "--", *_FOLDERS)
    return {course / os.fsdecode(name) for name in names.split(b"\0")}


def _committed_cells(course: Path, name: str) -> list[nbformat.NotebookNode]:
    try:
        return list(nbformat.reads(_git(course, "show", f"HEAD:{name}").decode(), 4).cells)
    except UNREADABLE:
        return []


def _git(course: Path, *words: str) -> bytes:
    """Nothing, if the course is no clone."""
    if not (course / ".git").exists() or not shutil.which("git"):
        return b""
    return subprocess.run(["git", *words], cwd=course, capture_output=True).stdout


def _list_text(course: Path) -> str:
    lists = [root / LIST for root in (course, paths.COURSE) if (root / LIST).is_file()]
    return lists[0].read_text(encoding="utf-8-sig", errors="replace") if lists else ""


def _is_file(path: Path, course: Path) -> bool:
    parts = path.relative_to(course).parts
    return path.is_file() and not any(part.startswith((".", "__pycache__")) for part in parts)


def _is_lesson(name: str) -> bool:
    return name.startswith("notebooks/") and name.endswith(".ipynb")


def _read(path: Path) -> nbformat.NotebookNode:
    try:
        return read_notebook(path)
    except UNREADABLE as error:
        raise InputError(f"{path} is not a whole notebook.") from error


def _cleaned(course: Path, name: str) -> tuple[bytes, list[str]]:
    path = course / name
    lesson = _read(path)
    try:
        taken = approval.clean(lesson, lambda: _committed_cells(course, name))
    except InputError as error:
        raise InputError(
            f"{path}: {error} Nothing was packed. Undo the change, or if this lesson is meant for "
            f"students as it now is, run: fjsp-teach release --include {name}"
        ) from None
    return as_bytes(lesson) if taken else path.read_bytes(), taken


def secret_passages(course: Path) -> list[set[str]]:
    """The long lines of each answer and hidden test, where there are enough to know it by."""
    passages: list[set[str]] = []
    for path in notebooks_in(course / "solutions").values():
        for cell in _read(path).cells:
            texts = [cell.source] if cells.kind(cell) == "written" else _SECRET.findall(cell.source)
            passages += map(_long_lines, texts)
    return [lines for lines in passages if len(lines) >= _LEAST_LINES]


def _long_lines(text: str) -> set[str]:
    lines = map(str.strip, text.splitlines())
    return {line for line in lines if len(line) >= _LEAST_LENGTH and "import " not in line}


def quotes_a_master(text: str, passages: list[set[str]]) -> bool:
    lines = _long_lines(text)
    return any(len(each & lines) >= _MOST_SHARED * len(each) for each in passages)


def _holds_secret(name: str, content: bytes, passages: list[set[str]]) -> bool:
    text = content.decode("utf-8-sig", "replace")
    if name.endswith(".ipynb"):
        with suppress(*UNREADABLE):
            found = nbformat.reads(text, as_version=4).cells
            answers = [cell for cell in found if cells.kind(cell) in ("answer", "written")]
            if not all(map(cells.is_untouched, answers)):
                return True
            text = "\n".join(cell.source for cell in found)
    return quotes_a_master(text, passages) or _MARKER.search(text) is not None
