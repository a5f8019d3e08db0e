"""The distribution, the parts that failed with their lessons, and answers that are alike."""

import ast
import csv
import importlib
import inspect
import re

import nbformat
import pytest
from assignments.running import COURSE, NAMES
from grading.warm_up import hand_in, zipped

from assignments import running
from fjsp_teach.course import tasks
from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.masters import read_master
from fjsp_teach.grading.authoring.release import student_version
from fjsp_teach.grading.batch import grade
from fjsp_teach.grading.returning.similarity import Answers

A2 = "a2-decoding"


def answered(master, answers):
    notebook = student_version(master)
    for cell in notebook.cells:
        cell.source = answers.get(cell.id, cell.source)
    return notebook


def independent(name):
    """The tests' own right answers, each with the helpers that it calls."""
    module = importlib.import_module(f"{name[:2]}_answers")
    return {
        task: inspect.getsource(getattr(module, running.function_name(name, task)))
        for task in running.tasks(name)
    }


def disguised(source):
    """With new names, a new layout, comments, and no docstring of its own."""
    tree = ast.parse(source)
    nodes = list(ast.walk(tree))
    own = {node.arg for node in nodes if isinstance(node, ast.arg)}
    own |= {n.id for n in nodes if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    new = {name: f"my_{number}" for number, name in enumerate(sorted(own))}
    for node in nodes:
        for field in {"id", "arg"} & set(node._fields) if not isinstance(node, ast.keyword) else ():
            setattr(node, field, new.get(getattr(node, field), getattr(node, field)))
    return re.sub(r":\n", ":  # my own idea\n\n", ast.unparse(tree))


def listed(master, students):
    answers = Answers(master)
    for student, work in students.items():
        answers.add(student, answered(master, work))
    return [
        (each.task, {each.left.student, each.right.student, *each.others}) for each in answers.alike
    ]


@pytest.mark.parametrize("name", NAMES)
def test_independent_answers_are_not_listed(name):
    assert listed(read_master(running.master_path(name)), {"own": independent(name)}) == []


@pytest.mark.parametrize("name", NAMES)
def test_a_renamed_copy_is_listed(name):
    master, own = read_master(running.master_path(name)), independent(name)
    students = {"own": own, "copy": {task: disguised(source) for task, source in own.items()}}
    students["public"] = {task: disguised(running.answer(name, task)) for task in own}
    found, titles = listed(master, students), cells.titles(master)
    for task in own:
        assert (titles[task], {"", "public"}) in found
        if own[task].count("\n") > 4:
            assert (titles[task], {"own", "copy"}) in found


def test_what_many_wrote_ranks_below_what_two_share_and_a_short_answer_is_not_listed():
    master, own = read_master(running.master_path(A2)), independent(A2)
    short = "def oven_slot(loads, capacity, ready, duration, size):\n    return max(ready, *loads)"
    students = {str(n): {"hot-jobs": own["hot-jobs"], "oven": short} for n in range(20)}
    students |= {twin: {"shelves": own["shelves"]} for twin in "ab"}
    assert [len(circle) for _, circle in listed(master, students)] == [2, 20]


def test_the_master_is_listed_even_if_the_whole_class_pasted_it():
    answers = Answers(master := read_master(running.master_path(A2)))
    pasted = answered(master, {"oven": running.answer(A2, "oven")})
    for number in range(100):
        answers.add(str(number), pasted)
    ((left, others),) = [(each.left.student, len(each.others)) for each in answers.alike]
    assert (left, others) == ("", 99)


def test_a_copy_is_found_in_a_helper_cell_with_lines_added_and_in_prose():
    master, own = read_master(running.master_path(A2)), independent(A2)
    model = next(cell.source for cell in master.cells if cell.id == "reach")
    answers = Answers(master)
    answers.add("own", answered(master, own))
    stub = "def decode_hot_jobs(*given):\n    return helper(*given)"
    notebook = answered(master, {"hot-jobs": stub, "reach": model.replace("So", "Thus")})
    helper = disguised(own["hot-jobs"]).replace("decode_hot_jobs", "helper")
    notebook.cells.insert(
        1, nbformat.v4.new_code_cell(helper.replace("\n    for", "\n    print(1)\n    for"))
    )
    answers.add("copy", notebook)
    found = {each.task[0]: each for each in answers.alike}
    assert {key: each.left.student for key, each in found.items()} == {"3": "own", "5": ""}
    assert sum(alike for _, _, alike in found["3"].lines) > 10


@pytest.mark.parametrize("name", NAMES)
def test_every_task_has_a_lesson_that_exists(name):
    with (COURSE / "solutions" / name / "lessons.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    asked = cells.titles(read_master(running.master_path(name)))
    assert {row["task"] for row in rows if not row["part"]} == set(asked)
    for row in rows:
        number, section = re.fullmatch(r"Lesson (\d\d): (.+)", row["lesson"]).groups()
        (lesson,) = COURSE.glob(f"notebooks/{number}-*.ipynb")
        assert f'"## {section}' in lesson.read_text(encoding="utf-8")
        if row["part"]:
            task = tasks.find(f"{name[:2]}/{row['task']}")
            assert row["part"] in [part.title for part in task.parts]


def test_the_summary_of_a_real_assignment(tmp_path):
    task, part = "oven", "Exactly full"
    slip = "> capacity", ">= capacity + (size == capacity)"
    master = read_master(running.master_path(A2))
    right = {each: running.answer(A2, each) for each in running.tasks(A2)}
    wrong = right | {task: running.edited(A2, task, *slip) + "\n# <script>"}
    work = {"a": wrong, "b": wrong, "<i>": right, "blank": {}}
    files = {
        f"{name}.ipynb": nbformat.writes(answered(master, each)).encode()
        for name, each in work.items()
    }
    hand_in(tmp_path, {"in.zip": zipped(files)})  # only there can Windows hold such a name
    rows = grade(COURSE, A2, tmp_path / "in.zip", tmp_path / "out", jobs=2).rows
    page = (tmp_path / "out/summary.html").read_text(encoding="utf-8")
    assert re.search(
        rf'class="part">[^<]*{part}[^<]*</td><td[^>]*>2</td><td>Lesson 03: Slots', page
    )
    assert re.findall(r"<div>(\d)<span", page) == list("1000000021")
    assert "no proof" in page and "the master and" in page and not re.search("<script|<i>", page)
    assert rows[0].score == 90  # though it is the master's own
