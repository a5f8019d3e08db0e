"""Run a master's tests on an answer in this process, which is far quicker than in a kernel."""

import ast
import contextlib
import io
import json
from functools import cache
from pathlib import Path

from fjsp_teach.grading import cells

COURSE = Path(__file__).resolve().parents[2]
NAMES = sorted(path.parent.name for path in COURSE.glob("solutions/*/*.ipynb"))


def master_path(name):
    return COURSE / "solutions" / name / f"{name}.ipynb"


@cache
def code_cells(name):
    """{id: (nbgrader metadata, source)}, without the cells that are the student's to play with."""
    notebook = json.loads(master_path(name).read_text(encoding="utf-8"))
    return {
        cell["id"]: (cell["metadata"]["nbgrader"], "".join(cell["source"]))
        for cell in notebook["cells"]
        if cell["cell_type"] == "code" and "nbgrader" in cell["metadata"]
    }


def tasks(name):
    return [task for task, (marks, _) in code_cells(name).items() if marks["solution"]]


def function_name(name, task):
    return ast.parse(code_cells(name)[task][1]).body[0].name


def edited(name, task, old, new):
    source = code_cells(name)[task][1]
    assert old in source, f"The answer to {task} no longer holds {old!r}"
    return source.replace(old, new)


def other_answer(name, task):
    return f"from {__package__}.other_answers import {function_name(name, task)}"


def mark(name, task, answer=None, *, kinds=("visible", "hidden"), seed=None):
    """(points earned, points possible, what was printed). `seed` also stands in for the student."""
    names, earned, most, printed = {"__name__": "__main__"}, 0, 0, io.StringIO()
    with contextlib.redirect_stdout(printed):
        for cell_id, (marks, source) in code_cells(name).items():
            if not marks["grade"]:
                exec(answer if cell_id == task and answer else source, names)
            elif cell_id in [f"{task}-{kind}" for kind in kinds]:
                if seed is not None:
                    source = cells.SEED_LINE.sub(f"HIDDEN_SEED = {seed}", source)
                    source = cells.STUDENT_LINE.sub(f"GRADED_STUDENT = 'student {seed}'", source)
                tree, own = ast.parse(source), dict(names)
                last = ast.Expression(tree.body.pop().value)
                exec(compile(tree, cell_id, "exec"), own)
                earned += eval(compile(last, cell_id, "eval"), own)
                most += marks["points"]
    return earned, most, printed.getvalue()
