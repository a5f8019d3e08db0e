"""An assignment's tasks lie beside its master, and a lecturer changes them there."""

import os
import shutil
import subprocess
import sys
import sysconfig

import nbformat
import pytest
from grading.warm_up import hand_in, marks_in
from nbformat.v4 import new_code_cell, new_notebook

from fjsp_teach import InputError, layout
from fjsp_teach.course.tasks.storing import store_results
from fjsp_teach.grading.authoring.packing import pack
from fjsp_teach.grading.authoring.release import release
from fjsp_teach.grading.authoring.tasks import used_by
from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.check import check
from fjsp_teach.paths import COURSE

NAME, FILE = "b1-sums", "b1_tasks/__init__.py"
LINUX = sys.platform == "linux"
TASKS = """from fjsp_teach.course.marking.forms import Form
from fjsp_teach.course.marking.task import Part, Task

PARTS = [Part("Any list", lambda dice: {"times": dice.several(lambda: dice.roll(1, 9), 1, 5)})]
TASKS = {"total": Task("The total", 10, Form("a number", int), PARTS)}
"""
CELLS = {
    "total": """def total(times):
    ### BEGIN SOLUTION
    return sum(times)
    ### END SOLUTION""",
    "total-visible": 'from fjsp_teach.course.tasks import test\n\ntest("b1/total", total)',
    "total-hidden": """### BEGIN HIDDEN TESTS
from fjsp_teach.course.tasks import hidden_test

def reference(durations_to_add, slip=""):
    the_sum_of_the_durations = sum(durations_to_add)
    return the_sum_of_the_durations

hidden_test("b1/total", total, reference, 5)
### END HIDDEN TESTS""",
}
UNSIGNED = "def total(times):\n    return sum(map(abs, times))"  # right while no time is negative


@pytest.fixture
def course(tmp_path):
    master, points = new_notebook(), {"total-visible": 2, "total-hidden": 8}
    master.metadata.kernelspec = {"name": "python3", "display_name": "Python", "language": "python"}
    for name, source in CELLS.items():
        is_test = name in points
        marks = {"grade": is_test, "locked": is_test, "solution": not is_test, "task": False}
        marks |= {"grade_id": name, "schema_version": 3}
        marks |= {"points": points[name]} if is_test else {}
        master.cells.append(new_code_cell(source, id=name, metadata={"nbgrader": marks}))
    course = tmp_path / "my: course" if LINUX else tmp_path / "course"
    files = {f"{NAME}.ipynb": nbformat.writes(master).encode(), FILE: TASKS.encode()}
    hand_in(course / "solutions" / NAME, files | {"tests/answers.py": b"", "lessons.csv": b""})
    released(course)
    return course


def released(course, tell=lambda _: None):
    store_results(course / "solutions" / NAME / f"{NAME}.ipynb")
    return release(course, NAME, tell)


def answered(course, source):
    notebook = nbformat.read(course / "assignments" / NAME / f"{NAME}.ipynb", as_version=4)
    notebook.cells[0].source = source
    return nbformat.writes(notebook).encode()


def allow_negative_times(course):
    (course / "solutions" / NAME / FILE).write_text(TASKS.replace("(1, 9)", "(-9, 9)"))
    released(course)


def names_in(folder):
    return [path.relative_to(folder).as_posix() for path in layout.files_for_students(folder)]


def test_the_released_folder_is_all_that_a_student_needs(course, tmp_path):
    wanted = [f"{NAME}.ipynb", FILE, "b1_tasks/results.json"]
    assert names_in(course / "assignments" / NAME) == wanted
    assert sorted(pack(course, [NAME]).files) == [f"assignments/{NAME}/{name}" for name in wanted]
    folder = shutil.copytree(course / "assignments" / NAME, tmp_path / "Downloads/sums (1)")
    for source, passes in (UNSIGNED, True), ("def total(times):\n    return 3", False):
        (folder / f"{NAME}.ipynb").write_bytes(answered(course, source))
        assert check(folder / f"{NAME}.ipynb")[0] == passes


def test_a_changed_task_grades_everybody_again_and_a_students_copy_counts_for_nothing(
    course, tmp_path
):
    easy = b"class T:\n    def visible(self, function): return 2\nTASKS = {'total': T()}"
    work = {"ada/w.ipynb": answered(course, UNSIGNED), f"bo/{FILE}": easy}
    work["bo/w.ipynb"] = answered(course, "def total(times):\n    return 0")
    out = tmp_path / "out"
    grade(course, NAME, hand_in(tmp_path / "in", work), out, isolate=LINUX)
    assert {student: row[0] for student, row in marks_in(out).items()} == {"ada": "10", "bo": "0"}
    assert grade(course, NAME, tmp_path / "in", out, isolate=LINUX).run == 0

    allow_negative_times(course)
    shutil.rmtree(tmp_path / "in/ada")
    assert grade(course, NAME, tmp_path / "in", out, isolate=LINUX).run == 2
    assert marks_in(out)["ada"][0] == "0"
    assert "-9" in (out / "solutions" / NAME / FILE).read_text()


def test_a_kernel_is_given_only_the_tasks_that_its_assignment_names(course):
    hand_in(course / "solutions", {"exam/exam_tasks/__init__.py": b""})
    home = course / "solutions" / NAME
    assert used_by(nbformat.read(home / f"{NAME}.ipynb", 4), home) == [home / "b1_tasks"]


def test_a_master_with_no_folder_beside_it_uses_the_kits(tmp_path):
    ours = min(COURSE.glob("solutions/*/*.ipynb"))
    found = used_by(nbformat.read(ours, 4), tmp_path / "solutions/my-version")
    assert found == layout.task_folders_in(ours.parent) != []


def test_an_edit_to_the_released_copy_is_kept(course):
    copy, told = course / "assignments" / NAME / FILE, []
    allow_negative_times(course)
    assert not (course / "kept").exists()
    copy.write_text("# edited in the wrong place")
    os.utime(copy, (copy.stat().st_mtime + 5,) * 2)
    copy.with_name("mine.py").write_text("# mine")
    released(course, told.append)
    kept = {path.read_text() for path in (course / "kept").iterdir()}
    assert kept == {"# edited in the wrong place", "# mine"} and len(told) == 2
    assert "-9" in copy.read_text() and not copy.with_name("mine.py").exists()


def test_a_reference_among_the_tasks_is_not_released(course):
    (course / "solutions" / NAME / "b1_tasks/right.py").write_text(CELLS["total-hidden"])
    with pytest.raises(InputError, match="Students would get .*right.py"):
        release(course, NAME)
    assert not list(course.glob("assignments/**/right.py"))


def test_a_fault_in_a_task_is_named(course):
    (course / "solutions" / NAME / FILE).write_text(TASKS.replace("dice.roll", "dice.role"))
    with pytest.raises(InputError, match="(?s)cannot be run.*role"):
        released(course)


def test_plain_nbgrader_releases_the_tasks_and_no_test(course):
    shutil.copy(COURSE / "nbgrader_config.py", course)
    before = names_in(course / "assignments")
    command = [sys.executable, "-m", "nbgrader", "generate_assignment", NAME]
    activated = os.environ | {"PATH": sysconfig.get_path("scripts") + os.pathsep + os.defpath}
    done = subprocess.run(command, cwd=course, env=activated, capture_output=True, text=True)
    assert done.returncode == 0 and names_in(course / "assignments") == before, done.stderr
