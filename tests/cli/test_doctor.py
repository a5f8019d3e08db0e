"""The doctor names each fault, and the line that it gives mends it."""

import json
import os
import shutil
import subprocess
import sys
from importlib import metadata
from pathlib import Path

import pytest
from optional import HAS_OR_TOOLS, hiding, needs_or_tools, with_old_highspy

from fjsp_teach import caching
from fjsp_teach.doctor import findings, installation, jupyter, probes, solving
from fjsp_teach.doctor.findings import Finding

posix = pytest.mark.skipif(sys.platform == "win32", reason="runs the line in a POSIX shell")


@pytest.fixture(autouse=True)
def jupyter_home(tmp_path, monkeypatch):
    """Jupyter's folders for a user, which outrank the environment's, as they do under Anaconda."""
    for kind in "data", "config":
        monkeypatch.setenv(f"JUPYTER_{kind.upper()}_DIR", str(tmp_path / f"my {kind}"))
    monkeypatch.setenv("JUPYTER_PREFER_ENV_PATH", "0")
    return tmp_path / "my data"


def fault(found):
    (only,) = [finding for finding in found if finding.state == "FAULT"]
    return only


def obey(finding):
    line = finding.lines()[1].split("Run:")[1]
    subprocess.run(line, shell=True, check=True, capture_output=True)


def test_a_sound_installation(cli):
    done = cli("doctor")
    states = {line[6:21].strip(): line[:6].strip() for line in done.stdout.splitlines()[2:9]}
    topics = ["Python", "Packages", "Kernel", "Widgets", "Compile cache", "Tiny solve"]
    assert states == dict.fromkeys(topics, "ok") | {"OR-Tools": "ok" if HAS_OR_TOOLS else "note"}
    assert done.returncode == 0 and not done.stderr and done.stdout.endswith("The kit is ready.\n")


@needs_or_tools
def test_a_highspy_that_stops_or_tools_is_reported(tmp_path, monkeypatch):
    folder = with_old_highspy(tmp_path / "old")
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setenv("PYTHONPATH", str(folder))
    finding = installation.or_tools()
    assert finding.state == "note" and "but not after `import highspy`" in finding.said
    assert '"highspy>=1.16"' in finding.mend


@pytest.mark.parametrize("words", [["doctor"], ["solve", "tiny"]])
def test_it_runs_where_numpy_does_not(cli, tmp_path, words):
    broken = hiding(tmp_path / "broken", "numpy", error="ImportError('DLL load failed\\x1b[2J')")
    done = cli(*words, PYTHONPATH=broken)
    assert done.returncode == 1 and not done.stderr
    assert "numpy will not load: ImportError: DLL load failed\\x1b[2J" in done.stdout
    assert '--force-reinstall "numpy>=' in done.stdout and "cannot be checked" in done.stdout


def test_a_command_that_lacks_a_package_points_to_the_doctor(cli, tmp_path):
    done = cli("solve", "tiny", PYTHONPATH=hiding(tmp_path / "hidden", "numba"))
    assert done.returncode == 1 and done.stderr.count("\n") == 1
    assert "'numba'" in done.stderr and "fjsp-teach doctor" in done.stderr


def test_a_crash_is_reported(tmp_path):
    crashing = hiding(tmp_path / "crashing", "numba", error="__import__('os')._exit(132)")
    with pytest.raises(probes.ProbeError, match="crashed, with code 132"):
        probes.ask("imports", "numba", PYTHONPATH=str(crashing))


def test_missing_and_old_packages_get_one_line(monkeypatch):
    versions = {"anywidget": "", "jupyterlab": "4.5.0"}
    monkeypatch.setattr(installation, "_version", lambda n: versions.get(n, metadata.version(n)))
    found = fault(installation.packages())
    assert found.said == "anywidget is not installed; jupyterlab is 4.5.0, and must be >=4.7"
    assert '"jupyterlab>=4.7"' in found.mend and '"anywidget>=' in found.mend
    assert "constraints.txt" in found.mend


def test_a_python_that_numba_is_not_made_for(monkeypatch, tmp_path):
    from packaging import markers
    from typer.testing import CliRunner

    from fjsp_teach.cli import app

    intel_mac = {"sys_platform": "darwin", "platform_machine": "x86_64", "python_version": "3.14"}
    computer = markers.default_environment() | intel_mac
    monkeypatch.setattr(markers, "default_environment", lambda: dict(computer))
    assert not installation.lacks_numba()  # it may have come from conda
    monkeypatch.setattr(installation.util, "find_spec", lambda name: name != "numba")
    assert fault(installation.python()).mend == "uv run --python 3.13 fjsp-teach lab"
    assert "--python 3.13" in str(CliRunner().invoke(app, ["lab", str(tmp_path)]).exception)


@posix
@pytest.mark.parametrize("python, said", [("gone", "does not start"), ("other", "another Python")])
def test_a_kernel_of_another_python(jupyter_home, tmp_path, python, said):
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", tmp_path / "other"], check=True)
    argv = [str(tmp_path / python / "bin/python"), "-m", "ipykernel", "-f", "{connection_file}"]
    spec = {"argv": argv, "display_name": "Python 3", "language": "python"}
    spec["env"] = {"PYTHONPATH": str(metadata.distribution("ipykernel").locate_file(""))}
    (jupyter_home / "kernels/python3").mkdir(parents=True)
    (jupyter_home / "kernels/python3/kernel.json").write_text(json.dumps(spec))
    found = fault(jupyter.kernel_and_widgets())
    assert found.topic == "Kernel" and said in found.said
    obey(found)
    assert Path(probes.ask("kernel_folder")).is_relative_to(sys.prefix)


@posix
def test_an_old_extension_that_hides_ours(jupyter_home):
    old = jupyter_home / "labextensions" / jupyter._MANAGER
    old.mkdir(parents=True)
    package = {"name": jupyter._MANAGER, "version": "3.1.1", "jupyterlab": {"_build": {"load": ""}}}
    (old / "package.json").write_text(json.dumps(package))
    found = jupyter._widgets({jupyter._WIDGET: {}})
    assert found.state == "FAULT" and "3.1.1" in found.said
    obey(found)
    assert jupyter._widgets({jupyter._WIDGET: {}}).state == "ok"


@posix
def test_an_extension_that_is_turned_off(tmp_path):
    (settings := tmp_path / "my config/labconfig").mkdir(parents=True)
    (settings / "page_config.json").write_text('{"disabledExtensions": {"anywidget": true}}')
    found = jupyter._widgets({jupyter._WIDGET: {}})
    assert (found.state, found.said) == ("FAULT", "anywidget is turned off")
    obey(found)
    assert jupyter._widgets({jupyter._WIDGET: {}}).state == "ok"


@posix
def test_a_damaged_compile_cache(tmp_path, monkeypatch):
    probes.ask("solve", "dbo-sa")
    folder = tmp_path / "cache" / caching.compiled_folder().name
    shutil.copytree(caching.compiled_folder(), folder)
    for index in folder.rglob("*.nbi"):
        index.write_bytes(b"")
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(folder.parent))
    monkeypatch.setattr(caching, "compiled_folder", lambda: folder)
    found = fault(solving.cache_and_solve())
    assert found.topic == "Compile cache" and "is damaged" in found.said
    obey(found)
    assert not folder.exists()


def test_compiling_that_is_turned_off(monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    assert "NUMBA_DISABLE_JIT" in fault(solving.cache_and_solve()).mend


def test_the_home_folder_is_left_out(monkeypatch):
    monkeypatch.setattr(os.path, "expanduser", lambda _: r"C:\Users\Ada Lee")
    said = r"C:\Users\Ada Lee\x, 'C:\\Users\\Ada Lee\\y', C:/Users/Ada Lee/z, C:\Users\Ada Leeds"
    (line,) = Finding("ok", "Python", said).lines()
    assert line.endswith(r"$HOME\x, '$HOME\\y', $HOME/z, C:\Users\Ada Leeds")


@posix
@pytest.mark.parametrize("name", ["a b", "$USER", '"', "`id`", "\\", "it's!", "é"])
def test_a_path_stays_one_word(monkeypatch, tmp_path, name):
    monkeypatch.setenv("HOME", str(tmp_path))
    obey(Finding("FAULT", "", "", f"mkdir {findings.one_word(tmp_path / name)}"))
    assert [path.name for path in tmp_path.iterdir()] == [name]
