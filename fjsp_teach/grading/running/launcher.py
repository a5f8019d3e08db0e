"""Starting kernels: each in a folder and a home of its own, and isolated where that can be had."""

import json
import os
import shutil
import site
import socket
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Iterable
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import IO, Any

from fjsp_teach import caching, layout, paths

#: Elsewhere a fork is unsafe or impossible, so each kernel starts Python afresh.
FORKS = sys.platform == "linux"

_INHERITED = (
    *("PATH", "SYSTEMROOT", "LANG", "LC_", "PYTHONPATH", "PYTHONHOME"),
    *("LD_LIBRARY_PATH", "DYLD_", "CONDA_PREFIX", "NUMBA_", "FJSP_TEACH_"),
)
_ONE_THREAD = ("FJSP_TEACH_CORES", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_HOMES = ("HOME", "USERPROFILE", "APPDATA", "LOCALAPPDATA", "IPYTHONDIR", "MPLCONFIGDIR")


class KernelError(RuntimeError):
    """A fault of the machine and not of the notebook, so no mark can be given."""


@dataclass
class Process:
    pid: int
    requests: IO[bytes]
    replies: IO[bytes]
    wait: Callable[[], int]  # for its exit code, once


class Launcher(ExitStack):
    """`private` are folders that no kernel may read, even where they lie among Python's own.
    Each may read the folders in `tasks`, and takes an assignment's tasks from nowhere else.

    `obstacle` says why kernels are not isolated, and is empty if they are.
    """

    def __init__(
        self, private: Iterable[Path] = (), *, tasks: Iterable[Path] = (), isolate: bool = True
    ) -> None:
        super().__init__()
        hidden = [*private, Path.home(), Path(tempfile.gettempdir())]
        if (paths.PACKAGE.parent / "pyproject.toml").exists():
            hidden.append(paths.PACKAGE.parent)
        self._private = [str(path.resolve()) for path in hidden]
        self._tasks = {layout.GRADERS_TASKS: json.dumps([str(path.resolve()) for path in tasks])}
        self._asking = threading.Lock()
        self._server: socket.socket | None = None
        self.obstacle = "it needs Linux"
        if FORKS:
            try:
                self._start_server()
                self.obstacle = self._ask({"obstacle": None})
            except BaseException:
                self.close()
                raise
        if not isolate:
            self.obstacle = "--no-isolation was given"

    def start(self, folder: Path, start_in: Path, *, trusted: bool = False) -> Process:
        """A kernel that owns `folder`. A `trusted` one is for the lecturer's own code."""
        own = _furnish(folder)
        if not self._server:
            pipe = subprocess.PIPE
            child = self._python("kernel_process", start_in, own, stdin=pipe, stdout=pipe)
            assert child.stdin and child.stdout
            return Process(child.pid, child.stdin, child.stdout, child.wait)
        (its_requests, requests), (replies, its_replies) = os.pipe(), os.pipe()
        ours = os.fdopen(requests, "wb"), os.fdopen(replies, "rb")
        request = {"folder": str(folder), "start_in": str(start_in), "environment": own}
        isolated = not (trusted or self.obstacle)
        try:
            pid = self._ask(request | {"isolated": isolated}, [its_requests, its_replies])
        finally:
            os.close(its_requests)
            os.close(its_replies)
        return Process(pid, *ours, lambda: self._ask({"wait": pid}))

    def preload(self, loaded: dict[str, Any]) -> None:
        """Give later kernels a head start, with what a trusted one had to load."""
        if self._server:
            with new_folder() as folder:  # it is too long for a message
                path = Path(folder, "loaded.json")
                path.write_text(json.dumps(loaded), encoding="utf-8")
                self._ask({"preload": str(path)})

    def _start_server(self) -> None:
        folder = Path(self.enter_context(new_folder()))
        self._server, theirs = socket.socketpair(type=socket.SOCK_SEQPACKET)
        with theirs:
            server = self._python("server", folder, _furnish(folder), stdin=theirs)
        self.callback(server.wait)
        self.callback(server.kill)
        self.enter_context(self._server)

    def _python(
        self, role: str, start_in: Path, own: dict[str, str], **streams: Any
    ) -> subprocess.Popen[bytes]:
        script = Path(__file__).with_name("start.py")
        return subprocess.Popen(
            [sys.executable, "-P", str(script), role, *self._private],
            cwd=start_in,
            env=_environment() | self._tasks | own,
            start_new_session=True,
            **streams,
        )

    def _ask(self, request: dict[str, Any], pipes: Iterable[int] = ()) -> Any:
        assert self._server
        with self._asking, suppress(OSError, ValueError):
            socket.send_fds(self._server, [json.dumps(request).encode()], list(pipes))
            return json.loads(self._server.recv(4096))
        raise KernelError("the process that starts kernels has ended")


def new_folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory(prefix="fjsp-", ignore_cleanup_errors=True)


def _furnish(folder: Path) -> dict[str, str]:
    """Make a home and a temporary folder, and return the variables that name them."""
    home, scratch = folder / "home", folder / "tmp"
    home.mkdir()
    scratch.mkdir()
    for fonts in _font_lists():
        with suppress(OSError):
            shutil.copyfile(fonts, home / fonts.name)
    return dict.fromkeys(_HOMES, str(home)) | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), str(scratch))


@cache
def _font_lists() -> list[Path]:
    """Without a copy of these, each notebook that plots would first search for fonts."""
    import matplotlib.font_manager

    return list(Path(matplotlib.get_cachedir()).glob("fontlist-*.json"))


def _environment() -> dict[str, str]:
    """Only what Python needs: the lecturer's tokens and passwords stay out of a cell's reach."""
    found = {"PYTHONUSERBASE": site.getuserbase()}  # which Python would look for in the new home
    compiled = caching.compiled_folder()
    if compiled and compiled.parent != caching.BESIDE_THE_KIT:  # and so would the kit for this
        found["NUMBA_CACHE_DIR"] = str(compiled.parent)
    return (
        {name: value for name, value in os.environ.items() if name.upper().startswith(_INHERITED)}
        | found
        | dict.fromkeys(_ONE_THREAD, "1")
        | {"PYTHONHASHSEED": "0", "PYTHONUTF8": "1", "PIP_NO_INDEX": "1"}
        | {"FJSP_TEACH_TIME_LIMIT": "inf"}  # it goes by the clock, and a mark must go by CPU time
        | {"MPLBACKEND": "module://matplotlib_inline.backend_inline"}
    )
