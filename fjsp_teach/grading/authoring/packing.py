"""What students are given of a course: its approved lessons and listed files, and no answer."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import nbformat

from fjsp_teach import layout, paths
from fjsp_teach.errors import InputError
from fjsp_teach.grading.authoring import approval, tasks
from fjsp_teach.grading.authoring.masters import (
    UNREADABLE,
    master_path,
    notebooks_in,
    read_master,
    read_whole,
)
from fjsp_teach.grading.authoring.release import (
    as_bytes,
    student_version,
    write_notebook,
)
from fjsp_teach.grading.authoring.secrets import SECRET_INSIDE, holds_secret, secret_passages
from fjsp_teach.grading.marks.folder import Folder, write

LIST = "for-students.txt"
#: Where a file that stays behind is worth a mention.
_FOLDERS = ("notebooks", "assignments", "data", "docs", "fjsp_teach")


@dataclass
class Pack:
    files: dict[str, bytes] = field(default_factory=dict)  # by path in the course
    left_out: dict[str, str] = field(default_factory=dict)  # with the reason


def pack(course: Path, names: list[str]) -> Pack:
    """The lessons, the listed files, and these assignments as their masters give them."""
    packed, passages = Pack(), secret_passages(course)
    for path in listed(course):
        name = path.relative_to(course).as_posix()
        if path.resolve() != course.resolve() / name:
            packed.left_out[name] = "it is a link"
            continue
        content, taken = _cleaned(course, name) if _is_lesson(name) else (path.read_bytes(), [])
        if holds_secret(name, content, passages):
            packed.left_out[name] = SECRET_INSIDE
            continue
        packed.files[name] = content
        if taken:
            packed.left_out[name] = f"only its {', '.join(taken)}"
    for name in names:
        master = master_path(course, name)
        files = {master.name: as_bytes(student_version(read_master(master)))}
        files |= tasks.for_students(master, passages)
        packed.files |= {f"assignments/{name}/{file}": files[file] for file in files}
    for name, why in _not_packed(course):
        if name not in packed.files:
            packed.left_out.setdefault(name, why)
    return packed


def _not_packed(course: Path) -> Iterator[tuple[str, str]]:
    """Why each file in the course would stay behind. An assignment counts once."""
    assignments = notebooks_in(course / "solutions")
    for path in sorted(each for folder in _FOLDERS for each in (course / folder).rglob("*")):
        name = path.relative_to(course).as_posix()
        if not _is_file(path, course) or path.name.startswith("test_"):
            continue
        if name == f"assignments/{path.stem}/{path.name}":
            has_master = path.stem in assignments
            yield name, "it is another assignment" if has_master else "solutions/ has no master"
        elif _is_lesson(name):
            yield name, "it has not been approved under this name"
        elif name.startswith(f"notebooks/{layout.SUPPORT}/"):
            yield name, "it is not part of an approved lesson"
        elif not path.parent.name.endswith(layout.TASKS):
            yield name, f"it is not in {LIST}"


def approved_lessons(course: Path) -> list[Path]:
    """Each lesson that was approved under the name that it has."""
    lessons = sorted(course.glob("notebooks/[0-9][0-9]-*.ipynb"))
    return [path for path in lessons if approval.approved_name(read_whole(path)) == path.name]


def listed(course: Path) -> list[Path]:
    """A course with no list of its own uses the kit's. A * takes no file that is new to git."""
    found, untracked = set(), _untracked(course)
    for lesson in approved_lessons(course):
        folder = layout.support_in(lesson.parent, lesson.name[:2])
        found |= {lesson, *layout.files_for_students(folder)}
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
    """Put a file on the list, or approve a lesson as it now is."""
    path = (given if given.exists() else course / given).resolve()
    if not path.is_file() or not path.is_relative_to(course):
        raise InputError(f"--include {given}: there is no such file in {course}.")
    name = path.relative_to(course).as_posix()
    if any(Folder(parent).is_in_use for parent in path.parents):
        raise InputError(f"--include {given}: it is in a marks folder.")
    if holds_secret(name, path.read_bytes(), secret_passages(course)):
        raise InputError(f"--include {given}: {SECRET_INSIDE}.")
    if _is_lesson(name):
        lesson = read_whole(path)
        try:
            approval.approve(lesson, path.name)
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


def _cleaned(course: Path, name: str) -> tuple[bytes, list[str]]:
    path = course / name
    lesson = read_whole(path)
    try:
        taken = approval.clean(lesson, lambda: _committed_cells(course, name))
    except InputError as error:
        raise InputError(
            f"{path}: {error} Nothing was packed. Undo the change, or if this lesson is meant for "
            f"students as it now is, run: fjsp-teach refresh {name}"
        ) from None
    return as_bytes(lesson) if taken else path.read_bytes(), taken
