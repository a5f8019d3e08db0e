"""A generated class, as Canvas or Moodle would hand it to a lecturer.

    python -m benchmarks.classes FOLDER [--students 200] [--lms moodle]

writes FOLDER/submissions.zip and FOLDER/roster.csv for assignment 2, due 2026-03-31 23:59.
"""

import argparse
import copy
import csv
import random
import re
import zipfile
from datetime import datetime, timedelta
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell

from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.masters import master_path, read_master
from fjsp_teach.grading.authoring.release import student_version
from fjsp_teach.paths import COURSE

NAME, DUE = "a2-decoding", datetime(2026, 3, 31, 23, 59)
SLIPS = [("<=", "<"), ("min(", "max("), ("sorted(", "list("), (" + 1", ""), (" - 1", "")]
HEADINGS = {
    "canvas": "Student,ID,SIS Login ID,Section,a1-model (71),a2-decoding (72),Current Score",
    "moodle": "Identifier,Full name,Status,Grade,Maximum grade,Last modified (submission),"
    "Last modified (grade),Feedback comments",
}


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
            cell.source = essay(right[cell.id], number)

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


def essay(model, number):
    """As long as the model answer, in its words but not its order, and with a formula."""
    rng = random.Random(number)
    paragraphs = [paragraph.split() for paragraph in model.split("\n\n")]
    shuffled = [" ".join(rng.sample(words, len(words))) for words in paragraphs]
    return "\n\n".join([*shuffled, rf"So $C_{{\max}} \le {number % 3 + 6}$."])


def write_class(folder, students, lms):
    """One in 40 hands in nothing, and one in 12 is late. The last is not on the roster."""
    master = read_master(master_path(COURSE, NAME))
    released, rows = student_version(master), [HEADINGS[lms].split(",")]
    if lms == "canvas":
        rows.append(["    Points Possible", "", "", "", "100.00", "100.00", "(read only)"])
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(folder / "submissions.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for number in range(students + students // 40):
            user, letters = 5001 + number, chr(97 + number // 26) + chr(97 + number % 26)
            absent, late = number % 41 == 40, number % 12 == 7
            time = DUE + timedelta(hours=number % 60 + 1 if late else -number)
            if lms == "canvas":
                rows.append([f"{letters.title()}, Élève", user, f"u{user}", "A", "80.00", "", "80"])
                name = f"{letters}élève_{'LATE_' * late}{user}_{user + 80_000}_{NAME}.ipynb"
            else:
                when = "-" if absent else time.strftime("%A, %d %B %Y, %I:%M %p")
                person = f"Élève {letters.title()}"
                rows.append([f"Participant {user}", person, "", "", "100.00", when, "-", ""])
                name = f"{person}_{user}_assignsubmission_file/{NAME}.ipynb"
            if not absent:
                archive.writestr(name, nbformat.writes(submission(master, released, number)))
                last = len(rows) - 1
    with (folder / "roster.csv").open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(rows[:last] + rows[last + 1 :])


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path)
    parser.add_argument("--students", type=int, default=200)
    parser.add_argument("--lms", choices=HEADINGS, default="moodle")
    write_class(**vars(parser.parse_args()))
