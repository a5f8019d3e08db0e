"""The pins come from one place, and are wheels on every computer that the docs name."""

import os
import re
import subprocess
import sys
import tomllib

import pytest

from fjsp_teach.paths import COURSE
from tools import pins

TEXT = {name: (COURSE / name).read_text("utf-8") for name in ("pyproject.toml", "environment.yml")}
PLATFORMS = {
    "Linux": ["x86_64-unknown-linux-gnu", "aarch64-unknown-linux-gnu"],
    "Windows": ["x86_64-pc-windows-msvc"],
    "Windows on Arm": ["aarch64-pc-windows-msvc"],
    "Mac with Apple silicon": ["aarch64-apple-darwin"],
    "Intel Mac": ["x86_64-apple-darwin"],
}


def promised(computer):
    """From the table in the docs: the Pythons on which the kit runs, and those with OR-Tools."""
    page = (COURSE / "docs/install.md").read_text("utf-8")
    cells = re.search(rf"^\| {computer} \|(.*)\|(.*)\|$", page, re.MULTILINE).groups()
    spans = [re.findall(r"3\.\d+", cell) or ["4", "4"] for cell in cells]
    return [[python for python in pins.PYTHONS if low <= python <= high] for low, high in spans]


def resolved(platform, python):
    options = "--extra=dev", "--constraints=constraints.txt"
    try:  # what uv has seen before is enough, and ten times as quick
        return pins.resolve(platform, python, *options, "--offline")
    except RuntimeError:
        pass
    try:
        return pins.resolve(platform, python, *options)
    except RuntimeError as error:
        if "Failed to fetch" in str(error) and not os.environ.get("CI"):
            pytest.skip("the package registry cannot be reached")
        raise


def test_the_other_forms_are_written_from_constraints_txt():
    assert TEXT["pyproject.toml"] == pins.for_uv(pins.read_pins())
    assert TEXT["environment.yml"] == pins.for_conda(pins.read_pins())
    project = tomllib.loads(TEXT["pyproject.toml"])
    assert sorted(project["tool"]["uv"]["constraint-dependencies"]) == sorted(pins.read_pins())
    assert f"python={project['project']['requires-python'][2:]}\n" in TEXT["environment.yml"]
    assert "- ipykernel==" in TEXT["environment.yml"]
    assert "://" not in "".join([*TEXT.values(), *pins.read_pins()])


def test_uvs_lock_file_which_names_a_registry_is_never_committed():
    if not (COURSE / ".git").exists() or os.name == "nt":
        pytest.skip("needs git")
    assert subprocess.run(["git", "check-ignore", "-q", "uv.lock"], cwd=COURSE).returncode == 0


@pytest.mark.parametrize("computer", PLATFORMS)
def test_the_pins_resolve_to_wheels(computer):
    runs, with_or_tools = promised(computer)
    pinned = {line.partition(";")[0] for line in pins.read_pins()}
    for platform in PLATFORMS[computer]:
        for python in pins.PYTHONS:
            if (computer, python) == ("Windows on Arm", "3.11"):  # PyYAML has no wheel either
                continue
            found = resolved(platform, python)
            assert ("numba" in found) == (python in runs), python
            assert {f"{name}=={version}" for name, version in found.items()} <= pinned
            if python in runs:
                assert ("ortools" in found) == (python in with_or_tools), python


def test_uv_run_can_resolve_the_project():
    """It solves for every computer and Python at once, also those that the docs leave out."""
    command = [sys.executable, "-m", "uv", "lock", "--dry-run"]
    done = subprocess.run(command, cwd=COURSE, capture_output=True, encoding="utf-8")
    if "Failed to fetch" in done.stderr and not os.environ.get("CI"):
        pytest.skip("the package registry cannot be reached")
    assert done.returncode == 0, done.stderr
