"""Fixtures that tests in any folder can use."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

sys.path += map(str, Path(__file__).parent.glob("solutions/*/tests"))  # for their other answers
os.environ.setdefault("MPLBACKEND", "Agg")
os.environ.setdefault("FJSP_TEACH_CORES", "1")  # the test processes already fill the cores
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def interruptible():
    """CP-SAT, used directly, leaves Ctrl-C fatal, and a background job starts with it ignored."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", autouse=True)
def own_record(tmp_path_factory):
    """A right answer is noted in the learner's record, which must not land in the checkout."""
    os.environ["FJSP_TEACH_PROGRESS"] = str(tmp_path_factory.getbasetemp() / "my-progress.json")


@pytest.fixture(autouse=True)
def empty_record(own_record, tmp_path_factory, monkeypatch):
    """A prediction or a plan of one test would come back in the next."""
    (tmp_path_factory.getbasetemp() / "my-progress.json").unlink(missing_ok=True)
    monkeypatch.setattr("fjsp_teach.record._unsaved_passes", set())
    monkeypatch.setattr("fjsp_teach.record._unsaved_work", {})


def _outside_folder(variable, what):
    if not os.environ.get(variable) or not Path(os.environ[variable]).is_dir():
        pytest.skip(f"{what} are not in the repository: set {variable} to their folder")
    return Path(os.environ[variable])


@pytest.fixture(scope="session")
def benchmarks():
    """Ask for this before loading a public benchmark, so that no test ever downloads one."""
    return _outside_folder("FJSP_TEACH_DATA", "The public benchmarks")


@pytest.fixture(scope="session")
def user_files():
    return _outside_folder("FJSP_TEACH_USER_FILES", "Other projects' shop files")


@pytest.fixture(scope="session")
def cec2021():
    return _outside_folder("FJSP_TEACH_CEC2021", "The CEC2021 organisers' data and values")


@pytest.fixture(scope="session")
def cli():
    """Run `fjsp-teach` in a process of its own."""

    def run(*arguments, cwd=None, **environment):
        return subprocess.run(
            [sys.executable, "-m", "fjsp_teach", *map(str, arguments)],
            capture_output=True,
            encoding="utf-8",
            cwd=cwd,
            env=os.environ | {key: str(value) for key, value in environment.items()},
        )

    return run


@pytest.fixture(scope="session")
def chromium_path():
    from tools.browser import chromium

    if not chromium() and not os.environ.get("CI"):
        pytest.skip("Chromium is not installed: put it on PATH, or set FJSP_TEACH_CHROMIUM")
    return chromium()


@pytest.fixture(scope="session")
def lab(tmp_path_factory, chromium_path):
    """JupyterLab in Chromium, serving an empty folder. See tools/browser.py."""
    from tools.browser import jupyterlab

    with jupyterlab(tmp_path_factory.mktemp("lab")) as running:
        yield running


@pytest.hookimpl(tryfirst=True)  # before xdist reads the groups
def pytest_collection_modifyitems(items):
    """Tests that share `lab` go last: while it is open, its event loop has the main thread."""
    for item in items:
        if item.path.name == "test_claims.py" and "lesson" in item.fixturenames:
            item.add_marker(
                pytest.mark.xdist_group(item.path.parent.name)
            )  # so that it is run once
    items.sort(key=lambda item: "lab" in item.fixturenames)
