"""A newcomer's first commands."""

import os
import subprocess
import sys
import tomllib

import pytest
from typer.testing import CliRunner

from fjsp_teach.cli import app
from fjsp_teach.paths import COURSE
from tools.browser import chromium, jupyterlab


def test_the_version_is_the_projects():
    version = tomllib.loads((COURSE / "pyproject.toml").read_text("utf-8"))["project"]["version"]
    assert CliRunner().invoke(app, ["--version"]).stdout == f"fjsp-teach {version}\n"


@pytest.mark.parametrize(
    ("where", "typed", "checked"),
    [
        (".", "a1", "assignments/a1/a1.ipynb"),
        (".", "a1.ipynb", "assignments/a1/a1.ipynb"),
        (".", "assignments/a1", "assignments/a1/a1.ipynb"),
        ("assignments/a1", ".", "assignments/a1/a1.ipynb"),
        ("assignments/a1", "a1", "assignments/a1/a1.ipynb"),
        ("copies", "a1.ipynb", "copies/a1.ipynb"),
        (".", "mistyped/a1.ipynb", "mistyped/a1.ipynb"),
        (".", "a2", "a2"),
    ],
)
def test_check_finds_an_assignment_by_its_name(where, typed, checked, tmp_path, monkeypatch):
    for name in ("assignments/a1/a1.ipynb", "copies/a1.ipynb"):
        (tmp_path / name).parent.mkdir(parents=True)
        (tmp_path / name).touch()
    monkeypatch.chdir(tmp_path / where)
    monkeypatch.setattr("fjsp_teach.grading.check.check", lambda p, _: (True, str(p.resolve())))
    said = CliRunner().invoke(app, ["check", typed]).stdout.splitlines()
    assert said[-1] == str((tmp_path / checked).resolve())


@pytest.mark.parametrize("token", [None, "chosen"])
def test_lab_gives_its_address_without_a_log(token, tmp_path):
    homes = {f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "DATA")}
    environment = os.environ | homes | ({"JUPYTER_TOKEN": token} if token else {})
    command = [sys.executable, "-m", "fjsp_teach", "lab", tmp_path / "mine", "--no-browser"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "encoding": "utf-8"}
    with subprocess.Popen(command, env=environment, **pipes) as server:
        lines = []
        for line in server.stdout:
            lines.append(line)
            if "http://" in line:
                break
        server.terminate()
        server.communicate()
    assert "00-start-here.ipynb?token=" in lines[-1]
    assert not [line for line in lines if line.startswith(("[I ", "[W ", "[NbGrader"))]
    assert "Leave this terminal open" in "".join(lines)


@pytest.mark.browser
@pytest.mark.skipif(not chromium() and not os.environ.get("CI"), reason="Chromium is missing")
def test_lab_does_not_offer_jupyters_news(tmp_path):
    newcomer = f"--LabApp.user_settings_dir={tmp_path / 'settings'}"
    with jupyterlab(tmp_path, newcomer, launcher=("fjsp_teach", "lab", ".")) as lab:
        address = f"{lab.url}/lab/api/settings/@jupyterlab/apputils-extension:notification"
        settings = lab.page.request.get(f"{address}?token={lab.token}").json()
    assert settings["schema"]["properties"]["fetchNews"]["default"] == "false"
