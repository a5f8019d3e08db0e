"""The time that `fjsp-teach grade` takes for one generated class.

    python -m benchmarks.grading [--students 100] [--jobs 2] [--nbgrader]

The target, for 100 students on two cores: at most 300 seconds, with every notebook isolated.
"""

import argparse
import csv
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
from collections import Counter
from pathlib import Path

from benchmarks.classes import NAME, submission
from fjsp_teach.grading.authoring.masters import master_path, read_master
from fjsp_teach.grading.authoring.release import student_version, write_notebook
from fjsp_teach.paths import COURSE


def timed(course, *command):
    """Seconds for a command that is run in the folder `course`."""
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    started = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", *map(str, command)],
        cwd=course,
        env=os.environ | {"PATH": path, "PYTHONPATH": str(COURSE)},
        capture_output=True,
        text=True,
    )
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return time.perf_counter() - started


def read(path, key, column):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row[key]: row[column] for row in csv.DictReader(file)}


def grade(inbox, out, jobs):
    """Seconds and scores. A first run, of one student, fills the cache of compiled code."""
    first = shutil.copytree(inbox / "student-000", out.with_suffix(".first") / "in" / "student")
    timed(COURSE, "fjsp_teach", "grade", NAME, first.parent, "--out", first.parents[1] / "out")
    seconds = timed(COURSE, "fjsp_teach", "grade", NAME, inbox, "--out", out, "--jobs", jobs)
    return seconds, read(out / "grades.csv", "student", "score")


def autograde(course):
    shutil.copytree(COURSE / "solutions", course / "solutions")
    shutil.copy(COURSE / "nbgrader_config.py", course)
    timed(course, "nbgrader", "generate_assignment", NAME)
    seconds = timed(course, "nbgrader", "autograde", NAME)
    timed(course, "nbgrader", "export")
    return seconds, read(course / "grades.csv", "student_id", "score")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=100)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--nbgrader", action="store_true", help="also time `nbgrader autograde`")
    options = parser.parse_args()

    master = read_master(master_path(COURSE, NAME))
    released = student_version(master)
    with tempfile.TemporaryDirectory() as name:
        inbox, out = Path(name, "course/submitted"), Path(name, "marks")
        for number in range(options.students):
            path = inbox / f"student-{number:03}" / NAME / f"{NAME}.ipynb"
            write_notebook(submission(master, released, number), path)

        ours, scores = grade(inbox, out, options.jobs)
        statuses = Counter(read(out / "grades.csv", "student", "status").values())
        isolated = "Not isolated" not in (out / "summary.html").read_text(encoding="utf-8")
        print(f"{len(scores)} submissions, {len(set(scores.values()))} scores, {dict(statuses)}")
        print(f"grade, {'isolated' if isolated else 'NOT isolated'}: {ours:.1f} s", flush=True)
        if "" in scores.values():
            sys.exit(f"Marks are missing:\n{scores}")
        if options.nbgrader:
            seconds, theirs = autograde(inbox.parent)
            print(f"nbgrader autograde: {seconds:.1f} s, {seconds / ours:.2f} times as long")
            if theirs != scores:
                sys.exit(f"The marks differ:\n{scores}\n{theirs}")
            print("The marks are the same.")
    if options.students == 100 and (ours > 300 or not isolated):
        sys.exit("The target was missed.")


if __name__ == "__main__":
    main()
