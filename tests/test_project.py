"""The files that describe the project agree with each other, and the docs' examples run."""

import re
import tomllib
from importlib.metadata import distributions

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from fjsp_teach.paths import COURSE

PROJECT = tomllib.loads((COURSE / "pyproject.toml").read_text())["project"]
PAGES = [COURSE / "README.md", *sorted((COURSE / "docs").glob("*.md"))]
EXAMPLE = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)


def test_environment_yml_holds_pyprojects_dependencies_at_the_pinned_versions():
    python, _, through_pip = yaml.safe_load((COURSE / "environment.yml").read_text())[
        "dependencies"
    ]
    assert python.removeprefix("python=") == PROJECT["requires-python"].removeprefix(">=")
    assert set(through_pip["pip"]) <= set((COURSE / "constraints.txt").read_text().lower().split())
    pinned = dict(line.split("==") for line in through_pip["pip"])
    wanted = {r.name: r.specifier for r in map(Requirement, PROJECT["dependencies"])}
    assert pinned.keys() == wanted.keys()
    assert all(
        str(wanted[name]).startswith(">=") and pinned[name] in wanted[name] for name in wanted
    )


def test_the_pinned_packages_accept_the_oldest_python_that_we_do():
    """Debian 12 has 3.11.2, and a package may ask for a later patch release."""
    oldest = PROJECT["requires-python"].removeprefix(">=")
    pins = re.findall(r"^(\S+)==(\S+)", (COURSE / "constraints.txt").read_text(), re.MULTILINE)
    pinned = {(canonicalize_name(name), version) for name, version in pins}
    needs = {
        package.name: SpecifierSet(package.metadata.get("Requires-Python", ""))
        for package in distributions()
        if (canonicalize_name(package.name), package.version) in pinned
    }
    if not needs:
        pytest.skip("none of the pinned versions is installed")
    assert [name for name, pythons in needs.items() if oldest not in pythons] == []


def test_the_citation_has_this_version():
    assert yaml.safe_load((COURSE / "CITATION.cff").read_text())["version"] == PROJECT["version"]


@pytest.mark.parametrize(
    "page", [p for p in PAGES if EXAMPLE.search(p.read_text("utf-8"))], ids=lambda page: page.name
)
def test_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    exec("\n".join(EXAMPLE.findall(page.read_text("utf-8"))), {"__name__": "__main__"})


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_commands_exist(page):
    from typer.main import get_command

    from fjsp_teach.cli import app

    text, commands = page.read_text("utf-8"), get_command(app).commands
    for link in re.findall(r"\]\((?!https?:|#)([^)#\s]+)", text):
        assert (page.parent / link).exists(), link
    for name, rest in re.findall(r"(?:^|`)fjsp-teach ([a-z]+)([^`#\n]*)", text, re.MULTILINE):
        flags = {flag for option in commands[name].params for flag in option.opts}
        assert name == "lab" or set(re.findall(r"--[a-z-]+", rest)) <= flags | {"--help"}, rest


def test_each_part_imports_only_the_parts_above_it():
    parts = re.findall(
        r"^\| `(\w+)` \|", (COURSE / "docs/architecture.md").read_text(), re.MULTILINE
    )
    assert len(parts) == 9
    for place, part in enumerate(parts):
        for path in (COURSE / "fjsp_teach" / part).rglob("*.py"):
            used = re.findall(r"^from fjsp_teach\.(\w+)", path.read_text("utf-8"), re.MULTILINE)
            assert not set(used) & set(parts[place + 1 :]), path
