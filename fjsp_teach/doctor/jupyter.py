"""The kernel that Jupyter will use, and both sides of the widgets."""

import ast
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from fjsp_teach.doctor.findings import Finding, one_word, python, set_variable
from fjsp_teach.doctor.installation import install
from fjsp_teach.doctor.probes import ProbeError, ask
from fjsp_teach.paths import COURSE, PACKAGE

_MANAGER = "@jupyter-widgets/jupyterlab-manager"
#: Each extension of JupyterLab that the kit needs, and the package that brings it.
_EXTENSIONS = {_MANAGER: "jupyterlab-widgets", "anywidget": "anywidget"}
_WIDGET = "application/vnd.jupyter.widget-view+json"


def kernel_and_widgets() -> Iterator[Finding]:
    try:
        answers = ask("try_kernel")
    except ProbeError as error:
        yield Finding(
            "FAULT", "Kernel", f"Jupyter's python3 does not start: {error}", _mend_kernel()
        )
        return
    environment, kit = _path(answers["environment"]), _path(answers["kit"])
    if environment != Path(sys.prefix).resolve():
        yield Finding("FAULT", "Kernel", f"is another Python, in {environment}", _mend_kernel())
        return
    if kit != PACKAGE:
        said = f"finds another copy of the kit, in {kit}" if kit else "cannot import fjsp_teach"
        mend = install(str(COURSE), editable=True)
        if not (COURSE / "pyproject.toml").exists():  # ours is installed, so something hides it
            mend = set_variable("PYTHONPATH", "")
        yield Finding("FAULT", "Kernel", said, mend)
    else:
        yield Finding("ok", "Kernel", "starts, and is this Python")
    yield _widgets(answers["widget"])


def _path(shown: dict[str, str]) -> Path | None:
    return Path(ast.literal_eval(shown["text/plain"])).resolve() if shown else None


def _mend_kernel() -> str:
    """An entry called python3 that lies elsewhere hides this environment's own.

    Like every mend, it names a module: the `jupyter` scripts break when their folder is moved.
    """
    try:
        elsewhere = not Path(ask("kernel_folder")).is_relative_to(sys.prefix)
    except ProbeError:
        elsewhere = True
    if elsewhere:
        return python("-m jupyter_client.kernelspecapp remove -f python3")
    return python("-m ipykernel install --sys-prefix")


def _widgets(shown: dict[str, Any]) -> Finding:
    if _WIDGET not in shown:
        mend = install("ipywidgets", again=True)
        return Finding("FAULT", "Widgets", "the kernel cannot make one", mend)
    try:
        found = ask("extensions")
    except ProbeError as error:
        mend = install("jupyterlab", *_EXTENSIONS.values(), again=True)
        return Finding("FAULT", "Widgets", f"JupyterLab cannot list its extensions: {error}", mend)
    for name, package in _EXTENSIONS.items():
        if name not in found:
            mend = install(package, again=True)
            return Finding("FAULT", "Widgets", f"JupyterLab lacks {name}", mend)
        if found[name]["off"]:
            level = ask("strongest_settings")
            mend = python(f"-m jupyterlab.labextensions enable --level={level} {one_word(name)}")
            return Finding("FAULT", "Widgets", f"{name} is turned off", mend)
    version, folder = found[_MANAGER]["version"], found[_MANAGER]["folder"]
    if int(version.split(".")[0]) < 5:  # which came with ipywidgets 8
        said = f"JupyterLab finds the old version {version} of {_MANAGER}"
        return Finding("FAULT", "Widgets", said, f"rm -r {one_word(folder)}")
    return Finding("ok", "Widgets", "the kernel makes them, and JupyterLab has their extensions")
