"""On Linux, one process loads Python's libraries and forks a kernel for each notebook.

It never holds a master or a student's code, so a kernel finds neither in its memory.
"""

import base64
import gc
import importlib
import json
import os
import pickle
import socket
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from fjsp_teach.caching import compiled_folder
from fjsp_teach.grading.running import isolation, kernel_process
from fjsp_teach.grading.running.shell import Shell, start_shell

_LONGEST_MESSAGE = 100_000


def main(private: list[str]) -> None:
    grader = socket.socket(fileno=os.dup(0))
    kernel_process.silence()
    may_read = isolation.readable(map(Path, private))
    shell = start_shell()
    importlib.import_module("numba.core.caching")
    compiled_folder()  # now, because an isolated kernel could write to none
    while True:
        message, pipes, _, _ = socket.recv_fds(grader, _LONGEST_MESSAGE, 2)
        if not message:
            os._exit(0)
        request: dict[str, Any] = json.loads(message)
        reply: object = None
        if "obstacle" in request:
            reply = _obstacle()
        elif "preload" in request:
            _preload(**json.loads(Path(request["preload"]).read_bytes()))
        elif "wait" in request:
            reply = _exit_code(request["wait"])
        else:
            gc.freeze()  # or a kernel's collections would copy every page that it shares
            reply = _fork(_be_kernel, grader, shell, pipes, may_read, request)
            for pipe in pipes:
                os.close(pipe)
        grader.send(json.dumps(reply).encode())


def _fork(work: Callable[..., object], *arguments: Any) -> int:
    if child := os.fork():
        return child
    try:
        work(*arguments)
    finally:
        os._exit(1)


def _exit_code(child: int) -> int:
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


def _be_kernel(
    grader: socket.socket,
    shell: Shell,
    pipes: list[int],
    may_read: list[Path],
    request: dict[str, Any],
) -> None:
    grader.close()
    os.setsid()
    os.environ.update(request["environment"])
    os.chdir(request["start_in"])
    tempfile.tempdir, shell.home_dir = None, os.environ["HOME"]
    if request["isolated"]:
        _only_read_compiled_code()
        isolation.confine(Path(request["folder"]), may_read)
    for pipe in pipes:
        os.set_inheritable(pipe, False)
    kernel_process.serve(shell, *pipes)


def _only_read_compiled_code() -> None:
    """Numba will not read from a cache that it cannot write to, and would compile the kit anew."""
    caching = sys.modules["numba.core.caching"]
    caching._CacheLocator.ensure_cache_path = caching.Cache.save_overload = lambda *_: None


def _obstacle() -> str:
    """Why a kernel cannot be isolated here, found by trying; "" if it can."""
    heard, said = os.pipe()

    def attempt() -> None:
        try:
            isolation.confine(Path.cwd(), [])
            os._exit(0)
        except OSError as error:
            os.write(said, str(error).encode())

    code = _exit_code(_fork(attempt))
    os.close(said)
    with os.fdopen(heard) as words:
        return "" if code == 0 else words.read() or "this system forbids Landlock or seccomp"


def _preload(modules: list[str], compiled: str) -> None:
    """Load what `kernel_process.loaded` found after a master's run. Any of it may be left out."""
    for module in modules:
        with suppress(Exception):
            importlib.import_module(module)
    for module, name, signature in pickle.loads(base64.b64decode(compiled)):
        with suppress(Exception):
            getattr(sys.modules[module], name).compile(signature)
