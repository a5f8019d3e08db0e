"""`fjsp-teach grade` against release 0.1.0's, on one generated class.

    python -m benchmarks.grading [--students 100] [--jobs 2] [--nbgrader]

Targets, for 100 students on two cores: at most 300 seconds, and at least 1.6 times as fast.
The class is of edition 1, which both can grade. The release comes from this clone's history.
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
from benchmarks.release import unpacked
from fjsp_teach.grading.authoring.masters import master_path, read_master
from fjsp_teach.grading.authoring.release import student_version, write_notebook
from fjsp_teach.paths import COURSE


def timed(kit, course, *command):
    """Seconds for a command, with the kit that is in the folder `kit`."""
    path = sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]
    started = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-m", *map(str, command)],
        cwd=course,
        env=os.environ | {"PATH": path, "PYTHONPATH": str(kit)},
        capture_output=True,
        text=True,
    )
    if done.returncode:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return time.perf_counter() - started


def read(path, key, column):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row[key]: row[column] for row in csv.DictReader(file)}


def grade(kit, inbox, out, jobs):
    """Seconds and scores. A first run, of one student, fills that kit's cache of compiled code."""
    first = shutil.copytree(inbox / "student-000", out.with_suffix(".first") / "in" / "student")
    timed(kit, kit, "fjsp_teach", "grade", NAME, first.parent, "--out", first.parents[1] / "out")
    seconds = timed(kit, kit, "fjsp_teach", "grade", NAME, inbox, "--out", out, "--jobs", jobs)
    return seconds, read(out / "grades.csv", "student", "score")


def autograde(course):
    shutil.copytree(COURSE / "editions/1/solutions", course / "solutions")
    shutil.copy(COURSE / "nbgrader_config.py", course)
    timed(COURSE, course, "nbgrader", "generate_assignment", NAME)
    seconds = timed(COURSE, course, "nbgrader", "autograde", NAME)
    timed(COURSE, course, "nbgrader", "export")
    return seconds, read(course / "grades.csv", "student_id", "score")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--students", type=int, default=100)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--nbgrader", action="store_true", help="also time `nbgrader autograde`")
    options = parser.parse_args()

    master = read_master(master_path(COURSE / "editions/1", NAME))
    released = student_version(master)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        inbox, old = folder / "course/submitted", folder / "release"
        for number in range(options.students):
            path = inbox / f"student-{number:03}" / NAME / f"{NAME}.ipynb"
            write_notebook(submission(master, released, number), path)
        old = unpacked(folder)
        # One part of this master has been corrected since, and both must give the same marks.
        shutil.copy(master_path(COURSE / "editions/1", NAME), master_path(old, NAME))

        ours, scores = grade(COURSE, inbox, folder / "ours", options.jobs)
        statuses = Counter(read(folder / "ours/grades.csv", "student", "status").values())
        isolated = "Not isolated" not in (folder / "ours/summary.html").read_text(encoding="utf-8")
        print(f"{len(scores)} submissions, {len(set(scores.values()))} scores, {dict(statuses)}")
        print(f"today, {'isolated' if isolated else 'NOT isolated'}: {ours:.1f} s", flush=True)
        rivals = {"release 0.1.0": grade(old, inbox, folder / "theirs", options.jobs)}
        if options.nbgrader:
            rivals["nbgrader autograde"] = autograde(inbox.parent)

    for rival, (seconds, theirs) in rivals.items():
        print(f"{rival}: {seconds:.1f} s, {seconds / ours:.2f} times as long")
        if theirs != scores or "" in scores.values():
            sys.exit(f"The marks differ, or are missing:\n{scores}\n{theirs}")
    print("The marks are the same.")
    speed_up = rivals["release 0.1.0"][0] / ours
    if options.students == 100 and (ours > 300 or speed_up < 1.6 or not isolated):
        sys.exit("A target was missed.")


if __name__ == "__main__":
    main()
