"""`fjsp-teach grade` against plain `nbgrader autograde`, on one generated class.

    python -m benchmarks.grading [--students 100] [--jobs 2] [--stock]

Targets, for 100 students on two cores: at most 300 seconds, and at least 1.6 times as fast.
"""

import argparse
import copy
import csv
import os
import random
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections import Counter
from pathlib import Path

from nbformat.v4 import new_code_cell

from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.masters import master_path, read_master
from fjsp_teach.grading.authoring.release import student_version, write_notebook
from fjsp_teach.paths import COURSE

NAME = "a2-decoding"
SLIPS = [("<=", "<"), ("min(", "max("), ("sorted(", "list("), (" + 1", ""), (" - 1", "")]
STOCK_STEPS = (
    "\ndel c.Autograde['sanitize_preprocessors'], c.Autograde['autograde_preprocessors']\n"
)


def submission(master, released, number):
    """Of 50 students, one loops for ever, one crashes, and ten damage the notebook."""
    rng, work = random.Random(number), copy.deepcopy(released)
    right = {cell.id: re.sub(r".*### \w+ SOLUTION\n?", "", cell.source) for cell in master.cells}
    answers = [cell for cell in work.cells if cells.kind(cell) == "answer"]
    for cell in answers:
        (effort,) = rng.choices(["right", "slip", "untouched"], [6, 3, 1])
        if effort != "untouched":
            cell.source = right[cell.id]
        if effort == "slip" and (slips := [slip for slip in SLIPS if slip[0] in cell.source]):
            cell.source = cell.source.replace(*rng.choice(slips))
    for cell in work.cells:
        if cells.kind(cell) == "written" and rng.random() < 0.9:
            cell.source = f"The answer of student {number}."

    if mishap := {10: "while True: pass", 20: "import os; os._exit(1)"}.get(number % 50):
        cell = rng.choice(answers)
        function = re.search(r"def (\w+)", cell.source)[1]
        cell.source = f"def {function}(*args, **kwargs):\n    {mishap}"
    if number % 10 == 3:
        twin = copy.deepcopy(rng.choice(answers))
        twin.id = "twin"
        work.cells.append(twin)
    if number % 10 == 5:
        work.cells.remove(rng.choice([c for c in work.cells if cells.kind(c) == "test"]))
    if number % 4 == 0:
        work.cells.append(new_code_cell("import fjsp_teach as ft\nprint(ft.load('tiny'))"))
    return work


def timed(course, *command, check=True):
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    started = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", *map(str, command)],
        cwd=course,
        env=os.environ | {"PATH": path},
        capture_output=True,
        text=True,
    )
    if check and done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return time.perf_counter() - started


def read(path, key, column):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row[key]: row[column] for row in csv.DictReader(file)}


def autograde(course, students, config):
    """Seconds and scores."""
    (course / "nbgrader_config.py").write_text(config, encoding="utf-8")
    (course / "gradebook.db").unlink(missing_ok=True)
    shutil.rmtree(course / "autograded", ignore_errors=True)
    timed(course, "nbgrader", "generate_assignment", NAME)
    seconds = timed(course, "nbgrader", "autograde", NAME, check=False)
    timed(course, "nbgrader", "export")
    scores = read(course / "grades.csv", "student_id", "score")
    return seconds, {student: scores.get(student) for student in students}


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=100)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--stock", action="store_true", help="also time nbgrader's own executor")
    options = parser.parse_args()

    master = read_master(master_path(COURSE, NAME))
    released = student_version(master)
    config = (COURSE / "nbgrader_config.py").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as folder:
        course, out = Path(folder, "course"), Path(folder, "out")
        shutil.copytree(COURSE / "solutions", course / "solutions")
        for number in range(options.students):
            path = course / "submitted" / f"student-{number:03}" / NAME / f"{NAME}.ipynb"
            write_notebook(submission(master, released, number), path)

        # Ours goes first, so it pays for any compiling.
        grade = ("grade", NAME, "submitted", "--out", out, "--jobs", options.jobs)
        ours = timed(course, "fjsp_teach", *grade)
        scores = read(out / "grades.csv", "student", "score")
        statuses = Counter(read(out / "grades.csv", "student", "status").values())
        print(f"{len(scores)} submissions, {len(set(scores.values()))} scores, {dict(statuses)}")
        print(f"fjsp-teach grade, {options.jobs} jobs: {ours:.1f} s", flush=True)

        plain, plain_scores = autograde(course, scores, config)
        print(f"nbgrader autograde: {plain:.1f} s, {plain / ours:.2f} times as long", flush=True)
        if options.stock:
            # A duplicated cell would end its batch early, so it is spared those notebooks.
            for path in course.glob("submitted/student-*3"):
                shutil.rmtree(path)
            rest = [path.name for path in (course / "submitted").iterdir()]
            seconds, stock = autograde(course, rest, config + STOCK_STEPS)
            same = sum(stock[student] == scores[student] for student in rest)
            print(f"with its own executor: {seconds:.1f} s for {len(rest)}, {same} marked alike")

    if plain_scores != scores or "" in scores.values():
        sys.exit(f"The marks differ, or are missing:\n{scores}\n{plain_scores}")
    print("fjsp-teach grade and nbgrader autograde gave the same marks.")
    if options.students == 100 and (ours > 300 or plain / ours < 1.6):
        sys.exit("A target was missed.")


if __name__ == "__main__":
    main()
