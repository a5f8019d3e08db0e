"""Whatever a user typed or a file holds reaches the terminal as text."""

import inspect
import re
import sys
import typing
from pathlib import Path

import pytest
from typer.main import get_command

from fjsp_teach.cli import app
from fjsp_teach.cli.terminal import say

#: Windows allows neither of the first two control characters in a file's name.
NASTY = ("" if sys.platform == "win32" else "\x1b]0;x\x07") + "\x9b2J\u202e"
TABLE = f"Job,Operation,Machine,Duration,Qty {NASTY}\nA{NASTY},1,M{NASTY},3,2\n"


@pytest.mark.parametrize(
    "words",
    [
        ["show", "FILE"],
        ["solve", "FILE", "--method", "dispatch", "--out", f"{NASTY}.csv"],
        ["solve", "FILE", "--sheet", "none", "--out", f"no{NASTY}/plan.csv"],
        ["compare", "FILE", "--methods", "dispatch", "--runs", 1],
        ["check", "FILE"],
        ["handout", "00", "--out", f"no{NASTY}/page.html"],
        ["lab", f"course{NASTY}", "--copy-only"],
    ],
    ids=lambda words: words[0],
)
def test_no_command_passes_a_control_character_on(words, cli, tmp_path):
    name = f"shop{NASTY}.csv"
    (tmp_path / name).write_text(TABLE, encoding="utf-8")
    done = cli(*[name if word == "FILE" else word for word in words], cwd=tmp_path)
    said = done.stdout + done.stderr
    assert ascii(NASTY)[1:-1] in said and "Traceback" not in said
    assert not re.search("[\x1b\x07\x9b\u202e]", said)


def test_a_name_keeps_its_letters_and_cannot_start_a_line(capsys):
    say("车削\u3000Säge می\u200cخ", "a\nMakespan 1")
    assert capsys.readouterr().out == "车削\u3000Säge می\u200cخ\na\\nMakespan 1\n"


def test_every_path_on_the_command_line_may_start_with_a_tilde(cli, tmp_path):
    commands = dict(get_command(app).commands)
    commands |= commands.pop("new").commands
    for command in commands.values():
        kinds = typing.get_type_hints(inspect.unwrap(command.callback))
        for each in command.params:
            assert each.callback or kinds.get(each.name) not in (Path, Path | None), each.name
    home = {"HOME": tmp_path, "USERPROFILE": tmp_path}
    done = cli("solve", "tiny", "--method", "dispatch", "--out=~/plan.csv", **home)
    assert done.returncode == 0 and (tmp_path / "plan.csv").exists()
