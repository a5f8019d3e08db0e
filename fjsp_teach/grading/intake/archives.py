"""The files in a folder or a zip. A zip is read in memory: no entry's name ever becomes a path."""

import io
import os
import re
import stat
import unicodedata
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import IO

from fjsp_teach.errors import InputError
from fjsp_teach.grading.intake.reading import LARGEST_FILE
from fjsp_teach.grading.safe_text import printable

LARGEST_ARCHIVE = 1_000_000_000  # unpacked
MOST_ENTRIES = 20_000
_ENCRYPTED, _SAYS_UTF8 = 0x1, 0x800  # flags of a zip's entry
_LITTER = re.compile(r"\..*|__MACOSX|__pycache__|Thumbs\.db|desktop\.ini|.*-checkpoint\.ipynb")


@dataclass(frozen=True)
class File:
    parts: tuple[str, ...]
    saved: datetime
    opener: Callable[[], IO[bytes]]

    @property
    def name(self) -> str:
        return self.parts[-1]

    def read(self) -> bytes:
        try:
            with self.opener() as file:
                content = file.read(LARGEST_FILE + 1)
        except Exception as error:  # each way of packing a zip fails with errors of its own
            raise InputError(f"it cannot be opened ({error})") from error
        if len(content) > LARGEST_FILE:
            raise InputError("it is larger than 20 MB")
        return content


@contextmanager
def files_in(source: Path, skipped: list[str]) -> Iterator[list[File]]:
    """Every file worth a look. An empty folder is a file named ""."""
    if source.is_dir():
        yield list(_walk(source, skipped))
    elif not source.is_file():
        raise InputError(f"There is no folder or zip file called {source}.")
    else:
        try:
            archive = zipfile.ZipFile(source)
        except (zipfile.BadZipFile, OSError, ValueError, NotImplementedError) as error:
            raise InputError(
                f"{source} is neither a folder nor a whole zip file ({error}). Give the folder "
                "that holds the notebooks, or download the zip again."
            ) from error
        with archive:
            try:
                files = _entries(archive, skipped, LARGEST_ARCHIVE)
            except InputError as error:
                raise InputError(f"{source} is refused: {error}. Grade it in parts.") from error
            yield files


def on_disk(path: Path, parts: tuple[str, ...]) -> File:
    saved = datetime.fromtimestamp(max(path.stat().st_mtime, 86_400))  # Windows refuses earlier
    return File(_tidy(parts), saved, lambda: path.open("rb"))


def unpack(file: File) -> list[File]:
    """The files in a zip that a student handed in."""
    try:
        return _entries(zipfile.ZipFile(io.BytesIO(file.read())), [], 5 * LARGEST_FILE)
    except InputError:
        raise
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise InputError("it is a damaged zip file") from error


def _walk(root: Path, skipped: list[str]) -> Iterator[File]:
    def unreadable(error: OSError) -> None:
        skipped.append(f"{error.filename}: {error.strerror}")

    for folder, folders, names in os.walk(root, onerror=unreadable):
        folders[:] = sorted(name for name in folders if not _LITTER.fullmatch(name))
        here = Path(folder).relative_to(root).parts
        if here:
            yield File(_tidy((*here, "")), datetime.min, io.BytesIO)
        for name in sorted(names + folders):
            path = Path(folder, name)
            if path.is_symlink():  # it could lead to the master, or to another student's work
                skipped.append(f"{printable(str(path))}: it is a link")
            elif path.is_file() and not _LITTER.fullmatch(name):
                yield on_disk(path, (*here, name))


def _entries(archive: zipfile.ZipFile, skipped: list[str], largest: int) -> list[File]:
    entries = archive.infolist()
    if len(entries) > MOST_ENTRIES:
        raise InputError(f"it holds more than {MOST_ENTRIES:,} files")
    if sum(entry.file_size for entry in entries) > largest:
        raise InputError(f"it unpacks to more than {largest / 1e6:,.0f} MB")
    files = []
    for entry in entries:
        name, saved = entry.filename, datetime.min
        if not entry.flag_bits & _SAYS_UTF8:  # macOS writes UTF-8 names without saying so
            with suppress(UnicodeError):
                name = name.encode("cp437").decode("utf-8")
        with suppress(ValueError):
            saved = datetime(*entry.date_time)
        parts = [part for part in re.split(r"[/\\]", name) if part != "."]
        if ".." in parts or re.match(r"[/\\]|[A-Za-z]:[/\\]", name):
            skipped.append(f"{printable(name)}: its path leads out of the archive")
        elif stat.S_ISLNK(entry.external_attr >> 16):
            skipped.append(f"{printable(name)}: it is a link")
        elif any(parts) and not any(_LITTER.fullmatch(part) for part in parts):
            files.append(File(_tidy(parts), saved, partial(_open_entry, archive, entry)))
    return files


def _open_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> IO[bytes]:
    # Python unpacks bzip2 and LZMA entries without a bound, whatever size they declare.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise OSError("zip it again with ordinary compression")
    if entry.flag_bits & _ENCRYPTED:
        raise OSError("it needs a password")
    return archive.open(entry)


def _tidy(parts: list[str] | tuple[str, ...]) -> tuple[str, ...]:
    """One spelling for each name, whichever system wrote it."""
    texts = (os.fsencode(part).decode("utf-8", "backslashreplace") for part in parts)
    return tuple(unicodedata.normalize("NFC", text) for text in texts)
