"""The course in Google Colab, where packages must stay as they are and a notebook is no file."""

import importlib
import json
import subprocess
import sys
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement

from fjsp_teach.errors import InputError, NotInstalledError

__all__ = ["check", "set_up"]

_FOR_OTHER_PLACES = ("dateparser", "jupyterlab", "latex2mathml", "nbgrader")
_OR_TOOLS = "ortools==9.12.4544"  # later ones need a newer protobuf than Colab has
_PATIENCE = 60  # seconds for the browser to send the notebook


def set_up() -> None:
    """Install what the kit needs and Colab lacks. It replaces nothing, so no restart is needed.

    The first code cell of each lesson and assignment calls it. Outside Colab it does nothing.
    """
    if not _in_colab():
        return
    for need in _missing():
        if need.name != "ortools":
            _install(str(need))
            continue
        try:
            _install(_OR_TOOLS)
        except NotInstalledError as error:
            print(f"{error}\nThe lessons will skip the few cells that need OR-Tools.")
    importlib.invalidate_caches()
    print(f"fjsp-teach {metadata.version('fjsp-teach')} is ready.")


def check() -> None:
    """`fjsp-teach check` for the assignment that is open in Colab, as it now stands."""
    if not _in_colab():
        print("Outside Colab, save the notebook and run `fjsp-teach check` on it in a terminal.")
        return
    from fjsp_teach.grading.check import check_content

    _, report = check_content(_open_notebook(), Path.cwd() / "this notebook")
    print(report, "To hand it in, choose File ▸ Download ▸ Download .ipynb.", sep="\n")


def _in_colab() -> bool:
    return "google.colab" in sys.modules


def _missing() -> list[Requirement]:
    needs = [Requirement(line) for line in metadata.requires("fjsp-teach") or ()]
    return [
        need
        for need in needs
        if need.name not in _FOR_OTHER_PLACES
        and (need.marker is None or need.marker.evaluate({"extra": ""}))
        and not any(metadata.distributions(name=need.name))
    ]


def _install(package: str) -> None:
    command = sys.executable, "-m", "pip", "install", "--no-deps", "--only-binary=:all:", package
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        errors = [line for line in done.stderr.splitlines() if line.startswith("ERROR")]
        raise NotInstalledError(" ".join([f"Could not install {package}.", *errors[-1:]]))


def _open_notebook() -> bytes:
    messages = importlib.import_module("google.colab._message")
    reply = messages.blocking_request("get_ipynb", timeout_sec=_PATIENCE)
    if not isinstance(reply, dict) or "ipynb" not in reply:
        raise InputError(
            "Colab did not send this notebook. Keep its tab open, and run this cell again. Or "
            "download it, drag it into the Files panel, and run: !fjsp-teach check NAME.ipynb"
        )
    return json.dumps(reply["ipynb"], ensure_ascii=False).encode(errors="replace")
