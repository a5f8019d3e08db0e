"""Run a master's tests on an answer in this process, which is far quicker than in a kernel."""

import ast
import contextlib
import io
import json
import sys
from functools import cache
from pathlib import Path

from fjsp_teach.grading import cells
from fjsp_teach.grading.authoring.masters import notebooks_in

COURSE = Path(__file__).resolve().parents[2]
NAMES = list(notebooks_in(COURSE / "solutions"))
sys.path += map(str, COURSE.glob("solutions/*/tests"))  # for the benchmarks


@cache
def _code_cells(path):
    notebook = json.loads(path.read_text(encoding="utf-8"))
    return {
        cell["id"]: (cell["metadata"]["nbgrader"], "".join(cell["source"]))
        for cell in notebook["cells"]
        if cell["cell_type"] == "code" and "nbgrader" in cell["metadata"]
    }


def master_path(name):
    return COURSE / "solutions" / name / f"{name}.ipynb"


def code_cells(name):
    """{id: (nbgrader metadata, source)}, without the cells that students may play with."""
    return _code_cells(master_path(name))


def tasks(name):
    return [task for task, (marks, _) in code_cells(name).items() if marks["solution"]]


def answer(name, task):
    return code_cells(name)[task][1]


def function_name(name, task):
    return ast.parse(answer(name, task)).body[0].name


def edited(name, task, old, new):
    source = answer(name, task)
    assert old in source, f"The answer to {task} no longer holds {old!r}"
    return source.replace(old, new)


def answers(name):
    """The names that the master's given cells and answers define."""
    names = {}
    for marks, source in code_cells(name).values():
        if not marks["grade"]:
            exec(source, names)
    return names


def mark(name, task, answer=None, *, kinds=("visible", "hidden"), seed=None):
    """(points earned, points possible, what was printed). `seed` is also the student's id."""
    names, earned, most, printed = {"__name__": "__main__"}, 0, 0, io.StringIO()
    with contextlib.redirect_stdout(printed):
        for cell_id, (marks, source) in code_cells(name).items():
            if not marks["grade"]:
                exec(answer if cell_id == task and answer else source, names)
            elif cell_id in [f"{task}-{kind}" for kind in kinds]:
                if seed is not None:
                    source = cells.SEED_LINE.sub(f"HIDDEN_SEED = {seed}", source)
                    student = f"GRADED_STUDENT = 'student {seed}'"
                    source = cells.STUDENT_LINE.sub(student, source)
                tree, own = ast.parse(source), dict(names)
                last = ast.Expression(tree.body.pop().value)
                exec(compile(tree, cell_id, "exec"), own)
                earned += eval(compile(last, cell_id, "eval"), own)
                most += marks["points"]
    return earned, most, printed.getvalue()
