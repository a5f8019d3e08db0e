"""nbgrader's Validate button, on a lesson and on an assignment."""

import re

import nbformat
import pytest
from grading.warm_up import MASTER
from playwright.sync_api import expect

from fjsp_teach.paths import COURSE
from fjsp_teach.server.validating import _judge_of

IMPORT = "from fjsp_teach.course.exercises import check"


def validate(lab, notebook, name):
    nbformat.write(notebook, lab.folder / name)
    lab.open(name)
    lab.page.get_by_role("button", name="Validate").click()
    expect(lab.page.locator("#validation-message")).to_be_visible()
    text = lab.page.locator("#validation-message").inner_text()
    lab.page.locator(".jp-Dialog").get_by_role("button", name="Ok").click()
    return text


def lesson(*answers):
    notebook = nbformat.read(COURSE / "notebooks/01-the-problem.ipynb", as_version=4)
    notebook.cells = [nbformat.v4.new_code_cell(IMPORT)]
    for answer in answers:
        code = f'mine = {answer}\ncheck("01-one-day", mine)'
        notebook.cells.append(nbformat.v4.new_code_cell(code, metadata={"tags": ["exercise"]}))
    return notebook


@pytest.mark.browser
def test_a_lesson_passes_only_when_each_exercise_is_right(lab):
    said = validate(lab, lesson("...", "[1, 2]", "[5, 6]", "int('<b>')"), "begun.ipynb")
    assert said.count('check("01-one-day", mine)') == 3 and "Success" not in said
    assert re.search("not answered.*Not yet.*ValueError.*'<b>'", said, re.DOTALL)
    assert "Success!" in validate(lab, lesson("[5, 6]"), "done.ipynb")
    (notebook := lesson("[5, 6]")).cells.append(nbformat.v4.new_code_cell("1 / 0"))
    assert "ZeroDivisionError" in validate(lab, notebook, "broken.ipynb")


@pytest.mark.browser
def test_an_assignment_gets_the_verdict_of_the_check_command(lab, cli):
    notebook = nbformat.read(COURSE / "assignments/a1-model/a1-model.ipynb", as_version=4)
    master = nbformat.read(COURSE / "solutions/a1-model/a1-model.ipynb", as_version=4)
    solutions = {cell.id: cell.source for cell in master.cells}
    for cell in notebook.cells:
        if "raise NotImplementedError" in cell.source:
            cell.source = re.sub("### (BEGIN|END) SOLUTION", "", solutions[cell.id])
    assert "Success!" in validate(lab, notebook, "solved.ipynb")
    assert cli("check", lab.folder / "solved.ipynb").returncode == 0

    tests = [cell for cell in notebook.cells if cell.metadata.get("nbgrader", {}).get("grade")]
    notebook.cells.remove(tests[0])  # nbgrader would not miss it
    said = validate(lab, notebook, "damaged.ipynb")
    checked = cli("check", lab.folder / "damaged.ipynb")
    assert checked.returncode == 1 and checked.stdout.strip() in said


def test_a_master_and_another_courses_notebook_are_left_to_nbgrader(tmp_path):
    other = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell("import os")])
    nbformat.write(other, tmp_path / "other.ipynb")
    masters = [MASTER, *COURSE.glob("solutions/*/*.ipynb")]
    assert {_judge_of(path) for path in [*masters, tmp_path / "other.ipynb", tmp_path]} == {None}
