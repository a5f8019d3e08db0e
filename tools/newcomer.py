"""From a fresh clone to lesson 00's chart in Chromium, by each route that the docs give."""

import json
import os
import re
import shlex
import subprocess
import time

from fjsp_teach.course.workspace import first_lesson
from fjsp_teach.paths import COURSE
from tools.browser import jupyterlab


def readme_route():
    """The README's first two commands, without their comments."""
    block = re.search(r"```console\n(.*?)```", (COURSE / "README.md").read_text("utf-8"), re.DOTALL)
    return " && ".join(line.partition("#")[0].strip() for line in block[1].splitlines()[:2])


#: Each is a line for the shell, with a place for JupyterLab's options.
ROUTES = {
    "uv": readme_route() + " {}",
    "make": 'make lab ARGS="{}"',
    "pip": "pip install --report report.json . && fjsp-teach lab {}",
}


def first_chart(folder, route, python):
    """Clone to FOLDER/clone and follow a route, with empty caches. Returns the seconds it took."""
    own = folder / "python/bin/python"  # stands for the computer's Python, which pip may change
    subprocess.run([python, "-m", "venv", own.parent.parent], check=True)
    environment = {name: str(folder / name) for name in ("PIP_CACHE_DIR", "UV_CACHE_DIR")}
    environment |= {"XDG_CACHE_HOME": str(folder / "cache"), "UV_PYTHON": os.fspath(python)}
    environment |= dict.fromkeys(("PYTHONDONTWRITEBYTECODE", "PYTHONPATH", "MAKEFLAGS"), "")
    environment |= dict.fromkeys(("NUMBA_CACHE_DIR", "VIRTUAL_ENV"), "")

    def command(options):
        return ["sh", "-c", ROUTES[route].format(shlex.join(options))]

    began, clone = time.perf_counter(), folder / "clone"
    subprocess.run(["git", "clone", "--quiet", COURSE, clone], check=True)
    with jupyterlab(clone, python=own, environment=environment, command=command) as lab:
        lab.open(first_lesson(COURSE))
        lab.page.evaluate("void jupyterapp.commands.execute('notebook:run-all-cells')")
        lab.page.locator(".fjsp-panel .bar").first.wait_for()
        seconds = time.perf_counter() - began
        lab.wait_until_idle()
        lab.assert_no_errors()
    if route == "pip":
        installed = json.loads((clone / "report.json").read_bytes())["install"]
        built = [each for each in installed if not each["download_info"]["url"].endswith(".whl")]
        assert [each["metadata"]["name"] for each in built] == ["fjsp-teach"], built
    return seconds
