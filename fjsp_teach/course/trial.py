"""Trying the code in lessons' folders, before students get it.

That takes a fresh Python in the lessons' own folder, since a process keeps what it has imported.
"""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np

from fjsp_teach import layout
from fjsp_teach.course import loading
from fjsp_teach.errors import InputError, one_of
from fjsp_teach.grading.authoring.masters import read_whole


def run_beside(module: str, notebooks: list[Path], complaint: str) -> None:
    """Run a module in the notebooks' folder, with their names as its arguments."""
    command = [sys.executable, "-P", "-X", "utf8", "-m", module]
    command += [notebook.name for notebook in notebooks]
    done = subprocess.run(command, cwd=notebooks[0].parent, capture_output=True, encoding="utf-8")
    if done.returncode:
        last_lines = "\n".join(done.stderr.splitlines()[-6:])
        raise InputError(f"{complaint}\n{last_lines}")


def try_folders(lessons: list[Path]) -> None:
    if lessons:
        run_beside(__name__, lessons, "The code in a lesson's folder has a fault:")


def _try_folder(lesson: Path) -> None:
    """Each file is Python, each exercise has its check, and each question can be asked."""
    number = lesson.name[:2]
    code = "\n".join(cell.source for cell in read_whole(lesson).cells if cell.cell_type == "code")
    for exercise in re.findall(r"""\bcheck\(\s*["'](\d\d-.*?)["']""", code):
        one_of("exercise", exercise, loading.checks_of(number))
    for make in loading.questions_of(number):
        make(np.random.default_rng(0))
    for path in layout.support_in(lesson.parent, number).glob("*.py"):
        compile(path.read_bytes(), path, "exec")


if __name__ == "__main__":
    try:
        for name in sys.argv[1:]:
            _try_folder(Path(name))
    except InputError as error:
        sys.exit(f"{name}: {error}")
