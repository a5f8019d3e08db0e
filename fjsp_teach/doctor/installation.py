"""The Python, and the packages in it."""

import platform
import sys
import sysconfig
import tomllib
from collections.abc import Iterator
from importlib import metadata, util
from typing import Any

from fjsp_teach.doctor import findings
from fjsp_teach.doctor.findings import Finding, one_word
from fjsp_teach.doctor.probes import ProbeError, ask
from fjsp_teach.paths import COURSE

#: The Python for which every kind of computer has the most wheels.
OTHER_PYTHON = "uv run --python 3.13 fjsp-teach lab"
LONGEST_PATH = 166  # in an environment. Windows usually allows 259 characters in all

_SHOWN = ("numpy", "numba", "jupyterlab", "ipykernel", "ipywidgets")
#: What the kit imports from a package, where importing its name would prove too little.
_MODULES = {
    "argon2-cffi-bindings": "argon2",
    "beautifulsoup4": "bs4",
    "charset-normalizer": "charset_normalizer",
    "jupyterlab": "jupyterlab.labapp",
    "matplotlib": "matplotlib.figure matplotlib.backends.backend_agg",
    "nbgrader": "nbgrader.preprocessors",
    "scipy": "scipy.stats",
}


def python() -> Iterator[Finding]:
    said = f"{platform.python_version()} on {sysconfig.get_platform()}"
    if lacks_numba():
        yield Finding("FAULT", "Python", f"{said}, for which Numba is not made", OTHER_PYTHON)
    else:
        yield Finding("ok", "Python", f"{said}, in {sys.prefix}")
    if findings.WINDOWS and len(sys.prefix) + LONGEST_PATH > 259:
        advice = "may be too long for Windows. If installing fails, move the folder to C:\\fjsp"
        yield Finding("note", "Its path", advice)


def lacks_numba() -> bool:
    """Whether Numba is missing because it has no wheel for this Python on this computer."""
    if util.find_spec("numba") or not util.find_spec("packaging"):
        return False
    return "numba" not in _wanted()


def packages() -> Iterator[Finding]:
    if not util.find_spec("packaging"):
        yield Finding("FAULT", "Packages", "packaging is not installed", install("packaging"))
        return
    wanted = _wanted()
    wanted.pop("ortools", None)
    versions = {name: _version(name) for name in wanted}
    faults = {}
    for name, version in versions.items():
        if not version:
            faults[name] = f"{name} is not installed"
        elif not wanted[name].contains(version, prereleases=True):
            faults[name] = f"{name} is {version}, and must be {wanted[name]}"
    if faults:
        mend = install(*(f"{name}{wanted[name]}" for name in faults))
        yield Finding("FAULT", "Packages", "; ".join(faults.values()), mend)
    elif broken := _first_broken(list(wanted)):
        name, error = broken
        mend = install(f"{name}{wanted[name]}", again=True)
        yield Finding("FAULT", "Packages", f"{name} will not load: {error}", mend)
    else:
        shown = [f"{name} {_version(name)}" for name in ("fjsp-teach", *_SHOWN) if _version(name)]
        yield Finding("ok", "Packages", ", ".join(shown))


def or_tools() -> Finding:
    """Never a fault: only the method cp-sat needs it."""
    without = "Only cp-sat, and the cells of a lesson that use it, need it"
    wanted, version = _wanted().get("ortools"), _version("ortools")
    if not version and wanted is None:
        mend = "" if platform.machine() == "ARM64" else OTHER_PYTHON
        return Finding("note", "OR-Tools", f"is not made for this Python. {without}", mend)
    requirement = f"ortools{wanted or ''}"
    if not version:
        return Finding("note", "OR-Tools", f"is not installed. {without}", install(requirement))
    try:
        ask("imports", "ortools.sat.python.cp_model")
        if ask("solve", "cp-sat")["right"]:
            return _beside_highspy(f"{version}, and cp-sat works")
    except ProbeError as error:
        mend = install(requirement, again=True)
        return Finding("note", "OR-Tools", f"does not work ({error}). {without}", mend)
    mend = findings.set_variable("FJSP_TEACH_CORES", 1)
    return Finding("note", "OR-Tools", f"does not finish. {without}", mend)


def _beside_highspy(said: str) -> Finding:
    """Each probe has a fresh Python, but a notebook may have imported highspy first."""
    if util.find_spec("highspy"):
        try:
            ask("imports", "highspy", "ortools.sat.python.cp_model")
        except ProbeError:
            said += ", but not after `import highspy`, which has another version of HiGHS"
            return Finding("note", "OR-Tools", said, install("highspy>=1.16"))
    return Finding("ok", "OR-Tools", said)


def install(*requirements: str, again: bool = False, editable: bool = False) -> str:
    """The command that installs these here, at the pinned versions if the pins are at hand."""
    words = [one_word(requirement) for requirement in requirements]
    if editable:
        words.insert(0, "-e")
    if again:
        words.insert(0, "--force-reinstall")
    pins = COURSE / "constraints.txt"
    if util.find_spec("pip"):
        words += ["-c", one_word(pins)] if pins.exists() else []
        return findings.python(f"-m pip install {' '.join(words)}")
    if pins.exists():  # uv would split the whole path at its spaces
        words += ["--directory", one_word(COURSE), "-c", pins.name]
    return f"uv pip install --python {one_word(sys.executable)} {' '.join(words)}"


def _wanted() -> dict[str, Any]:
    """The versions that the kit accepts of each package that it needs on this computer."""
    from packaging.requirements import Requirement

    if (project := COURSE / "pyproject.toml").exists():  # which may be newer than the installation
        lines = tomllib.loads(project.read_text("utf-8"))["project"]["dependencies"]
    else:
        lines = metadata.requires("fjsp-teach")
    wanted: dict[str, Any] = {}
    for each in map(Requirement, lines):
        if each.marker is None or each.marker.evaluate({"extra": ""}):
            wanted[each.name] = each.specifier & wanted.get(each.name, "")
    return wanted


def _version(name: str) -> str:
    try:
        return metadata.version(name)
    except metadata.PackageNotFoundError:
        return ""


def _first_broken(names: list[str]) -> tuple[str, str] | None:
    """A package that will not load, and why. NumPy is first, since it takes many down with it."""
    try:
        ask("imports", *(_MODULES.get(name, name) for name in names))
    except ProbeError as together:
        for name in sorted(names, key=lambda name: (name != "numpy", name not in _SHOWN)):
            try:
                ask("imports", _MODULES.get(name, name))
            except ProbeError as error:
                return name, str(error)
        return "numpy", str(together)
    return None
