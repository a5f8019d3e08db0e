"""Install and test the committed kit on other Pythons. It needs Linux and micromamba.

python -m tools.matrix [3.11 3.12 3.13 3.14 3.15 wine] [--no-tests]

For each Python, every route must reach lesson 00's chart from a fresh clone, and `make test` must
pass there. `wine` runs the tests on the Windows build of Python, and needs root on Debian.
"""

import argparse
import subprocess
import tempfile
from pathlib import Path

from fjsp_teach.paths import COURSE
from tools.newcomer import ROUTES, first_chart
from tools.pins import PYTHONS

#: Wine has no browser. Dask, even on its own, never finishes setting its clock there.
UNDER_WINE = "-m", "not browser", "-k", "not dask_cluster and not resolve_to_wheels"


def on_python(version, folder, tests):
    create = "micromamba", "create", "--quiet", "--yes", "--channel=conda-forge"
    subprocess.run([*create, "--prefix", folder / "conda", f"python={version}"], check=True)
    for route in ROUTES:
        seconds = first_chart(folder / route, route, folder / "conda/bin/python")
        print(f"Python {version}, {route}: the first chart after {seconds:.0f} s", flush=True)
    if tests:
        subprocess.run(["make", "test", "ARGS=--quiet"], cwd=folder / "uv/clone", check=True)


def under_wine(folder):
    subprocess.run(["git", "clone", "--quiet", COURSE, folder], check=True)
    for arguments in ["--setup"], ["-u", "-m", "pytest", "--quiet", *UNDER_WINE]:
        subprocess.run(["tools/windows-python", *arguments], cwd=folder, check=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pythons", nargs="*", default=[PYTHONS[0], PYTHONS[-1], "wine"])
    parser.add_argument("--no-tests", dest="tests", action="store_false")
    arguments = parser.parse_args()
    for wanted in arguments.pythons:
        with tempfile.TemporaryDirectory() as name:
            if wanted == "wine":
                under_wine(Path(name))
            else:
                on_python(wanted, Path(name), arguments.tests)
    print("All passed:", *arguments.pythons)
