"""The files that describe the project agree with each other, and the docs' examples run."""

import ast
import importlib.util
import re
import sys
import tomllib
from importlib.metadata import distributions

import pytest
import yaml
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

import fjsp_teach as ft
from fjsp_teach.paths import COURSE

PROJECT = tomllib.loads((COURSE / "pyproject.toml").read_text())["project"]
PAGES = [*sorted(COURSE.glob("*.md")), *sorted((COURSE / "docs").glob("*.md"))]
EXAMPLE = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)


def test_the_pinned_packages_accept_the_oldest_python_that_we_do():
    """Debian 12 has 3.11.2, and a package may ask for a later patch release."""
    oldest = PROJECT["requires-python"].removeprefix(">=")
    pins = re.findall(r"^(\S+)==([^;\s]+)", (COURSE / "constraints.txt").read_text(), re.MULTILINE)
    pinned = {(canonicalize_name(name), version) for name, version in pins}
    needs = {
        package.name: SpecifierSet(package.metadata.get("Requires-Python", ""))
        for package in distributions()
        if (canonicalize_name(package.name), package.version) in pinned
    }
    if not needs or sys.version_info[:2] != tuple(map(int, oldest.split("."))):
        pytest.skip("the oldest Python's pinned versions are not installed")
    assert [name for name, pythons in needs.items() if oldest not in pythons] == []


def lines_in(*parts):
    files = [path for part in parts for path in (COURSE / "fjsp_teach" / part).rglob("*.py")]
    return sum(path.read_bytes().count(b"\n") for path in files)


def test_the_readme_says_how_large_the_package_is_and_the_part_that_students_read():
    said = re.findall(r"about ([\d,]+) lines", (COURSE / "README.md").read_text("utf-8"))
    lines = [lines_in("shop", "coding", "solvers"), lines_in(".")]
    assert lines == pytest.approx([int(each.replace(",", "")) for each in said], rel=0.03)


def test_the_package_knows_no_lesson_and_no_assignment():
    names = [path.stem for path in COURSE.glob("notebooks/*.ipynb")]
    names += [path.name for path in COURSE.glob("solutions/*") if path.is_dir()]
    knows = re.compile(r"import .*lesson\d|from .*(lesson\d|tasks\.a\d)|" + "|".join(names))
    sources = (COURSE / "fjsp_teach").rglob("*.py")
    assert [path.name for path in sources if knows.search(code_of(path))] == []


def code_of(path):
    """Without comments and docstrings, which may give an example."""
    tree = ast.parse(path.read_text("utf-8"))
    for node in ast.walk(tree):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = ""
    return ast.unparse(tree)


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
    for name, rest in re.findall(
        r"(?:^|`|uv run )fjsp-teach ([a-z]+)([^`#\n]*)", text, re.MULTILINE
    ):
        command = commands[name]
        if name == "new":
            command = command.commands[rest.split()[0]]
        flags = {flag for option in command.params for flag in option.opts}
        assert name == "lab" or set(re.findall(r"--[a-z-]+", rest)) <= flags | {"--help"}, rest


PARTS = re.findall(r"^\| `(\w+)` \|", (COURSE / "docs/architecture.md").read_text(), re.MULTILINE)


def parts_imported(source, package):
    """The parts of the kit that some code imports, in any way and at any depth."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [each.name for each in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            names += [f"{module}.{each.name}" for each in node.names]
    used = {name.split(".")[1] for name in names if name.startswith("fjsp_teach.")}
    homes = {name: getattr(ft, name).__module__.split(".")[1] for name in ft.__all__}
    return {homes.get(name, name) for name in used} | ({"all"} if "fjsp_teach" in names else set())


@pytest.mark.parametrize(
    "line",
    [
        "from fjsp_teach import solvers",
        "from fjsp_teach import errors, solve",
        "from fjsp_teach.solvers.run import Run",
        "import fjsp_teach.solvers.run as run",
        "from ..solvers import Run",
        "from .. import solvers",
        "def later():\n    from fjsp_teach import start",
    ],
)
def test_every_form_of_import_is_seen(line):
    assert "solvers" in parts_imported(line, "fjsp_teach.shop")


def test_each_part_imports_only_the_parts_above_it():
    folders = {path.parent.name for path in COURSE.glob("fjsp_teach/*/__init__.py")}
    assert sorted(PARTS) == sorted(folders)
    upward = {}
    for place, part in enumerate(PARTS):
        forbidden = {*PARTS[place + 1 :], "all"}
        if part == "grading":  # it knows nothing of scheduling
            forbidden |= set(PARTS[:place])
        for path in (COURSE / "fjsp_teach" / part).rglob("*.py"):
            package = ".".join(path.parent.relative_to(COURSE).parts)
            if used := parts_imported(path.read_text("utf-8"), package) & forbidden:
                upward[f"{part}/{path.name}"] = used
    assert upward == {"shop/instance.py": {"plots"}, "shop/schedule.py": {"plots"}}
