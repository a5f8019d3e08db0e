"""Questions that need the packages. Each gets a process, which may crash or hang in its place."""

import importlib
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from fjsp_teach.paths import PACKAGE

PATIENCE = 180  # seconds
_START = """import sys
sys.path.insert(0, sys.argv[1])
from fjsp_teach.doctor import probes
del sys.path[0]
probes.answer(*sys.argv[2:])
"""


class ProbeError(Exception):
    """A probe failed. The message is the last thing that it said."""


def ask(probe: str, *arguments: str, **variables: str) -> Any:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        reply, log = Path(folder, "reply"), Path(folder, "log")
        command = [sys.executable, "-P", "-c", _START, str(PACKAGE.parent), str(reply), probe]
        with log.open("wb") as file:  # a pipe would stay open for as long as a stray kernel lives
            try:
                done = subprocess.run(
                    [*command, *arguments],
                    cwd=folder,
                    stdin=subprocess.DEVNULL,
                    stdout=file,
                    stderr=file,
                    env=os.environ | {"PYTHONIOENCODING": "utf-8"} | variables,
                    timeout=PATIENCE,
                )
            except subprocess.TimeoutExpired:
                raise ProbeError(f"no answer in {PATIENCE} s") from None
        if reply.exists():
            return json.loads(reply.read_bytes())
        said = log.read_text("utf-8", "replace").strip().splitlines()
    crashed = done.returncode != 1 or not said
    raise ProbeError(f"Python crashed, with code {done.returncode}" if crashed else said[-1][:300])


def answer(reply: str, probe: str, *arguments: str) -> None:
    Path(reply).write_text(json.dumps(globals()[probe](*arguments)))


def imports(*modules: str) -> None:
    for module in " ".join(modules).split():
        importlib.import_module(module)


def kernel_folder() -> str:
    from jupyter_client.kernelspec import KernelSpecManager

    return str(KernelSpecManager().get_kernel_spec("python3").resource_dir)


def try_kernel() -> dict[str, Any]:
    """Start the kernel that the notebooks name, and ask it for the value of each expression."""
    from jupyter_client.manager import start_new_kernel

    asked = {
        "environment": "__import__('sys').prefix",
        "kit": "__import__('fjsp_teach.paths').paths.PACKAGE.as_posix()",
        "widget": "__import__('ipywidgets').IntSlider()",
    }
    manager, client = start_new_kernel(PATIENCE / 2, "python3")
    try:
        done = client.execute("", user_expressions=asked, reply=True, timeout=PATIENCE / 4)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    values = done["content"]["user_expressions"]
    return {name: value.get("data", {}) for name, value in values.items()}


def extensions() -> dict[str, Any]:
    """The browser's side of the widgets, as JupyterLab will find it."""
    from jupyter_core.paths import jupyter_path
    from jupyterlab.commands import get_app_dir
    from jupyterlab_server.config import get_federated_extensions, get_page_config

    folders = jupyter_path("labextensions")
    disabled = get_page_config(folders, str(Path(get_app_dir(), "settings")))["disabledExtensions"]
    return {
        name: {"version": found["version"], "folder": found["ext_path"], "off": name in disabled}
        for name, found in get_federated_extensions(folders).items()
    }


def strongest_settings() -> str:
    """Whose settings Jupyter prefers, in the words of `jupyter labextension`."""
    from jupyter_core.paths import jupyter_config_dir, jupyter_config_path

    return "user" if jupyter_config_path()[0] == jupyter_config_dir() else "sys_prefix"


def solve(method: str) -> dict[str, Any]:
    from numba.core import config, event

    from fjsp_teach import files, shop, solvers

    tiny = files.load("tiny")
    with event.install_recorder("numba:compile") as compiling:
        run = solvers.solve(tiny, method, progress=False)
    right = run.cost == solvers.solve(tiny, "exhaustive", progress=False).cost
    return {
        "makespan": run.cost,
        "right": right and not shop.violations(run.schedule) and run.stopped != "stalled",
        "compiled": bool(compiling.buffer),
        "jit": not vars(config)["DISABLE_JIT"],
    }
