"""Install the kit in a clean environment outside the checkout, and use it as a newcomer would.

python -m tools.check_install wheel|git
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import venv
import zipfile
from pathlib import Path

from fjsp_teach.course.workspace import first_lesson
from fjsp_teach.paths import COURSE
from tools.browser import jupyterlab

STUDENT = """
from fjsp_teach.course.exercises import check, my_progress
print(check("42-least-work", lambda shop: min(shop.jobs[0][0].values())), my_progress())
"""


def build_wheel(folder):
    command = [sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", folder, COURSE]
    subprocess.run(command, check=True, stderr=subprocess.DEVNULL)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        for name in archive.namelist():
            assert "solutions/" not in name and "/test_" not in name, name
            if name.endswith(".ipynb"):
                text = archive.read(name).decode()
                assert "BEGIN SOLUTION" not in text and "BEGIN HIDDEN" not in text, name
    return wheel


def own_course(run, kit, python, folder):
    """A lecturer adds a lesson and removes one, with no change to the package."""
    ours, kits = folder / "ours", min(COURSE.glob("notebooks/*.ipynb"))
    for name in kits.stem, "41-first", "42-second":
        run(kit, "new", "lesson", name, "--course", ours)
    (ours / "notebooks/41-first.ipynb").unlink()
    shutil.rmtree(ours / "notebooks/support/lesson41")
    (ours / "notebooks/support/lesson42/shop.csv").write_text("Job,Operation,M1\nAxle,Cut,777\n")
    run(kit, "refresh", "42", cwd=ours)
    run(kit, "release", "--bundle", folder / "ours.zip", cwd=ours)

    shutil.unpack_archive(folder / "ours.zip", folder / "student")
    theirs = folder / "student/fjsp-teach"
    run(kit, "lab", "--copy-only", cwd=theirs)
    lessons = sorted((theirs / "notebooks").iterdir())
    assert [path.stem for path in lessons] == [kits.stem, "42-second"], lessons
    assert "Axle" in lessons[1].read_text()
    said = run(python, "-c", STUDENT, cwd=theirs / "notebooks").stdout
    assert "less than 777 units" in said and "42 Second" in said and "41 " not in said, said


def check(source, folder):
    venv.create(folder / "env", with_pip=False)
    python = folder / "env/bin/python"
    home = {"JUPYTER_DATA_DIR": str(folder / "jupyter"), "PYTHONPATH": ""}

    def run(*command, check=True, cwd=folder):
        options = {"cwd": cwd, "env": os.environ | home, "capture_output": True, "text": True}
        done = subprocess.run(command, **options)
        assert not (check and done.returncode), done.stdout + done.stderr
        return done

    # uv fetches what the kit declares, minutes sooner than pip. pip installs the kit, as users do.
    install = "install", "-c", COURSE / "constraints.txt"
    run(sys.executable, "-m", "uv", "pip", *install, "--python", python, source)
    pip = sys.executable, "-m", "pip", "--python", python
    run(*pip, "uninstall", "--yes", "fjsp-teach")
    run(*pip, *install, source)
    kit, course = python.with_name("fjsp-teach"), folder / "course"
    assert len(json.loads(run(kit, "solve", "factory", "--json").stdout)["schedule"]) == 130

    run(kit, "lab", course, "--copy-only")
    (edited := max(course.glob("notebooks/*.ipynb"))).write_text("my work")
    run(kit, "lab", course, "--copy-only")
    assert edited.read_text() == "my work"
    given = [*COURSE.glob("notebooks/*.ipynb"), *COURSE.glob("assignments/*/*.ipynb")]
    assert len(list(course.rglob("*.ipynb"))) == len(given)
    unanswered = run(kit, "check", min(course.glob("assignments/*/*.ipynb")), check=False)
    said = unanswered.stdout + unanswered.stderr
    assert unanswered.returncode == 1 and "no answer yet" in said and "Error" not in said, said
    own_course(run, kit, python, folder)

    with jupyterlab(course, python=python, launcher=("fjsp_teach", "lab", ".")) as lab:
        lab.open(first_lesson(COURSE))
        lab.run_all()
        lab.page.locator(".fjsp-panel .bar").first.wait_for()


if __name__ == "__main__":
    if sys.argv[1:] not in (["wheel"], ["git"]):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as name:
        wanted = build_wheel(Path(name)) if sys.argv[1] == "wheel" else f"git+{COURSE.as_uri()}"
        check(wanted, Path(name))
    print(f"Installed from {sys.argv[1]}: solve, lab, check and the lessons all work.")
