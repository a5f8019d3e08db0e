"""Compiled code belongs to its source, and looking for a place to keep it always ends."""

import os
import shutil
import subprocess
import sys

import pytest

from fjsp_teach.paths import COURSE

CALLER = """from fjsp_teach.coding.called import factor
from fjsp_teach.coding.compiling import kernel
@kernel
def scaled(x):
    return factor() * x
"""
CALLED = "from fjsp_teach.coding.compiling import kernel\n@kernel\ndef factor():\n    return {}\n"
USE = """
import numba
from fjsp_teach.coding.caller import scaled
print(scaled(10), len(scaled.stats.cache_hits), repr(numba.config.CACHE_DIR))
"""
#: As a read-only folder on Windows: os.access says yes, and tempfile would try name after name.
READ_ONLY = """
import os, sys
def refuse(event, arguments):
    if event in ("open", "tempfile.mkstemp") and str(arguments[0]).startswith(os.getcwd()):
        if event == "tempfile.mkstemp":
            os._exit(9)
        if arguments[2] & os.O_CREAT:
            raise PermissionError(13, "Permission denied")
sys.addaudithook(refuse)
"""


@pytest.fixture
def kit(tmp_path):
    for part in "fjsp_teach", "data":
        skip = shutil.ignore_patterns("__pycache__")
        shutil.copytree(COURSE / part, tmp_path / "kit" / part, ignore=skip)
    (tmp_path / "kit/fjsp_teach/coding/caller.py").write_text(CALLER)
    (tmp_path / "kit/fjsp_teach/coding/called.py").write_text(CALLED.format(2))
    return tmp_path / "kit"


def run(kit, code, **variables):
    inherited = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    options = {"cwd": kit, "env": inherited | variables, "capture_output": True, "text": True}
    done = subprocess.run([sys.executable, "-B", "-c", code], **options)
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


def test_a_change_to_a_called_kernel_reaches_its_callers(kit):
    assert [run(kit, USE), run(kit, USE)] == ["20 0 ''", "20 1 ''"]
    (kit / "fjsp_teach/coding/called.py").write_text(CALLED.format(3))
    assert run(kit, USE) == "30 0 ''"
    assert len(list(kit.glob("fjsp_teach/__pycache__/kit-*"))) == 1


def test_a_read_only_installation_compiles_into_the_users_cache(kit, tmp_path):
    elsewhere = f"import platformdirs, pathlib\nplace = pathlib.Path({str(tmp_path / 'user')!r})\n"
    elsewhere += "platformdirs.user_cache_path = lambda *_: place\n"
    code = elsewhere + READ_ONLY + USE
    assert [run(kit, code), run(kit, code)] == ["20 0 ''", "20 1 ''"]
    assert list(tmp_path.glob("user/**/*.nbi")) and not list(kit.rglob("*.nbi"))


def test_a_read_only_folder_is_refused_at_once(kit):
    code = """
from pathlib import Path
from fjsp_teach import InputError
from fjsp_teach.experiments.store import Store
from fjsp_teach.files.catalogue import _download
for attempt in lambda: Store(Path.cwd()), lambda: _download("mk01", Path.cwd()):
    try:
        attempt()
    except InputError as error:
        print(error)
"""
    runs, downloads = run(kit, READ_ONLY + code).splitlines()
    assert runs.startswith("Cannot save runs") and downloads.startswith("Cannot keep downloads")
