"""Where the kit's files are, and how the kit writes a file without ever leaving half of one."""

import errno
import os
import shutil
import sys
import traceback
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fjsp_teach.errors import InputError

PACKAGE = Path(__file__).resolve().parent
#: How the name of each of the kit's files begins in a traceback, where links are not resolved.
_kit_folders = [str(Path(__file__).parent) + os.sep]
_PYTHON = (f"{os.path.dirname(os.__file__)}{os.sep}", "<frozen ")

#: Holds data/, notebooks/ and assignments/: the checkout, or the copy inside an installed wheel.
COURSE = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parent
DATA = COURSE / "data"
RECORD = "my-progress.json"  # a learner's own, beside the notebooks. It is never handed out


def note_course_code(folder: Path) -> None:
    """A lesson's checks and an assignment's tasks count as the kit's code, wherever they lie."""
    _kit_folders.append(str(folder) + os.sep)


def is_kit(file: str) -> bool:
    """A test in a lesson's folder is not the kit's: its functions stand for a student's."""
    return file.startswith(tuple(_kit_folders)) and not os.path.basename(file).startswith("test_")


def is_own(file: str) -> bool:
    """Whether code from this file is the student's: not Python's, the kit's or a package's."""
    return not (is_kit(file) or file.startswith(_PYTHON) or f"-packages{os.sep}" in file)


def own_frames(error: BaseException) -> list[traceback.FrameSummary]:
    """The student's lines on the way to an error, outermost first."""
    return [frame for frame in traceback.extract_tb(error.__traceback__) if is_own(frame.filename)]


def user_path(path: object) -> Path:
    """A path as someone typed it, where ~ is their home folder."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"Expected the path of a file or folder, not {path!r:.60}.")
    return Path(os.path.expanduser(path))


def make_writable_folder(folder: Path) -> None:
    """Raises OSError if a file cannot be made in the folder.

    On Windows, os.access calls every folder writable, and tempfile then tries two billion names.
    """
    folder.mkdir(parents=True, exist_ok=True)
    probe = folder / f".{uuid.uuid4().hex[:12]}"
    probe.touch(exist_ok=False)
    probe.unlink()


@contextmanager
def atomically(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a scratch path to write to. It replaces `path` only if the block succeeds.

    A link stays a link, and a file keeps its permissions.
    """
    path = user_path(path)
    target = Path(os.path.realpath(path))
    scratch = target.parent / f".{uuid.uuid4().hex[:12]}{path.suffix}"
    try:
        replaces = target.is_file()
        if replaces:
            scratch.touch(0o600)  # nobody else may read it meanwhile
        elif target.exists() and not target.is_dir():
            raise InputError(f"Cannot write {path}: it is a device or a pipe, not a file.")
        yield scratch
        if replaces:
            _copy_permissions(target, scratch)
        scratch.replace(target)
    except OSError as error:
        cause = cause_of(error) if target.parent.is_dir() else f"there is no folder {path.parent}"
        raise InputError(f"Cannot write {path}: {cause}.") from error
    finally:
        if os.path.lexists(scratch):
            scratch.unlink()


def cause_of(error: OSError) -> str:
    is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
    return "the disk is full" if is_full else error.strerror or str(error)


def _copy_permissions(old: Path, new: Path) -> None:
    with suppress(OSError):  # only a member of the group may, and some disks have no permissions
        if sys.platform != "win32":
            os.chown(new, -1, old.stat().st_gid)
    with suppress(OSError):
        shutil.copymode(old, new)
