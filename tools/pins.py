"""Choose the pinned versions, and write them in each form that an installer reads.

python -m tools.pins [--upgrade]

The ranges in pyproject.toml are resolved to wheels, for each computer and Python. Without
--upgrade, a version stays as it is pinned for as long as it fits.
"""

import argparse
import re
import subprocess
import sys
import tempfile
import textwrap
import tomllib
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from packaging.requirements import Requirement

from fjsp_teach.paths import COURSE


class Family(NamedTuple):
    """Computers that share their pins."""

    marker: str
    platforms: list[str]  # as uv names them
    pythons: list[str]


PYTHONS = ["3.11", "3.12", "3.13", "3.14", "3.15"]
FAMILIES = [
    Family(
        "platform_machine != 'ARM64'"
        " and (sys_platform != 'darwin' or platform_machine != 'x86_64')",
        [
            "x86_64-unknown-linux-gnu",
            "aarch64-unknown-linux-gnu",
            "x86_64-pc-windows-msvc",
            "aarch64-apple-darwin",
        ],
        PYTHONS,
    ),
    Family(
        "sys_platform == 'darwin' and platform_machine == 'x86_64'",
        ["x86_64-apple-darwin"],
        PYTHONS,
    ),
    Family("platform_machine == 'ARM64'", ["aarch64-pc-windows-msvc"], PYTHONS[1:]),
]
NOTE = "# Written by `python -m tools.pins`. See docs/install.md."


def resolve(platform, python, *options, preferred=""):
    """The version of each package that uv would install there, from wheels alone."""
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, "answer.txt")
        answer.write_text(preferred, "utf-8")
        command = [sys.executable, "-m", "uv", "pip", "compile", "--quiet", "--no-config"]
        command += ["--only-binary=:all:", f"--output-file={answer}", *options, "pyproject.toml"]
        command += [f"--python-platform={platform}", f"--python-version={python}"]
        done = subprocess.run(command, cwd=COURSE, capture_output=True, encoding="utf-8")
        if done.returncode:
            raise RuntimeError(f"Python {python} on {platform}:\n{done.stderr}")
        return dict(re.findall(r"^(\S+)==(\S+)", answer.read_text("utf-8"), re.MULTILINE))


def choose(preferred):
    """For each package, its version by (the family's number, Python)."""
    chosen = defaultdict(dict)
    for number, family in enumerate(FAMILIES):
        for python in family.pythons:
            for platform in family.platforms:
                found = resolve(platform, python, "--extra=dev", preferred=preferred)
                for name, version in found.items():
                    if chosen[name].setdefault((number, python), version) != version:
                        sys.exit(f"{platform} needs another {name} than its family. Split it off.")
    return chosen


def pins_of(name, versions):
    """One line if a version serves everywhere. A pin installs nothing, so it needs no marker."""
    if len(set(versions.values())) == 1:
        return [f"{name}=={next(iter(versions.values()))}"]
    users = defaultdict(list)
    for (number, python), version in versions.items():
        users[number, version].append(python)
    lines = []
    for (number, version), pythons in users.items():
        family = FAMILIES[number]
        terms = [family.marker]
        if pythons[0] != PYTHONS[0]:
            terms.append(f"python_version >= '{pythons[0]}'")
        if pythons[-1] != family.pythons[-1]:
            terms.append(f"python_version <= '{pythons[-1]}'")
        lines.append(f"{name}=={version}; {' and '.join(terms)}")
    return lines


def read_pins():
    lines = (COURSE / "constraints.txt").read_text("utf-8").splitlines()
    return [line for line in lines if not line.startswith("#")]


def for_uv(pins):
    """pyproject.toml, ending in the pins: `uv run` reads them from nowhere else."""
    plain = " ".join(f'"{pin}",' for pin in pins if ";" not in pin)
    lines = textwrap.wrap(plain, 96, break_on_hyphens=False)
    lines += [f'"{pin}",' for pin in pins if ";" in pin]
    before, _ = (COURSE / "pyproject.toml").read_text("utf-8").split(NOTE)
    listed = "".join(f"    {line}\n" for line in lines)
    return f"{before}{NOTE}\nconstraint-dependencies = [\n{listed}]\n"


def for_conda(pins):
    """environment.yml, ending in the pins of the kit's own dependencies."""
    project = tomllib.loads((COURSE / "pyproject.toml").read_text("utf-8"))["project"]
    wanted = [Requirement(line) for line in project["dependencies"]]
    lines = []
    for pin in pins:
        markers = [each.marker for each in wanted if each.name == Requirement(pin).name]
        if markers and ";" not in pin and all(markers):
            lines += [f"{pin}; {marker}".replace('"', "'") for marker in markers]
        elif markers:
            lines.append(pin)
    before, _ = (COURSE / "environment.yml").read_text("utf-8").split(NOTE)
    return f"{before}{NOTE}\n" + "".join(f"      - {line}\n" for line in lines)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--upgrade", action="store_true", help="take the newest versions")
    preferred = "\n".join(read_pins())
    if parser.parse_args().upgrade:  # the oldest Python leads, so that the others differ little
        newest = resolve(FAMILIES[0].platforms[0], PYTHONS[0], "--extra=dev")
        preferred = "\n".join(f"{name}=={version}" for name, version in newest.items())
    chosen = choose(preferred)
    pins = [line for name in sorted(chosen) for line in pins_of(name, chosen[name])]
    files = {"constraints.txt": "\n".join([NOTE, *pins, ""])}
    files |= {"pyproject.toml": for_uv(pins), "environment.yml": for_conda(pins)}
    for name, text in files.items():
        (COURSE / name).write_text(text, "utf-8", newline="\n")
