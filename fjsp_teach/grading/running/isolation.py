"""Confining a process on Linux, for good, with Landlock and seccomp. See docs/grader.md."""

import ctypes
import os
import platform
import struct
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path

from fjsp_teach import layout, paths
from fjsp_teach.grading.running import syscalls

_SYSTEM = (
    *("/usr", "/bin", "/sbin", "/lib", "/lib64", "/nix/store", "/var/cache/fontconfig"),
    *("/etc/ld.so.cache", "/etc/localtime", "/etc/passwd", "/etc/group", "/etc/fonts"),
    *("/etc/mime.types", "/etc/os-release", "/dev/zero", "/dev/random", "/dev/urandom"),
    *("/proc/cpuinfo", "/proc/meminfo", "/proc/stat", "/sys/devices/system", "/sys/fs/cgroup"),
)
_NAMED_FOLDERS = ("LD_LIBRARY_PATH", "FJSP_TEACH_DATA", "NUMBA_CACHE_DIR")

# From linux/landlock.h, linux/prctl.h and linux/capability.h.
_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_EXECUTE, _WRITE_FILE, _READ_FILE, _READ_FOLDER = 1, 2, 4, 8
_KINDS_OF_ACCESS = {1: 13, 2: 14, 3: 15, 4: 15}  # by Landlock's version; 16 from version 5
_SCOPES_SIGNALS, _SCOPES = 6, 0b11
_SET_SECCOMP, _FILTER_MODE, _NO_NEW_PRIVILEGES, _CAPABILITIES_V3 = 22, 2, 38, 0x20080522


def readable(private: Iterable[Path]) -> list[Path]:
    """What Python and the kit need, less anything `private` that lies among it."""
    named = [part for name in _NAMED_FOLDERS for part in os.getenv(name, "").split(os.pathsep)]
    wanted = [*_SYSTEM, sys.prefix, sys.base_prefix, *sys.path, *named]
    roots = {Path(path).resolve() for path in wanted if path} | {paths.PACKAGE, paths.DATA}
    roots.update(layout.tasks_for(Path.cwd()).values())
    # A wheel's course has no secrets, and hiding it would stop Python listing what is installed.
    hidden = {path.resolve() for path in private}
    hidden = {path for path in hidden if not path.is_relative_to(paths.PACKAGE)}
    return [path for root in sorted(roots) for path in _without(root, hidden)]


def _without(root: Path, hidden: set[Path]) -> Iterator[Path]:
    if root in hidden:
        return
    if not any(path.is_relative_to(root) for path in hidden):
        yield root
        return
    with suppress(OSError):  # Landlock can only allow, so allow each of the other things in it
        for child in root.iterdir():
            if not child.is_symlink():
                yield from _without(child, hidden)


def confine(folder: Path, may_read: Iterable[Path], newest: int = _SCOPES_SIGNALS) -> None:
    """Let this process, which has one thread, write only in `folder`. Raises OSError if it cannot.

    `newest` is the latest version of Landlock to use.
    """
    machine = platform.machine()
    if machine not in syscalls.MACHINES or sys.maxsize < 2**32:
        raise OSError(f"the kit has no system-call filter for this Python on {machine}")
    try:
        version = min(_call("syscall", _CREATE_RULESET, None, 0, 1), newest)
    except OSError as error:
        raise OSError(f"this Linux does not offer Landlock ({error.strerror})") from None

    everything = 2 ** _KINDS_OF_ACCESS.get(version, 16) - 1
    handled = struct.pack("QQQ", everything, 0, _SCOPES if version >= _SCOPES_SIGNALS else 0)
    rules = _call("syscall", _CREATE_RULESET, handled, len(handled), 0)

    def allow(path: Path, access: int) -> None:
        with suppress(FileNotFoundError, NotADirectoryError, PermissionError):
            opened = os.open(path, os.O_PATH | os.O_CLOEXEC)
            access &= everything if path.is_dir() else _EXECUTE | _WRITE_FILE | _READ_FILE
            _call("syscall", _ADD_RULE, rules, 1, struct.pack("=Qi", access, opened), 0)
            if not path.is_relative_to("/proc"):  # whose entries last only while they are open
                os.close(opened)

    for path in [*may_read, Path(f"/proc/{os.getpid()}")]:
        allow(path, _EXECUTE | _READ_FILE | _READ_FOLDER)
    allow(Path(os.devnull), _READ_FILE | _WRITE_FILE)
    allow(folder, everything)

    _call("prctl", _NO_NEW_PRIVILEGES, 1, 0, 0, 0)
    _call("capset", struct.pack("Ii", _CAPABILITIES_V3, 0), bytes(24))  # root keeps no powers
    _call("syscall", _RESTRICT_SELF, rules, 0)
    os.close(rules)
    code = syscalls.program(machine, own_signals_only=version < _SCOPES_SIGNALS)
    steps = ctypes.create_string_buffer(code)
    header = struct.pack("HP", len(code) // 8, ctypes.addressof(steps))
    _call("prctl", _SET_SECCOMP, _FILTER_MODE, header, 0, 0)


def _call(name: str, *arguments: int | bytes | None) -> int:
    function = getattr(ctypes.CDLL(None, use_errno=True), name)
    result = function(*(ctypes.c_long(a) if isinstance(a, int) else a for a in arguments))
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return int(result)
