"""The files that were handed in beside a notebook, such as a helper module or data."""

import hashlib
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from fjsp_teach.errors import InputError
from fjsp_teach.grading.intake.archives import File, files_in, on_disk
from fjsp_teach.grading.safe_text import printable

MOST_FILES = 1_000
MOST_BYTES = 100_000_000


@dataclass
class Companions:
    files: list[File] = field(default_factory=list)
    place: tuple[str, ...] = ()  # the notebook's folder among them
    left_out: list[str] = field(default_factory=list)
    digest: str = ""

    def lay_out(self, root: Path) -> Path:
        """Copy the files into `root`, and return the notebook's folder."""
        start = root
        for part in self.place:
            start = _inside(start, part) or start
            start.mkdir(exist_ok=True)
        for file in self.files:
            try:
                target = root
                for part in file.parts:
                    target.mkdir(exist_ok=True)
                    if (inner := _inside(target, part)) is None:
                        raise InputError("this system cannot hold its name")
                    target = inner
                target.write_bytes(file.read())
            except (InputError, OSError, ValueError) as error:
                self.left_out.append(_left_out(file, getattr(error, "strerror", "") or str(error)))
        return start

    def read(self, address: str) -> bytes | None:
        """The file that the notebook knows by this relative path."""
        parts = (*self.place, *(part for part in address.split("/") if part != "."))
        return next((file.read() for file in self.files if file.parts == parts), None)


def beside(notebook: tuple[str, ...], others: list[File]) -> Companions:
    """As many of `others` as the limits allow: the nearest first, and modules before the rest."""
    place = notebook[:-1]

    def distance(file: File) -> tuple[bool, int, bool]:
        return file.parts[: len(place)] != place, len(file.parts), not file.name.endswith(".py")

    found, digest, size = Companions(place=place), hashlib.sha256(), 0
    wanted = {file.parts: file for file in others if file.name and file.parts != notebook}
    for file in sorted(wanted.values(), key=distance):
        try:
            content = file.read()
        except InputError as error:
            found.left_out.append(_left_out(file, str(error)))
            continue
        size += len(content)
        if size > MOST_BYTES or len(found.files) == MOST_FILES:
            limit = f"{MOST_FILES:,} files or {MOST_BYTES // 10**6} MB"
            found.left_out.append(_left_out(file, f"it and any after it are beyond {limit}"))
            break
        found.files.append(file)
        digest.update(f"{file.parts!a} {len(content)}".encode() + content)
    found.digest = digest.hexdigest()
    del found.left_out[3:-1]  # a note names the first three, and the last
    return found


def in_folder(notebook: Path) -> Companions:
    with files_in(notebook.parent, []) as files:
        return beside(on_disk(notebook, (notebook.name,)).parts, files)


def named_in(code: str, notebook: Path) -> Companions:
    """The files and folders beside a student's own copy that its code, or theirs, mentions."""
    unused = {path for path in notebook.parent.iterdir() if path.name != notebook.name}
    files: list[File] = []
    while used := {path for path in unused if _mentions(code, path)}:
        unused -= used
        new = [file for path in sorted(used) for file in _files_at(path)]
        files += new
        code = "\n".join(_source(file) for file in new if file.name.endswith(".py"))
    return beside((notebook.name,), files)


def _mentions(code: str, path: Path) -> bool:
    if path.name == "drive" and (path / "MyDrive").is_dir():  # all of a Google Drive, in Colab
        return False
    name = re.escape(path.name.removesuffix(".py"))
    imported = rf"^\s*(import\s+([\w.]+( as \w+)?,\s*)*|from\s+){name}\b"
    quoted = rf"""(["'/]|%run\s+|\]\(){re.escape(path.name)}(["'/)]|$)"""
    is_code = path.suffix == ".py" or (path.is_dir() and path.name != "fjsp_teach")
    return bool(re.search(f"{imported}|{quoted}" if is_code else quoted, code, re.MULTILINE))


def _files_at(path: Path) -> Iterator[File]:
    for found in sorted(path.rglob("*")) if path.is_dir() else [path]:
        if found.is_file() and "__pycache__" not in found.parts:
            yield on_disk(found, found.relative_to(path.parent).parts)


def _source(file: File) -> str:
    try:
        return file.read().decode("utf-8", "replace")
    except InputError:
        return ""  # `beside` says why


def _inside(folder: Path, name: str) -> Path | None:
    """None for a name such as C:x, which on Windows would lead elsewhere."""
    path = folder / name[:255]
    return path if path.parent == folder and name not in ("", "..") else None


def _left_out(file: File, why: str) -> str:
    return f"the handed-in file {printable('/'.join(file.parts))[:80]} was left out: {why}"
