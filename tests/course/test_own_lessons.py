"""A lecturer's own lesson is a notebook and a folder. tools/check_install.py tries the wheel."""

import os
import shutil
import subprocess
import sys

import nbformat
import pytest

from fjsp_teach import InputError, layout
from fjsp_teach.course import handouts
from fjsp_teach.course.new_lesson import new_lesson
from fjsp_teach.course.workspace import copy_course, first_lesson, usual_folder
from fjsp_teach.grading.authoring.bundle import write_bundle
from fjsp_teach.grading.authoring.packing import include, pack
from fjsp_teach.paths import COURSE

NAME, LESSON, FOLDER = "40-lot-sizes", "notebooks/40-lot-sizes.ipynb", "notebooks/support/lesson40"
KITS = min(COURSE.glob("notebooks/*.ipynb"))
IMPORTS = "from fjsp_teach.course.exercises import *\n"
RIGHT = "lambda shop: sum(min(each.values()) for job in shop.jobs for each in job)"


@pytest.fixture
def course(tmp_path):
    new_lesson(tmp_path / "my course", NAME)
    return tmp_path / "my course"


def said_in(folder, code):
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", IMPORTS + code],
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
    )
    return done.stdout + done.stderr


def edit(path, old, new):
    assert old in path.read_text("utf-8")
    path.write_text(path.read_text("utf-8").replace(old, new), "utf-8")


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_example_has_a_working_exercise_and_self_test(course):
    answers = ["lambda shop: ...", "lambda shop: 7", "lambda shop: 2", "lambda shop: 1 / 0", RIGHT]
    code = "".join(f"print(check('40-least-work', {answer}))\n" for answer in answers)
    said = said_in(course / "notebooks", f"{code}print(self_test(40).question.text, my_progress())")
    verdicts = [line.split(".")[0] for line in said.splitlines() if line.startswith(tuple("✓✗Y"))]
    assert verdicts[:5] == ["Your turn", "✗ Not yet", "✗ Not yet", "✗ Not yet", "✓ Right"], said
    assert "less than 12 units" in said and "For how long does M" in said
    assert "1 of 1 exercises and 0 of 1 self-tests" in said and "40 Lot sizes" in said


def test_a_fault_in_a_check_is_not_shown_as_the_students_line(course):
    edit(course / FOLDER / "checks.py", "result != right", "result['secret'] != right")
    said = said_in(course / "notebooks", f"print(check('40-least-work', {RIGHT}))")
    assert "does not have the form" in said and "in the line" not in said


def test_a_lesson_needs_no_self_test_and_says_when_its_folder_is_missing(course, tmp_path):
    (course / FOLDER / "questions.py").unlink()
    said = said_in(course / "notebooks", "print(my_progress())\nself_test(40)")
    assert "0 of 0 self-tests" in said and "Lesson 40 has no self-test" in said
    assert "needs its own folder beside the notebook" in said_in(tmp_path, "check('40-x', 1)")


def test_a_copy_of_one_of_the_kits_lessons_is_used_in_its_place(tmp_path):
    copy_course(tmp_path)
    copy = tmp_path / "notebooks" / KITS.name
    mine = copy.read_bytes() + b"\n"
    copy.write_bytes(mine)
    assert copy not in new_lesson(tmp_path, KITS.stem) and copy.read_bytes() == mine
    number = KITS.name[:2]
    with (tmp_path / f"notebooks/support/lesson{number}/checks.py").open("a") as checks:
        checks.write(f"CHECKS['{number}-ours'] = lambda answer: 'Ours.'\n")
    said = said_in(copy.parent, f"print(check('{number}-ours', 1), my_progress())")
    assert "✓ Right. Ours." in said
    assert all(f"\n{number} " in said for number in layout.lessons_for(COURSE))


@pytest.mark.parametrize("name", [NAME, "40-other", "lot-sizes", "4-x", "41-", "41-../x", "41 x"])
def test_a_taken_or_odd_name_writes_nothing(course, name):
    before = files_in(course)
    with pytest.raises(InputError, match="has a lesson 40|two digits"):
        new_lesson(course, name)
    assert files_in(course) == before


def test_a_lesson_that_was_removed_does_not_come_back(course):
    assert copy_course(course) == [] and first_lesson(course) == LESSON
    assert usual_folder(course) == usual_folder(course / "notebooks") == course


def test_another_projects_notebooks_are_not_taken_for_a_course(tmp_path):
    (tmp_path / "notebooks").mkdir()
    (tmp_path / "notebooks/01-explore.ipynb").touch()
    assert usual_folder(tmp_path) == tmp_path / "fjsp-course"


def test_refresh_stores_pictures_and_approves(course, cli, tmp_path):
    assert LESSON not in pack(course, []).files
    done = cli("refresh", "40", cwd=course, JUPYTER_DATA_DIR=tmp_path / "jupyter")
    assert done.returncode == 0, done.stderr
    text = (course / LESSON).read_text("utf-8")
    assert text.count("data:image/svg+xml") == 2 and "Your turn" in text and "Shaft" in text
    assert "jupyter.widget" not in text and str(tmp_path) not in text
    assert not list(course.rglob("my-progress*"))
    names = ["checks.py", "questions.py", "shop.csv"]
    assert sorted(pack(course, []).files) == [LESSON, *(f"{FOLDER}/{name}" for name in names)]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [("shop.csv", "shops.csv", "no file 'shops.csv'"), ("return ...", "return 1", "is answered")],
)
def test_refresh_leaves_a_lesson_that_fails_or_is_answered(course, cli, old, new, cause):
    edit(course / LESSON, old, new)
    before = (course / LESSON).read_bytes()
    done = cli("refresh", course / LESSON)
    assert done.returncode == 2 and cause in done.stderr and "is unchanged" in done.stderr
    assert (course / LESSON).read_bytes() == before


@pytest.mark.parametrize(
    ("file", "old", "new", "cause"),
    [
        ("checks.py", 'return f"No plan', 'return praise + f"No plan', "name 'praise'"),
        ("questions.py", "answer=sum(", "answer=sun(", "name 'sun'"),
    ],
)
def test_refresh_tries_the_shown_answer_and_the_questions(course, cli, file, old, new, cause):
    edit(course / FOLDER / file, old, new)
    done = cli("refresh", "40", cwd=course)
    assert done.returncode == 2 and cause in done.stderr and "is unchanged" in done.stderr


@pytest.mark.parametrize(
    ("old", "new", "cause"), [("CHECKS = {", "CHECKS = {{", "SyntaxError"), ('{"40-', '{"4-', NAME)]
)
def test_a_folder_that_broke_after_approval_is_not_bundled(course, cli, old, new, cause):
    include(course, course / LESSON)
    edit(course / FOLDER / "checks.py", old, new)
    done = cli("release", "--bundle", "course.zip", cwd=course)
    assert done.returncode == 2 and cause in done.stderr and not (course / "course.zip").exists()


def test_a_lesson_that_was_renumbered_by_half_is_not_approved(course):
    renamed = (course / LESSON).rename(course / "notebooks/41-lot-sizes.ipynb")
    with pytest.raises(InputError, match="lesson 41, but its code uses lesson 40"):
        include(course, renamed)


def test_an_empty_bundle_is_refused(course):
    with pytest.raises(InputError, match="Nothing is ready.*refresh"):
        write_bundle(course, [], course / "course.zip")


def test_a_handout_leaves_out_an_answer_that_the_lecturer_has_tried(course):
    include(course, course / LESSON)
    lesson = nbformat.read(course / LESSON, as_version=4)
    (exercise,) = [cell for cell in lesson.cells if "exercise" in cell.metadata.get("tags", [])]
    exercise.source = exercise.source.replace("...", "my_own_answer")
    nbformat.write(lesson, course / LESSON)
    for page in handouts.handout, handouts.slides:
        assert "my_own_answer" not in page(course / LESSON, answers=False)
        assert "my_own_answer" in page(course / LESSON, answers=True)


def test_only_an_approved_lesson_goes_out_and_never_its_copy_or_its_tests(course):
    include(course, course / LESSON)
    new_lesson(course, "41-draft")
    shutil.copy(course / LESSON, course / "notebooks/40-mine.ipynb")
    (course / FOLDER / "test_checks.py").touch()
    packed = pack(course, [])
    assert LESSON in packed.files and f"{FOLDER}/checks.py" in packed.files
    assert not [name for name in packed.files if "41" in name or "mine" in name or "test_" in name]
    assert {"notebooks/41-draft.ipynb", "notebooks/40-mine.ipynb"} <= packed.left_out.keys()
    assert not (course / "for-students.txt").exists()


def test_a_corrected_check_reaches_a_student_who_has_begun(course, tmp_path):
    include(course, course / LESSON)
    theirs = tmp_path / "fjsp-teach"
    for praise in "No plan for", "Not one plan for":
        edit(course / FOLDER / "checks.py", "No plan for", praise)
        write_bundle(course, [], tmp_path / "course.zip")
        shutil.unpack_archive(tmp_path / "course.zip", tmp_path)
        copy_course(usual_folder(theirs))
        assert os.listdir(theirs / "notebooks") == [f"{NAME}.ipynb"]
        assert praise in said_in(theirs / "notebooks", f"print(check('40-least-work', {RIGHT}))")
    nbformat.validate(nbformat.read(theirs / LESSON, as_version=4))
