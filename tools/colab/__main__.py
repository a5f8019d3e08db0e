"""Use the course in a Python with Colab's packages and a mock `google.colab`. It needs Linux.

python -m tools.colab [--quick]

The kit's own tests of the lessons and the widgets are run with that Python as their kernel. The
quick form has the first lesson, one assignment, and the controls that differ between versions.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from fjsp_teach.paths import COURSE
from tools.colab import student
from tools.colab.runtime import BROWSERS, Runtime

LESSONS = "tests/lessons/test_lessons.py", "-k", "test_runs_unanswered"
VERSIONS = "tests/widgets/test_versions.py"
#: The test that is left out is about `fjsp-teach lab`.
WIDGETS = "tests/widgets", "tests/lessons/test_self_tests.py", "-k", "not our_launcher"


@contextmanager
def step(what: str) -> Iterator[None]:
    began = time.monotonic()
    yield
    print(f"{time.monotonic() - began:4.0f} s  {what}", flush=True)


def pytest(*arguments: str) -> None:
    command = sys.executable, "-m", "pytest", "--quiet", "-p", "no:cacheprovider", *arguments
    if subprocess.run(command, cwd=COURSE, env=os.environ | {"CI": "1"}).returncode:
        sys.exit("Those tests fail with Colab's packages.")


def main(folder: Path, quick: bool) -> None:
    with step("Colab's packages are installed"):
        runtime = Runtime(folder)
        os.environ["JUPYTER_PATH"] = runtime.jupyter_path("8")
        os.environ["FJSP_TEACH_PROGRESS"] = str(folder / "my-progress.json")
    if not quick:
        with step("A wrong upload is refused"):
            student.uploads_the_wrong_file(runtime)
    with step("The bundle installs and replaces nothing, and lesson 00 runs"):
        student.uploads_the_bundle(runtime)
    if not quick:
        with step("The repository installs from an address, without its solutions"):
            student.downloads_the_repository(runtime)
        with step("Every lesson runs, and each shown answer passes"):
            pytest(*LESSONS)
    for name in list(student.ASSIGNMENTS)[: 1 if quick else None]:
        with step(f"check works on {name}"):
            student.checks(runtime, name, run_all=not quick)
    for browser in ["8"] if quick else BROWSERS:
        with step(f"The widgets work with the browser's side of ipywidgets {browser}"):
            os.environ["JUPYTER_PATH"] = runtime.jupyter_path(browser)
            os.environ["FJSP_TEACH_WIDGETS"] = f"7.7.1 {browser}"
            pytest("-m", "browser", *([VERSIONS] if quick else WIDGETS))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true")
    quick = parser.parse_args().quick
    with step("in all"), tempfile.TemporaryDirectory() as name:
        main(Path(name), quick)
