"""What edition 1 of the assignments asks, what it pays, and which calls it forbids."""

import ast
import contextlib
import importlib
import inspect
import io
import json
import pkgutil
from types import FunctionType

from assignments.edition1.wrong_answers import MISTAKES
from assignments.running import FIRST, NAMES
from release.seeded import digest

import fjsp_teach
from fjsp_teach.course.marking import Marker


def handed_out(checkout, name):
    """A digest of each cell as students have it."""
    notebook = json.loads((checkout / "assignments" / name / f"{name}.ipynb").read_bytes())
    return {
        c["id"]: digest([c["source"], c["metadata"].get("nbgrader")]) for c in notebook["cells"]
    }


def marks_for_mistakes(name, task):
    answers = [FIRST.edited(name, task, old, new) for old, new, _ in MISTAKES[name][task]]
    return [FIRST.mark(name, task, answer)[0] for answer in answers]


def guards():
    """{task: its `ban` and `allow`}, for every `Marker` in the masters."""
    found = {}
    for name in NAMES:
        names = {}
        for cell_id, (_, source) in FIRST.code_cells(name).items():
            for node in ast.walk(ast.parse(source)):
                if isinstance(node, ast.Import | ast.ImportFrom):
                    exec(ast.unparse(node), names)
                if isinstance(node, ast.Call) and ast.unparse(node.func) == "Marker":
                    options = {
                        k.arg: list(eval(ast.unparse(k.value), names)) for k in node.keywords
                    }
                    options = {key: options[key] for key in ("ban", "allow") if key in options}
                    found.setdefault(f"{name} {cell_id}", options)
    return found


def functions():
    """Every function and method that the kit defines, private or not."""
    found = set()
    for info in pkgutil.walk_packages(fjsp_teach.__path__, "fjsp_teach."):
        if not info.name.endswith("__main__"):
            things = list(vars(importlib.import_module(info.name)).values())
            things += [
                each for kind in things if inspect.isclass(kind) for each in vars(kind).values()
            ]
            found |= {function for thing in things if (function := function_of(thing))}
    return found


def function_of(thing):
    """The Python function that runs when `thing` is used, if the kit wrote it."""
    if inspect.isclass(thing):
        thing = thing.__init__
    for part in ("fget", "func", "py_func", "__func__", "__wrapped__"):
        thing = inspect.getattr_static(thing, part, None) and getattr(thing, part) or thing
    ours = isinstance(thing, FunctionType) and "fjsp_teach" in thing.__code__.co_filename
    return thing if ours else None


def is_banned(function, options):
    """Whether an answer that calls `function` earns nothing. It calls a double that has the same
    file and name, and does nothing: the real one might download, or write."""
    real, empty = function.__code__, (lambda: None).__code__
    code = empty.replace(co_filename=real.co_filename, co_qualname=real.co_qualname)
    double = FunctionType(code, function.__globals__)
    marker = Marker(lambda: double() or 1, 0, **options)
    with contextlib.redirect_stdout(io.StringIO()):
        marker.examples(1, "One call", "", [(1,)])
    return marker.earned == 0
