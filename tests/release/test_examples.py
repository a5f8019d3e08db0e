"""Every example in the user docs of release 0.2.0 still runs.

A command that is slow, or needs a class or a server, must still parse. Other tests run those.
"""

import re
import shlex
from contextlib import nullcontext
from importlib.util import find_spec
from pathlib import Path

import pytest
from release.stored import recorded
from typer.main import get_command

import fjsp_teach as ft
from fjsp_teach import record
from fjsp_teach.cli import app

PAGES = recorded("examples", "0.2.0")
#: Each needs an upgrade step in CHANGELOG.md.
BROKEN = {
    "fjsp-teach release --course editions/1 --reseed PHRASE": "Edition 1 could be passed by pasting"
}
CHEAP = "fjsp-teach (--version|show .*csv|solve factory$|compare medium)"


def blocks(page, *languages):
    return ["\n".join(lines) for language, *lines in PAGES[page] if language in languages]


def commands(page, *languages):
    """Each line, without `uv run` and without its comment."""
    lines = "\n".join(blocks(page, *languages)).splitlines()
    return [line.removeprefix("uv run ").partition("#")[0].strip() for line in lines]


def everywhere(start, language):
    lines = {line for page in PAGES for line in commands(page, language)}
    return sorted(line for line in lines - BROKEN.keys() if line.startswith(start))


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def cheap_commands(page):
    return [line for line in commands(page, "console", "inline") if re.match(CHEAP, line)]


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python") or cheap_commands(p)])
def test_a_pages_python_and_its_cheap_commands_run(page):
    exec("\n".join(blocks(page, "python")), {"__name__": "__main__"})
    for line in cheap_commands(page):
        assert not app(shlex.split(line)[1:], standalone_mode=False), line


@pytest.mark.parametrize("line", everywhere("fjsp-teach", "console"))
def test_a_whole_command_parses(line):
    _, name, *words = shlex.split(line)
    with get_command(app).commands[name].make_context(name, words) as context:
        assert context.args == []


@pytest.mark.parametrize(
    "line", sorted({*everywhere("fjsp-teach", "inline")} - {"fjsp-teach --version"})
)
def test_a_command_in_a_sentence_has_its_flags(line):
    """It may leave out an argument, or put a word such as SHOP in its place."""
    _, name, *words = shlex.split(line)
    flags = {flag for option in get_command(app).commands[name].params for flag in option.opts}
    assert {word for word in words if word.startswith("--")} <= flags


@pytest.mark.parametrize("line", everywhere("python -m", "console"))
def test_a_module_that_is_run_exists(line):
    assert find_spec(line.split()[2])


def test_what_is_listed_as_broken_was_an_example():
    lines = {line for page in PAGES for line in commands(page, "console", "inline")}
    assert BROKEN.keys() <= lines


def test_the_example_files_open():
    (fjs,), (json,) = blocks("data.md", "text"), blocks("data.md", "json")
    Path("shop.fjs").write_text(fjs)
    Path("shop.json").write_text(json)
    assert ft.load("shop.fjs").jobs == (({0: 3, 1: 5}, {2: 2}), ({1: 4},))
    assert ft.load("shop.json").jobs == (({0: 3, 1: 5},),)
    record.record_path().write_text(*blocks("widgets.md", "json"))
    assert record.passed() == ({"00-beat-it", "00-self-test"}, "")


def test_the_cells_of_a_new_assignment_run(capsys):
    hidden, visible = blocks("new-assignment.md", "py")
    exec(hidden, names := {"longest": max})
    assert names["passed"] == 20
    exec(visible.replace("TASK", "oven"), {"student_function": lambda *_: None})
    assert "FAILED" in capsys.readouterr().out


def test_the_dask_example_runs_without_its_cluster(benchmarks, monkeypatch):
    """tests/experiments starts a real one."""
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr(distributed, "Client", lambda **_: nullcontext())
    (example,) = blocks("experiments.md", "py")
    quick = {"compare": lambda *given, **named: ft.experiments.compare(*given, **named, runs=1)}
    exec(example, quick)
    assert quick["results"].shops == ["mk01", "mk02"]
