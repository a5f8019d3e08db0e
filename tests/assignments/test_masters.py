"""The masters and what is released from them, marked as the grader marks them."""

import re

import nbformat
import pytest
from assignments.running import COURSE, NAMES, code_cells, function_name, master_path, tasks
from grading.scoring import score

from assignments import running
from fjsp_teach import layout
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.masters import read_master
from fjsp_teach.grading.authoring.release import student_version
from fjsp_teach.grading.authoring.tasks import files_of

TOPS = "solutions", "assignments"
each_assignment = pytest.mark.parametrize("name", NAMES)


def released(name):
    return nbformat.read(COURSE / "assignments" / name / f"{name}.ipynb", as_version=4)


def test_each_is_released_and_no_two_tasks_share_a_function():
    assert sorted(path.stem for path in COURSE.glob("assignments/*/*.ipynb")) == NAMES
    functions = [function_name(name, task) for name in NAMES for task in tasks(name)]
    assert len(set(functions)) == len(functions)


@each_assignment
def test_the_master_earns_every_autograded_point(name):
    results = score(master_path(name))
    assert sum(earned for earned, _, _ in results.values()) == 90, results


@each_assignment
def test_the_untouched_version_earns_nothing_and_is_told_why(name):
    for earned, _, said in score(master_path(name), untouched=True).values():
        assert earned == 0 and "no answer yet" in said, said


@each_assignment
def test_the_points_are_as_the_headings_say(name):
    stated, carried = [], []
    for cell in read_master(master_path(name)).cells:
        if heading := re.match(r"## \d\. .*\((\d+) points\)", cell.source):
            stated.append(int(heading[1]))
            carried.append(0)
        elif cells.points(cell):
            carried[-1] += cells.points(cell)
    assert stated == carried and sum(stated) == 100


@each_assignment
def test_the_release_is_fresh(name):
    assert released(name) == student_version(read_master(master_path(name)))
    ours, theirs = (layout.task_folders_in(COURSE / top / name) for top in TOPS)
    assert files_of(ours) == files_of(theirs) != {}, "run: fjsp-teach release"


@each_assignment
def test_a_test_cell_is_two_lines_and_binds_only_the_kits_name(name):
    notebook = released(name)
    assert cells.edition(notebook) == 2
    for task in tasks(name):
        source, names = code_cells(name)[f"{task}-visible"][1], running.answers(name)
        before = dict(names)
        exec(source.partition("\n")[0], names)
        call = f'fjsp_teach.course.tasks.test("{name[:2]}/{task}", {function_name(name, task)})'
        assert source.split("\n\n")[1:] == [call]
        assert {key for key in names if names[key] is not before.get(key)} == {"fjsp_teach"}


@each_assignment
def test_students_get_no_solution_hidden_test_or_rubric(name):
    notebook = released(name)
    public = "\n".join(cell.source for cell in notebook.cells)
    assert not re.search("SOLUTION|HIDDEN|GRADED_STUDENT|MARK SCHEME|def reference", public)
    for cell in notebook.cells:
        if cells.is_hidden(cell):
            assert all(line.startswith("#") for line in cell.source.splitlines())
        elif cells.kind(cell) == "written":
            assert cell.source == "YOUR ANSWER HERE"
        elif cells.kind(cell) == "answer":
            _, _, *body = filter(None, map(str.strip, cell.source.splitlines()))  # def, docstring
            assert body == ["# YOUR CODE HERE", "raise NotImplementedError()"]

    shipped = "".join(p.read_text("utf-8") for p in COURSE.glob("assignments/**/*.py"))
    for task in tasks(name):
        assert not re.search(rf"\b{function_name(name, task)}\b", shipped)
        seed = cells.SEED_LINE.search(code_cells(name)[f"{task}-hidden"][1])[0].split()[-1]
        assert seed not in shipped + public


@pytest.mark.parametrize("name", ["a3-dbo", "a4-annealing", "a5-hybrid"])
def test_the_experiments_run_on_right_answers_and_wait_for_missing_ones(name, capsys):
    for notebook, waits in (read_master(master_path(name)), False), (released(name), True):
        names = {}
        for cell in notebook.cells:
            if cell.cell_type == "code" and cells.kind(cell) != "test":
                exec(cell.source, names)
        said = capsys.readouterr().out
        assert said and said.startswith("Finish tasks") == waits


def test_a_warning_or_a_display_is_not_taken_for_a_call_to_the_library():
    # Both end up in the grader's own code, which is part of the library.
    answer = running.edited(
        "a2-decoding", "oven", "### BEGIN SOLUTION", "np.exp(1e6), display(size)"
    )
    answer = f"import numpy as np\n{answer}"
    results = score(master_path("a2-decoding"), {"oven": answer}, tasks=["oven"])
    assert [earned for earned, _, _ in results.values()] == [4, 16], results
