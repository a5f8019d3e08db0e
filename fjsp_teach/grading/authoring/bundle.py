"""The zip that students receive: the installable kit, the lessons and some assignments."""

import posixpath
import re
import zipfile
from collections import Counter
from collections.abc import Collection
from pathlib import Path

from fjsp_teach import layout, paths
from fjsp_teach.errors import InputError
from fjsp_teach.grading.authoring.packing import Pack, pack

_TOP = "fjsp-teach"
_TO_APPROVE = "To hand out a lesson as it now is, run `fjsp-teach refresh NN`."
_LINK = re.compile(rb"!?\[([^\]\n]*)\]\((?![a-z]+:|#)([^)#\s]+)[^)]*\)")


def write_bundle(course: Path, names: list[str], target: Path) -> Pack:
    """The same files always give the same bytes. STUDENTS.md, if there is one, is the README.

    Lessons and assignments go into originals/, and `fjsp-teach lab` copies those that a student
    lacks. So unzipping never writes where a student works.
    """
    if target.is_file() and not _is_bundle(target):
        raise InputError(f"{target} is not a bundle, so it is not replaced. Choose another name.")
    packed = pack(course, names)
    if not packed.files:
        raise InputError(f"Nothing is ready to be handed out. {_TO_APPROVE}")
    files = {_place(name): content for name, content in packed.files.items()}
    if "STUDENTS.md" in files:
        files["README.md"] = files.pop("STUDENTS.md")
    with paths.atomically(target) as scratch, zipfile.ZipFile(scratch, "w") as bundle:
        for inside, content in sorted(files.items()):
            if inside.endswith(".md"):
                content = _without_dead_links(content, inside, files)
            entry = zipfile.ZipInfo(f"{_TOP}/{inside}")  # dated 1980
            entry.external_attr = 0o100644 << 16
            bundle.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return packed


def contents(packed: Pack) -> list[str]:
    """For the lecturer to read: each file, except that the library's are only counted."""
    folders: dict[str, list[str]] = {}
    for name in sorted(packed.files):
        top, slash, rest = name.partition("/")
        folders.setdefault(top + slash if slash else "./", []).append(rest or top)
    if library := folders.get("fjsp_teach/"):
        kinds = Counter(Path(name).suffix for name in library)
        folders["fjsp_teach/"] = [f"{count} {kind}" for kind, count in kinds.most_common()]
    lines = ["Packed:", *(f"  {top}  {', '.join(names)}" for top, names in folders.items())]
    if not packed.left_out:
        return lines
    lines.append("Left out, besides the masters and everything else in the course's folder:")
    lines += [f"  {name}: {why}" for name, why in sorted(packed.left_out.items())]
    return [*lines, f"{_TO_APPROVE} For another file, give --include FILE."]


def _place(name: str) -> str:
    is_for_work = name.startswith(("notebooks/", "assignments/"))
    return f"{layout.ORIGINALS}/{name}" if is_for_work else name


def _is_bundle(path: Path) -> bool:
    """Or empty. A bundle that somebody has zipped again, with their work in it, has other dates."""
    if not zipfile.is_zipfile(path):
        return path.stat().st_size == 0
    with zipfile.ZipFile(path) as archive:
        entries = archive.infolist()
    return all(e.filename.startswith(f"{_TOP}/") and e.date_time[0] == 1980 for e in entries)


def _without_dead_links(text: bytes, page: str, files: Collection[str]) -> bytes:
    """A link to something that stayed behind keeps only its words."""

    def mended(link: re.Match[bytes]) -> bytes:
        relative = link[2].decode(errors="replace")
        target = posixpath.normpath(posixpath.join(posixpath.dirname(page), relative))
        there = any(name == target or name.startswith(f"{target}/") for name in files)
        return link[0] if there else link[1]

    return _LINK.sub(mended, text)
