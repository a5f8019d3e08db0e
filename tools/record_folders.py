"""Record what a release stores, computes and shows in its docs, for tests/release.

    git worktree add ../release bce2b15
    python -m tools.record_folders ../release

The release's own code does the work. It writes only what a record lacks. Never edit a record.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import tomllib
import zipfile
from pathlib import Path

TESTS = Path(__file__).resolve().parents[1] / "tests"
GRADEBOOK = """Student,ID,SIS Login ID,Section,Quiz (7),warm-up (8)
    Points Possible,,,,10.00,20.00
"Ash, Ann",101,ann,A,9,
"Birch, Bo",102,bo,A,,
"Cole, Cy",103,cy,A,,
"Dale, Di",104,di,A,,
"""
WORKSHEET = """Identifier,Full name,Grade,Maximum grade,Last modified (submission),\
Last modified (grade),Feedback comments
Participant 11,Ann Ash,,100.00,"Monday, 2 March 2026, 9:00 AM",-,
Participant 12,李雷,,100.00,"Wednesday, 4 March 2026, 9:00 AM",-,<p>See me.</p>
"""


def run(root, *words):
    subprocess.run([sys.executable, "-m", "fjsp_teach", *words], cwd=root, check=True)


def record_marks(root):
    from grading.warm_up import NAME, hand_in, make_course, mark, solved, zipped

    def grade(source, out, *options):
        run(root, "grade", NAME, source, "--out", out, "--course", "course", *options)

    make_course(root / "course")
    essay, half = solved(why="Whole."), solved(why="It waits.", load="def load(times): return 0")
    canvas = {
        "ashann_101_9001_w.ipynb": essay,
        "birchbo_LATE_102_9002_w.ipynb": half,
        "colecy_LATE_103_9003_w.ipynb": solved(),
        "daledi_104_9004_w.ipynb": half,
    }
    moodle = {
        "Ann Ash_11_assignsubmission_file/w.ipynb": essay,
        "李雷_12_assignsubmission_file/w.ipynb": half,
    }
    hand_in(root, {"canvas.zip": zipped(canvas), "canvas.csv": GRADEBOOK.encode()})
    hand_in(root, {"moodle.zip": zipped(moodle), "moodle.csv": WORKSHEET.encode()})
    hand_in(root, {"email/daledi_104.ipynb": solved()})

    rules = "--roster", "canvas.csv", "--late-penalty", "20%", "--extension", "Cy Cole=waived"
    grade("canvas.zip", "canvas", *rules)
    grade("email", "canvas", *rules)
    rules = "--roster", "moodle.csv", "--due", "2026-03-02", "--late-penalty", "10/day"
    grade("moodle.zip", "moodle", *rules)
    for out, students in (
        ("canvas", ["ashann_101", "birchbo_102"]),
        ("moodle", ["Ann Ash_11", "李雷_12"]),
    ):
        for student in students:
            mark(root / out, student, 7)
        run(root, "mark", out, "--finish")


def record_editions(root):
    """A class of the real assignment 2. Ann has edition 1, and Bo and Cy have edition 2."""
    from grading.warm_up import hand_in, mark, zipped

    from fjsp_teach.grading.authoring.masters import master_path, read_master
    from fjsp_teach.grading.authoring.release import student_version
    from fjsp_teach.paths import COURSE

    name = "a2-decoding"

    def answered(course, left_out=""):
        master = read_master(master_path(course, name))
        work = student_version(master)
        for cell, model in zip(work.cells, master.cells, strict=True):
            if cell.metadata.get("nbgrader", {}).get("solution") and cell.id != left_out:
                cell.source = re.sub(r".*### \w+ SOLUTION\n?", "", model.source)
        return json.dumps(work).encode()

    files = {"ashann_101_9001_w.ipynb": answered(COURSE / "editions/1")}
    hand_in(root, {"canvas.zip": zipped(files)})
    hand_in(root, {"canvas.csv": GRADEBOOK.replace("warm-up", name).encode()})
    command = "grade", name, "canvas.zip", "--out", "marks", "--roster", "canvas.csv"
    run(root, *command)
    files["birchbo_102_9002_w.ipynb"] = answered(COURSE, left_out="oven")
    files["colecy_103_9003_w.ipynb"] = answered(COURSE)
    hand_in(root, {"canvas.zip": zipped(files)})
    run(root, *command)

    out, second = root / "marks", f"{name}-edition-2"
    mark(out, "ashann_101", 7, name, "reach")
    mark(out, "birchbo_102", 6, second, "reach")
    run(root, "mark", "marks", "--finish")


def record_experiment(root):
    from fjsp_teach.experiments import compare

    table = root / "named.csv"
    table.write_text("Job,Operation,M1,M2\nShaft,Turn,2,3\nShaft,Drill,,1\nGear,Turn,4,1\n")
    compare([table, "small"], ["dbo-sa", "tabu"], runs=1, evaluations=300, folder=root / "runs")


def record_files(root):
    import seeded
    import stored

    import fjsp_teach as ft
    from fjsp_teach.course.exercises import check

    shop = seeded.awkward_shop()
    plan = ft.solve(shop, "dispatch").schedule
    for ending in ("json", "csv"):
        ft.save(shop, root / f"shop.{ending}")
    for ending in ("json", "csv", "xlsx"):
        ft.save(plan, root / f"schedule.{ending}")
    ft.save(ft.load("small"), root / "small.fjs")
    held = {"shop": seeded.contents(shop), "schedule": seeded.rows(plan)}

    results = stored.with_a_shared_rule(root / "experiment")
    results.save(root / "results.json")
    held["runs"] = stored.runs_in(results)
    results = stored.on_landscapes(root / "landscapes")
    results.save(root / "landscapes.json")
    held["runs on landscapes"] = stored.runs_in(results)
    held["runs from a plan"] = stored.runs_in(stored.from_a_plan(root / "from-a-plan"))

    os.environ["FJSP_TEACH_PROGRESS"] = str(root / "progress.json")
    check("09-slack", [1, 2, 4, 0])
    check("08-signed-ranks", {"W": 1.5, "p": 6 / 16})
    write_json(root / "contents.json", held)


def seeded_results():
    import seeded

    return {name: result() for name, result in seeded.cases().items()}


def examples(checkout):
    """By page of the user docs: the lines of each fenced block, and the commands in the text."""
    pages = [checkout / "README.md", checkout / "STUDENTS.md", *sorted(checkout.glob("docs/*.md"))]
    pages.remove(checkout / "docs/architecture.md")  # which is for the kit's developers
    found = {}
    for page in pages:
        text = page.read_text("utf-8")
        blocks = re.findall(r"^```(\w+)\n(.*?)^```", text, re.DOTALL | re.MULTILINE)
        commands = re.findall(r"`((?:uv run )?fjsp-teach [a-z-][^`]*)`", text)
        found[page.name] = [[language, *block.splitlines()] for language, block in blocks]
        found[page.name] += [["inline", command] for command in sorted(set(commands))]
    return found


def write_json(path, content):
    path.write_text(json.dumps(content, ensure_ascii=False, indent=1) + "\n", encoding="utf-8")


def pack(make, target):
    with tempfile.TemporaryDirectory() as scratch:
        make(Path(scratch))
        with zipfile.ZipFile(target, "x", zipfile.ZIP_DEFLATED) as archive:
            for file in sorted(Path(scratch).rglob("*")):
                if file.is_file() and "__pycache__" not in file.parts:
                    archive.write(file, file.relative_to(scratch))


def main():
    checkout = Path(sys.argv[1]).resolve()
    version = tomllib.loads((checkout / "pyproject.toml").read_text())["project"]["version"]
    sys.path[:0] = [str(checkout), str(checkout / "tests"), str(TESTS / "release")]
    os.environ["PYTHONPATH"] = str(checkout)
    folder = TESTS / "release" / version
    folder.mkdir(exist_ok=True)
    makers = {"marks": record_marks, "editions": record_editions, "experiment": record_experiment}
    for name, make in makers.items():
        if not (folder / f"{name}.zip").exists():
            pack(make, folder / f"{name}.zip")
    if not (folder / "files").exists():
        (folder / "files").mkdir()
        record_files(folder / "files")
    if not (folder / "seeded.json").exists():
        write_json(folder / "seeded.json", seeded_results())
    if not (folder / "examples.json").exists():
        write_json(folder / "examples.json", examples(checkout))


if __name__ == "__main__":
    main()
